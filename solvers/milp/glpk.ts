// Solves the textbook mixed-integer program with GLPK, through glpk.js.
import type { GLPK, LP } from 'glpk.js/node';
import type { MixedIntegerProgram } from '../../model/textbook-model.js';
import { milpSolver } from './adapter.js';
import type { EngineAnswer } from './proof.js';

/** glpk.js takes its limit as 32-bit milliseconds. */
const MAX_SECONDS = 2_000_000;

/** With up to this many customers it takes about a second at most, so experiments run it by default. */
const QUICK_CUSTOMERS = 40;
/** The engine always gets this much time, so that its limit does not round to zero milliseconds. */
const MIN_SECONDS = 0.002;
/** A run that ends within this many seconds of its limit is taken to have been stopped by it. */
const TIMER_SLACK = 0.005;

let engine: GLPK | undefined;
let lastBound = Infinity;

export const milp = milpSolver(
  {
    id: 'milp',
    summary: 'the textbook mixed-integer program in glpk.js',
    version: '2',
    runsByDefault: ({ values }) => values.length <= QUICK_CUSTOMERS,
  },
  { load, solve },
);

async function load(): Promise<void> {
  if (engine) return;
  const { default: create } = await import('glpk.js/node');
  // The dual bound appears only in the log, and the engine keeps the console.log it finds when it starts.
  const log = console.log;
  let starting = true;
  console.log = (line, ...more) => (starting ? log(line, ...more) : readLogLine(line));
  try {
    engine = await create();
  } finally {
    starting = false;
    console.log = log;
  }
}

/** A progress line reads `+  512: mip =   1.2e+03 <=   1.5e+03  25.0% (40; 7)`. */
function readLogLine(line: string): void {
  const bound = /^\+.*<=\s+(\d\.\d+e[-+]\d+)/.exec(line)?.[1];
  if (bound) lastBound = Number(bound);
}

function solve(program: MixedIntegerProgram, seconds: number): EngineAnswer {
  const glpk = engine;
  if (!glpk) throw new Error("await the solver's load() first");
  // After an abort the engine is unusable, so it is only put back on success.
  engine = undefined;
  lastBound = Infinity;
  const tmlim = Math.min(Math.max(seconds, MIN_SECONDS), MAX_SECONDS);
  const { result, time } = glpk.solve(toGlpk(glpk, program), {
    presol: true,
    msglev: glpk.GLP_MSG_ON,
    tmlim,
  });
  engine = glpk;

  const found = result.status === glpk.GLP_OPT || result.status === glpk.GLP_FEAS;
  const point = found ? program.variables.map(({ name }) => result.vars[name]) : undefined;
  if (result.status === glpk.GLP_OPT) return { point, bound: result.z, ending: 'finished' };
  return { point, bound: lastBound, ending: time >= tmlim - TIMER_SLACK ? 'stopped' : 'gave up' };
}

function toGlpk(glpk: GLPK, { variables, constraints }: MixedIntegerProgram): LP {
  return {
    name: 'pricing',
    objective: {
      name: 'profit',
      direction: glpk.GLP_MAX,
      vars: variables.map(({ name, objective }) => ({ name, coef: objective })),
    },
    subjectTo: constraints.map((row) => ({
      name: row.name,
      vars: row.variables.map((j, k) => ({ name: variables[j].name, coef: row.coefficients[k] })),
      bnds: { type: glpk.GLP_UP, lb: 0, ub: row.upper },
    })),
    bounds: variables.map(({ name, lower = 0, upper }) => ({
      name,
      type: upper > lower ? glpk.GLP_DB : glpk.GLP_FX,
      lb: lower,
      ub: upper,
    })),
    generals: variables.filter(({ integer }) => integer).map(({ name }) => name),
    binaries: variables.filter(({ binary }) => binary).map(({ name }) => name),
  };
}
