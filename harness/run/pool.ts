// Worker threads that are supervised from this thread, so that no solver can outlast its time or memory limit.

import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { messageOf } from '../../model/errors.js';
import type { Progress } from '../../solvers/solver.js';
import type { Extensions } from '../extend/command-spec.js';
import { BUILD_ROOT } from '../version.js';
import type { Job } from './job.js';
import type { Outcome, Priced, Unanswered } from './outcome.js';
import { Heartbeat, overtimeOf, watchdog } from './watchdog.js';
import type { News, WorkerTask } from './worker.js';

const CHECK_MILLISECONDS = 25;

export interface PoolOptions {
  /** For each thread. They share it: past the sum, every run that is under way fails. */
  readonly megabytes?: number;
  readonly extensions?: Extensions;
}

export interface Observer {
  onProgress?(progress: Progress): void;
  /** The solver has proved its answer, and may now be timed. */
  onProof?(): void;
  onLowestRatio?(ratio: number): void;
  /** Asks the solver to return the best it has, and ends it if it does not. */
  readonly signal?: AbortSignal;
}

export interface Pool {
  /** Never rejects: a hang or a crash becomes the outcome. It takes one job at a time for each thread. */
  run(job: Job, observer?: Observer): Promise<Outcome>;
  close(): Promise<void>;
}

export function notify(observer: Observer, news: News): void {
  if (news === 'proved') observer.onProof?.();
  else if ('lowestRatio' in news) observer.onLowestRatio?.(news.lowestRatio);
  else if ('profit' in news) observer.onProgress?.(news);
}

export function outOfMemory(megabytes: number): Unanswered {
  const reason = `out of memory: it passed the --memory-limit of ${megabytes} MB`;
  return { status: 'failed', cause: 'memory-limit', memoryLimit: megabytes, reason };
}

/** A solver that was ended for lack of time keeps the prices that it has reported. Any other fault stands. */
export function salvaged(fault: Unanswered, best: Priced | undefined, timeLimit: number): Outcome {
  const { cause } = fault;
  if (!best || (cause !== 'time-limit' && cause !== 'interrupted')) return fault;
  const samples = cause === 'time-limit' ? [Math.max(timeLimit, ...best.samples)] : best.samples;
  return { ...best, cause, samples, overtime: overtimeOf(best.samples[0], timeLimit), killed: true };
}

export function startPool(threads: number, { megabytes, extensions }: PoolOptions = {}): Pool {
  const piscina = new Piscina<WorkerTask, Outcome>({
    filename: join(BUILD_ROOT, 'harness/run/worker-entry.cjs'),
    // A single solve is waited for, so its threads start at once. An experiment may turn out to need none.
    minThreads: megabytes ? 0 : threads,
    idleTimeout: Infinity,
    maxThreads: threads,
    recordTiming: false,
    // Well above the limit that is checked below, because a full heap can end the whole process.
    resourceLimits: megabytes ? { maxOldGenerationSizeMb: 2 * megabytes * threads } : undefined,
  });
  // A thread that dies between tasks is replaced; one that dies in a task rejects that task.
  piscina.on('error', () => undefined);

  // Node's own limits cover neither typed arrays nor WebAssembly.
  const startBytes = process.memoryUsage.rss();
  const checkMemory = (): Unanswered | undefined =>
    megabytes && process.memoryUsage.rss() - startBytes > megabytes * threads * 2 ** 20
      ? outOfMemory(megabytes)
      : undefined;

  async function run(job: Job, observer: Observer = {}): Promise<Outcome> {
    const { signal } = observer;
    const { port1: messages, port2: port } = new MessageChannel();
    let bestSoFar: Priced | undefined;
    const receive = (news: News): void => {
      if (news !== 'proved' && 'bestSoFar' in news) bestSoFar = news.bestSoFar;
      else notify(observer, news);
    };
    messages.on('message', receive);
    const heartbeat = new Heartbeat();
    const interrupt = (): void => heartbeat.interrupt();
    if (signal?.aborted) interrupt();
    signal?.addEventListener('abort', interrupt);

    const end = new AbortController();
    const checkTime = watchdog(heartbeat, job.settings.timeLimit);
    const timer = setInterval(() => {
      const fault = checkTime() ?? checkMemory();
      if (fault) end.abort(fault);
    }, CHECK_MILLISECONDS);
    try {
      const task = { job, port, heartbeat: heartbeat.memory, extensions };
      return await piscina.run(task, { transferList: [port], signal: end.signal });
    } catch (error) {
      if (!end.signal.aborted) return { status: 'failed', reason: messageOf(error) };
      for (let unread = receiveMessageOnPort(messages); unread; unread = receiveMessageOnPort(messages))
        receive(unread.message);
      return salvaged(end.signal.reason, bestSoFar, job.settings.timeLimit);
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', interrupt);
      messages.removeAllListeners('message').close();
    }
  }

  return { run, close: () => piscina.destroy() };
}
