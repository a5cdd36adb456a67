// Briest and Krysta (2006), the O(log B + log k) algorithm that the paper sets its own against. B is the most customers
// who want one item. Round each customer's value per item down to a power of 2, and class the exponents modulo
// L = max(1, ceil(log2(kB))). In a class, go by falling exponent, and keep a customer unless one of their items already
// has a higher price. A kept customer's items get the rounded value per item.
//
// Each item of a kept customer at the price q excludes fewer than B others, whose bundles are worth at most
// kq / 2^L <= q / B after rounding. So the kept customers pay half of the class's rounded values, which are half of the
// true ones, and the best class earns 1/(4L) of all values. With counts, B is measured in the smallest count. Cost: linear.
import { bundleSizes, type Instance, maxItemLoad } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { groupsOf, smallestPositive } from '../../model/statistics.js';
import { revenueOf } from '../revenue.js';
import { always, SINGLE_MINDED, type Solver } from '../solver.js';

/** It visits every item of every bundle, so long highways with very many trips are left out. */
const MAX_ENTRIES = 1e8;

export const briestKrysta: Solver = {
  id: 'briest-krysta',
  summary: 'the best class of values per item, for O(log B + log k) (Briest and Krysta)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: (instance) =>
    bundleSizes(instance).entries > MAX_ENTRIES
      ? `its bundles list more than ${MAX_ENTRIES} items in all`
      : undefined,
  guarantee: (instance) => always(1 / (4 * classCount(instance))),
  solve(instance) {
    const { items, members, begin, end, values, counts } = instance;
    const classes = classCount(instance);
    // Prices are whole numbers of this part of the values' unit, so that no exponent is negative.
    const parts = 2 ** Math.ceil(Math.log2(bundleSizes(instance).largest));
    const paying = [...values.keys()].filter((e) => values[e] * counts[e] > 0);
    const exponents = values.map((value, e) => floorLog2(value * parts, end[e] - begin[e]));
    paying.sort((a, b) => exponents[b] - exponents[a]);

    let [best, bestRevenue] = [new Float64Array(items.length), 0];
    for (const customers of groupsOf(paying, (e) => [exponents[e] % classes])) {
      const prices = new Float64Array(items.length);
      for (const e of customers) {
        const price = 2 ** exponents[e];
        let isKept = true;
        for (let k = begin[e]; k < end[e] && isKept; k++) isKept = prices[members[k]] <= price;
        for (let k = begin[e]; k < end[e] && isKept; k++) prices[members[k]] = price;
      }
      const revenue = revenueOf(
        instance,
        prices.map((price) => price / parts),
      );
      if (revenue > bestRevenue) [best, bestRevenue] = [prices, revenue];
    }
    return { pricing: scaledPricing(instance, best, parts) };
  },
};

function classCount(instance: Instance): number {
  const load = maxItemLoad(instance) / smallestPositive(instance.counts);
  return Math.ceil(Math.log2(Math.max(2, bundleSizes(instance).largest * load)));
}

/** The largest j with size * 2^j <= value. Products with a power of 2 are exact, and correct the logarithm. */
function floorLog2(value: number, size: number): number {
  const near = Math.round(Math.log2(value / size));
  return size * 2 ** near <= value ? near : near - 1;
}
