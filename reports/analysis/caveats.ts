// What a reader must know of how the runs were made, before trusting their times and ratios.
import { distinct, maximum } from '../../model/statistics.js';
import { counted, formatSeconds, listed } from '../words.js';
import { hasZeroOptimum, type LabelledRow } from './labels.js';
import { lastDigitSentences } from './last-digit.js';

export const START_UP_REMEDY = 'To leave start-up out, give the command "persistent": true.';

export function caveatsOf(rows: readonly LabelledRow[]): string[] {
  const started = rows.filter(({ startUp }) => startUp);
  const late = rows.filter(({ overtime }) => overtime);
  const retried = rows.filter(({ timeLimit }) => timeLimit);
  const zeros = distinct(rows.filter(hasZeroOptimum).map(({ instance }) => instance)).length;
  return [
    zeros > 0 &&
      `On ${counted(zeros, 'instance')} the optimum is 0. Those runs have no ratio, and are left out of the solvers' means and comparisons.`,
    ...lastDigitSentences(rows),
    started.length > 0 &&
      `The times of ${namesOf(started)} include the start-up of a program, so they cannot be compared with times that do not. ${START_UP_REMEDY}`,
    late.length > 0 &&
      `In ${counted(late.length, 'run')}, ${namesOf(late)} answered up to ${formatSeconds(maximum(late.map(({ overtime = 0 }) => overtime)))} after the time limit, in the second of grace. These prices count.`,
    retried.length > 0 &&
      `With --retry, ${counted(retried.length, 'run')} of ${namesOf(retried)} had a longer time limit than the experiment's, of up to ${formatSeconds(maximum(retried.map(({ timeLimit = 0 }) => timeLimit)))}.`,
  ].filter((sentence) => sentence !== false);
}

function namesOf(rows: readonly LabelledRow[]): string {
  return listed(distinct(rows.map(({ solver }) => `“${solver}”`)));
}
