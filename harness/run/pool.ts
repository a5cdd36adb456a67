// Worker threads, each watched by a timer on this thread, so that no solver can outlast its limit.
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { messageOf } from '../../model/errors.js';
import type { Progress } from '../../solvers/solver.js';
import type { Outcome } from './attempt.js';
import type { Job, Signal, Task } from './worker.js';

/** Seconds past the limit for a solver that has seen its budget end to hand in its answer. */
const GRACE_SECONDS = 1;
/** Seconds for what lies outside the limit: loading, detecting structure, the audit and the resampling. */
const UNTIMED_SECONDS = 120;

export interface Pool {
  /** Never rejects: a hang or a crash becomes the outcome. */
  run(job: Job, onProgress?: (progress: Progress) => void): Promise<Outcome>;
  /** Asks every solver to return the best it has, and ends those that do not. */
  interrupt(): void;
  close(): Promise<void>;
}

export function startPool(threads: number): Pool {
  const piscina = new Piscina<Task, Outcome>({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    recordTiming: false,
  });
  // A thread that dies between tasks is replaced; one that dies in a task rejects that task.
  piscina.on('error', () => undefined);
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  const onInterrupt = new Set<() => void>();

  async function run(job: Job, onProgress?: (progress: Progress) => void): Promise<Outcome> {
    const { port1: signals, port2: port } = new MessageChannel();
    const abort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const endAfter = (seconds: number, reason: string): void => {
      clearTimeout(timer);
      timer = setTimeout(() => abort.abort(reason), seconds * 1000);
    };
    const limit = job.settings.timeLimit;
    const hurry = (): void => endAfter(GRACE_SECONDS, 'interrupted before it had an answer');
    onInterrupt.add(hurry);
    signals.on('message', (signal: Signal) => {
      if (typeof signal === 'object') onProgress?.(signal);
      else if (signal !== 'solving')
        endAfter(UNTIMED_SECONDS, `hung outside the solve for ${UNTIMED_SECONDS} s`);
      else if (interrupt[0] === 1) hurry();
      else endAfter(limit + GRACE_SECONDS, `no answer within the time limit of ${limit} s`);
    });
    try {
      return await piscina.run({ ...job, port, interrupt }, { transferList: [port], signal: abort.signal });
    } catch (error) {
      return abort.signal.aborted
        ? { status: 'timeout', reason: abort.signal.reason }
        : { status: 'failed', reason: messageOf(error) };
    } finally {
      onInterrupt.delete(hurry);
      clearTimeout(timer);
      signals.removeAllListeners('message').close();
    }
  }

  return {
    run,
    interrupt() {
      Atomics.store(interrupt, 0, 1);
      for (const hurry of onInterrupt) hurry();
    },
    close: () => piscina.destroy(),
  };
}
