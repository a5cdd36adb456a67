// One price for all items (Guruswami et al., 2005; section 2 of the paper). The best one is some customer's value per
// item. If it earns R, the j-th item sold in falling order of value per item is worth at most R / j. All values
// together are then at most R H(N), where N is the total size of all bundles and H the harmonic number. So it earns 1
// / H(N) of the optimum if the counts are integers. Cost: one sort.
//
// The bound is on the sum of all values, so it holds in every model. At a price p for every item, a customer who chooses
// takes the alternative with the greatest value less p times its size, so only the corners of the upper concave hull of
// their sizes and values matter. Each edge of that hull sells as a single-minded customer would who has its size and its
// value, and the edges' values add up to the customer's greatest (Balcan, Blum and Mansour).

import { alternativesFor, alternativesOf } from '../../model/alternatives.js';
import { bestByAudit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { type Instance, perInstance, range } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { scaledPricing } from '../../model/pricing.js';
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
  const pricings = margins.map((margin) => project(instance, plusCosts(instance, margin)));
  return bestByAudit(instance, pricings).pricing;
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

/** The single-minded customers who buy as much at every single price. Only the sizes of their bundles are right. */
const asSold = perInstance((instance): Instance => {
  if (!instance.itemValues) return instance;
  if (!instance.joinsPrevious) return { ...instance, end: instance.begin.map((from) => from + 1) };
  const all = alternativesOf(instance);
  const edges = Array.from(instance.counts).flatMap((count, e) => {
    const points = alternativesFor(all, e).map(
      (a): Point => [all.bundles.end[a] - all.bundles.begin[a], all.bundles.values[a]],
    );
    return hullEdges(points).map(([size, value]) => ({ size, value, count }));
  });
  return {
    ...instance,
    begin: new Int32Array(edges.length),
    end: Int32Array.from(edges, ({ size }) => size),
    values: Float64Array.from(edges, ({ value }) => value),
    counts: Float64Array.from(edges, ({ count }) => count),
  };
});

type Point = readonly [size: number, value: number];

/** The rising edges of the upper concave hull, from the origin on. */
function hullEdges(points: Point[]): Point[] {
  const edges: Point[] = [];
  let last: Point = [0, 0];
  for (const point of points.sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (point[1] <= last[1]) continue;
    let edge: Point = [point[0] - last[0], point[1] - last[1]];
    for (
      let before = edges.at(-1);
      before && BigInt(edge[1]) * BigInt(before[0]) >= BigInt(before[1]) * BigInt(edge[0]);
      before = edges.at(-1)
    ) {
      edge = [edge[0] + before[0], edge[1] + before[1]];
      edges.pop();
    }
    edges.push(edge);
    last = point;
  }
  return edges;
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
