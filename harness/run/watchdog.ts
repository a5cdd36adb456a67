// Tells a slow job from one that hangs. A worker thread counts its calls of the solver in shared memory, which costs
// it next to nothing, and the supervising thread looks at how long that count has stood still.

import type { Unanswered } from './outcome.js';

/** Seconds past the limit for a solver that has seen its budget end to hand in its answer. */
const GRACE_SECONDS = 1;
/** Seconds for what lies outside the time limit: loading, detecting structure and the audit. */
const UNTIMED_SECONDS = 120;
/** The same after Ctrl-C, once the solver has answered. */
const HANDOVER_SECONDS = 10;

/** A solver that stops by the clock overshoots a little. Up to so many seconds, that is no use of the grace. */
const STOPPING_SECONDS = 0.1;

/** The seconds of grace that an answer has used, to the next millisecond. Undefined if it was in time. */
export function overtimeOf(seconds: number, timeLimit: number, hasStopped = false): number | undefined {
  const overtime = seconds - timeLimit;
  return overtime > (hasStopped ? STOPPING_SECONDS : 0) ? Math.ceil(1000 * overtime) / 1000 : undefined;
}

/** Positions in the shared memory. The count is odd while the time limit applies. */
const COUNT = 0;
const INTERRUPTED = 1;

export class Heartbeat {
  private readonly cells: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.cells = new Int32Array(memory);
  }

  get count(): number {
    return Atomics.load(this.cells, COUNT);
  }

  get interrupted(): boolean {
    return Atomics.load(this.cells, INTERRUPTED) === 1;
  }

  begin(): void {
    Atomics.store(this.cells, COUNT, (this.count + 1) | 1);
  }

  end(): void {
    Atomics.add(this.cells, COUNT, 1);
  }

  interrupt(): void {
    Atomics.store(this.cells, INTERRUPTED, 1);
  }
}

/** Returns a function to be called every few milliseconds. It gives the outcome with which to end a job that is late. */
export function watchdog(heartbeat: Heartbeat, timeLimit: number): () => Unanswered | undefined {
  let [count, interrupted, since] = [0, false, performance.now()];
  return () => {
    if (heartbeat.count !== count || heartbeat.interrupted !== interrupted)
      [count, interrupted, since] = [heartbeat.count, heartbeat.interrupted, performance.now()];
    const seconds = (performance.now() - since) / 1000;
    const inCall = (count & 1) === 1;
    if (interrupted && seconds > (inCall || count === 0 ? GRACE_SECONDS : HANDOVER_SECONDS))
      return { status: 'timeout', cause: 'interrupted', reason: 'interrupted before it had an answer' };
    if (inCall && seconds > timeLimit + GRACE_SECONDS)
      return {
        status: 'timeout',
        cause: 'time-limit',
        reason: `no answer within the time limit of ${timeLimit} s`,
      };
    if (!inCall && seconds > UNTIMED_SECONDS + timeLimit)
      return { status: 'timeout', reason: `hung outside the solve for ${UNTIMED_SECONDS} s` };
    return undefined;
  };
}
