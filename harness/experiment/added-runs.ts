// Chooses the repetitions that are added where a mean lies below its guarantee. The choice depends only on the runs that
// an instance has, so it is the same after resuming, in a shard, on a queue, and in any order of the solvers.
import type { InstanceEntry, RunEntry } from '../../formats/run/journal.js';
import { groupsOf } from '../../model/statistics.js';
import { doubtsOf, MAX_REPETITIONS } from '../../reports/analysis/doubts.js';
import { rowsOf } from '../store/rows.js';
import { runKey } from '../store/run-index.js';

/** The verdict is looked at after this many repetitions, since that takes a pass over all runs of the instance. */
const BATCH = 10;

/** Returns the run that the next one is to follow, or undefined if the instance needs no more. */
export function runToRepeat(instance: InstanceEntry, runs: readonly RunEntry[]): RunEntry | undefined {
  // A last run without a guarantee has failed or met a limit, and the next is likely to do the same.
  const candidates = groupsOf(runs, ({ solver, parameters }) => [solver, parameters])
    .map((own) => own.reduce((a, b) => (b.repetition > a.repetition ? b : a)))
    .filter(({ guarantee, repetition }) => guarantee?.kind === 'expected' && repetition < MAX_REPETITIONS)
    .sort((a, b) => (runKey(a) < runKey(b) ? -1 : 1));
  const inBatch = candidates.find(({ added, repetition }) => added && repetition % BATCH !== 0);
  if (inBatch || candidates.length === 0) return inBatch;
  const solvers = [...new Set(runs.map(({ solver }) => solver))];
  const open = doubtsOf(rowsOf(instance, runs, solvers)).flatMap(({ verdict, runs: [row] }) =>
    verdict === 'too few runs to tell' ? row : [],
  );
  return candidates.find((run) =>
    open.some(({ solver, parameters }) => solver === run.solver && parameters === run.parameters),
  );
}
