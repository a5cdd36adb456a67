// A least and a greatest sale price for each item.
import { InputError } from './errors.js';
import { bundleTotals, type Customers, type Instance } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import type { Pricing } from './pricing.js';
import { lcm, type Rational, ZERO } from './rational.js';
import { rescaledFor } from './rescale.js';

/** The prices that one item may have, in money. An end that is left out is no limit. */
export interface PriceRange {
  readonly min?: Rational;
  readonly max?: Rational;
}

/** The instance with a range for each item. The caller has checked that each range admits a price. */
export function withLimits(instance: Instance, ranges: readonly PriceRange[]): Instance {
  const ends = ranges.flatMap(({ min = ZERO, max = ZERO }) => [min, max]);
  const scaled = rescaledFor({ ...instance, limits: undefined }, ends);
  if (!scaled) {
    throw new InputError(
      `with the same decimals, the largest value, all costs and all limits must add up to at most ${MAX_SIZES.digits} digits. Give the limits as decimals with fewer places, and leave a max empty where there is none`,
    );
  }
  return {
    ...scaled.instance,
    limits: {
      min: Float64Array.from(ranges, (_, item) => scaled.amounts[2 * item]),
      max: Float64Array.from(ranges, ({ max }, item) => (max ? scaled.amounts[2 * item + 1] : Infinity)),
    },
  };
}

/** Moves each price that lies outside its limits to the nearer one. */
export function clampToLimits({ limits, valueScale }: Customers, pricing: Pricing): Pricing {
  if (!limits) return pricing;
  const denominator = lcm(pricing.denominator, BigInt(valueScale));
  const [perPrice, perLimit] = [denominator / pricing.denominator, denominator / BigInt(valueScale)];
  const numerators = pricing.numerators.map((numerator, item) => {
    const price = numerator * perPrice;
    const least = BigInt(limits.min[item]) * perLimit;
    const greatest = limits.max[item] < Infinity ? BigInt(limits.max[item]) * perLimit : price;
    return price < least ? least : price > greatest ? greatest : price;
  });
  return { numerators, denominator };
}

/** What each customer's bundle costs with every item at its lower limit. A customer with a lower value never buys. */
export function lowestTotals(instance: Customers): Float64Array {
  const { limits, values } = instance;
  return limits ? bundleTotals(instance, limits.min) : new Float64Array(values.length);
}
