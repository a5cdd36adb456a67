// The models in which a customer buys at most one item (section 9.1 of the paper).

import { ExactSum } from '../exact-sum.js';
import type { Instance } from '../instance.js';
import type { Pricing } from '../pricing.js';
import { buys } from '../purchase.js';
import { itemValuesOf, NO_ENTRY } from '../unit-demand.js';
import type { Sales, UnitDemandRule } from './purchase-rule.js';

export const minBuying: UnitDemandRule = {
  buys: 'item',
  description: 'buys the cheapest of their items that costs no more than its value to them',
  premium: () => 0,
};

export const envyFree: UnitDemandRule = {
  buys: 'item',
  description: 'buys the item whose value to them exceeds its price the most, if they can afford any',
  premium: (value, otherValue) => value - otherValue,
};

/** Whether a customer who is indifferent between two of their entries takes the first. */
export function winsTie(instance: Instance, entry: number, other: number): boolean {
  const { members, costs } = instance;
  const values = itemValuesOf(instance);
  const saving = costs ? costs[members[other]] - costs[members[entry]] : 0;
  return (values[entry] - values[other] || saving || other - entry) > 0;
}

/** The entry that each customer buys, in exact arithmetic. */
export function chooseItems(
  instance: Instance,
  { numerators, denominator }: Pricing,
  { premium }: UnitDemandRule,
): Int32Array {
  const { members, begin, end } = instance;
  const values = itemValuesOf(instance);
  const prices = numerators.map((price) => price * BigInt(instance.valueScale));
  const prefers = (k: number, other: number): boolean => {
    const slack =
      BigInt(premium(values[k], values[other])) * denominator - prices[members[k]] + prices[members[other]];
    return slack > 0n || (slack === 0n && winsTie(instance, k, other));
  };
  return begin.map((from, e) => {
    let best = NO_ENTRY;
    for (let k = from; k < end[e]; k++)
      if (
        buys(prices[members[k]], BigInt(values[k]) * denominator) &&
        (best === NO_ENTRY || prefers(k, best))
      )
        best = k;
    return best;
  });
}

export function sellItems(instance: Instance, pricing: Pricing, rule: UnitDemandRule): Sales {
  const { members, counts, costs } = instance;
  const choices = chooseItems(instance, pricing, rule);
  const [revenue, cost, buyers] = [new ExactSum(), new ExactSum(), new ExactSum()];
  for (const [e, entry] of choices.entries()) {
    if (entry === NO_ENTRY) continue;
    revenue.add(pricing.numerators[members[entry]], counts[e]);
    buyers.add(1, counts[e]);
    if (costs) cost.add(costs[members[entry]], counts[e]);
  }
  return {
    buys: Uint8Array.from(choices, (entry) => Number(entry !== NO_ENTRY)),
    revenue: revenue.total(),
    cost: cost.total(),
    buyers: buyers.total(),
  };
}
