// The models in which a customer chooses among items (section 9.1 of the paper), or among bundles.

import { alternativesOf } from '../alternatives.js';
import { ExactSum } from '../exact-sum.js';
import { bundleTotals, type Instance } from '../instance.js';
import type { Pricing } from '../pricing.js';
import { buys } from '../purchase.js';
import { NO_ENTRY } from '../unit-demand.js';
import { totalsOf } from './bundles.js';
import type { ChoiceRule, Sales } from './purchase-rule.js';

export const minBuying: ChoiceRule = {
  buys: 'item',
  description: 'buys the cheapest of their items that costs no more than its value to them',
  premium: () => 0,
};

export const envyFree: ChoiceRule = {
  buys: 'item',
  description: 'buys the item whose value to them exceeds its price the most, if they can afford any',
  premium: (value, otherValue) => value - otherValue,
};

export const multiMinded: ChoiceRule = {
  ...envyFree,
  buys: 'alternative',
  description: 'buys the bundle whose value to them exceeds its price the most, if they can afford any',
};

/** Whether a customer who is indifferent between two of their alternatives takes the first. */
export function tieBreaker(instance: Instance): (alternative: number, other: number) => boolean {
  const { bundles } = alternativesOf(instance);
  const { values } = bundles;
  const costs = instance.costs && bundleTotals(bundles, instance.costs);
  return (a, other) => (values[a] - values[other] || (costs ? costs[other] - costs[a] : 0) || other - a) > 0;
}

export function sellAlternatives(instance: Instance, pricing: Pricing, { premium }: ChoiceRule): Sales {
  const { bundles, starts } = alternativesOf(instance);
  const { values, counts } = bundles;
  const [valueScale, { denominator }] = [BigInt(instance.valueScale), pricing];
  const totals = totalsOf(bundles, pricing);
  const costs = instance.costs && bundleTotals(bundles, instance.costs);
  const winsTie = tieBreaker(instance);
  const [revenue, cost, buyers] = [new ExactSum(), new ExactSum(), new ExactSum()];
  const choices = instance.begin.map((_, e) => {
    let [best, bestPrice] = [NO_ENTRY, 0n];
    for (let a = starts[e]; a < starts[e + 1]; a++) {
      const price = BigInt(totals[a]) * valueScale;
      if (!buys(price, BigInt(values[a]) * denominator)) continue;
      const slack =
        best === NO_ENTRY ? 1n : BigInt(premium(values[a], values[best])) * denominator - price + bestPrice;
      if (slack > 0n || (slack === 0n && winsTie(a, best))) [best, bestPrice] = [a, price];
    }
    if (best === NO_ENTRY) return best;
    revenue.add(totals[best], counts[best]);
    buyers.add(1, counts[best]);
    if (costs) cost.add(costs[best], counts[best]);
    return best;
  });
  return {
    buys: Uint8Array.from(choices, (choice) => Number(choice !== NO_ENTRY)),
    choices,
    revenue: revenue.total(),
    cost: cost.total(),
    buyers: buyers.total(),
  };
}
