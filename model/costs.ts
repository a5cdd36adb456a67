// Items that cost the seller something (the paper's first footnote, and section 5). Values and prices are
// sale prices throughout, and profit is price less cost.

import { buildInstance, selectCustomers } from './build.js';
import { InputError } from './errors.js';
import { bundleTotals, type Instance, range } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import type { Problem } from './problem.js';
import { type Rational, rational } from './rational.js';
import { rescaledFor } from './rescale.js';

const CENT = rational(1n, 100n);

/** What each customer's bundle costs the seller, in the unit of the values. */
export function bundleCosts(instance: Problem): Float64Array {
  return instance.costs ? bundleTotals(instance, instance.costs) : new Float64Array(instance.values.length);
}

/**
 * The instance with a cost for each item.
 *
 * @param keepOut allows prices below cost. A customer who would lose the seller money at any price they
 *   accept is then kept out by the next multiple of this above their value; `true` takes a cent, or the
 *   last decimal of the values and costs if that is finer
 */
export function withCosts(
  instance: Instance,
  costs: readonly Rational[],
  keepOut?: Rational | true,
): Instance {
  const amounts = [...costs, ...(keepOut ? [keepOut === true ? CENT : keepOut] : [])];
  const scaled = rescaledFor({ ...instance, costs: undefined }, amounts);
  if (!scaled) {
    throw new InputError(
      `with the same decimals, the largest value and all costs must add up to at most ${MAX_SIZES.digits} digits. Give --costs as decimals with fewer places, or use a larger unit`,
    );
  }
  return {
    ...scaled.instance,
    costs: scaled.amounts.slice(0, costs.length),
    domain: {
      ...scaled.instance.domain,
      ...(keepOut && { belowCost: { tick: keepOut === true ? 1 : scaled.amounts[costs.length] } }),
    },
  };
}

/** The market in which these values are what customers would pay above a whole cost for each item, and loss leaders are allowed. */
export function withMarginsOver(instance: Instance, cost: number): Instance {
  const { begin, end, valueScale } = instance;
  const values = instance.values.map((margin, e) => margin + cost * valueScale * (end[e] - begin[e]));
  const market = buildInstance({ ...selectCustomers(instance, range(values.length)), values });
  return withCosts(
    market,
    instance.items.map(() => rational(BigInt(cost))),
    true,
  );
}

/**
 * For each customer, a price from which on they do the seller no harm: they cover the cost, or stay away.
 * With a tick of 0, a customer is taken to stay away at exactly their value. No prices achieve that, but
 * they come arbitrarily close, so it gives the supremum of the profit.
 */
export function harmlessPrices(instance: Problem, tick: number): Float64Array {
  const { values } = instance;
  const above = (value: number): number => (tick > 0 ? value - (value % tick) + tick : value);
  return bundleCosts(instance).map((cost, e) => (cost <= values[e] ? cost : above(values[e])));
}

/** Someone would buy at a loss to the seller at any price they accept. */
export function hasLossMakers(instance: Problem): boolean {
  return bundleCosts(instance).some((cost, e) => cost > instance.values[e] && instance.counts[e] > 0);
}

/** The paper's own problem: the customers are single-minded, and no sale makes a loss. */
export function hasPlainMargins({ model, domain }: Problem): boolean {
  return model === 'single-minded' && !domain.belowCost;
}
