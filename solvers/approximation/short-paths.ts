// The dynamic program of Guruswami et al. (2005) finds the optimum for whole values and trips of at most k segments.
// Whole prices are then enough. It goes along the highway with the last k - 1 prices as its state. Together with the
// next price, they settle every trip that ends on that segment.
// Cost: n (h + 1)^k, with h in the common unit of the values.
import { bundleSizes, type Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group, groupBy } from '../../model/sort.js';
import { byItem, type Highway, highwayOf } from '../../model/structure/highway.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { commonUnit } from '../units.js';
import { skipUnlessHighway } from './one-way.js';

/** The solver is skipped if it would take more steps than this, which is about a second. */
const MAX_STEPS = 1e8;
/** It is also skipped if it would store more states than this, which take about 200 MB. */
const MAX_STATES = 2e7;
/** An experiment runs it by default if it takes at most this many steps. */
const MAX_DEFAULT_STEPS = 2e6;

export const shortPaths: Solver = {
  id: 'short-paths',
  summary: 'the optimum for short trips and small whole values, by a dynamic program (section 6)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  runsByDefault: (instance) => stepsOf(instance) <= MAX_DEFAULT_STEPS,
  skip(instance) {
    const { levels, longest } = shapeOf(instance);
    const people = instance.counts.reduce((sum, count) => sum + count, 0);
    if (
      stepsOf(instance) > MAX_STEPS ||
      stepsOf(instance) / levels > MAX_STATES ||
      levels * longest > MAX_STATES
    )
      return (
        skipUnlessHighway(instance) ??
        `${levels} prices on trips of ${longest} segments make too large a table`
      );
    return people * levels > Number.MAX_SAFE_INTEGER
      ? 'its sums would not be exact'
      : skipUnlessHighway(instance);
  },
  guarantee: () => always(1),
  solve(instance) {
    const highway = required(highwayOf(instance));
    const { unit } = shapeOf(instance);
    const prices = bestPrices(instance, highway).map((price) => price * unit);
    return { pricing: scaledPricing(instance, byItem(highway, prices)), optimal: true };
  },
};

function shapeOf(instance: Instance): { unit: number; levels: number; longest: number } {
  const unit = commonUnit(instance.values);
  return { unit, levels: instance.values[0] / unit + 1, longest: bundleSizes(instance).largest };
}

function stepsOf(instance: Instance): number {
  const { levels, longest } = shapeOf(instance);
  return instance.items.length * levels ** longest;
}

/** A state's digits, from the lowest, are the prices of the last segment, the one before, and so on. */
function bestPrices(instance: Instance, highway: Highway): Float64Array {
  const { levels, longest } = shapeOf(instance);
  const states = levels ** (longest - 1);
  const ending = groupBy(
    highway.end.map((end) => end - 1),
    instance.items.length,
  );
  // For each segment and state, the window of k prices that led to it.
  const windows: Int32Array[] = [];
  let best = new Float64Array(states);
  for (let segment = 0; segment < instance.items.length; segment++) {
    const earnings = earningsByLength(instance, highway, group(ending, segment));
    const [next, chosen] = [new Float64Array(states).fill(-1), new Int32Array(states)];
    for (let window = 0; window < states * levels; window++) {
      let earned = best[Math.floor(window / levels)];
      for (
        let length = 0, rest = window, total = 0;
        length < longest;
        length++, rest = Math.floor(rest / levels)
      ) {
        total += rest % levels;
        if (total >= levels) break;
        earned += earnings[length * levels + total];
      }
      if (earned <= next[window % states]) continue;
      next[window % states] = earned;
      chosen[window % states] = window;
    }
    windows.push(chosen);
    best = next;
  }
  const prices = new Float64Array(windows.length);
  let state = best.indexOf(best.reduce((a, b) => Math.max(a, b)));
  for (let segment = windows.length - 1; segment >= 0; segment--) {
    prices[segment] = windows[segment][state] % levels;
    state = Math.floor(windows[segment][state] / levels);
  }
  return prices;
}

/** For each length, from 1, and each total price: what the customers with a trip of that length pay. */
function earningsByLength(instance: Instance, highway: Highway, customers: Int32Array): Float64Array {
  const { unit, levels, longest } = shapeOf(instance);
  const table = new Float64Array(longest * levels);
  for (const e of customers)
    table[(highway.end[e] - highway.begin[e] - 1) * levels + instance.values[e] / unit] += instance.counts[e];
  for (let cell = table.length - 1, demand = 0; cell >= 0; cell--) {
    demand = (cell % levels === levels - 1 ? 0 : demand) + table[cell];
    table[cell] = demand * (cell % levels);
  }
  return table;
}
