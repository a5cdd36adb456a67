// The instance as the checker needs it: in whole numbers of any size, and with the costs taken off. A price here is
// a margin, which is the sale price less the item's cost. A value is what the customer would pay above the costs.
import type { Instance } from '../model/instance.js';
import { type Rational, rational } from '../model/rational.js';
import { ensure, overOneDenominator } from './syntax.js';

export interface Customer {
  readonly items: readonly number[];
  readonly value: bigint;
  readonly count: bigint;
}

export interface Market {
  /** Amounts of money and counts are whole numbers over these. */
  readonly valueScale: bigint;
  readonly countScale: bigint;
  readonly costs: readonly bigint[];
  /** The least and the greatest allowed margin of each item. */
  readonly min: readonly bigint[];
  readonly max: readonly (bigint | undefined)[];
  /** Those from whom some allowed prices earn something. All others earn 0 at any allowed prices. */
  readonly customers: readonly Customer[];
}

export const sum = (numbers: readonly bigint[]): bigint => numbers.reduce((a, b) => a + b, 0n);
export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);

export function marketOf(instance: Instance): Market {
  ensure(
    instance.model === 'single-minded' && !instance.domain.tick && !instance.domain.belowCost,
    'certificates do not cover this kind of problem',
  );
  const { members, begin, end } = instance;
  const { limits } = instance.domain;
  const costs = instance.items.map((_, item) => BigInt(instance.costs?.[item] ?? 0));
  const min = costs.map((cost, item) => larger(0n, BigInt(limits?.min[item] ?? 0) - cost));
  const max = costs.map((cost, item) =>
    limits && limits.max[item] < Infinity ? BigInt(limits.max[item]) - cost : undefined,
  );
  const customers = Array.from(instance.values, (value, e) => {
    const items = [...members.subarray(begin[e], end[e])];
    const margin = BigInt(value) - sum(items.map((item) => costs[item]));
    return { items, value: margin, count: BigInt(instance.counts[e]) };
  }).filter(({ items, value, count }) => count > 0n && value > 0n && value >= sum(items.map((i) => min[i])));
  const [valueScale, countScale] = [BigInt(instance.valueScale), BigInt(instance.countScale)];
  return { valueScale, countScale, costs, min, max, customers };
}

/** What these sale prices earn. Rejects prices that are not allowed. */
export function profitOf(market: Market, prices: readonly Rational[]): Rational {
  const { valueScale, countScale, costs, min, max } = market;
  const [numerators, denominator] = overOneDenominator(prices);
  const margins = numerators.map((price, item) => price * valueScale - costs[item] * denominator);
  for (const [item, margin] of margins.entries()) {
    ensure(margin >= min[item] * denominator, 'a price is below the cost or the lower limit of its item');
    ensure(max[item] === undefined || margin <= max[item] * denominator, 'a price is above its upper limit');
  }
  let profit = 0n;
  for (const { items, value, count } of market.customers) {
    const total = sum(items.map((item) => margins[item]));
    if (total <= value * denominator) profit += total * count;
  }
  return rational(profit, denominator * valueScale * countScale);
}
