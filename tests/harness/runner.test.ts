// Worker threads run compiled code, so this imports the build.
import { beforeAll, expect, it } from 'vitest';
import { resolveConfig } from '../../dist/harness/experiment/config.js';
import { planExperiment } from '../../dist/harness/experiment/plan.js';
import { runPlan } from '../../dist/harness/experiment/runner.js';
import { startPool } from '../../dist/harness/run/pool.js';
import { SOLVERS } from './faulty-solvers.js';

const catalogue = new URL('./faulty-solvers.js', import.meta.url).href;
let rows;
let [planned, advanced] = [0, 0];
const rowOf = (solver) => rows.find((row) => row.solver === solver);

beforeAll(async () => {
  const plan = await planExperiment(
    resolveConfig({ family: 'highway', items: 5, customers: 9, seeds: 1, timeLimit: 1, jobs: 2 }),
    () => {},
  );
  const solvers = SOLVERS.toReversed().map((solver) => ({
    solver,
    repeats: solver.randomized ? plan.config.repeats : 1,
    listed: true,
  }));
  planned = solvers.reduce((sum, { repeats }) => sum + repeats, 0);
  const pool = startPool(2);
  rows = await runPlan(
    { ...plan, solvers },
    { pool, catalogue, savePrices: () => 'prices.csv', advance: (runs) => (advanced += runs) },
  );
  await pool.close();
});

it.each([
  ['throws', 'failed', /out of ideas/],
  ['exits', 'failed', /exited/],
  ['negative', 'failed', /0 or more/],
  ['hangs', 'timeout', /time limit of 1 s/],
  ['graph', 'skipped', /more than 2 items/],
])('the solver "%s" becomes a %s row with its reason', (solver, status, reason) => {
  expect(rowOf(solver)).toMatchObject({ status, reason: expect.stringMatching(reason) });
  expect(rowOf(solver).ratio).toBeUndefined();
});

it.each([
  ['false-optimum', /claimed the optimum 0, but/],
  ['false-bound', /claimed the upper bound 1, but/],
  ['false-always', /below its guarantee of 0.100/],
  ['false-mean', /30 runs earn on average/],
])('the solver "%s" is caught', (solver, violation) => {
  expect(rowOf(solver)).toMatchObject({ status: 'feasible', violation: expect.stringMatching(violation) });
});

it('lets the other runs go on, and keeps false claims out of their rows', () => {
  expect(rows.filter((row) => row.violation).length).toBe(4);
  expect(rowOf('milp')).toMatchObject({ status: 'optimal', ratio: 1 });
  expect(rowOf('highway')).toMatchObject({
    status: 'feasible',
    optimum: rowOf('milp').profit,
    ratioBasis: 'optimum',
  });
  expect(advanced).toBe(planned);
});
