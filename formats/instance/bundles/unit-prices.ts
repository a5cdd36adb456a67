// The price that each item most often had on the lines of orders.
import { type Pricing, pricingOf } from '../../../model/pricing.js';
import { rational } from '../../../model/rational.js';
import type { Scaled } from '../../table/number-column.js';
import type { ItemsAndBundles } from '../common/listing.js';

/** No prices are chosen among equally profitable ones in a table with more lines, so none needs unit prices. */
const MAX_LINES = 500_000;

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
