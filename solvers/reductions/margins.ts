// Takes the costs off the values, as the paper's first footnote does, so that a solver prices the margins. This is
// valid where a customer compares only one total with one value, and no item may be priced below its cost. It is wrong
// for min-buying customers, who compare the sale prices of several items.

import { buildInstance, selectCustomers } from '../../model/build.js';
import { bundleCosts } from '../../model/costs.js';
import type { Instance } from '../../model/instance.js';
import { perInstance, range } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Problem } from '../../model/problem.js';
import { lcm } from '../../model/rational.js';
import type { Reduction } from './reduction.js';

export const margins: Reduction = {
  appliesTo: ({ model, costs, domain }) =>
    model === 'single-minded' && costs !== undefined && !domain.belowCost,
  reduce: (instance) => marginsOf(instance),
  lower: lessCosts,
  lift: (instance, solution) => ({ ...solution, pricing: plusCosts(instance, solution.pricing) }),
};

/**
 * The instance without costs that has the same profits, when no item is priced below its cost: each value
 * less its bundle's cost. Those who cannot cover that cost stay, as customers who count for nothing. Limits
 * become margins too, and those below cost become 0.
 */
export const marginsOf = perInstance((instance): Instance => {
  if (!instance.costs) return instance;
  const { costs: itemCosts } = instance;
  const { limits } = instance.domain;
  const costs = bundleCosts(instance);
  const margin = (price: number, item: number): number => Math.max(0, price - itemCosts[item]);
  return buildInstance({
    ...selectCustomers(instance, range(costs.length)),
    values: instance.values.map((value, e) => Math.max(0, value - costs[e])),
    counts: instance.counts.map((count, e) => (instance.values[e] < costs[e] ? 0 : count)),
    domain: limits ? { limits: { min: limits.min.map(margin), max: limits.max.map(margin) } } : {},
  });
});

/** Sale prices from margins. */
export function plusCosts(problem: Problem, pricing: Pricing): Pricing {
  return addCosts(problem, pricing, 1n);
}

export function lessCosts(problem: Problem, pricing: Pricing): Pricing {
  return addCosts(problem, pricing, -1n);
}

function addCosts({ costs, valueScale }: Problem, pricing: Pricing, sign: bigint): Pricing {
  if (!costs) return pricing;
  const denominator = lcm(pricing.denominator, BigInt(valueScale));
  const [perPrice, perCost] = [denominator / pricing.denominator, (sign * denominator) / BigInt(valueScale)];
  return {
    numerators: pricing.numerators.map((price, item) => price * perPrice + BigInt(costs[item]) * perCost),
    denominator,
  };
}
