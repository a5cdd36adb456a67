import type { Demand } from './problem.js';
import { lcm, type Rational, rational } from './rational.js';

/** One exact price an item, in money: item `i` costs `numerators[i] / denominator`. */
export interface Pricing {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

/** From whole prices in the unit of the instance's values, or in one `parts`-th of that unit. */
export function scaledPricing(instance: Demand, prices: ArrayLike<number>, parts = 1): Pricing {
  const numerators: bigint[] = [];
  for (let i = 0; i < prices.length; i++) numerators.push(prices[i] === 0 ? 0n : BigInt(prices[i]));
  return { numerators, denominator: BigInt(instance.valueScale) * BigInt(parts) };
}

/** Brings prices over their least common denominator. */
export function pricingOf(prices: readonly Rational[]): Pricing {
  const denominator = prices.reduce(
    (common, { denominator: own }) => (own === common || own === 1n ? common : lcm(common, own)),
    1n,
  );
  return {
    numerators: prices.map((price) => price.numerator * (denominator / price.denominator)),
    denominator,
  };
}

export function pricesOf({ numerators, denominator }: Pricing): Rational[] {
  return numerators.map((numerator) => rational(numerator, denominator));
}

export function freePricing({ items }: Demand): Pricing {
  return { numerators: items.map(() => 0n), denominator: 1n };
}
