import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { audit } from '../../model/audit.js';
import { randomStream } from '../../model/random.js';
import { max } from '../../model/rational.js';
import { DeterministicClock } from '../../solvers/clock.js';
import { Schedule } from '../../solvers/exact/schedule.js';
import { SearchTree } from '../../solvers/exact/tree.js';
import { withDefaults } from '../../solvers/parameters.js';
import { runTasks } from '../../solvers/portfolio/task.js';
import { presolve } from '../../solvers/reductions/presolve.js';
import { formulate } from '../../solvers/relaxation/formulation.js';
import { Incumbent } from '../../solvers/relaxation/incumbent.js';

export async function run(solver, instance, { epsilon, work, own, ...context } = {}) {
  await solver.load?.(instance);
  const defaults = {
    random: randomStream('test'),
    budget: { remaining: () => Infinity },
    parameters: withDefaults(solver.parameters, { epsilon, work, ...own }),
  };
  const solution = solver.solve(instance, { ...defaults, ...context });
  return { ...solution, profit: audit(instance, solution.pricing).profit };
}

/** A budget that runs out at its `calls`-th reading, so that a time-out needs no clock. */
export function budgetOf(calls) {
  let left = calls;
  return { remaining: () => (left-- > 0 ? 1000 : 0) };
}

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** [file, optimum] for the instances with ties, fractional optima and badly scaled values. */
export const SMALL_FILES = readFileSync(fixture('small-optima.csv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));

/** The branch and bound with no head start and no short cuts, so that a wrong cut cannot hide behind them. */
export function runTreeAlone(instance, work = Infinity, limits = undefined) {
  const budget = { remaining: () => Infinity };
  const clock = new DeterministicClock(budget, work);
  const parts = presolve(instance);
  const tasks = parts.map((part) => {
    const formulation = formulate(part.instance);
    const incumbent = new Incumbent(part.instance, formulation);
    const tree = new SearchTree(formulation, incumbent, clock, budget);
    const schedule = new Schedule({ formulation, tree, incumbent, clock, isLeader: true }, limits);
    return {
      advance: () => schedule.run(Infinity),
      result() {
        const best = incumbent.best(budget);
        return {
          ...best,
          bound: max(
            best.profit,
            incumbent.inMoney(
              Math.min(formulation.integral ? Math.floor(schedule.bound) : schedule.bound, 1e300),
            ),
          ),
        };
      },
    };
  });
  const solution = runTasks(instance, parts, tasks, clock, { budget });
  return { ...solution, profit: audit(instance, solution.pricing).profit };
}

/** Runs a generator through all its pauses, and returns its result. */
export function finish(steps) {
  for (;;) {
    const { value, done } = steps.next();
    if (done) return value;
  }
}
