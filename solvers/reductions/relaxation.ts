// Relaxes quantities, rules and endings away, so that the methods for single units and free prices give a bound. Rules
// and endings only remove prices, and are dropped. Each number of units of an item becomes an item of its own, whose
// price need not be that multiple of the price of one. All allowed prices then have an image that earns the same.
// A customer's alternative bundles become customers of their own, who earn no less unless a sale can make a loss.

import { alternativesOf } from '../../model/alternatives.js';
import { buildInstance, selectCustomers } from '../../model/build.js';
import { hasSeveralBundles } from '../../model/customers/index.js';
import { withDomain } from '../../model/domain.js';
import { type Instance, perInstance, range, unitsOf } from '../../model/instance.js';
import { type Pricing, pricesOf, pricingOf } from '../../model/pricing.js';
import type { Problem } from '../../model/problem.js';
import { divide, rational, ZERO } from '../../model/rational.js';

/** Whether the problem needs the methods for whole coefficients and side constraints. */
export function isGeneral({ model, hasQuantities, domain }: Problem): boolean {
  return Boolean(hasSeveralBundles(model) || hasQuantities || domain.rules || domain.endings);
}

export interface Relaxation {
  readonly instance: Instance;
  /** Whether its optimum is known to be no lower. */
  readonly isBound: boolean;
  /** Turns its prices into prices for the given items, which need not be allowed. */
  lift(pricing: Pricing): Pricing;
}

export const relaxationOf = perInstance((given): Relaxation => {
  const free = isGeneral(given) ? withDomain(given, { rules: undefined, endings: undefined }) : given;
  const { bundles } = hasSeveralBundles(given.model) ? alternativesOf(free) : { bundles: free };
  const instance =
    bundles === free
      ? free
      : buildInstance({ ...bundles, ...selectCustomers(bundles, bundles.rows.customers) });
  const isBound = bundles === free || !given.domain.belowCost;
  return {
    isBound,
    ...(instance.hasQuantities ? splitByQuantity(instance) : { instance, lift: (pricing) => pricing }),
  };
});

/** So many units of one item, and how many customers want that. */
interface Lot {
  readonly item: number;
  readonly quantity: number;
  customers: number;
}

function splitByQuantity(instance: Instance): Omit<Relaxation, 'isBound'> {
  const { items, counts, costs, domain } = instance;
  const split = selectCustomers(instance, range(counts.length));
  const lots: Lot[] = [];
  const indices = new Map<number, number>();
  let next = 0;
  for (let e = 0; e < counts.length; e++) {
    split.begin[e] = next;
    for (const [item, quantity] of unitsOf(instance, e)) {
      const key = quantity * items.length + item;
      const index = indices.get(key) ?? lots.push({ item, quantity, customers: 0 }) - 1;
      indices.set(key, index);
      lots[index].customers += counts[e];
      split.members[next++] = index;
    }
    split.end[e] = next;
  }
  const times = (amounts: Float64Array): Float64Array =>
    Float64Array.from(lots, ({ item, quantity }) => quantity * amounts[item]);
  const { limits } = domain;
  return {
    instance: buildInstance({
      ...split,
      items: lots.map(({ item, quantity }) => `${quantity}× ${items[item]}`),
      model: instance.model,
      costs: costs && times(costs),
      domain: { ...domain, limits: limits && { min: times(limits.min), max: times(limits.max) } },
    }),
    // Each item takes its price from the lot that is wanted most.
    lift(pricing) {
      const [given, prices, most] = [pricesOf(pricing), items.map(() => ZERO), items.map(() => -1)];
      for (const [index, { item, quantity, customers }] of lots.entries())
        if (customers > most[item])
          [prices[item], most[item]] = [divide(given[index], rational(BigInt(quantity))), customers];
      return pricingOf(prices);
    },
  };
}
