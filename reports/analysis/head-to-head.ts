// One solver against another, in profit and in time: over all instances, by family and by size.
import { groupsOf } from '../../model/statistics.js';
import { counted, formatCount } from '../words.js';
import {
  type Competitor,
  compareProfits,
  compareTimes,
  corrected,
  type OutcomePair,
  type ProfitComparison,
  sharedOutcomes,
  type TimeComparison,
} from './paired.js';

/** With more sizes than this, sizes are grouped by their power of ten. */
const MAX_SIZES = 24;

export interface SolverComparison extends ProfitComparison {
  readonly time: TimeComparison;
}

export interface GroupComparison extends SolverComparison {
  readonly group: string;
}

export interface HeadToHead extends SolverComparison {
  readonly a: string;
  readonly b: string;
  /** The numbers of instances that only one of the two priced. They are left out of the comparison. */
  readonly onlyA: number;
  readonly onlyB: number;
  /** The number of instances that were drawn from the same random numbers as another, with other settings. */
  readonly related: number;
  /** Times that differ by at most this share are tied. */
  readonly threshold: number;
  /** The p-values of each list are adjusted for its length. */
  readonly byFamily: readonly GroupComparison[];
  readonly bySize: readonly GroupComparison[];
}

/** Returns undefined if the two share no instance. */
export function headToHead(a: Competitor, b: Competitor, threshold: number): HeadToHead | undefined {
  const pairs = sharedOutcomes(a, b);
  if (pairs.length === 0) return undefined;
  const rising = pairs.toSorted(([x], [y]) => x.items - y.items || x.customers - y.customers);
  const isCoarse = groupsOf(pairs, (pair) => [sizeOf(pair)]).length > MAX_SIZES;
  const draws = groupsOf(
    pairs.filter(([{ seed }]) => seed !== undefined),
    ([{ family, items, customers, seed }]) => [family, items, customers, seed],
  );
  return {
    a: a.series,
    b: b.series,
    ...compareProfits(pairs),
    onlyA: a.outcomes.size - pairs.length,
    onlyB: b.outcomes.size - pairs.length,
    related: draws.filter(({ length }) => length > 1).flat().length,
    threshold,
    time: compareTimes(pairs, threshold),
    byFamily: breakdown(pairs, ([{ family }]) => family, threshold),
    bySize: breakdown(rising, isCoarse ? magnitudeOf : sizeOf, threshold),
  };
}

function sizeOf([{ items, customers }]: OutcomePair): string {
  return `${counted(items, 'item')}, ${counted(customers, 'customer')}`;
}

function magnitudeOf([{ items, customers }]: OutcomePair): string {
  const [n, m] = [items, customers].map((size) => {
    const low = 10 ** (String(size).length - 1);
    return `${formatCount(low)}-${formatCount(10 * low - 1)}`;
  });
  return `${n} items, ${m} customers`;
}

function breakdown(
  pairs: readonly OutcomePair[],
  nameOf: (pair: OutcomePair) => string,
  threshold: number,
): GroupComparison[] {
  const groups = groupsOf(pairs, (pair) => [nameOf(pair)]);
  const times = corrected(groups.map((group) => compareTimes(group, threshold)));
  return corrected(groups.map(compareProfits)).map((profit, g) => ({
    group: nameOf(groups[g][0]),
    ...profit,
    time: times[g],
  }));
}
