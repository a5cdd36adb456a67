// The best size of a relaxation depends on the work that is available, and so does the pace at which its smoothing
// should fall. The triangle bound and the cycle bound therefore run in rounds of growing length, each planned and started
// afresh. Each round ends with a bound.
import type { Instance } from '../../model/instance.js';
import { type DeterministicClock, secondsFor } from '../clock.js';
import { WorkAccount } from './work-account.js';

/** The work of the first round, to which a part for each customer is added. */
const FIRST_ROUND = 2e7;
const FIRST_ROUND_PER_CUSTOMER = 100;
/** Each later round is this many times as long as the one before. */
const ROUND_GROWTH = 8;
/** A round takes all the remaining work if that is less than this multiple of its planned length. */
const MAX_STRETCH = 6;
/** No round is longer than this, which is about a minute. */
export const MAX_ROUND = 2e10;
/** A round plans on this fraction of the work that seems to be left. An unfinished round is wasted, and a machine may slow down. */
const SAFE_FRACTION = 0.92;
/** Planning a round cannot be interrupted, and takes about this many passes over the instance. */
const PLANNING_PASSES = 10;
/** With the finest relaxation, the method ends after a round that lowers the bound by less than this fraction. */
const MIN_IMPROVEMENT = 1e-3;
/** After this fraction of a round, the smoothing is 0. */
const DESCENT_START = 0.9;
/** The over-relaxation of the steps with smoothing, and without. From about 1.8 on they diverge. */
const SMOOTH_RELAXATION = 1.45;
const DESCENT_RELAXATION = 1.3;

/** Stands for the bound of a round that was too short to be run. */
export const NO_BOUND = Number.MAX_VALUE;

/** The work of a round. The total may change on the way, since the pace of the machine does. */
export interface Allowance {
  spent(): number;
  total(): number;
}

export interface Plan {
  /** More work than this would be wasted on it. */
  readonly maxWork: number;
  /** The work that is kept to evaluate the bound. */
  readonly closingWork: number;
  /** Whether no longer round would have a finer relaxation. */
  readonly isFinest: boolean;
}

export interface Round extends Omit<Plan, 'closingWork'> {
  /** Yields Infinity as a pause, or a bound. Returns a bound in the instance's units. */
  run(allowance: Allowance): Generator<number, number>;
}

/** @param run gets the fraction of the round that is over as its `progress` */
export function roundOf<Own extends Plan>(
  plan: Own | undefined,
  run: (plan: Own, progress: () => number) => Generator<number, number>,
): Round | undefined {
  return (
    plan && {
      ...plan,
      run: ({ spent, total }) => run(plan, () => spent() / Math.max(1, total() - plan.closingWork)),
    }
  );
}

/**
 * Makes the sweep that is due when the fraction `done` of a round is over. It breaks off when the round ends, as all
 * messages give a valid bound, and the rest of the time is needed to evaluate it.
 */
export function* sweepAt(
  dual: { sweep(smoothing: number, relaxation: number): Generator<number, void> },
  done: number,
  smoothing: number,
  progress: () => number,
): Generator<number, void> {
  const isDescent = done > DESCENT_START;
  for (const pause of isDescent
    ? dual.sweep(0, DESCENT_RELAXATION)
    : dual.sweep(smoothing, SMOOTH_RELAXATION)) {
    yield pause;
    if (progress() >= 1) return;
  }
}

/**
 * Yields Infinity as a pause, and bounds in the instance's units.
 * @param plan returns undefined if so little work would give no useful bound
 */
export function* inRounds(
  instance: Instance,
  clock: DeterministicClock,
  plan: (work: number) => Round | undefined,
): Generator<number> {
  const account = new WorkAccount(clock);
  let previous = { work: 0, bound: Infinity };
  const firstWork = FIRST_ROUND + FIRST_ROUND_PER_CUSTOMER * instance.values.length;
  for (let wanted = firstWork; ; wanted *= ROUND_GROWTH) {
    if (!clock.hasSeconds(secondsFor(instance, PLANNING_PASSES))) return;
    const isFirst = wanted === firstWork;
    const left = account.left();
    // What is left of a work limit is known exactly. What is left of a time limit is known only with the pace.
    // If every round so far was too short to be run, the usual pace must do.
    const isReliable =
      account.knowsPace || (!isFirst && previous.work === 0) || !clock.hasWork(MAX_STRETCH * wanted);
    // A round that is shorter than the one before would not lower the bound.
    if (isReliable && left < previous.work) return;
    const isLast = !isFirst && isReliable && left < MAX_STRETCH * wanted;
    const work = isFirst
      ? wanted
      : Math.min(isLast ? left : wanted, Math.max(left, previous.work), MAX_ROUND);
    const round = plan(work);
    if (round) {
      const started = account.spent;
      const spent = (): number => account.spent - started;
      // The pace may change, so the last round follows the work that is really left.
      const total = (): number =>
        Math.min(isLast ? MAX_ROUND : work, round.maxWork, SAFE_FRACTION * (spent() + account.left()));
      const bound = yield* account.run(round.run({ spent, total }));
      yield bound;
      const hasStalled = round.maxWork < work || bound > previous.bound * (1 - MIN_IMPROVEMENT);
      if (round.isFinest && hasStalled) return;
      previous = { work, bound };
    } else yield NO_BOUND;
    if (isLast || wanted >= MAX_ROUND) return;
  }
}
