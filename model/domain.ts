// The prices that may be charged: the test for them, and the way from any prices to the nearest of them.

import { allowsNegativePrices } from './customers/index.js';
import { InputError } from './errors.js';
import { ceilingOn, floorOn, gridOver } from './grid.js';
import type { Instance } from './instance.js';
import { bundleTotals, perInstance } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import type { Pricing } from './pricing.js';
import type { Endings, PriceDomain, PriceLimits, PriceRule, Problem } from './problem.js';
import type { Rational } from './rational.js';
import { formatRational, lcm, ZERO } from './rational.js';
import { rescaledFor } from './rescale.js';
import { isConsistent, lowered, type RuleSystem, raised } from './rules.js';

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

/** The prices that may not be charged, whatever the others are. */
export function pricesOutside(problem: Problem, pricing: Pricing): PriceFault[] {
  const allowed = projectEach(problem, pricing);
  if (allowed === pricing) return [];
  const { domain, valueScale } = problem;
  const { min, max } = priceEnds(problem);
  const factor = allowed.denominator / pricing.denominator;
  const reasonFor = (item: number): string => {
    const excess = (end: number): bigint =>
      pricing.numerators[item] * BigInt(valueScale) - BigInt(end) * pricing.denominator;
    if (max[item] < Infinity && excess(max[item]) > 0n) return 'above its upper limit';
    if (domain.tick && (min[item] === -Infinity || excess(min[item]) >= 0n))
      return domain.endings
        ? `not one that ${endingsText(domain.endings)}`
        : `not a multiple of ${formatRational(domain.tick)}`;
    if (min[item] === 0) return 'negative';
    return min[item] === domain.limits?.min[item] ? 'below its lower limit' : 'below its cost';
  };
  return pricing.numerators.flatMap((price, item) =>
    price * factor === allowed.numerators[item] ? [] : { item, reason: reasonFor(item) },
  );
}

/** It completes the words "a price that". */
export function endingsText({ period, prices }: Endings): string {
  const listed = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(prices.map(formatRational));
  return period === 1n ? `ends in ${listed}` : `is ${listed} above a multiple of ${period}`;
}

/**
 * Lowers each price to the next one that may be charged, which loses no buyer, or raises it if there is none. The
 * domain must not be empty.
 */
export function project(problem: Problem, pricing: Pricing): Pricing {
  const each = projectEach(problem, pricing);
  if (!problem.domain.rules) return each;
  const { numerators, denominator } = each;
  const system = ruleSystemOf(problem, denominator);
  const least = raised(system, gridEnds(problem, denominator).floors) ?? [];
  const high = numerators.map((price, item) =>
    (least[item] ?? price) > price ? (least[item] as bigint) : price,
  );
  return { numerators: lowered(system, high), denominator };
}

/** The same without the rules. */
function projectEach(problem: Problem, pricing: Pricing): Pricing {
  const { model, costs, domain, valueScale } = problem;
  const { limits, tick, offsets, rules } = domain;
  if (
    !costs &&
    !limits &&
    !tick &&
    !rules &&
    (allowsNegativePrices(model) || pricing.numerators.every((price) => price >= 0n))
  )
    return pricing;
  const denominator = lcm(pricing.denominator, denominatorOf(problem));
  const [perPrice, perAmount] = [denominator / pricing.denominator, denominator / BigInt(valueScale)];
  const grid = gridOver(domain, denominator);
  const { min, max } = priceEnds(problem);
  const numerators = pricing.numerators.map((numerator, item) => {
    const given = numerator * perPrice;
    const [least, greatest] = [min[item], max[item]].map((end) =>
      Number.isFinite(end) ? BigInt(end) * perAmount : undefined,
    );
    const high = least !== undefined && given < least ? least : given;
    const clamped = greatest !== undefined && high > greatest ? greatest : high;
    if (!tick) return clamped;
    const offset = offsets ? BigInt(offsets[item]) * perAmount : 0n;
    const below = floorOn(grid, clamped + offset) - offset;
    return least !== undefined && below < least ? ceilingOn(grid, clamped + offset) - offset : below;
  });
  return { numerators, denominator };
}

/** All amounts of the problem are whole numbers over this. */
export function denominatorOf({ valueScale, domain }: Problem): bigint {
  return lcm(BigInt(valueScale), domain.tick?.denominator ?? 1n);
}

/** @param denominator a multiple of the problem's */
export function ruleSystemOf({ domain, valueScale }: Problem, denominator: bigint): RuleSystem {
  return {
    rules: domain.rules ?? [],
    grid: gridOver(domain, denominator),
    unit: denominator / BigInt(valueScale),
  };
}

/** Each item's least and greatest price on the grid, where it has one, before the rules. */
export function gridEnds(
  problem: Problem,
  denominator: bigint,
): Record<'floors' | 'ceilings', (bigint | undefined)[]> {
  const { grid, unit } = ruleSystemOf(problem, denominator);
  const { min, max } = priceEnds(problem);
  const onGrid = (ends: Float64Array, round: typeof floorOn): (bigint | undefined)[] =>
    Array.from(ends, (end) => (Number.isFinite(end) ? round(grid, BigInt(end) * unit) : undefined));
  return { floors: onGrid(min, ceilingOn), ceilings: onGrid(max, floorOn) };
}

/** The first item that can have no price, whatever the others cost, or -1. */
export function itemWithoutPrice(problem: Problem): number {
  const { floors, ceilings } = gridEnds(problem, denominatorOf(problem));
  return floors.findIndex((floor, item) => floor !== undefined && floor > (ceilings[item] ?? floor));
}

export function isEmpty(problem: Problem): boolean {
  const denominator = denominatorOf(problem);
  const { floors, ceilings } = gridEnds(problem, denominator);
  return (
    itemWithoutPrice(problem) >= 0 || !isConsistent(ruleSystemOf(problem, denominator), floors, ceilings)
  );
}

/** The rules that the prices break, and those that they keep with no room to raise the lesser price. Each line stands once. */
export function checkRules(problem: Problem, pricing: Pricing): Record<'broken' | 'binding', PriceRule[]> {
  const denominator = lcm(pricing.denominator, denominatorOf(problem));
  const { rules, grid, unit } = ruleSystemOf(problem, denominator);
  const priceOf = (item: number): bigint => (pricing.numerators[item] * denominator) / pricing.denominator;
  const [broken, binding] = [new Map<number, PriceRule>(), new Map<number, PriceRule>()];
  for (const rule of rules) {
    const [price, most] = [priceOf(rule.lesser), priceOf(rule.greater) - BigInt(rule.step) * unit];
    if (price > most) broken.set(rule.line, rule);
    else if (price === (problem.domain.tick ? floorOn(grid, most) : most)) binding.set(rule.line, rule);
  }
  return {
    broken: [...broken.values()],
    binding: [...binding.values()].filter(({ line }) => !broken.has(line)),
  };
}
