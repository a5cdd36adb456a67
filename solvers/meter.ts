import type { Budget, Context } from './solver.js';

/** Work between two looks at the clock: well under a millisecond. */
const LOOK_EVERY = 50_000;

/**
 * Counts work in steps of about one inner-loop pass. Long-running solvers plan by this count alone, and use
 * the clock only to stop, so whatever they finish they finish the same way every time.
 */
export class Meter {
  spent = 0;
  private nextLook = 0;
  private late = false;

  /** @param reserve seconds to leave for handing in the answer */
  constructor(
    private readonly budget: Budget,
    private readonly limit = Infinity,
    private readonly reserve = 0,
  ) {}

  exhausted(): boolean {
    if (this.spent >= this.nextLook) {
      this.nextLook = this.spent + LOOK_EVERY;
      this.late ||= this.budget.remaining() <= this.reserve;
    }
    return this.late || this.spent >= this.limit;
  }

  /** Whether there is work left to do before the count reaches `until`. */
  allows(until: number): boolean {
    return this.spent < until && !this.exhausted();
  }
}

/** Seconds allowed past the end of a budget for turning what was found into exact prices. */
const OVERTIME = 0.25;

export function withOvertime(budget: Budget): Budget {
  const end = performance.now() + OVERTIME * 1000;
  return { remaining: () => Math.max(budget.remaining(), (end - performance.now()) / 1000) };
}

/** A meter for the context's time and work limits. It leaves a little time for handing in the answer. */
export function meterFor({ budget, work = Infinity }: Context): Meter {
  return new Meter(budget, work * 1e6, Math.min(0.03 * budget.remaining(), OVERTIME));
}
