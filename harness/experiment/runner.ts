// Runs a plan on a pool of threads, instance by instance.
import { instanceDigest } from '../../formats/write-instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Row } from '../../model/row.js';
import { bounder } from '../../solvers/bounds/bounder.js';
import { isPriced } from '../run/attempt.js';
import type { Pool } from '../run/pool.js';
import type { Plan, PlannedSolver, Source } from './plan.js';
import { type Run, rowsOf, type Subject } from './rows.js';

export interface RunnerOptions {
  readonly pool: Pool;
  /** Saves a run's prices, and says where. */
  savePrices(subject: Subject, run: string, pricing: Pricing): string;
  /** So many more of the plan's runs are done. */
  advance(runs: number): void;
  /** Once aborted, only the instances that were complete by then are returned. */
  readonly signal?: AbortSignal;
  /** The module that the plan's solvers come from, if not the built-in list. */
  readonly catalogue?: string;
}

/** The rows in the plan's order, whichever run ended first. */
export async function runPlan(plan: Plan, options: RunnerOptions): Promise<Row[]> {
  const rows: Row[][] = [];
  const pending = plan.sources.entries();
  const work = async (): Promise<void> => {
    for (const [index, source] of pending) {
      const finished = await runInstance(source, plan, options);
      if (options.signal?.aborted) return;
      rows[index] = finished;
    }
  };
  // One more instance than threads is open, so that none idles while another instance's last run ends.
  await Promise.all(Array.from({ length: plan.config.jobs + 1 }, work));
  return rows.flat();
}

async function runInstance(
  source: Source,
  { solvers, config }: Plan,
  options: RunnerOptions,
): Promise<Row[]> {
  const instance = source.load();
  const subject = { source, instance, digest: instanceDigest(instance) };
  const { timeLimit, epsilon, work } = config;

  async function runSolver(planned: PlannedSolver): Promise<Run[]> {
    const { solver, repeats, listed, unasked } = planned;
    const runs: Run[] = [];
    for (let repetition = 1; repetition <= repeats && !options.signal?.aborted; repetition++) {
      const settings = {
        timeLimit,
        epsilon,
        work,
        unasked,
        stream: [subject.digest, repetition],
        resample: listed,
      };
      const outcome = await options.pool.run({
        instance,
        solver: solver.id,
        catalogue: options.catalogue,
        settings,
      });
      const name = solver.randomized ? `${solver.id}-${repetition}` : solver.id;
      const prices =
        isPriced(outcome) && !options.signal?.aborted
          ? options.savePrices(subject, name, outcome.pricing)
          : undefined;
      runs.push({ ...planned, repetition, outcome, prices });
      // A solver that does not apply, hangs or fails is not made to do so again.
      options.advance(isPriced(outcome) ? 1 : repeats - repetition + 1);
      if (!isPriced(outcome)) break;
    }
    return runs;
  }

  const runs = (await Promise.all(solvers.map(runSolver))).flat();
  if (!runs.some(({ outcome }) => outcome.status === 'optimal')) {
    const settings = { timeLimit: 60, epsilon, stream: [], resample: false };
    const outcome = await options.pool.run({ instance, solver: bounder.id, settings });
    runs.push({ solver: bounder, repeats: 1, listed: false, repetition: 1, outcome });
  }
  return rowsOf(subject, runs, config);
}
