// What a worker thread runs.

import type { MessagePort } from 'node:worker_threads';
import { writeErrorNow } from '../../formats/io/files.js';
import { choose } from '../../model/errors.js';
import { CONTROL_SOLVERS } from '../../solvers/approximation/controls.js';
import { SOLVERS } from '../../solvers/index.js';
import { CONTROL_MECHANISMS } from '../../solvers/mechanisms/controls.js';
import { MECHANISMS } from '../../solvers/mechanisms/index.js';
import type { Progress } from '../../solvers/solver.js';
import type { Catalogue } from '../extend/catalogue.js';
import type { Extensions } from '../extend/command-spec.js';
import { attemptBound, attemptSolve, attemptTies, type SolveMonitor } from './attempt.js';
import { attemptHunt, attemptMeasure } from './attempt-hunt.js';
import { attemptMechanism, attemptSimulation } from './attempt-simulation.js';
import type { BoundJob, Job, TieJob } from './job.js';
import { mechanismOf } from './job.js';
import type { Outcome, Priced } from './outcome.js';
import { withOwnErrors } from './stray-errors.js';
import { Heartbeat } from './watchdog.js';

/** What a job reports while it runs. */
export type News = 'proved' | Progress | { readonly lowestRatio: number } | { readonly bestSoFar: Priced };

/** Progress is for a person to read, so it is passed on only this often. */
const PROGRESS_MILLISECONDS = 50;

export interface WorkerTask {
  readonly job: Job;
  readonly port: MessagePort;
  readonly heartbeat: SharedArrayBuffer;
  /** The same for every task of a thread. */
  readonly extensions?: Extensions;
}

let catalogue: Catalogue | undefined;

export default async function work({
  job,
  port,
  heartbeat: memory,
  extensions,
}: WorkerTask): Promise<Outcome> {
  const heartbeat = new Heartbeat(memory);
  const send = (news: News): void => port.postMessage(news);
  let lastProgress = performance.now();
  const monitor: SolveMonitor = {
    begin: () => heartbeat.begin(),
    end: () => heartbeat.end(),
    interrupted: () => heartbeat.interrupted,
    progress(progress) {
      if (performance.now() - lastProgress < PROGRESS_MILLISECONDS) return;
      lastProgress = performance.now();
      send(progress);
    },
    bestSoFar: (bestSoFar) => send({ bestSoFar }),
    proved: () => send('proved'),
    lowestRatio: (lowestRatio) => send({ lowestRatio }),
  };
  if (job.kind === 'bound') return attemptBound(job, monitor);
  if (job.kind === 'ties') return attemptTies(job, monitor);

  if (extensions && !catalogue) {
    printAtOnce();
    catalogue = await (await import('../extend/catalogue.js')).loadCatalogue(extensions);
  }
  if (!extensions) return attempt(job, monitor);
  return withOwnErrors(mechanismOf(job) ?? job.solver, () => attempt(job, monitor));
}

async function attempt(job: Exclude<Job, BoundJob | TieJob>, monitor: SolveMonitor): Promise<Outcome> {
  const solver = choose('solver', [...(catalogue?.solvers ?? SOLVERS), ...CONTROL_SOLVERS], job.solver);
  if (job.kind === 'solve') return attemptSolve(solver, job.instance, job.settings, monitor);
  if (job.kind === 'measure') return attemptMeasure(solver, job, monitor);
  if (job.kind === 'refute')
    return (await import('./attempt-refutation.js')).attemptRefutation(solver, job, monitor);
  if (job.kind === 'hunt') return attemptHunt(solver, catalogue?.families, job, monitor);
  const mechanism = choose(
    'mechanism',
    [...(catalogue?.mechanisms ?? MECHANISMS), ...CONTROL_MECHANISMS],
    job.mechanism,
  );
  return job.kind === 'mechanism'
    ? attemptMechanism(mechanism, solver, job, monitor)
    : attemptSimulation(mechanism, solver, job, monitor);
}

/** A thread's streams wait for its event loop, so what a solver prints before it hangs would never come out. */
function printAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      writeErrorNow(Buffer.from(chunk).toString());
      const done = rest.at(-1);
      if (typeof done === 'function') done();
      return true;
    };
  }
}
