// The models in which a customer buys one whole bundle or nothing.

import { ExactSum } from '../exact-sum.js';
import type { Instance } from '../instance.js';
import { bundleSizes, bundleTotals } from '../instance.js';
import type { Pricing } from '../pricing.js';
import { buys } from '../purchase.js';
import type { BundleRule, Sales } from './purchase-rule.js';

const WHOLE_BUNDLE = 'buys their whole bundle if it costs no more than their value';

export const singleMinded: BundleRule = {
  buys: 'bundle',
  description: WHOLE_BUNDLE,
  payment: (total) => total,
};

export const discount: BundleRule = {
  ...singleMinded,
  description: `${WHOLE_BUNDLE}. Prices may be negative, and a bundle with a negative total is sold at that loss`,
  negativePrices: true,
};

export const coupon: BundleRule = {
  buys: 'bundle',
  description: `${WHOLE_BUNDLE}. A bundle with a negative total is free, so the items' revenues may add up to less than the profit`,
  negativePrices: true,
  payment: (total) => (Number(total) < 0 ? 0 : total),
};

export function sellBundles(instance: Instance, pricing: Pricing, { payment }: BundleRule): Sales {
  const { values, counts } = instance;
  const valueScale = BigInt(instance.valueScale);
  const totals = totalsOf(instance, pricing);
  const costs = instance.costs && bundleTotals(instance, instance.costs);
  const buying = new Uint8Array(values.length);
  const [revenue, cost, buyers] = [new ExactSum(), new ExactSum(), new ExactSum()];
  let affordable: bigint | number = 0;
  for (let e = 0; e < values.length; e++) {
    if (values[e] !== values[e - 1]) {
      // A whole numerator is at most a fraction exactly when it is at most the fraction's floor.
      const floor = (BigInt(values[e]) * pricing.denominator) / valueScale;
      affordable = floor <= Number.MAX_SAFE_INTEGER ? Number(floor) : floor;
    }
    if (!buys(totals[e], affordable)) continue;
    buying[e] = 1;
    revenue.add(payment(totals[e]), counts[e]);
    buyers.add(1, counts[e]);
    if (costs) cost.add(costs[e], counts[e]);
  }
  return { buys: buying, revenue: revenue.total(), cost: cost.total(), buyers: buyers.total() };
}

/** Each customer's bundle price, as a numerator over the pricing's denominator. Floats only where they are exact. */
export function totalsOf(instance: Instance, { numerators }: Pricing): ArrayLike<bigint | number> {
  const { members, begin, end, contiguous } = instance;
  const floats = new Float64Array(numerators.length);
  let maxPrice = 0;
  for (let i = 0; i < floats.length; i++) {
    floats[i] = Number(numerators[i]);
    maxPrice = Math.max(maxPrice, Math.abs(floats[i]));
  }
  if (maxPrice * (contiguous ? numerators.length : bundleSizes(instance).largest) <= Number.MAX_SAFE_INTEGER)
    return bundleTotals(instance, floats);
  const prefix = [0n];
  for (const price of contiguous ? numerators : []) prefix.push(prefix[prefix.length - 1] + price);
  return Array.from(begin, (from, e) => {
    let total = contiguous ? prefix[end[e]] - prefix[from] : 0n;
    for (let k = from; k < end[e] && !contiguous; k++) total += numerators[members[k]];
    return total;
  });
}
