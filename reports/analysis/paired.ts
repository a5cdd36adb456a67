// Compares two solvers on the instances that both priced. The unit is an instance's content: repetitions, and
// copies of an instance under other names, are averaged first and count once.
import { problemOf } from '../../model/row.js';
import { groupsOf, mean, median } from '../../model/statistics.js';
import { holmAdjust, type Interval, meanInterval, pairedTest, SIGNIFICANCE } from './inference.js';
import type { LabelledRow } from './labels.js';
import { MIN_SECONDS } from './scores.js';

/** Ratios that differ by less than this are equal. */
const TIE_TOLERANCE = 1e-9;
/**
 * Nobody is called better on fewer instances that differ. Five of five fall the same way by chance once in 16
 * times, so a smaller p-value would come from assuming a normal distribution and not from the data.
 */
export const MIN_UNTIED = 6;

/** What one solver did on one instance. */
export interface Outcome extends Pick<LabelledRow, 'family' | 'instance' | 'items' | 'customers' | 'seed'> {
  readonly ratio: number;
  readonly profit: number;
  readonly seconds: number;
  readonly againstBound: boolean;
  readonly proved: boolean;
  readonly stopped: boolean;
  /** Its time includes the start-up of a program. */
  readonly startUp: boolean;
}

/** One setting of a solver or a mechanism, with its outcomes by the digest of the instance. */
export interface Competitor extends Pick<LabelledRow, 'solver' | 'series' | 'kind'> {
  readonly outcomes: ReadonlyMap<string, Outcome>;
  /** Its rows with prices. */
  readonly rows: readonly LabelledRow[];
}

export type OutcomePair = readonly [a: Outcome, b: Outcome];

export interface Test {
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
  /** Two-sided. In a list of comparisons it is adjusted for their number. */
  readonly pValue: number;
  /** Null unless the test supports one side. */
  readonly better: 'a' | 'b' | null;
}

/** Differences are A minus B. `--json` prints these keys, so their names are fixed. */
export interface ProfitComparison extends Test {
  readonly instances: number;
  /** In ratio. */
  readonly meanDifference: number;
  /** At 95%, and never adjusted. It is null for one instance, and has no width if all differences are equal. */
  readonly interval: Interval | null;
  /** In money. */
  readonly meanProfitDifference: number;
  readonly profitInterval: Interval | null;
  /** The number of instances whose ratios are against an upper bound. */
  readonly againstBound: number;
}

/** A wins where it is faster by more than the threshold. */
export interface TimeComparison extends Test {
  /** The geometric mean of A's time divided by B's. */
  readonly factor: number;
  readonly interval: Interval | null;
  /** The number of instances on which a limit stopped either of the two. */
  readonly stopped: number;
  /** Whose times include the start-up of a program. Unless that is alike on every instance, neither is called faster. */
  readonly startUp: 'a' | 'b' | 'both' | null;
}

/** Returns those that priced at least one instance. */
export function competitorsOf(rows: readonly LabelledRow[]): Competitor[] {
  const priced = rows.filter((row) => row.ratio !== undefined);
  return groupsOf(priced, ({ series }) => [series]).map((own) => ({
    solver: own[0].solver,
    series: own[0].series,
    kind: own[0].kind,
    rows: own,
    outcomes: new Map(
      groupsOf(own, (row) => [problemOf(row)]).map((runs) => [problemOf(runs[0]), outcomeOf(runs)]),
    ),
  }));
}

function outcomeOf(runs: readonly LabelledRow[]): Outcome {
  const [{ family, instance, items, customers, seed }] = runs;
  return {
    family,
    instance,
    items,
    customers,
    seed,
    ratio: mean(runs.map(({ ratio = 0 }) => ratio)),
    profit: mean(runs.map(({ profit = 0 }) => profit)),
    seconds: Math.max(MIN_SECONDS, median(runs.map(({ seconds = 0 }) => seconds))),
    againstBound: runs.some(({ ratioBasis }) => ratioBasis !== 'optimum'),
    proved: runs.every(({ status }) => status === 'optimal'),
    stopped: runs.some(({ stopped }) => stopped),
    startUp: runs.some(({ startUp }) => startUp),
  };
}

export function ratiosOf({ outcomes }: Competitor): number[] {
  return Array.from(outcomes.values(), ({ ratio }) => ratio);
}

export function provesAll({ outcomes }: Competitor): boolean {
  return [...outcomes.values()].every(({ proved }) => proved);
}

/** Sorts by mean ratio, from the highest. */
export function ranked(competitors: readonly Competitor[]): Competitor[] {
  const means = new Map(competitors.map((competitor) => [competitor, mean(ratiosOf(competitor))]));
  return competitors.toSorted((a, b) => (means.get(b) ?? 0) - (means.get(a) ?? 0));
}

export function sharedOutcomes(a: Competitor, b: Competitor): OutcomePair[] {
  return [...a.outcomes].flatMap(([digest, own]) => {
    const other = b.outcomes.get(digest);
    return other ? [[own, other] as const] : [];
  });
}

export function compareProfits(pairs: readonly OutcomePair[]): ProfitComparison {
  const differencesIn = (key: 'ratio' | 'profit'): number[] =>
    pairs.map(([a, b]) => (Math.abs(a.ratio - b.ratio) < TIE_TOLERANCE ? 0 : a[key] - b[key]));
  const [differences, money] = [differencesIn('ratio'), differencesIn('profit')];
  return {
    instances: pairs.length,
    ...testOf(differences, 0),
    meanDifference: mean(differences),
    interval: meanInterval(differences),
    meanProfitDifference: mean(money),
    profitInterval: meanInterval(money),
    againstBound: pairs.filter((pair) => pair.some(({ againstBound }) => againstBound)).length,
  };
}

/** @param threshold times that differ by at most this share are tied */
export function compareTimes(pairs: readonly OutcomePair[], threshold: number): TimeComparison {
  const gains = pairs.map(([a, b]) => Math.log(b.seconds / a.seconds));
  const interval = meanInterval(gains);
  const [uneven] = pairs.find(([a, b]) => a.startUp !== b.startUp) ?? [];
  return {
    ...testOf(gains, Math.log1p(threshold)),
    ...(uneven && { better: null }),
    startUp: uneven ? (uneven.startUp ? 'a' : 'b') : pairs.some(([a]) => a.startUp) ? 'both' : null,
    factor: Math.exp(-mean(gains)),
    interval: interval && [Math.exp(-interval[1]), Math.exp(-interval[0])],
    stopped: pairs.filter((pair) => pair.some(({ stopped }) => stopped)).length,
  };
}

/** A gain is positive where A did better. One that is within the margin of 0 is a tie. */
function testOf(gains: readonly number[], margin: number): Test {
  const [wins, losses] = [1, -1].map((sign) => gains.filter((gain) => sign * gain > margin).length);
  const [pValue, meanGain] = [pairedTest(gains), mean(gains)];
  const isSupported = pValue < SIGNIFICANCE && wins + losses >= MIN_UNTIED && Math.abs(meanGain) > margin;
  const side = meanGain > 0 ? 'a' : 'b';
  return { wins, ties: gains.length - wins - losses, losses, pValue, better: isSupported ? side : null };
}

/** Applies Holm's correction to the tests, and withdraws the verdicts that do not survive it. */
export function corrected<T extends Test>(tests: readonly T[]): T[] {
  return holmAdjust(tests.map(({ pValue }) => pValue)).map((pValue, t) => ({
    ...tests[t],
    pValue,
    better: pValue < SIGNIFICANCE ? tests[t].better : null,
  }));
}
