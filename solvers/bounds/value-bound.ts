// Nobody pays more than their value or than the upper limits allow, and a customer who cannot afford the lower limits
// pays nothing. The sum of these payments, less the costs, bounds the optimum in every model.

import { audit, faultOf } from '../../model/audit.js';
import { bundleCosts } from '../../model/costs.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import { priceEnds } from '../../model/domain.js';
import { ExactSum } from '../../model/exact-sum.js';
import type { Instance } from '../../model/instance.js';
import { bundleTotals, toMoney } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Rational } from '../../model/rational.js';
import { compare } from '../../model/rational.js';
import { itemMarginsOf } from '../reductions/margins.js';
import { relaxedToWholeTicks } from '../reductions/ticks.js';
import type { Bound } from './bound.js';

export const sumOfValues: Bound = { id: 'values', quick: true, appliesTo: () => true, compute: valueBound };

export function valueBound(given: Instance): Rational {
  const instance = given.itemValues ? itemMarginsOf(given) : given;
  const { values, counts } = instance;
  const { min, max } = priceEnds(instance);
  const totals = (amounts: Float64Array): Float64Array | undefined =>
    instance.domain.limits && bundleTotals(instance, amounts);
  // Finite limits are quicker to add up. Without negative prices, no item that is sold costs more than a value.
  const cap = allowsNegativePrices(instance.model) ? Infinity : values[0];
  const [lowest, highest] = [totals(min), totals(max.map((limit) => Math.min(limit, cap)))];
  const costs = instance.costs && bundleCosts(instance);
  const total = new ExactSum();
  for (let e = 0; e < values.length; e++) {
    if (lowest && values[e] < lowest[e]) continue;
    const payment = highest ? Math.min(values[e], highest[e]) : values[e];
    total.add(Math.max(0, payment - (costs?.[e] ?? 0)), counts[e]);
  }
  return toMoney(instance, total.total());
}

/** What the prices earn, if they are allowed and meet this bound, which proves them optimal. */
export function provedByValues(instance: Instance, pricing: Pricing): Rational | undefined {
  if (faultOf(instance, pricing)) return undefined;
  const { profit } = audit(instance, pricing);
  return compare(profit, valueBound(relaxedToWholeTicks(instance))) === 0 ? profit : undefined;
}
