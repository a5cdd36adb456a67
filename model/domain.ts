// The prices that may be charged: the test for them, and the way from any prices to the nearest of them.

import { allowsNegativePrices } from './customers/index.js';
import { InputError } from './errors.js';
import type { Instance } from './instance.js';
import { bundleTotals, perInstance } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import type { Pricing } from './pricing.js';
import { freePricing } from './pricing.js';
import type { PriceDomain, PriceLimits, Problem } from './problem.js';
import type { Rational } from './rational.js';
import { formatRational, lcm, ZERO } from './rational.js';
import { rescaledFor } from './rescale.js';

/** The prices that one item may have, in money. An end that is left out is no limit. */
export interface PriceRange {
  readonly min?: Rational;
  readonly max?: Rational;
}

/** The instance with other terms for its prices. */
export function withDomain(instance: Instance, changes: PriceDomain): Instance {
  return { ...instance, domain: { ...instance.domain, ...changes } };
}

/** The instance with a range for each item. The caller has checked that each range admits a price. */
export function withLimits(instance: Instance, ranges: readonly PriceRange[]): Instance {
  const ends = ranges.flatMap(({ min = ZERO, max = ZERO }) => [min, max]);
  const scaled = rescaledFor(withDomain(instance, { limits: undefined }), ends);
  if (!scaled) {
    throw new InputError(
      `with the same decimals, the largest value, all costs and all limits must add up to at most ${MAX_SIZES.digits} digits. Give the limits as decimals with fewer places, and leave a max empty where there is none`,
    );
  }
  const none = allowsNegativePrices(instance.model) ? -Infinity : 0;
  return withDomain(scaled.instance, {
    limits: {
      min: Float64Array.from(ranges, ({ min }, item) => (min ? scaled.amounts[2 * item] : none)),
      max: Float64Array.from(ranges, ({ max }, item) => (max ? scaled.amounts[2 * item + 1] : Infinity)),
    },
  });
}

/** The domain of these items alone, in this order. Limits that restrict none of them are dropped. */
export function restrictDomain({ limits, offsets, ...domain }: PriceDomain, items: Int32Array): PriceDomain {
  if (!limits || items.every((item) => limits.min[item] === 0 && limits.max[item] === Infinity))
    return domain;
  const own = (amounts: Float64Array): Float64Array => Float64Array.from(items, (item) => amounts[item]);
  return {
    ...domain,
    limits: { min: own(limits.min), max: own(limits.max) },
    offsets: offsets && own(offsets),
  };
}

/** The tick in the unit of the values, or 0 without one. The caller knows that it is a whole number there. */
export function stepOf({ domain: { tick }, valueScale }: Problem): number {
  return tick ? Number((tick.numerator * BigInt(valueScale)) / tick.denominator) : 0;
}

/** Rounds a whole amount down to a multiple of the step. A step of 0 and an infinite amount change nothing. */
export function downTo(step: number, amount: number): number {
  return step > 0 && Number.isFinite(amount) ? amount - (((amount % step) + step) % step) : amount;
}

export function upTo(step: number, amount: number): number {
  const below = downTo(step, amount);
  return below < amount ? below + step : amount;
}

/** The least and the greatest price of each item, by its limits, its cost and the model together. */
export const priceEnds = perInstance(({ items, model, costs, domain }: Problem): PriceLimits => {
  const all = (amount: number): Float64Array => new Float64Array(items.length).fill(amount);
  const floors = allowsNegativePrices(model) ? all(-Infinity) : costs && !domain.belowCost ? costs : all(0);
  const { limits } = domain;
  if (!limits) return { min: floors, max: all(Infinity) };
  return { min: floors.map((floor, item) => Math.max(floor, limits.min[item])), max: limits.max };
});

/** What each customer's bundle costs with every item at its lower limit. A customer with a lower value never buys. */
export function lowestTotals(problem: Problem): Float64Array {
  const { limits } = problem.domain;
  return limits ? bundleTotals(problem, limits.min) : new Float64Array(problem.values.length);
}

export interface PriceFault {
  readonly item: number;
  /** It completes the words "the price is". */
  readonly reason: string;
}

/** The prices that may not be charged. */
export function pricesOutside(problem: Problem, pricing: Pricing): PriceFault[] {
  const allowed = project(problem, pricing);
  if (allowed === pricing) return [];
  const { domain, valueScale } = problem;
  const { min, max } = priceEnds(problem);
  const factor = allowed.denominator / pricing.denominator;
  const reasonFor = (item: number): string => {
    const excess = (end: number): bigint =>
      pricing.numerators[item] * BigInt(valueScale) - BigInt(end) * pricing.denominator;
    if (max[item] < Infinity && excess(max[item]) > 0n) return 'above its upper limit';
    if (domain.tick && (min[item] === -Infinity || excess(min[item]) >= 0n))
      return `not a multiple of ${formatRational(domain.tick)}`;
    if (min[item] === 0) return 'negative';
    return min[item] === domain.limits?.min[item] ? 'below its lower limit' : 'below its cost';
  };
  return pricing.numerators.flatMap((price, item) =>
    price * factor === allowed.numerators[item] ? [] : { item, reason: reasonFor(item) },
  );
}

/** Lowers each price to the next one that may be charged, which loses no buyer, or raises it if there is none. */
export function project(problem: Problem, pricing: Pricing): Pricing {
  const { model, costs, domain, valueScale } = problem;
  const { limits, tick, offsets } = domain;
  if (
    !costs &&
    !limits &&
    !tick &&
    (allowsNegativePrices(model) || pricing.numerators.every((price) => price >= 0n))
  )
    return pricing;
  const denominator = lcm(lcm(pricing.denominator, BigInt(valueScale)), tick?.denominator ?? 1n);
  const [perPrice, perAmount] = [denominator / pricing.denominator, denominator / BigInt(valueScale)];
  const step = tick ? (tick.numerator * denominator) / tick.denominator : 1n;
  const { min, max } = priceEnds(problem);
  const numerators = pricing.numerators.map((numerator, item) => {
    const given = numerator * perPrice;
    const [least, greatest] = [min[item], max[item]].map((end) =>
      Number.isFinite(end) ? BigInt(end) * perAmount : undefined,
    );
    const raised = least !== undefined && given < least ? least : given;
    const clamped = greatest !== undefined && raised > greatest ? greatest : raised;
    const sold = offsets ? clamped + BigInt(offsets[item]) * perAmount : clamped;
    const below = clamped - (((sold % step) + step) % step);
    return least !== undefined && below < least ? below + step : below;
  });
  return { numerators, denominator };
}

/** Whether some item can have no price at all. */
export function isEmpty(problem: Problem): boolean {
  const { numerators, denominator } = project(problem, freePricing(problem));
  const { min, max } = priceEnds(problem);
  return numerators.some((numerator, item) => {
    const price = numerator * BigInt(problem.valueScale);
    return min[item] > max[item] || (max[item] < Infinity && price > BigInt(max[item]) * denominator);
  });
}
