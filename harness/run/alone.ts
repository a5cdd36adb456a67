// One job with the machine to itself: supervised, so that a time limit and Ctrl-C can end it, and on several threads
// where that helps.

import { availableParallelism } from 'node:os';
import type { Catalogue } from '../extend/catalogue.js';
import { runConcurrently } from './concurrent.js';
import { defaultMemory, needsOwnProcess } from './executor.js';
import { startIsolated } from './isolated.js';
import type { Job, SolveJob } from './job.js';
import type { Outcome } from './outcome.js';
import { type Observer, type Pool, startPool } from './pool.js';

export const MAX_THREADS = 8;
/** Each thread holds a copy of the instance, so a large one gets fewer threads. */
const MAX_COPIED_CUSTOMERS = 2e6;

/** @param jobs the threads for a solver that can use several */
export function runAlone(
  job: Job,
  catalogue: Catalogue,
  observer: Observer,
  jobs?: number,
): Promise<Outcome> {
  const alone = startAlone(catalogue, jobs);
  return alone.run(job, observer).finally(alone.close);
}

/** For several such jobs, one after another. A job takes over the threads of the one before it, if they are enough. */
export function startAlone(catalogue: Catalogue, jobs?: number): Pool {
  let kept: { readonly pool: Pool; readonly threads: number } | undefined;
  const close = async (): Promise<void> => kept?.pool.close();
  async function run(job: Job, observer: Observer = {}): Promise<Outcome> {
    // A hunt may draw on a plugin's family.
    if (needsOwnProcess(job, catalogue) || (job.kind === 'hunt' && catalogue.extensions.plugin?.length)) {
      const isolated = startIsolated({ extensions: catalogue.extensions, megabytes: defaultMemory(1) });
      return isolated.run(job, observer).finally(isolated.close);
    }
    const threads = job.kind === 'solve' ? threadsFor(job, catalogue, jobs) : 1;
    if (!kept || kept.threads < threads) {
      await close();
      kept = { pool: startPool(threads), threads };
    }
    return job.kind === 'solve' && threads > 1
      ? runConcurrently(kept.pool, job, threads, observer)
      : kept.pool.run(job, observer);
  }
  return { run, close };
}

/** A work limit promises the same answer every time, which only one thread can give. A proof is one stream of steps. */
function threadsFor({ solver, instance, settings }: SolveJob, { solvers }: Catalogue, jobs?: number): number {
  if (!solvers.find(({ id }) => id === solver)?.supportsThreads || settings.parameters?.work) return 1;
  if (settings.certificate) return 1;
  const room = Math.max(2, Math.min(MAX_THREADS, Math.floor(MAX_COPIED_CUSTOMERS / instance.values.length)));
  return jobs ?? Math.min(availableParallelism(), room);
}
