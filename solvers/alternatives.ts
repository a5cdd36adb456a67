// One form for every problem, on which the general search and the general MILP work. Each customer has one or more
// alternatives, and each alternative is a row of whole coefficients with a value and a cost.

import { alternativesFor, alternativesOf } from '../model/alternatives.js';
import { bundleCosts } from '../model/costs.js';
import { PURCHASE_RULES } from '../model/customers/index.js';
import { gridEnds, ruleSystemOf } from '../model/domain.js';
import { ceilingOn } from '../model/grid.js';
import { type Instance, perInstance, unitsOf } from '../model/instance.js';
import { lowered, raised } from '../model/rules.js';

export interface Alternative {
  readonly units: readonly (readonly [item: number, quantity: number])[];
  /** Both are in the unit of the values. */
  readonly value: number;
  readonly cost: number;
}

export interface Chooser {
  readonly count: number;
  /** In the order in which they win ties: by falling value, and then by rising cost. */
  readonly alternatives: readonly Alternative[];
}

/** The customers who count for something. */
export const choosersOf = perInstance((instance): Chooser[] => {
  const all = alternativesOf(instance);
  const costs = bundleCosts(all.bundles);
  const chooserAt = (count: number, e: number): Chooser => ({
    count,
    alternatives: alternativesFor(all, e)
      .map((a) => ({ units: unitsOf(all.bundles, a), value: all.bundles.values[a], cost: costs[a] }))
      .sort((a, b) => b.value - a.value || a.cost - b.cost),
  });
  return [...instance.counts].flatMap((count, e) => (count > 0 ? chooserAt(count, e) : []));
});

/** Whether it may pay to raise a price above a value or another price, by as little as possible. */
export function steersCustomers(instance: Instance): boolean {
  const mayLose = instance.domain.belowCost || PURCHASE_RULES[instance.model].negativePrices;
  return (
    (instance.costs !== undefined &&
      choosersOf(instance).some(({ alternatives }) => alternatives.length > 1)) ||
    (mayLose === true && choosersOf(instance).some(({ alternatives: [{ cost, value }] }) => cost > value))
  );
}

/**
 * The least and the greatest price that is worth trying for each item, in the unit of the values. Both lists keep the
 * whole price domain. At its greatest price nobody can afford an item, unless a limit or a rule holds it down. Where no
 * price is negative, lowering all prices to those changes no sale, so the range holds an optimum. Otherwise the range
 * is only a guess. The tick must be a whole number in that unit.
 */
export const priceRangeOf = perInstance((instance): Record<'low' | 'high', number[]> => {
  const denominator = BigInt(instance.valueScale);
  const system = ruleSystemOf(instance, denominator);
  const { floors, ceilings } = gridEnds(instance, denominator);
  const tops = instance.items.map(() => 0);
  for (const { alternatives } of choosersOf(instance))
    for (const { units, value } of alternatives)
      for (const [item, quantity] of units)
        tops[item] = Math.max(tops[item], Math.floor(value / quantity) + 1);
  const margin = PURCHASE_RULES[instance.model].negativePrices ? BigInt(instance.values[0]) : 0n;
  const beyond = tops.map((top, item) => {
    const price = ceilingOn(system.grid, BigInt(top) + margin);
    return (floors[item] ?? price) > price ? floors[item] : price;
  });
  const high = lowered(
    system,
    (raised(system, beyond) as bigint[]).map((price, item) =>
      (ceilings[item] ?? price) < price ? (ceilings[item] as bigint) : price,
    ),
  );
  const lowest = high.map(
    (price, item) => floors[item] ?? ceilingOn(system.grid, (price < 0n ? price : 0n) - margin),
  );
  return { low: (raised(system, lowest) as bigint[]).map(Number), high: high.map(Number) };
});
