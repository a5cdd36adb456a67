// What a worker thread runs.
import type { MessagePort } from 'node:worker_threads';
import { choose } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { bounder } from '../../solvers/bounds/bounder.js';
import { SOLVERS } from '../../solvers/index.js';
import type { Progress, Solver } from '../../solvers/solver.js';
import { attempt, type Outcome, type RunSettings } from './attempt.js';

export interface Job {
  readonly instance: Instance;
  readonly solver: string;
  /** The URL of a module whose `SOLVERS` stand in for the built-in list. */
  readonly catalogue?: string;
  readonly settings: RunSettings;
}

export type Signal = 'preparing' | 'solving' | 'solved' | Progress;

export interface Task extends Job {
  readonly port: MessagePort;
  /** Shared with the main thread, which sets it to 1 to ask the solver to stop. */
  readonly interrupt: Int32Array;
}

export default async function work({
  instance,
  solver,
  catalogue,
  settings,
  port,
  interrupt,
}: Task): Promise<Outcome> {
  const send = (signal: Signal): void => port.postMessage(signal);
  send('preparing');
  const solvers: readonly Solver[] = catalogue ? (await import(catalogue)).SOLVERS : SOLVERS;
  const interrupted = (): boolean => Atomics.load(interrupt, 0) === 1;
  return attempt(choose('solver', [...solvers, bounder], solver), instance, settings, {
    phase: send,
    progress: send,
    interrupted,
  });
}
