// Runs a plan into a folder, several instances at a time.
import { once } from 'node:events';
import { lastDigitWarnings } from '../../reports/analysis/last-digit.js';
import { type Executor, startLocal } from '../run/executor.js';
import type { ExperimentJob } from '../run/job.js';
import type { RunFolder } from '../store/run-folder.js';
import { Store } from '../store/store.js';
import { certifyOptima } from './certificates.js';
import { collectInputs, keepGenerated } from './inputs/collect.js';
import { InstanceRuns, type RunningExperiment } from './instance-runs.js';
import type { Plan } from './plan.js';
import { startManifest } from './provenance.js';

/** A queue holds a copy of an instance for each of its runs, so it is given only this many customers at once. */
const MAX_QUEUED_CUSTOMERS = 2e6;

export interface ExperimentObserver {
  /** Ends the experiment early, with what has finished. */
  readonly signal: AbortSignal;
  warn(message: string): void;
  /** Called once, with the number of runs that the folder already holds. */
  begin?(finished: number): void;
  /** One more instance has all its runs. */
  advance(): void;
}

/** @param shared makes the runs and is left open, so that its threads stay warm for another plan */
export async function runExperiment(
  plan: Plan,
  folder: string,
  observer: ExperimentObserver,
  shared?: Executor<ExperimentJob>,
): Promise<RunFolder> {
  let store: Store | undefined;
  const executor = shared ?? (await executorFor(plan, () => store?.manifest.id ?? '', observer));
  const end = new AbortController();
  try {
    store = await openStore(plan, folder, observer);
    observer.begin?.(store.index.rows(store.manifest).length);
    const signal = AbortSignal.any([observer.signal, end.signal]);
    const work = runSources({ plan, store, executor, signal, advance: observer.advance });
    await Promise.race([work, signal.aborted || once(signal, 'abort')]).catch((error: unknown) => {
      if (!observer.signal.aborted) throw error;
    });
    // These solves come last, so that they disturb no timing.
    if (plan.config.certificates) await certifyOptima(plan, store, observer);
    const finished = store.finish(!observer.signal.aborted);
    for (const warning of lastDigitWarnings(finished.rows)) observer.warn(warning);
    return finished;
  } finally {
    end.abort();
    store?.close();
    if (!shared) await executor.close();
  }
}

function openStore(plan: Plan, folder: string, { warn }: ExperimentObserver): Promise<Store> {
  const scope = {
    instances: new Set(plan.sources.map(({ name }) => name)),
    configurations: plan.configurations,
    retry: plan.config.retry,
  };
  return Store.open(folder, startManifest(plan), collectInputs(plan, warn), scope, warn);
}

async function executorFor(
  { config, catalogue }: Plan,
  experimentId: () => string,
  { warn }: ExperimentObserver,
): Promise<Executor<ExperimentJob>> {
  if (config.queue === undefined) return startLocal(catalogue, config.jobs, config.memoryLimit);
  return (await import('../queue/coordinator.js')).startCoordinator(
    config.queue,
    catalogue,
    experimentId,
    warn,
  );
}

async function runSources(running: RunningExperiment): Promise<void> {
  const { plan, executor } = running;
  const largest = plan.sources.reduce((max, { size }) => Math.max(max, size), 1);
  const width = plan.config.queue
    ? Math.min(executor.width, Math.ceil(MAX_QUEUED_CUSTOMERS / largest))
    : executor.width;
  const pending = plan.sources.values();
  const work = async (): Promise<void> => {
    for (const source of pending) {
      running.signal.throwIfAborted();
      keepGenerated(source, running.store);
      await new InstanceRuns(source, running).runAll();
    }
  };
  await Promise.all(Array.from({ length: width }, work));
}
