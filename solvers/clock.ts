import { bundleSizes, type Instance } from '../model/instance.js';
import type { Budget, Context, StopCause } from './solver.js';

/** The wall clock is read after this much work, which takes well under a millisecond. */
const WALL_CLOCK_INTERVAL = 50_000;
/** The parameter `work` counts millions of steps. */
const STEPS_PER_WORK_UNIT = 1e6;
/** This many seconds are allowed past the end of a budget for turning what was found into exact prices. */
const OVERTIME = 0.25;
/** This share of the time, up to `OVERTIME` seconds, is reserved for returning the answer. */
const RESERVE_SHARE = 0.03;
/** The time for this many passes over the instance is reserved as well, for the audits. */
const RESERVE_PASSES = 8;
/** In a pass over an instance, an item costs as much as this many entries of bundles. */
const STEPS_PER_ITEM = 10;
/** A cautious estimate of the time that a pass takes for one entry of a bundle. */
const SECONDS_PER_STEP = 1e-8;
/** A step that cannot be interrupted may take at most the remaining time divided by this. */
const BUDGET_DIVISOR = 3;

export interface ClockReading {
  readonly spent: number;
  /** The seconds that were left. */
  readonly remaining: number;
}

/**
 * Measures deterministic time: work, in steps of about one pass through an inner loop. Long-running solvers plan by
 * this count alone, and use the wall clock only to stop, so a run that finishes is the same every time.
 */
export class DeterministicClock {
  spent = 0;
  private nextCheck = 0;
  private late = false;
  private readonly seconds: number;

  /** @param reserve seconds to leave for returning the answer */
  constructor(
    private readonly budget: Budget,
    private readonly limit = Infinity,
    private readonly reserve = 0,
  ) {
    this.seconds = budget.remaining();
  }

  exhausted(): boolean {
    if (this.spent >= this.nextCheck) {
      this.nextCheck = this.spent + WALL_CLOCK_INTERVAL;
      this.late ||= this.budget.remaining() <= this.reserve;
    }
    return this.late || this.spent >= this.limit;
  }

  limitReached(): StopCause | undefined {
    return this.exhausted() ? (this.late ? 'time-limit' : 'work-limit') : undefined;
  }

  read(): ClockReading {
    return { spent: this.spent, remaining: this.budget.remaining() };
  }

  /** The work that will fit before a limit ends it, at the pace since an earlier reading, or else since the start. */
  left(since: ClockReading = { spent: 0, remaining: this.seconds }): number {
    const remaining = this.budget.remaining();
    return this.leftAt((this.spent - since.spent) / (since.remaining - remaining), remaining);
  }

  /** The work that will fit before a limit ends it, at so many steps a second. */
  leftAt(pace: number, remaining = this.budget.remaining()): number {
    return Math.min(
      this.limit - this.spent,
      remaining < Infinity ? (remaining - this.reserve) * pace : Infinity,
    );
  }

  /** Whether the work limit leaves room for this much more. */
  hasWork(work: number): boolean {
    return this.spent + work <= this.limit;
  }

  hasSeconds(seconds: number): boolean {
    return this.budget.remaining() > this.reserve + seconds;
  }

  /** Whether there is work left to do before the count reaches `until`. */
  allows(until: number): boolean {
    return this.spent < until && !this.exhausted();
  }
}

export function withOvertime(budget: Budget): Budget {
  const end = performance.now() + OVERTIME * 1000;
  return { remaining: () => Math.max(budget.remaining(), (end - performance.now()) / 1000) };
}

/** A clock for the context's time and work limits. It leaves a little time for returning the answer. */
export function clockFor(instance: Instance, { budget, parameters }: Context): DeterministicClock {
  const reserve =
    Math.min(RESERVE_SHARE * budget.remaining(), OVERTIME) + secondsFor(instance, RESERVE_PASSES);
  return new DeterministicClock(budget, parameters.work * STEPS_PER_WORK_UNIT, reserve);
}

/** A cautious guess at the time for so many passes over an instance, for steps that cannot be interrupted. */
export function secondsFor(instance: Instance, passes: number): number {
  const entries = instance.contiguous ? 2 * instance.values.length : bundleSizes(instance).entries;
  return passes * (entries + STEPS_PER_ITEM * instance.items.length) * SECONDS_PER_STEP;
}

/** Whether to begin a step that is not essential, cannot be interrupted, and is estimated to take so long. */
export function hasTimeFor(seconds: number, budget: Budget): boolean {
  return seconds <= budget.remaining() / BUDGET_DIVISOR;
}

/** The context with only a share of the time and work that are left. */
export function shareOf(context: Context, share: number): Context {
  const { budget, parameters } = context;
  const seconds = budget.remaining();
  const withheld = seconds < Infinity ? seconds * (1 - share) : 0;
  return {
    ...context,
    parameters: { ...parameters, work: parameters.work * share },
    budget: { remaining: () => Math.max(0, budget.remaining() - withheld) },
  };
}
