// Solvers that improve over time work on each component of an instance in turn, a slice at a time.
import { audit } from '../../model/audit.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { add, compare, type Rational, toNumber, ZERO } from '../../model/rational.js';
import { type DeterministicClock, withOvertime } from '../clock.js';
import { type Component, joinPricings } from '../reductions/presolve.js';
import { type Budget, type Context, closesGap, type Progress, type Solution } from '../solver.js';

/** Prices with their profit, which is a lower bound on the optimum, and an upper bound on it. */
export interface Bracket {
  readonly pricing: Pricing;
  readonly profit: Rational;
  readonly bound: Rational;
}

/** The work on one component. */
export interface ComponentTask {
  /** Does the next slice of work. Returns false once there is nothing left to do. */
  advance(): boolean;
  progress(): Progress;
  result(budget: Budget): Bracket;
}

/** Progress is reported whenever the work has grown by this fraction, or by this many steps if that is less. */
const REPORT_GROWTH = 0.1;
const REPORT_EVERY = 2e7;

/** A task that was done from the start. The prices are optimal. */
export function finishedTask(instance: Instance, pricing: Pricing): ComponentTask {
  const { profit } = audit(instance, pricing);
  const result = { pricing, profit, bound: profit };
  return {
    advance: () => false,
    progress: () => ({ profit: toNumber(profit), bound: toNumber(result.bound) }),
    result: () => result,
  };
}

/** A certificate has no tolerance. */
export function isProved({ proof }: Context, profit: Rational, bound: Rational): boolean {
  return proof ? compare(profit, bound) === 0 : closesGap(profit, bound);
}

export function runTasks(
  instance: Instance,
  components: readonly Component[],
  tasks: readonly ComponentTask[],
  clock: DeterministicClock,
  context: Context,
): Solution & { readonly profit: Rational; readonly upperBound: Rational } {
  let open = tasks;
  for (let nextReport = 0; open.length > 0 && !clock.exhausted(); ) {
    open = open.filter((task) => clock.exhausted() || task.advance());
    if (!context.progress || clock.spent < nextReport) continue;
    nextReport = clock.spent + Math.min(REPORT_EVERY, REPORT_GROWTH * clock.spent);
    const each = tasks.map((task) => task.progress());
    context.progress({
      profit: each.reduce((sum, { profit }) => sum + profit, 0),
      bound: each.reduce((sum, { bound }) => sum + bound, 0),
    });
  }
  const budget = withOvertime(context.budget);
  const results = tasks.map((task) => task.result(budget));
  const profit = results.reduce((sum, result) => add(sum, result.profit), ZERO);
  const upperBound = results.reduce((sum, result) => add(sum, result.bound), ZERO);
  const optimal = isProved(context, profit, upperBound);
  const pricing = joinPricings(
    instance,
    components,
    results.map((result) => result.pricing),
  );
  return { pricing, profit, optimal, upperBound, stopped: optimal ? undefined : clock.limitReached() };
}
