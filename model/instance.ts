import { ExactSum } from './exact-sum.js';
import type { Demand, Problem } from './problem.js';
import { fromFloat, multiply, type Rational, rational } from './rational.js';

/**
 * A pricing problem in canonical form. Customers are distinct and stand in falling order of value, and each bundle
 * lists its items in rising order.
 */
export interface Instance extends Problem {
  /** The rows as they were given: which customer each became, and its own (scaled) count. */
  readonly rows: { readonly customers: Int32Array; readonly counts: Float64Array };
}

/** Remembers a property of each instance, which never changes. */
export function perInstance<T, Given extends Demand = Instance>(
  compute: (instance: Given) => T,
): (instance: Given) => T {
  const known = new WeakMap<Given, T>();
  return (instance) => {
    if (!known.has(instance)) known.set(instance, compute(instance));
    return known.get(instance) as T;
  };
}

/** 0, 1, ..., length - 1. */
export function range(length: number): Int32Array {
  const indices = new Int32Array(length);
  for (let i = 0; i < length; i++) indices[i] = i;
  return indices;
}

export function bundleOf({ members, begin, end }: Demand, customer: number): Int32Array {
  return members.subarray(begin[customer], end[customer]);
}

/** Each bundle's sum of amounts that are given by item. Whole amounts give exact sums up to 2^53. */
export function bundleTotals(
  { members, begin, end, contiguous }: Demand,
  amounts: Float64Array,
): Float64Array {
  const totals = new Float64Array(begin.length);
  const prefix = new Float64Array(contiguous ? amounts.length + 1 : 1);
  let byPrefix = contiguous;
  for (let i = 1; i < prefix.length; i++) {
    prefix[i] = prefix[i - 1] + amounts[i - 1];
    byPrefix &&= Math.abs(prefix[i]) <= Number.MAX_SAFE_INTEGER;
  }
  for (let e = 0; e < begin.length; e++) {
    let total = byPrefix ? prefix[end[e]] - prefix[begin[e]] : 0;
    for (let k = begin[e]; k < end[e] && !byPrefix; k++) total += amounts[members[k]];
    totals[e] = total;
  }
  return totals;
}

export interface BundleSizes {
  readonly smallest: number;
  readonly largest: number;
  /** The sizes of all customers' bundles added up, without counts. */
  readonly entries: number;
}

export const bundleSizes = perInstance(({ begin, end, items }): BundleSizes => {
  let [smallest, largest, entries] = [items.length, 1, 0];
  for (let e = 0; e < begin.length; e++) {
    const size = end[e] - begin[e];
    if (size < smallest) smallest = size;
    if (size > largest) largest = size;
    entries += size;
  }
  return { smallest, largest, entries };
});

/** The largest total count of the customers who want one item, in the unit of the counts. */
export const maxItemLoad = perInstance((instance): number =>
  sumByItem(instance, instance.counts).reduce((a, b) => Math.max(a, b), 0),
);

/** Turns an amount in the instance's own units, scaled value times scaled count, into money. */
export function toMoney({ valueScale, countScale }: Demand, amount: number | bigint): Rational {
  const exact = typeof amount === 'bigint' ? rational(amount) : fromFloat(amount);
  return multiply(exact, rational(1n, BigInt(valueScale) * BigInt(countScale)));
}

/** A customer's distinct items, each with its number of units. */
export function unitsOf(demand: Demand, customer: number): [item: number, quantity: number][] {
  const units: [number, number][] = [];
  for (const item of bundleOf(demand, customer)) {
    if (units.at(-1)?.[0] === item) units[units.length - 1][1]++;
    else units.push([item, 1]);
  }
  return units;
}

/** How many people there are, with counts. */
export function headcount({ counts, countScale }: Demand): number {
  return counts.reduce((sum, count) => sum + count, 0) / countScale;
}

export type Bundles = Pick<Demand, 'items' | 'members' | 'begin' | 'end' | 'contiguous'>;

/**
 * For each item, the sum of the amounts of the customers who want it, once for each unit. An interval is added at its two
 * ends, so its length costs no time. It overwrites `sums`.
 */
export function sumByItem(
  { items, members, begin, end, contiguous }: Bundles,
  amounts: Float64Array,
  sums: Float64Array = new Float64Array(items.length),
): Float64Array {
  sums.fill(0);
  for (let e = 0; e < amounts.length; e++) {
    const amount = amounts[e];
    if (amount === 0) continue;
    if (contiguous) {
      sums[begin[e]] += amount;
      if (end[e] < sums.length) sums[end[e]] -= amount;
    } else for (let k = begin[e]; k < end[e]; k++) sums[members[k]] += amount;
  }
  for (let item = 1; contiguous && item < sums.length; item++) sums[item] += sums[item - 1];
  return sums;
}

/** Above 0 for each item that some bundle holds. */
export function wantedItems(bundles: Bundles): Float64Array {
  return sumByItem(bundles, new Float64Array(bundles.begin.length).fill(1));
}

/** The sum of a whole amount for each customer, with counts, in money. */
export function totalOf(demand: Demand, amounts: Float64Array): Rational {
  const sum = new ExactSum();
  for (const [e, amount] of amounts.entries()) sum.add(amount, demand.counts[e]);
  return toMoney(demand, sum.total());
}
