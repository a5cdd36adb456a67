import { bundleCosts } from '../../model/costs.js';
import { lowestTotals } from '../../model/domain.js';
import { bundleTotals, type Instance, toMoney } from '../../model/instance.js';
import type { PriceLimits } from '../../model/problem.js';
import type { Rational } from '../../model/rational.js';
import { roundedUp } from './rounding.js';

/** Nobody pays more than their value, so the sum of all values bounds the optimum. */
export function valueBound(instance: Instance): Rational {
  const total = instance.values.reduce((sum, value, e) => sum + value * instance.counts[e], 0);
  return toMoney(instance, roundedUp(total, instance.values.length));
}

/**
 * The same bound under limits, less the costs. A customer who cannot afford the lower limits pays nothing, and
 * nobody pays more than the upper limits.
 */
export function limitedValueBound(instance: Instance, { max }: PriceLimits): Rational {
  const { values, counts } = instance;
  const [lowest, costs] = [lowestTotals(instance), bundleCosts(instance)];
  const highest = bundleTotals(
    instance,
    max.map((limit) => Math.min(limit, values[0])),
  );
  const total = values.reduce(
    (sum, value, e) =>
      value < lowest[e] ? sum : sum + Math.max(0, Math.min(value, highest[e]) - costs[e]) * counts[e],
    0,
  );
  return toMoney(instance, roundedUp(total, values.length));
}
