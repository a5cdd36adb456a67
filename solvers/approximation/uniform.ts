// One price for all items (Guruswami et al., 2005; section 2 of the paper). The best one is some customer's value per
// item. If it earns R, the j-th item sold in falling order of value per item is worth at most R / j. All values
// together are then at most R H(N), where N is the total size of all bundles and H the harmonic number. So it earns 1
// / H(N) of the optimum if the counts are integers. Cost: one sort.
//
// The bound is on the sum of all values, so it holds in every model. A unit-demand customer counts as one item.

import { audit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { type Instance, range } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { scaledPricing } from '../../model/pricing.js';
import { compare } from '../../model/rational.js';
import { itemMarginsOf, marginsOf, plusCosts } from '../reductions/margins.js';
import { withoutTick } from '../reductions/ticks.js';
import { always, OTHER_MODELS, SINGLE_MINDED, type Solver } from '../solver.js';

/** A harmonic number with more terms than this is taken from its asymptotic expansion. */
const MAX_SUMMED_TERMS = 10_000;
const SIXTEENTHS = [16n, 8n, 10n, 12n, 14n, 15n, 17n, 18n, 20n, 22n, 24n, 28n, 32n];

export const uniform: Solver = {
  id: 'uniform',
  summary: 'the best single price for all items (section 2)',
  version: '1',
  role: 'approximation',
  supports: [...SINGLE_MINDED, ...OTHER_MODELS, 'quantities'],
  guarantee(instance) {
    const { begin, end, counts, countScale } = asSold(instance);
    // The harmonic sum counts people one by one.
    if (countScale !== 1) return undefined;
    return always(1 / harmonic(counts.reduce((sum, count, e) => sum + count * (end[e] - begin[e]), 0)));
  },
  solve: (instance) => ({ pricing: bestSinglePrice(instance) }),
};

/**
 * The best single margin above every item's cost, in any model, moved into the price domain. With one margin for all
 * items it does not matter to the seller which item a unit-demand customer takes.
 */
export function uniformMargin(instance: Instance): Pricing {
  return project(instance, plusCosts(instance, bestMargin(instance)));
}

/** Moving prices into the domain can make another margin the best, so margins from half to twice that one are tried. */
export function bestAllowedUniform(instance: Instance): Pricing {
  const { tick, limits, rules } = instance.domain;
  const { numerators, denominator } = bestMargin(withoutTick(instance));
  const margins = (tick || limits || rules ? SIXTEENTHS : [16n]).map((share) => ({
    numerators: numerators.map((margin) => margin * share),
    denominator: 16n * denominator,
  }));
  return margins
    .map((margin) => project(instance, plusCosts(instance, margin)))
    .map((pricing) => ({ pricing, profit: audit(instance, pricing).profit }))
    .reduce((best, other) => (compare(other.profit, best.profit) > 0 ? other : best)).pricing;
}

function bestMargin(instance: Instance): Pricing {
  return bestSinglePrice(instance.itemValues ? itemMarginsOf(instance) : marginsOf(instance));
}

function bestSinglePrice(instance: Instance): Pricing {
  const { items, begin, end, values, counts } = asSold(instance);
  let [sold, bestRevenue, value, size] = [0, 0, 0, 1];
  for (const e of byValuePerItem(asSold(instance))) {
    sold += counts[e] * (end[e] - begin[e]);
    const revenue = (sold * values[e]) / (end[e] - begin[e]);
    if (revenue > bestRevenue) [bestRevenue, value, size] = [revenue, values[e], end[e] - begin[e]];
  }
  return scaledPricing(instance, new Float64Array(items.length).fill(value), size);
}

/** At one price for all items, a unit-demand customer is like one who wants a single item at their largest value. */
function asSold(instance: Instance): Instance {
  return instance.itemValues ? { ...instance, end: instance.begin.map((from) => from + 1) } : instance;
}

function byValuePerItem({ begin, end, values }: Instance): Int32Array {
  const perItem = values.map((value, e) => value / (end[e] - begin[e]));
  const crossed = (a: number, b: number): bigint => BigInt(values[a]) * BigInt(end[b] - begin[b]);
  // Quotients that are equal as floats may differ. With the same size they do as the values do.
  const exactly = (a: number, b: number): number =>
    end[a] - begin[a] === end[b] - begin[b] ? values[b] - values[a] : Number(crossed(b, a) - crossed(a, b));
  return range(values.length).sort((a, b) => perItem[b] - perItem[a] || exactly(a, b));
}

/** H(n), at least 1. For large n, a bound from above that is off by less than 1e-9. */
function harmonic(n: number): number {
  const eulerGamma = 0.577215664901533;
  if (n > MAX_SUMMED_TERMS) return Math.log(n) + eulerGamma + 1 / (2 * n);
  let sum = 1;
  for (let j = 2; j <= n; j++) sum += 1 / j;
  return sum;
}
