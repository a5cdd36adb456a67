// Whether a file's amounts were paid, and so are only the least that its customers would pay.
import type { Instance } from '../../../model/instance.js';
import { type Pricing, pricingOf } from '../../../model/pricing.js';
import { rational } from '../../../model/rational.js';
import { titleWords } from '../../table/header.js';
import type { Scaled } from '../../table/number-column.js';
import { isWillingnessTitle } from './columns.js';
import type { ItemsAndBundles } from './listing.js';

/** No prices are chosen among equally profitable ones in a table with more lines, so none needs unit prices. */
const MAX_LINES = 500_000;

export interface PaidAmounts {
  /** Each item's most common price for one unit, if every item has a line of its own. */
  readonly unitPrices?: Pricing;
}

/** It is known of an instance as it was read. It is no part of the problem, and no file stores it. */
export const PAID = new WeakMap<Instance, PaidAmounts>();

export function isPaidTitle(title: string): boolean {
  const words = titleWords(title);
  return (
    /\b(fares?|tolls?|price|paid|spent|amount|total|sales|revenue)\b/.test(words) &&
    !isWillingnessTitle(title) &&
    !/\b(max|maximum|acceptable|highest|would)\b/.test(words)
  );
}

export function unitPricesOf(
  { items, members, begin, end }: ItemsAndBundles,
  { numbers, scale }: Scaled,
): Pricing | undefined {
  if (numbers.length > MAX_LINES) return undefined;
  const tallies = items.map(() => new Map<number, number>());
  for (let line = 0; line < numbers.length; line++) {
    const [item, units] = [members[begin[line]], end[line] - begin[line]];
    if (units > 1 && members.subarray(begin[line], end[line]).some((other) => other !== item)) continue;
    const price = Math.round(numbers[line] / units);
    tallies[item].set(price, (tallies[item].get(price) ?? 0) + 1);
  }
  if (tallies.some(({ size }) => size === 0)) return undefined;
  const commonest = tallies.map(
    (tally) => [...tally].reduce((a, b) => ((b[1] - a[1] || b[0] - a[0]) > 0 ? b : a))[0],
  );
  return pricingOf(commonest.map((price) => rational(BigInt(price), BigInt(scale))));
}
