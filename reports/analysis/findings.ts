// What an experiment shows, in a few sentences.
import { isAdded, type Row } from '../../model/row.js';
import { geometricMean, groupsOf, maximum, minimum } from '../../model/statistics.js';
import { counted, formatNumber, formatRatio, listed } from '../words.js';
import type { FamilyPairs } from './all-pairs.js';
import { doubtSentences } from './doubts.js';
import { gapsOf } from './gaps.js';
import type { LabelledRow } from './labels.js';
import { lastDigitWarnings } from './last-digit.js';
import { rankingSentence } from './ranking.js';
import type { Score } from './scores.js';
import { summarizeStreams } from './streams.js';

/** With more families than this, the findings do not rank the solvers of each. */
const MAX_FAMILIES_RANKED = 3;

export function alertsOf(rows: readonly LabelledRow[], finished: boolean): string[] {
  const count = (test: (row: LabelledRow) => unknown): number => rows.filter(test).length;
  const [violations, failures, timeouts] = [
    count((row) => row.violation),
    count((row) => row.status === 'failed'),
    count((row) => row.status === 'timeout'),
  ];
  return [
    !finished && 'This experiment did not finish. The page shows the runs that did.',
    violations > 0 &&
      `${counted(violations, 'run')} broke a guarantee, or claimed an optimum or bound that was beaten.`,
    failures > 0 && `${counted(failures, 'run')} failed.`,
    timeouts > 0 && `${counted(timeouts, 'run')} had no answer at the time limit.`,
    failures + timeouts > 0 && 'Runs without prices are left out of every mean, and the tables count them.',
    ...lastDigitWarnings(rows),
  ].filter((alert) => alert !== false);
}

export function findingsOf(
  rows: readonly LabelledRow[],
  scores: readonly Score[],
  families: readonly FamilyPairs[],
): string[] {
  if (rows.length === 0) return ['There are no runs yet.'];
  const doubts = doubtSentences(rows);
  return [
    coverage(rows),
    ...(families.length <= MAX_FAMILIES_RANKED ? families.map(rankingSentence) : []),
    ...(doubts.length > 0 ? doubts : [guarantees(rows, scores)]),
    proofSpeed(scores),
    learning(rows),
    positivityGap(rows),
  ].filter((sentence) => sentence !== undefined);
}

/** Counts the runs, for both the command line and the page. Each run and each skip is a row of results.csv. */
export function countText(rows: readonly Row[]): string {
  const skipped = rows.filter((row) => row.status === 'skipped').length;
  const instances = groupsOf(rows, (row) => [row.family, row.instance]).length;
  const added = rows.filter(isAdded).length;
  const why = added > 0 ? `, with ${counted(added, 'repetition')} added to test a guarantee` : '';
  const made = `${counted(rows.length - skipped, 'run')} on ${counted(instances, 'instance')}${why}.`;
  if (skipped === 0) return made;
  return `${made} In ${counted(skipped, 'more case')} a solver was skipped, which makes ${counted(rows.length, 'row')} of results.`;
}

export function coverage(rows: readonly LabelledRow[]): string {
  const instances = groupsOf(rows, (row) => [row.family, row.instance]);
  const proved = instances.filter((runs) => runs.some((row) => row.optimum !== undefined)).length;

  const proof =
    proved === instances.length
      ? 'Every optimum is proved.'
      : `The optimum is proved for ${formatNumber(proved, 15)}; on the rest, ratios are against an upper bound and may be lower than the true ones.`;
  return `${countText(rows)} ${proof}`;
}

function guarantees(rows: readonly LabelledRow[], scores: readonly Score[]): string | undefined {
  const margins = scores.flatMap(({ guarantee, basis, ratio, series }) =>
    guarantee && guarantee < 1 && basis === 'optimum' ? [{ series, ratio, guarantee }] : [],
  );
  if (margins.length === 0 || rows.some((row) => row.violation)) return undefined;
  const { series, ratio, guarantee } = margins.reduce((a, b) =>
    b.ratio / b.guarantee < a.ratio / a.guarantee ? b : a,
  );
  return `No guarantee was broken. The narrowest margin was that of “${series}”: ${formatRatio(ratio)} against a guarantee of ${formatRatio(guarantee)}.`;
}

function proofSpeed(scores: readonly Score[]): string | undefined {
  const factors = groupsOf(
    scores.filter(({ proved }) => proved),
    ({ family, instance }) => [family, instance],
  ).flatMap((group) => {
    const [exact, milp] = ['exact', 'milp'].map((id) => group.find(({ solver }) => solver === id)?.seconds);
    return exact && milp ? milp / exact : [];
  });
  if (factors.length === 0) return undefined;
  return `Where both proved the optimum (${counted(factors.length, 'instance')}), milp took ${formatNumber(geometricMean(factors), 2)} times as long as exact, as a geometric mean.`;
}

function learning(rows: readonly LabelledRow[]): string | undefined {
  const shares = groupsOf(
    summarizeStreams(rows).filter(({ means }) => typeof means?.shareOfOffline === 'number'),
    ({ series }) => [series],
  ).map((group) => {
    const longest = maximum(group.map(({ customers }) => customers));
    const share = minimum(
      group.flatMap(({ customers, means }) => (customers === longest ? (means?.shareOfOffline ?? []) : [])),
    );
    return `${formatRatio(share)} for ${group[0].series}`;
  });
  return shares.length > 0
    ? `On its longest streams, and on the kind of stream where it does worst, each mechanism earns on average this share of its offline algorithm's profit: ${listed(shares)}.`
    : undefined;
}

function positivityGap(rows: readonly LabelledRow[]): string | undefined {
  const last = gapsOf(rows).at(-1);
  if (!last) return undefined;
  const factor = last.proved ? formatRatio(last.least) : `at least ${formatRatio(last.least)}`;
  return `At n = ${formatNumber(last.n, 15)}, loss leaders multiply the optimum of the positivity-gap family by ${factor}.`;
}
