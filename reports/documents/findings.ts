// What an experiment shows, in a few sentences.
import { isAdded, type Row } from '../../model/row.js';
import { geometricMean, groupsOf, maximum, minimum } from '../../model/statistics.js';
import type { FamilyPairs } from '../analysis/all-pairs.js';
import { doubtSentences } from '../analysis/doubts.js';
import { gapsOf } from '../analysis/gaps.js';
import type { LabelledRow } from '../analysis/labels.js';
import { lastDigitWarnings } from '../analysis/last-digit.js';
import { MIN_SECONDS, type Score } from '../analysis/scores.js';
import { summarizeStreams } from '../analysis/streams.js';
import { counted, formatCount, formatNumber, formatRatio, listed } from '../words.js';
import { ownSentences, rankingSentence, reversalSentence } from './pair-sentences.js';

/** With more families than this, the findings do not rank the solvers of each. */
const MAX_FAMILIES_RANKED = 3;
/** The findings spell out this many reversals. */
const MAX_REVERSALS = 2;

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
  isOwn: (solver: string) => boolean,
): string[] {
  if (rows.length === 0) return ['There are no runs yet.'];
  const doubts = doubtSentences(rows);
  return [
    coverage(rows),
    ...(families.length <= MAX_FAMILIES_RANKED ? families.map(rankingSentence) : []),
    ...ownSentences(rows, families, isOwn),
    ...reversals(families, isOwn),
    ...(doubts.length > 0 ? doubts : [guarantees(rows, scores)]),
    crossCheck(rows, scores),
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

/** Those of the user's solvers come first, and then those of the leaders. */
function reversals(families: readonly FamilyPairs[], isOwn: (solver: string) => boolean): string[] {
  const all = families.flatMap(({ pairs, competitors }) => {
    const own = new Set(competitors.filter(({ solver }) => isOwn(solver)).map(({ series }) => series));
    return pairs
      .filter((pair) => pair.reversals.length > 0)
      .map((pair) => ({ ...pair, isOwn: own.has(pair.a) || own.has(pair.b) }));
  });
  const shown = all.toSorted((x, y) => Number(y.isOwn) - Number(x.isOwn)).slice(0, MAX_REVERSALS);
  const more = all.length - shown.length;
  return shown.map(
    ({ family, a, b, reversals: [first] }, r) =>
      `${families.length > 1 ? `${family}: ` : ''}${reversalSentence(a, b, first)}${more > 0 && r === shown.length - 1 ? ` The table of reversals has ${counted(more, 'more pair')}.` : ''}`,
  );
}

/** Sets the textbook mixed-integer program against `exact`, with which it shares no code. */
function crossCheck(rows: readonly LabelledRow[], scores: readonly Score[]): string | undefined {
  const pairsOf = <Entry extends Pick<Row, 'family' | 'instance' | 'solver'>>(
    entries: readonly Entry[],
  ): Entry[][] =>
    groupsOf(entries, ({ family, instance }) => [family, instance])
      .map((group) => ['exact', 'milp'].flatMap((id) => group.find(({ solver }) => solver === id) ?? []))
      .filter(({ length }) => length === 2);
  const both = pairsOf(rows.filter(({ profit }) => profit !== undefined));
  if (both.length === 0) return undefined;
  const disputed = both.filter((pair) => pair.some(({ violation }) => violation)).length;
  if (disputed > 0)
    return `The glpk.js MILP (milp) and exact do not both stand on ${disputed} of the ${counted(both.length, 'instance')} that both priced. See the table of violations.`;
  const factors = pairsOf(scores.filter(({ proved }) => proved)).map(
    ([exact, milp]) => Math.max(MIN_SECONDS, milp.seconds) / Math.max(MIN_SECONDS, exact.seconds),
  );
  const open = both.length - factors.length;
  return [
    `The glpk.js MILP (milp) agrees with exact on every instance that both priced (${formatCount(both.length)}).`,
    factors.length > 0 &&
      `Both proved the same optimum on ${formatCount(factors.length)}, where milp took ${formatNumber(geometricMean(factors), 2)} times as long, as a geometric mean.`,
    open > 0 &&
      `On ${formatCount(open)} one of them has no proof, and neither earns more than the other's bound.`,
  ]
    .filter(Boolean)
    .join(' ');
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
