// Items that cost the seller something (the paper's first footnote, and section 5). Values and prices are
// sale prices throughout, and profit is price less cost.

import { alternativesOf } from './alternatives.js';
import { buildInstance, selectCustomers } from './build.js';
import { downTo, stepOf, upTo, withDomain } from './domain.js';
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
 * The instance with a cost for each item. Give it its model and its domain first. Where a sale can make a loss, or
 * customers choose among items, it may pay to raise a price just above a value. The unit of the values is then made as
 * fine as that step: the tick, or else a cent or the last decimal of the data.
 */
export function withCosts(instance: Instance, costs: readonly Rational[]): Instance {
  const step = instance.model === 'single-minded' ? (instance.domain.tick ?? CENT) : CENT;
  const amounts = hasPlainMargins(instance) ? costs : [...costs, step];
  const scaled = rescaledFor({ ...instance, costs: undefined }, amounts);
  const totals = scaled?.instance.hasQuantities
    ? bundleTotals(alternativesOf(instance).bundles, scaled.amounts)
    : [];
  if (!scaled || totals.some((total) => total > Number.MAX_SAFE_INTEGER)) {
    throw new InputError(
      `with the same decimals, the largest value and all costs must add up to at most ${MAX_SIZES.digits} digits. Give --costs as decimals with fewer places, or use a larger unit`,
    );
  }
  return { ...scaled.instance, costs: scaled.amounts.slice(0, costs.length) };
}

/** The market in which these values are what customers would pay above a whole cost for each item, and loss leaders are allowed. */
export function withMarginsOver(instance: Instance, cost: number): Instance {
  const { begin, end, valueScale } = instance;
  const values = instance.values.map((margin, e) => margin + cost * valueScale * (end[e] - begin[e]));
  const market = buildInstance({ ...selectCustomers(instance, range(values.length)), values });
  return withCosts(
    withDomain(market, { belowCost: true }),
    instance.items.map(() => rational(BigInt(cost))),
  );
}

/** The least amount by which a price can exceed another, in the unit of the values: the tick, or else that unit. */
export function gapOf(problem: Problem): number {
  return stepOf(problem) || 1;
}

/**
 * For each customer, a price from which on they do the seller no harm: they cover the cost, or stay away because it is
 * above their value by the gap. With a gap of 0, a customer is taken to stay away at exactly their value. No prices
 * achieve that, but they come arbitrarily close, so it gives the supremum of the profit.
 */
export function harmlessPrices(problem: Problem, gap: number): Float64Array {
  const { values } = problem;
  const step = stepOf(problem);
  return bundleCosts(problem).map((cost, e) => Math.min(upTo(step, cost), downTo(step, values[e]) + gap));
}

/** Someone would buy at a loss to the seller at any price they accept. */
export function hasLossMakers(instance: Problem): boolean {
  return bundleCosts(instance).some((cost, e) => cost > instance.values[e] && instance.counts[e] > 0);
}

/** The paper's own problem: the customers are single-minded, and no sale makes a loss. */
export function hasPlainMargins({ model, domain }: Problem): boolean {
  return model === 'single-minded' && !domain.belowCost;
}
