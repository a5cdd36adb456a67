// The instance in the form that the LP relaxation and the branch and bound use. Start reading here.
//
// There is one variable for the price of each distinct bundle, and every single item counts as a bundle. The
// constraints say that a bundle's price is the sum of its items' prices. The customers of one bundle are its
// levels, in increasing order of value. A bundle's revenue depends only on its price s: it is s times the
// demand at s, a piecewise linear function that drops at each level's value.
import { downTo, stepOf } from '../../model/domain.js';
import { bundleOf, bundleSizes, type Instance, range } from '../../model/instance.js';
import { type Groups, groupBy } from '../../model/sort.js';
import { sidesOf } from '../../model/structure/bipartite.js';
import { incidence } from '../../model/structure/incidence.js';
import { MAX_TOTAL } from '../reductions/ticks.js';
import { commonUnit, unitWithLimits } from '../units.js';

/** A price from the simplex that falls short of a step by this fraction of it is taken to lie on it. */
export const STEP_TOLERANCE = 1e-6;

export interface Formulation {
  /** The number of items. Bundles 0 to `items - 1` are the single items. */
  readonly items: number;
  readonly bundles: number;
  /** Bundle b has the items from `members[starts[b]]` up to, but not including, `members[starts[b + 1]]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  /** For each item, this lists the bundles that contain it, starting with the item itself. */
  readonly incidence: Groups;
  /** Whether every bundle is an interval of consecutive items. */
  readonly highway: boolean;
  /**
   * Bundle b has the levels from `levels[b]` up to `levels[b + 1]`. The last is a sentinel with no customer.
   */
  readonly levels: Int32Array;
  /** The value at each level. It increases within a bundle, and is Infinity at the sentinel. */
  readonly value: Float64Array;
  /** The total count of the bundle's customers at this level or above. */
  readonly demand: Float64Array;
  /** The customer of the instance at each level. */
  readonly customer: Int32Array;
  /** The lower bound on each item's price: its lower limit, or 0. */
  readonly lowerBounds: Float64Array;
  /**
   * The upper bound on each item's price: the largest value among its customers, moved into its limits. No optimum
   * needs more.
   */
  readonly upperBounds: Float64Array;
  /** The largest of the upper bounds. */
  readonly maxUpperBound: number;
  /** Whether some optimum has integer prices in this formulation's unit, and so an integer profit. */
  readonly integral: boolean;
  /**
   * If it is not 0, each price is its lower bound plus a multiple of this, and the search must branch on prices. It is
   * 0 without a tick, and where the vertices of the linear programs lie on the tick anyway.
   */
  readonly step: number;
  /** Whether the counts add up to less than 2^53, so that sums of them are exact. */
  readonly exactCounts: boolean;
  /** A price here, times `unit / subdivisions`, is in the unit of the instance's values. */
  readonly unit: number;
  /** This is a power of two, so scaling by it is exact. */
  readonly subdivisions: number;
  /** A demand here, times this, is in the unit of the instance's counts. */
  readonly countUnit: number;
}

/** Every customer must have a positive value and count, and be able to afford the lower limits. */
export function formulate(instance: Instance): Formulation {
  const items = instance.items.length;
  const { itemsOf, bundleIndex } = distinctBundles(instance);
  const bundles = itemsOf.length;
  const starts = new Int32Array(bundles + 1);
  for (let b = 0; b < bundles; b++) starts[b + 1] = starts[b] + itemsOf[b].length;
  const members = new Int32Array(starts[bundles]);
  for (let b = 0; b < bundles; b++) members.set(itemsOf[b], starts[b]);

  const { unit, subdivisions, integral, step } = priceResolution(instance);
  const countUnit = commonUnit(instance.counts);
  const byBundle = groupBy(bundleIndex, bundles);
  const levels = byBundle.starts.map((start, b) => start + b);
  const value = new Float64Array(levels[bundles]).fill(Infinity);
  const demand = new Float64Array(levels[bundles]);
  const customer = new Int32Array(levels[bundles]).fill(-1);
  const upperBounds = new Float64Array(items);
  for (let b = 0; b < bundles; b++) {
    const highest = levels[b + 1] - 2;
    for (let level = highest; level >= levels[b]; level--) {
      const e = byBundle.indices[byBundle.starts[b] + highest - level];
      customer[level] = e;
      value[level] = (instance.values[e] / unit) * subdivisions;
      demand[level] = demand[level + 1] + instance.counts[e] / countUnit;
    }
    if (highest < levels[b]) continue;
    for (const item of itemsOf[b]) upperBounds[item] = Math.max(upperBounds[item], Math.ceil(value[highest]));
  }
  const lowerBounds = new Float64Array(items);
  for (let item = 0; instance.domain.limits && item < items; item++) {
    // Only values of nearly 15 digits make these fractions. Rounding them outwards keeps every bound valid.
    lowerBounds[item] = Math.floor((instance.domain.limits.min[item] / unit) * subdivisions);
    const greatest = Math.ceil((instance.domain.limits.max[item] / unit) * subdivisions);
    upperBounds[item] = Math.max(lowerBounds[item], Math.min(greatest, upperBounds[item]));
    upperBounds[item] = lowerBounds[item] + downTo(step, upperBounds[item] - lowerBounds[item]);
  }
  const exactCounts = instance.counts.reduce((sum, count) => sum + count / countUnit, 0) < 2 ** 53;
  const highway = instance.contiguous;
  return {
    items,
    bundles,
    starts,
    members,
    incidence: incidence({ members, begin: starts.subarray(0, -1), end: starts.subarray(1) }, items),
    highway,
    levels,
    value,
    demand,
    customer,
    lowerBounds,
    upperBounds,
    maxUpperBound: upperBounds.reduce((x, y) => Math.max(x, y)),
    integral,
    step,
    exactCounts,
    unit,
    subdivisions,
    countUnit,
  };
}

function distinctBundles(instance: Instance): { itemsOf: Int32Array[]; bundleIndex: Int32Array } {
  const singles = range(instance.items.length);
  const itemsOf = instance.items.map((_, item) => singles.subarray(item, item + 1));
  const known = new Map<string | number, number>();
  const bundleIndex = instance.begin.map((begin, e) => {
    const size = instance.end[e] - begin;
    if (size === 1) return instance.members[begin];
    const key = instance.contiguous ? begin * (singles.length + 1) + size : bundleOf(instance, e).join();
    if (!known.has(key)) known.set(key, itemsOf.push(bundleOf(instance, e)) - 1);
    return known.get(key) as number;
  });
  return { itemsOf, bundleIndex };
}

/**
 * Chooses how finely to subdivide the unit of the values. Once the buyers are fixed, the best prices are a
 * vertex of a linear program. Its matrix is totally unimodular on a highway or a bipartite graph, and its
 * vertices are half-integral on any graph. Otherwise the subdivision is as fine as exact sums allow.
 */
function priceResolution(
  instance: Instance,
): Pick<Formulation, 'unit' | 'subdivisions' | 'integral' | 'step'> {
  const unit = unitWithLimits(instance, instance.values);
  const total = (instance.items.length * instance.values[0]) / unit;
  const subdivisions = instance.contiguous || sidesOf(instance) ? 1 : 2;
  const integral =
    (instance.contiguous || bundleSizes(instance).largest <= 2) && total * subdivisions <= MAX_TOTAL;
  const tick = stepOf(instance);
  if (tick > 0 && !(integral && (unit / subdivisions) % tick === 0)) {
    const finer = commonUnit(Float64Array.of(unit), tick);
    return { unit: finer, subdivisions: 1, integral: true, step: tick / finer };
  }
  if (integral) return { unit, subdivisions, integral, step: 0 };
  return { unit, subdivisions: 2 ** Math.floor(Math.log2(MAX_TOTAL / total)), integral, step: 0 };
}

/** With a step: the highest price that the item may have and that is at most this one. */
export function onStep({ lowerBounds, step }: Formulation, item: number, price: number): number {
  return lowerBounds[item] + step * Math.floor((price - lowerBounds[item]) / step + STEP_TOLERANCE);
}

export function bundlePrice({ starts, members }: Formulation, prices: Float64Array, bundle: number): number {
  let total = 0;
  for (let k = starts[bundle]; k < starts[bundle + 1]; k++) total += prices[members[k]];
  return total;
}

/** Returns the lowest level of the bundle that buys at this price. */
export function levelAt({ levels, value }: Formulation, bundle: number, price: number): number {
  let level = levels[bundle];
  while (value[level] < price) level++;
  return level;
}

/** Returns the mean of value times count over the customers. It sets the scale for heuristics. */
export function typicalRevenue({ bundles, value, demand }: Formulation): number {
  const total = value.reduce((sum, w, k) => (w < Infinity ? sum + w * (demand[k] - demand[k + 1]) : sum), 0);
  return total / (value.length - bundles);
}

/** Estimates the number of cells in the simplex tableau for this instance, erring on the high side. */
export function tableauCells({ items, values, contiguous }: Instance): number {
  const n = items.length;
  return n * Math.min(values.length, contiguous ? (n * (n - 1)) / 2 : 2 ** n);
}
