// The approximation scheme of Hartline and Koltun (2005) for a few items. Rounding the optimal prices down loses no
// buyer, so it is enough to try all prices on a geometric grid. The grid starts from a unit so small that rounding to
// whole units loses only a small share of the optimum. The last item needs no grid, because a sweep finds its best
// price. It earns 1 / (1 + epsilon) of the optimum.
// Cost: m (log(h m / OPT) / epsilon)^(n-1).
import { bundleOf, bundleSizes, type Instance, range } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group } from '../../model/sort.js';
import { incidence } from '../../model/structure/incidence.js';
import { EPSILON } from '../parameters.js';
import { always, SINGLE_MINDED, type Solver } from '../solver.js';

/** This share of epsilon goes to the ratio between neighbouring prices. The rest goes to the unit. */
const RATIO_SHARE = 0.75;
/** The solver is skipped if it would take more steps than this, which is a few seconds. */
const MAX_STEPS = 3e8;
/** The solver is skipped on more items than this, however coarse the grid is. */
const MAX_ITEMS = 12;
/** An experiment runs it by default on up to this many items. */
const MAX_DEFAULT_ITEMS = 3;
/** Longer lists go to the built-in sort, because insertion sort is quadratic in the worst case. */
const MAX_INSERTION_SORT = 64;

export const grid: Solver = {
  id: 'grid',
  summary: 'within 1 + epsilon for a few items, by trying a grid of prices (Hartline and Koltun, 2005)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  parameters: { epsilon: EPSILON },
  runsByDefault: ({ items }) => items.length <= MAX_DEFAULT_ITEMS,
  skip(instance, { epsilon }) {
    const { items, values } = instance;
    if (items.length > MAX_ITEMS) return `it serves only a few items, and there are ${items.length}`;
    const units = values[0] / unitOf(instance, epsilon);
    if (units * items.length > Number.MAX_SAFE_INTEGER)
      return 'the values and counts span too many digits for its grid';
    const levels = Math.min(units + 1, (1 + Math.log(1 + units * epsilon)) / (RATIO_SHARE * epsilon));
    const isLarge = levels ** Math.max(1, items.length - 1) * bundleSizes(instance).entries > MAX_STEPS;
    return isLarge ? `its grid is too large for ${items.length} items at epsilon ${epsilon}` : undefined;
  },
  guarantee: (_, { epsilon }) => always(1 / (1 + epsilon)),
  solve(instance, { parameters: { epsilon } }) {
    const unit = unitOf(instance, epsilon);
    const limits = instance.values.map((value) => Math.floor(value / unit));
    const levels = [0];
    for (
      let price = 1;
      price <= limits[0];
      price = Math.max(price + 1, Math.floor(price * (1 + RATIO_SHARE * epsilon)))
    )
      levels.push(price);
    const { numerators, denominator } = scaledPricing(
      instance,
      bestOnGrid(instance, limits, levels),
      Math.max(1, 1 / unit),
    );
    return {
      pricing: { numerators: numerators.map((price) => price * BigInt(Math.max(1, unit))), denominator },
    };
  },
};

/**
 * Returns the grid's unit: a power of two, in the unit of the values. Losing one unit on every item sold stays
 * within the share of epsilon that the ratio between prices leaves.
 */
function unitOf(instance: Instance, epsilon: number): number {
  const { values, counts, begin, end } = instance;
  let [sold, optimum] = [0, 0];
  const { largest } = bundleSizes(instance);
  for (let e = 0; e < values.length; e++) {
    sold += counts[e] * (end[e] - begin[e]);
    // At the price value / largest for every item, all customers so far buy.
    optimum = Math.max(optimum, values[e] * Math.max(counts[e], sold / largest));
  }
  const share = 1 - (1 + RATIO_SHARE * epsilon) / (1 + epsilon);
  return optimum === 0
    ? Math.max(1, 2 ** Math.ceil(Math.log2(values[0])))
    : 2 ** Math.floor(Math.log2((share * optimum) / sold));
}

/** Enumerates the grid. Prices and `limits`, which are the customers' values, are in whole units. */
function bestOnGrid(instance: Instance, limits: Float64Array, levels: readonly number[]): Float64Array {
  const { counts, items } = instance;
  const customersOf = incidence(instance, items.length);
  const last = items.length - 1;
  const [prices, surplus] = [new Float64Array(items.length), limits.slice()];
  const wanting = group(customersOf, last).slice();
  const others = range(limits.length).filter((e) => !bundleOf(instance, e).includes(last));
  let best = { revenue: 0, prices: prices.slice() };

  function priceLast(): void {
    let paid = 0;
    for (const e of others) if (surplus[e] >= 0) paid += (limits[e] - surplus[e]) * counts[e];
    sortBySurplus(wanting, surplus);
    if (paid > best.revenue) best = { revenue: paid, prices: prices.slice() };
    for (let k = 0, buyers = 0; k < wanting.length && surplus[wanting[k]] >= 0; k++) {
      const e = wanting[k];
      paid += (limits[e] - surplus[e]) * counts[e];
      buyers += counts[e];
      if (paid + buyers * surplus[e] > best.revenue)
        best = { revenue: paid + buyers * surplus[e], prices: prices.with(last, surplus[e]) };
    }
  }

  function tryAll(item: number): void {
    if (item === last) {
      priceLast();
      return;
    }
    const own = group(customersOf, item);
    for (const price of levels) {
      // Past the highest value among its customers, a price only turns them all away.
      if (price > 0 && price > (limits[own[0]] ?? 0)) break;
      for (const e of own) surplus[e] -= price - prices[item];
      prices[item] = price;
      tryAll(item + 1);
    }
  }
  tryAll(0);
  return best.prices;
}

/** Sorts by falling surplus. The order hardly changes between points of the grid, which suits insertion sort. */
function sortBySurplus(customers: Int32Array, surplus: Float64Array): void {
  if (customers.length > MAX_INSERTION_SORT) customers.sort((a, b) => surplus[b] - surplus[a]);
  for (let k = 1; k < customers.length; k++) {
    const e = customers[k];
    let place = k;
    for (; place > 0 && surplus[customers[place - 1]] < surplus[e]; place--)
      customers[place] = customers[place - 1];
    customers[place] = e;
  }
}
