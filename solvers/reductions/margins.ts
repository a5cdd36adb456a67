// Takes the costs off the values, as the paper's first footnote does, so that a solver prices the margins. This is
// valid where a customer compares only one total with one value, and no item may be priced below its cost. It is wrong
// for min-buying customers, who compare the sale prices of several items.

import { alternativesOf, greatestOf } from '../../model/alternatives.js';
import { buildInstance, selectCustomers } from '../../model/build.js';
import { bundleCosts, hasPlainMargins } from '../../model/costs.js';
import { withModel } from '../../model/customers/index.js';
import { downTo, priceEnds, stepOf, upTo } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import { bundleTotals, perInstance, range } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Problem } from '../../model/problem.js';
import { lcm } from '../../model/rational.js';
import type { Reduction } from './reduction.js';
import { isGeneral } from './relaxation.js';

export const margins: Reduction = {
  appliesTo: (instance, { role }) =>
    hasPlainMargins(instance) &&
    instance.costs !== undefined &&
    !(role === 'optimizer' && isGeneral(instance)),
  reduce: (instance) => marginsOf(instance),
  lower: lessCosts,
  lift: (instance, solution) => ({ ...solution, pricing: plusCosts(instance, solution.pricing) }),
};

/**
 * The single-minded instance without costs that has the same profits, when no item is priced below its cost: each
 * value less its bundle's cost. Those who cannot cover that cost stay, as customers who count for nothing. Limits
 * become margins too, and none is negative. A tick must be a whole number in the unit of the values.
 */
export const marginsOf = perInstance((instance): Instance => {
  const { limits, tick } = instance.domain;
  if (!instance.costs && instance.model === 'single-minded') return instance;
  if (!instance.costs && !limits) return withModel(instance, 'single-minded');
  const { costs: itemCosts = new Float64Array(instance.items.length) } = instance;
  const step = stepOf(instance);
  const offsets =
    step > 0 && itemCosts.some((cost) => cost % step > 0) ? itemCosts.map((cost) => cost % step) : undefined;
  const min = itemCosts.map((cost, item) => upTo(step, Math.max(cost, limits?.min[item] ?? 0)) - cost);
  const max = itemCosts.map((cost, item) => Math.max(min[item], (limits?.max[item] ?? Infinity) - cost));
  const costs = bundleCosts(instance);
  return buildInstance({
    ...selectCustomers(instance, range(costs.length)),
    values: instance.values.map((value, e) => Math.max(0, value - costs[e])),
    counts: instance.counts.map((count, e) => (instance.values[e] < costs[e] ? 0 : count)),
    domain: { limits: limits || offsets ? { min, max } : undefined, tick, offsets },
  });
});

/**
 * For customers who choose: an instance without costs or limits, whose values are the most that the seller can earn from
 * each alternative. Its customers choose differently, so it serves only for bounds and for first prices.
 */
export const itemMarginsOf = perInstance((instance): Instance => {
  const { members, counts, costs, domain } = instance;
  if (!costs && !domain.limits && !domain.tick) return instance;
  const all = alternativesOf(instance);
  const { bundles } = all;
  const { min, max } = priceEnds(instance);
  const [lowest, highest, ownCosts] = [
    bundleTotals(bundles, min),
    bundleTotals(bundles, max),
    bundleCosts(bundles),
  ];
  const step = stepOf(instance);
  const most = bundles.values.map((value, a) => {
    const price = Math.min(downTo(step, value), highest[a]);
    return price < lowest[a] ? 0 : Math.max(0, price - ownCosts[a]);
  });
  const itemValues = new Float64Array(members.length);
  for (const [a, margin] of most.entries()) itemValues.fill(margin, bundles.begin[a], bundles.end[a]);
  const values = greatestOf(all, most);
  return buildInstance({
    ...instance,
    itemValues,
    values,
    counts: counts.slice(),
    costs: undefined,
    domain: {},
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
