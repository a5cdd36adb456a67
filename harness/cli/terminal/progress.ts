// Shows the progress of long work on a terminal, and lets Ctrl-C stop it without losing what is done.

import type { Row } from '../../../model/row.js';
import { counted } from '../../../reports/words.js';
import type { Solver } from '../../../solvers/solver.js';
import { type SolveOptions, solveWith } from '../../api/solve.js';
import type { Plan } from '../../experiment/plan.js';
import { runExperiment } from '../../experiment/runner.js';
import type { Catalogue } from '../../extend/catalogue.js';
import type { PosedProblem } from '../../options/problem.js';
import { startAlone } from '../../run/alone.js';
import type { Executor } from '../../run/executor.js';
import type { RunFolder } from '../../store/run-folder.js';
import { EXIT, tell, warn, withInterrupt } from './output.js';
import { type ProgressBar, startProgressBar } from './progress-bar.js';
import { startProgressLine } from './progress-line.js';

/** This many failures are printed; results.csv has them all. */
const FAULTS_SHOWN = 20;

export function solveWithProgress(
  problem: PosedProblem,
  solver: Solver,
  options: SolveOptions & { jobs?: number; untimed?: boolean },
  catalogue: Catalogue,
): ReturnType<typeof solveWith> {
  const alone = startAlone(catalogue, options.jobs);
  return withInterrupt((signal) =>
    solveWith(problem, solver, options, (job) => {
      if (job.kind === 'ties') return alone.run(job, { signal });
      const line = startProgressLine();
      // The times of the solves for a baseline and for a holdout are not reported.
      const { counts, domain } = problem.instance;
      const isReported = job.instance.counts === counts && job.instance.domain.belowCost === domain.belowCost;
      const isTimed = !options.untimed && isReported && !job.settings.certificate;
      const sampling = isTimed ? { brief: true } : undefined;
      const timed = { ...job, settings: { ...job.settings, sampling } };
      return alone.run(timed, { signal, onProgress: line.show }).finally(line.clear);
    }).finally(alone.close),
  );
}

/** Runs plans one after another under one bar. After Ctrl-C there are fewer folders than plans, or one is unfinished. */
export function runWithProgress(
  jobs: readonly { readonly plan: Plan; readonly folder: string }[],
  shared?: Executor,
): Promise<RunFolder[]> {
  let bar: ProgressBar | undefined;
  return withInterrupt(async (signal) => {
    const experiments: RunFolder[] = [];
    for (const { plan, folder } of jobs) {
      const begin = (finished: number): void => {
        if (finished > 0 && jobs.length === 1)
          tell(`Resuming ${folder}, which holds ${counted(finished, 'row')} of results.`);
        bar ??= startProgressBar(jobs.reduce((sum, job) => sum + job.plan.sources.length, 0));
      };
      if (!signal.aborted)
        experiments.push(
          await runExperiment(plan, folder, { signal, warn, begin, advance: () => bar?.advance() }, shared),
        );
    }
    return experiments;
  }).finally(() => bar?.stop());
}

export function faultsOf(rows: readonly Row[]): string[] {
  return rows
    .filter((row) => row.violation || row.status === 'failed')
    .map((row) => `${row.solver} on ${row.instance}: ${row.violation ?? row.reason}`);
}

/** Any fault fails the command. */
export function tellFaults(faults: readonly string[]): void {
  for (const fault of faults.slice(0, FAULTS_SHOWN)) tell(`FAILED ${fault}`);
  if (faults.length > FAULTS_SHOWN) tell(`${faults.length - FAULTS_SHOWN} more failures are in results.csv.`);
  if (faults.length > 0) process.exitCode = EXIT.failedCheck;
}
