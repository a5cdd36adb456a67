// The one place where profit is computed for the record. Solvers return prices; this says what they earn.
import type { Customers } from './instance.js';
import type { Pricing } from './pricing.js';
import { type Rational, rational } from './rational.js';

export interface Audit {
  readonly profit: Rational;
  /** How many people buy, with counts. */
  readonly buyers: Rational;
  /** 1 for each customer of the instance who buys, else 0. */
  readonly buys: Uint8Array;
}

/** What the prices earn over all customers, in exact arithmetic. Throws if they are no valid pricing. */
export function audit(instance: Customers, pricing: Pricing): Audit {
  checkPricing(instance, pricing);
  const { values, counts } = instance;
  const [valueScale, countScale] = [BigInt(instance.valueScale), BigInt(instance.countScale)];
  const priceOf = bundlePricer(instance, pricing);
  const buys = new Uint8Array(values.length);
  let [revenue, buyers, affordable] = [0n, 0n, 0n];
  for (let e = 0; e < values.length; e++) {
    // A whole numerator is at most a fraction exactly when it is at most the fraction's floor.
    if (values[e] !== values[e - 1]) affordable = (BigInt(values[e]) * pricing.denominator) / valueScale;
    const price = priceOf(e);
    if (price > affordable) continue;
    const count = BigInt(counts[e]);
    buys[e] = 1;
    revenue += price * count;
    buyers += count;
  }
  return {
    profit: rational(revenue, pricing.denominator * countScale),
    buyers: rational(buyers, countScale),
    buys,
  };
}

/** Gives each customer's bundle price, as a numerator over the pricing's denominator. */
export function bundlePricer(instance: Customers, { numerators }: Pricing): (customer: number) => bigint {
  const { members, begin, end } = instance;
  if (instance.contiguous) {
    const prefix = [0n];
    for (const price of numerators) prefix.push(prefix[prefix.length - 1] + price);
    return (e) => prefix[end[e]] - prefix[begin[e]];
  }
  return (e) => {
    let total = numerators[members[begin[e]]];
    for (let k = begin[e] + 1; k < end[e]; k++) total += numerators[members[k]];
    return total;
  };
}

function checkPricing({ items }: Customers, { numerators, denominator }: Pricing): void {
  if (numerators.length !== items.length) {
    throw new RangeError(`${numerators.length} prices were given for ${items.length} items`);
  }
  if (typeof denominator !== 'bigint' || denominator <= 0n) {
    throw new RangeError('the denominator of the prices must be a positive bigint');
  }
  const bad = numerators.findIndex((price) => typeof price !== 'bigint' || price < 0n);
  if (bad >= 0) throw new RangeError(`the price of item "${items[bad]}" must be a bigint of 0 or more`);
}
