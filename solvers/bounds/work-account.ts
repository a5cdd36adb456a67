import type { ClockReading, DeterministicClock } from '../clock.js';

/** A share and a pace are measured over at least this much work, which spans several turns of the portfolio's activities. */
const MIN_WINDOW = 1e8;
/** Until then, a rough estimate is taken from this much work. */
const FIRST_WINDOW = 1e7;
/** Before that, the method is taken to do this much in a second. The pace of other methods would be far too low. */
const USUAL_PACE = 2e8;
const WORK_PER_PAUSE = 50_000;

/** Counts the work of one method on a clock that it shares with others. */
export class WorkAccount {
  spent = 0;
  private share = 1;
  /** The method's work, and the clock's reading, when its current task began. */
  private window?: { spent: number; reading: ClockReading };
  /** The start of the latest window that is long enough. */
  private paceSince?: ClockReading;
  /** Whether `left` has had enough work to measure the pace on. */
  knowsPace = false;

  constructor(private readonly clock: DeterministicClock) {}

  /** The work that the method can count on before a limit, if it keeps the share and pace that it has had of late. */
  left(): number {
    const { clock, window } = this;
    const length = window ? clock.spent - window.reading.spent : 0;
    if (window && length >= (this.knowsPace ? MIN_WINDOW : FIRST_WINDOW)) {
      this.share = (this.spent - window.spent) / length;
      this.paceSince = window.reading;
      this.knowsPace ||= length >= MIN_WINDOW;
    }
    const left = this.paceSince ? clock.left(this.paceSince) : clock.leftAt(USUAL_PACE);
    // A clock that stands still has no pace.
    return Number.isNaN(left) ? Infinity : this.share * Math.max(0, left);
  }

  /** Passes on the steps of a task, and charges their work to this account. */
  *run<Result>(task: Generator<number, Result>): Generator<number, Result> {
    this.window = { spent: this.spent, reading: this.clock.read() };
    for (;;) {
      const before = this.clock.spent;
      const { value, done } = task.next();
      this.spent += this.clock.spent - before;
      if (done) return value;
      yield value;
    }
  }
}

/** Counts the work of a loop, and tells it when to pause, so that its caller can check the limits. */
export class Pacer {
  private nextPause = 0;

  constructor(private readonly clock: DeterministicClock) {}

  /** Returns whether it is time to pause. */
  charge(work: number): boolean {
    this.clock.spent += work;
    if (this.clock.spent < this.nextPause) return false;
    this.nextPause = this.clock.spent + WORK_PER_PAUSE;
    return true;
  }
}
