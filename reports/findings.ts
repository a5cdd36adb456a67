// What a run shows, in a few sentences. Every number in them is also in a table below.
import { gapsOf } from './figures/gap.js';
import type { LabelledRow } from './labels.js';
import type { Score } from './scores.js';
import { distinct, geometricMean, groupsOf, least, mean, most } from './statistics.js';
import { summarizeStreams } from './streams.js';
import { counted, formatNumber, formatRatio, listed } from './words.js';

const FAMILIES_NAMED = 3;

export function alertsOf(rows: readonly LabelledRow[], finished: boolean): string[] {
  const count = (test: (row: LabelledRow) => unknown): number => rows.filter(test).length;
  const [violations, failures, timeouts] = [
    count((row) => row.violation),
    count((row) => row.status === 'failed'),
    count((row) => row.status === 'timeout'),
  ];
  return [
    !finished && 'This run did not finish. The page shows the runs that did.',
    violations > 0 &&
      `${counted(violations, 'run')} broke a guarantee, or claimed an optimum or bound that was beaten.`,
    failures > 0 && `${counted(failures, 'run')} failed.`,
    timeouts > 0 && `${counted(timeouts, 'run')} had no answer at the time limit.`,
    failures + timeouts > 0 && 'Runs without prices are in no mean; the tables count them.',
  ].filter((alert) => alert !== false);
}

export function findingsOf(rows: readonly LabelledRow[], scores: readonly Score[]): string[] {
  if (rows.length === 0) return ['There are no runs yet.'];
  const families = groupsOf(scores, ({ family }) => [family]);
  return [
    coverage(rows),
    ...(families.length <= FAMILIES_NAMED ? families.map(bestApproximation) : []),
    guarantees(rows, scores),
    proofSpeed(scores),
    learning(rows),
    positivityGap(rows),
  ].filter((sentence) => sentence !== undefined);
}

function coverage(rows: readonly LabelledRow[]): string {
  const instances = groupsOf(rows, (row) => [row.family, row.instance]);
  const proved = instances.filter((runs) => runs.some((row) => row.optimum !== undefined)).length;
  const made = rows.filter((row) => row.status !== 'skipped').length;
  const proof =
    proved === instances.length
      ? 'Every optimum is proved.'
      : `The optimum is proved for ${formatNumber(proved, 15)}; on the rest, ratios are against an upper bound and understate the truth.`;
  return `${counted(made, 'run')} on ${counted(instances.length, 'instance')}. ${proof}`;
}

/** Among the solvers that ran on every instance and do not aim at the optimum itself. */
function bestApproximation(all: readonly Score[]): string | undefined {
  const proved = all.filter(({ basis }) => basis === 'optimum');
  const scores = proved.length > 0 ? proved : all;
  const instances = distinct(scores.map(({ instance }) => instance)).length;
  const [best] = groupsOf(scores, ({ series }) => [series])
    .filter((group) => group.length === instances && !group.every((score) => score.proved))
    .map((group) => ({ series: group[0].series, ratios: group.map(({ ratio }) => ratio) }))
    .sort((a, b) => mean(b.ratios) - mean(a.ratios));
  if (!best) return undefined;
  const where = all[0].family === 'file' ? 'the files' : `the ${all[0].family} family`;
  const basis = proved.length > 0 ? 'the optimum' : 'an upper bound';
  return `On ${where}, the best solver that does not prove its answer is “${best.series}”, with ${formatRatio(mean(best.ratios))} of ${basis} on average, and ${formatRatio(least(best.ratios))} at worst.`;
}

function guarantees(rows: readonly LabelledRow[], scores: readonly Score[]): string | undefined {
  const margins = scores.flatMap(({ guarantee, basis, ratio, series }) =>
    guarantee && guarantee < 1 && basis === 'optimum' ? [{ series, ratio, guarantee }] : [],
  );
  if (margins.length === 0 || rows.some((row) => row.violation)) return undefined;
  const { series, ratio, guarantee } = margins.reduce((a, b) =>
    b.ratio / b.guarantee < a.ratio / a.guarantee ? b : a,
  );
  return `No guarantee was broken. The narrowest margin was that of “${series}”: ${formatRatio(ratio)} where it promises ${formatRatio(guarantee)}.`;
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
    const longest = most(group.map(({ customers }) => customers));
    const share = least(
      group.flatMap(({ customers, means }) => (customers === longest ? (means?.shareOfOffline ?? []) : [])),
    );
    return `${formatRatio(share)} for ${group[0].series}`;
  });
  return shares.length > 0
    ? `On their longest streams, of the kind they do worst on, mechanisms earn on average this share of their offline algorithm's profit: ${listed(shares)}.`
    : undefined;
}

function positivityGap(rows: readonly LabelledRow[]): string | undefined {
  const last = gapsOf(rows).at(-1);
  if (!last) return undefined;
  const factor = last.proved ? formatRatio(last.least) : `at least ${formatRatio(last.least)}`;
  return `At n = ${formatNumber(last.n, 15)}, loss leaders multiply the optimum of the positivity-gap family by ${factor}.`;
}
