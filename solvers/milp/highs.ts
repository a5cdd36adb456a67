// Solves the textbook mixed-integer program with HiGHS.
import type { Highs, ModelData } from 'highs';
import type { MixedIntegerProgram } from '../../model/textbook-model.js';
import { milpSolver } from './adapter.js';
import { FEASIBLE, loadHighs, withHighs } from './highs-engine.js';
import type { EngineAnswer } from './proof.js';

/** This is tighter than the default, because the big-M constraints magnify any error in a binary variable. */
const FEASIBILITY_TOLERANCE = 1e-9;
/** The engine always gets this much time, so that its limit is positive. */
const MIN_SECONDS = 0.001;
/** On a smaller model, the heuristic called feasibility jump takes longer than all the rest of the solve. */
const MIN_VARIABLES_FOR_JUMP = 100;
const BRANCHING = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pool_soft_limit: 20,
  mip_allow_cut_separation_at_nodes: false,
};

export const milpHighs = milpSolver(
  {
    id: 'milp-highs',
    summary: 'the textbook mixed-integer program in HiGHS',
    version: '2',
    runsByDefault: false,
  },
  { load: loadHighs, solve },
);

function solve(program: MixedIntegerProgram, seconds: number, prefersBranching = false): EngineAnswer {
  return withHighs((highs) =>
    highs.withModel(toHighs(highs, program), (model): EngineAnswer => {
      model.options.set({
        output_flag: false,
        mip_rel_gap: 0,
        mip_abs_gap: 0,
        mip_feasibility_tolerance: FEASIBILITY_TOLERANCE,
        mip_heuristic_run_feasibility_jump: program.variables.length >= MIN_VARIABLES_FOR_JUMP,
        ...(prefersBranching && BRANCHING),
        time_limit: Math.min(Math.max(seconds, MIN_SECONDS), Number.MAX_SAFE_INTEGER),
      });
      const { modelStatus } = model.run();
      const { optimal, timeLimit } = highs.constants.modelStatus;
      const found = Number(model.info.get('primal_solution_status')) === FEASIBLE;
      const bound = Number(
        model.info.get(modelStatus === optimal ? 'objective_function_value' : 'mip_dual_bound'),
      );
      return {
        point: found ? model.getSolution().colValue : undefined,
        bound: bound > 0 || modelStatus === optimal ? bound : Infinity,
        ending: modelStatus === optimal ? 'finished' : modelStatus === timeLimit ? 'stopped' : 'gave up',
      };
    }),
  );
}

function toHighs(highs: Highs, { variables, constraints }: MixedIntegerProgram): ModelData {
  const size = { numCols: variables.length, numRows: constraints.length };
  const starts = [0];
  for (const row of constraints) starts.push(starts[starts.length - 1] + row.variables.length);
  return {
    ...size,
    sense: highs.constants.objectiveSense.maximize,
    colCost: variables.map(({ objective }) => objective),
    colLower: variables.map(({ lower = 0 }) => lower),
    colUpper: variables.map(({ upper }) => upper),
    integrality: variables.map(({ binary, integer }) => (binary || integer ? 1 : 0)),
    rowLower: constraints.map(() => -Infinity),
    rowUpper: constraints.map(({ upper }) => upper),
    matrix: {
      ...size,
      format: 'csr',
      starts,
      indices: constraints.flatMap((row) => row.variables),
      values: constraints.flatMap((row) => row.coefficients),
    },
  };
}
