// Linear and integer programs with bounds on both sides, solved by HiGHS.
import { FEASIBLE, withHighs } from '../milp/highs-engine.js';
import type { Budget } from '../solver.js';

/** An integer program ends after this many nodes, so that its result does not depend on the machine's speed. */
const MAX_NODES = 200;
/** The interior-point method needs a few dozen iterations. On badly scaled numbers it would go on until the time limit. */
const MAX_INTERIOR_ITERATIONS = 500;
const PRIMAL_SIMPLEX = 4;
/** The extents end once their pivots times the size of the program reach this, which takes a second or two and is the same on every machine. */
const MAX_EXTENT_WORK = 2e7;
/** In that size, a row counts as much as so many nonzeros. */
const NONZEROS_PER_ROW = 20;

type Engine = Parameters<Parameters<typeof withHighs>[0]>[0];

export interface Column {
  readonly objective: number;
  readonly lower: number;
  readonly upper: number;
  readonly integer?: boolean;
}

export interface LpRow {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

type Model = Parameters<Parameters<Engine['withModel']>[1]>[0];

/** An optimal vertex, or with integer columns the best feasible point that was found. Undefined if none is found in time. */
export function maximise(
  columns: readonly Column[],
  rows: readonly LpRow[],
  budget: Budget,
  method: 'choose' | 'ipm' = 'choose',
): ArrayLike<number> | undefined {
  return withProgram(columns, rows, budget, method, (model, highs) => {
    const { modelStatus } = model.run();
    const solved = columns.some(({ integer }) => integer)
      ? Number(model.info.get('primal_solution_status')) === FEASIBLE
      : modelStatus === highs.constants.modelStatus.optimal;
    return solved ? model.getSolution().colValue : undefined;
  });
}

/** The least and the greatest value of each chosen column, up to a limit on the work. All objectives must be 0. */
export function extentsOf(
  columns: readonly Column[],
  rows: readonly LpRow[],
  chosen: readonly number[],
  budget: Budget,
): [column: number, least: number, greatest: number][] {
  const extents: [number, number, number][] = [];
  const size = rows.reduce((sum, row) => sum + 1 + row.columns.length / NONZEROS_PER_ROW, 0);
  let pivots = 0;
  withProgram(columns, rows, budget, 'simplex', (model, { constants: { modelStatus: statuses } }) => {
    // Only the objective changes, so the primal simplex method goes on from the last vertex.
    model.options.set({ presolve: 'off', simplex_strategy: PRIMAL_SIMPLEX });
    for (const column of chosen) {
      const [least, greatest] = [-1, 1].map((sign) => {
        model.changeColCost(column, sign);
        const { modelStatus } = model.run();
        pivots += 1 + Number(model.info.get('simplex_iteration_count'));
        if (modelStatus === statuses.optimal) return model.getSolution().colValue[column];
        return modelStatus === statuses.unbounded ? sign * Infinity : NaN;
      });
      model.changeColCost(column, 0);
      if (!Number.isNaN(least + greatest)) extents.push([column, least, greatest]);
      if (pivots * size >= MAX_EXTENT_WORK || budget.remaining() <= 0) return;
    }
  });
  return extents;
}

function withProgram<Result>(
  columns: readonly Column[],
  rows: readonly LpRow[],
  budget: Budget,
  method: 'choose' | 'ipm' | 'simplex',
  use: (model: Model, highs: Engine) => Result,
): Result | undefined {
  const seconds = budget.remaining();
  if (seconds <= 0) return undefined;
  const size = { numCols: columns.length, numRows: rows.length };
  const isInteger = columns.some(({ integer }) => integer);
  const starts = [0];
  for (const [r, row] of rows.entries()) starts.push(starts[r] + row.columns.length);
  return withHighs((highs) =>
    highs.withModel(
      {
        ...size,
        sense: highs.constants.objectiveSense.maximize,
        colCost: columns.map(({ objective }) => objective),
        colLower: columns.map(({ lower }) => lower),
        colUpper: columns.map(({ upper }) => upper),
        ...(isInteger && { integrality: columns.map(({ integer }) => (integer ? 1 : 0)) }),
        rowLower: rows.map(({ lower }) => lower),
        rowUpper: rows.map(({ upper }) => upper),
        matrix: {
          ...size,
          format: 'csr',
          starts,
          indices: rows.flatMap((row) => row.columns),
          values: rows.flatMap((row) => row.coefficients),
        },
      },
      (model) => {
        model.options.set({
          output_flag: false,
          solver: method,
          ...(seconds < Infinity && { time_limit: seconds }),
          mip_max_nodes: MAX_NODES,
          ipm_iteration_limit: MAX_INTERIOR_ITERATIONS,
        });
        return use(model, highs);
      },
    ),
  );
}
