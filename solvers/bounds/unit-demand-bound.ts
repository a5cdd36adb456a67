// An upper bound for unit demand, by Lagrangian relaxation of the rule that a customer buys at most one item. Give each
// customer a multiplier y >= 0. Whichever affordable item they take, they pay at most y plus the amounts by which the
// prices of all their affordable items exceed y. So the profit is at most the sum of the multipliers, plus for each
// item the most that one price can earn above the multipliers of those who can afford it. That holds for either rule
// of purchase. The subgradient method tunes the multipliers, which stay whole numbers.
//
// It holds for alternative bundles too, if each of a bundle's k units takes y / k. That needs margins of 0 or more.

import { alternativesOf } from '../../model/alternatives.js';
import { type Instance, maxItemLoad, toMoney } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { group } from '../../model/sort.js';
import { entryIndexOf, itemValuesOf } from '../../model/unit-demand.js';
import { DeterministicClock } from '../clock.js';
import { itemMarginsOf } from '../reductions/margins.js';
import type { Bound } from './bound.js';
import { BOUND_WORK } from './bound.js';
import { roundedUp } from './rounding.js';

const ITERATIONS = 300;
/** A step moves a multiplier by this share of the customer's largest value at first, and by the second at the end. */
const STEPS = { first: 0.2, last: 0.002 };
/** The work that is counted for each entry in one iteration. */
const WORK_PER_ENTRY = 25;

export const unitDemandDual: Bound = {
  id: 'unit-demand',
  quick: false,
  appliesTo: ({ itemValues, joinsPrevious, domain }) =>
    itemValues !== undefined && !(joinsPrevious && domain.belowCost),
  compute: (instance, budget) => unitDemandBound(instance, new DeterministicClock(budget, BOUND_WORK)),
};

/** With costs or a price domain, it bounds the greatest margins in place of the values. */
export function unitDemandBound(given: Instance, clock: DeterministicClock): Rational {
  const instance = itemMarginsOf(given);
  const { values, counts, members } = instance;
  const relaxation = relaxationOf(instance);
  // With these multipliers the bound is the sum of the customers' largest values.
  const multipliers = values.slice();
  let best = Infinity;
  for (let iteration = 0; iteration === 0 || (iteration < ITERATIONS && !clock.exhausted()); iteration++) {
    const { bound, purchases } = relaxation(multipliers.map(Math.round));
    best = Math.min(best, bound);
    const step = STEPS.first * (STEPS.last / STEPS.first) ** (iteration / ITERATIONS);
    for (let e = 0; e < counts.length; e++) {
      const moved = multipliers[e] + step * values[e] * (purchases[e] - 1);
      multipliers[e] = Math.max(0, Math.min(values[e], moved));
    }
    clock.spent += WORK_PER_ENTRY * members.length;
  }
  return toMoney(instance, best);
}

/** Returns the relaxation's value at whole multipliers, and how many items each customer buys in it. */
function relaxationOf(
  instance: Instance,
): (multipliers: Float64Array) => { bound: number; purchases: Float64Array } {
  const { items, counts, members } = instance;
  const { byItem, customerOf } = entryIndexOf(instance);
  const values = itemValuesOf(instance);
  const { begin, end } = alternativesOf(instance).bundles;
  const sizes = new Int32Array(members.length);
  for (const [a, from] of begin.entries()) sizes.fill(end[a] - from, from, end[a]);
  return (multipliers) => {
    const purchases = new Float64Array(counts.length);
    let bound = multipliers.reduce((sum, y, e) => sum + y * counts[e], 0);
    for (let item = 0; item < items.length; item++) {
      // A customer adds to the item's revenue at prices above their multiplier and up to their value.
      const entries = group(byItem, item).filter((k) => values[k] > multipliers[customerOf[k]]);
      const ranges = Array.from(entries, (k) => ({
        from: Math.floor(multipliers[customerOf[k]] / sizes[k]),
        to: values[k],
        count: counts[customerOf[k]],
      }));
      const { price, revenue } = bestPrice(ranges);
      bound += revenue;
      for (const [r, { from, to }] of ranges.entries())
        if (from < price && price <= to) purchases[customerOf[entries[r]]] += 1 / sizes[entries[r]];
    }
    // Sums of whole numbers are exact below 2^53. Beyond that, differences could hide errors, so the bound is not used.
    const gross = instance.values[0] * maxItemLoad(instance);
    const isSafe = gross <= Number.MAX_SAFE_INTEGER || purchases.every((count) => count === 0);
    return { bound: isSafe ? roundedUp(bound, counts.length + members.length) : Infinity, purchases };
  };
}

/** Maximises the sum of count * (price - from) over the ranges that hold the price. They come by falling `to`. */
function bestPrice(ranges: readonly { from: number; to: number; count: number }[]): {
  price: number;
  revenue: number;
} {
  const leaving = ranges.toSorted((a, b) => b.from - a.from);
  let best = { price: 0, revenue: 0 };
  let [demand, offset, next] = [0, 0, 0];
  for (const { from, to: price, count } of ranges) {
    demand += count;
    offset += count * from;
    for (; leaving[next].from >= price; next++) {
      demand -= leaving[next].count;
      offset -= leaving[next].count * leaving[next].from;
    }
    if (demand * price - offset > best.revenue) best = { price, revenue: demand * price - offset };
  }
  return best;
}
