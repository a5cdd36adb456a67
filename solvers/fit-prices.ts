import { project } from '../model/domain.js';
import type { Pricing } from '../model/pricing.js';
import type { Problem } from '../model/problem.js';

/** By default, prices are rounded to a billionth of the unit of the values. */
const DEFAULT_PARTS = 1e9;

/**
 * Float prices, in the unit of the values, as exact ones at which the given buyers still buy. They go to
 * the nearest `parts`-th of that unit, and a bundle that then costs too much is scaled down to fit, towards
 * the lower limits.
 */
export function fitPrices(
  instance: Problem,
  prices: ArrayLike<number>,
  buyers: Iterable<number>,
  parts = DEFAULT_PARTS,
): Pricing {
  const { members, begin, end, values } = instance;
  const denominator = BigInt(parts) * BigInt(instance.valueScale);
  const rounded = Array.from(prices, (price) => BigInt(Math.max(0, Math.round(price * parts))));
  const numerators = [...project(instance, { numerators: rounded, denominator }).numerators];
  const floors = numerators.map((_, item) => BigInt(instance.domain.limits?.min[item] ?? 0) * BigInt(parts));
  for (const e of buyers) {
    const value = BigInt(values[e]) * BigInt(parts);
    let [total, least] = [0n, 0n];
    for (let k = begin[e]; k < end[e]; k++) {
      total += numerators[members[k]];
      least += floors[members[k]];
    }
    for (let k = begin[e]; k < end[e] && total > value && least <= value; k++) {
      const floor = floors[members[k]];
      numerators[members[k]] = floor + ((numerators[members[k]] - floor) * (value - least)) / (total - least);
    }
  }
  return { numerators, denominator };
}
