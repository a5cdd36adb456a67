import { InputError } from '../model/errors.js';
import type { Instance } from '../model/instance.js';
import { pricingOf } from '../model/pricing.js';
import { parseRational } from '../model/rational.js';
import { describePricing, type Evaluation } from './solve.js';

/**
 * What the prices earn, in exact arithmetic. Every item needs a price: a string such as `12.5` or `37/3`,
 * or a number, which stands for the decimal that it prints as.
 */
export function evaluate(instance: Instance, prices: Readonly<Record<string, number | string>>): Evaluation {
  const exact = instance.items.map((item) => {
    const price = Object.hasOwn(prices, item) ? parseRational(String(prices[item])) : undefined;
    if (price && price.numerator >= 0n) return price;
    throw new InputError(`item "${item}" needs a price of 0 or more, such as 12.5 or "37/3"`);
  });
  return describePricing(instance, pricingOf(exact));
}
