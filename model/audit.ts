// The one place where profit is computed for the record. Solvers return prices; this says what they earn.

import { allowsNegativePrices, salesAt } from './customers/index.js';
import { checkRules, pricesOutside } from './domain.js';
import { type Instance, toMoney } from './instance.js';
import type { Pricing } from './pricing.js';
import { compare, type Rational, rational, subtract } from './rational.js';

export interface Audit {
  /** What the buyers pay, less what their bundles cost the seller. */
  readonly profit: Rational;
  /** How many people buy, with counts. */
  readonly buyers: Rational;
  /** 1 for each customer of the instance who buys, else 0. */
  readonly buys: Uint8Array;
}

/** What the prices earn over all customers, in exact arithmetic. Throws if they may not be charged. */
export function audit(instance: Instance, pricing: Pricing): Audit {
  const fault = faultOf(instance, pricing);
  if (fault) throw new RangeError(fault);
  return auditAnyPrices(instance, pricing);
}

/** The same for prices that no solver chose, such as today's, which may lie outside the price domain. */
export function auditAnyPrices(instance: Instance, pricing: Pricing): Audit {
  const { buys, revenue, cost, buyers } = salesAt(instance, pricing);
  const countScale = BigInt(instance.countScale);
  return {
    profit: subtract(rational(revenue, pricing.denominator * countScale), toMoney(instance, cost)),
    buyers: rational(buyers, countScale),
    buys,
  };
}

/** Why the prices are no valid pricing for the instance, or undefined if they are one. */
export function faultOf(instance: Instance, pricing: Pricing): string | undefined {
  const { model, items } = instance;
  const { numerators, denominator } = pricing;
  if (numerators.length !== items.length) {
    return `${numerators.length} prices were given for ${items.length} items`;
  }
  if (typeof denominator !== 'bigint' || denominator <= 0n) {
    return 'the denominator of the prices must be a positive bigint';
  }
  const isSigned = allowsNegativePrices(model);
  const bad = numerators.findIndex((price) => typeof price !== 'bigint' || (price < 0n && !isSigned));
  if (bad >= 0) return `the price of item "${items[bad]}" must be a bigint of 0 or more`;
  const [outside] = pricesOutside(instance, pricing);
  if (outside) return `the price of item "${items[outside.item]}" is ${outside.reason}`;
  const [broken] = instance.domain.rules ? checkRules(instance, pricing).broken : [];
  return broken && `the prices break the rule ${broken.text}`;
}

/** Returns the pricing with the highest audited profit, or the first of them in a tie. */
export function bestByAudit(
  instance: Instance,
  pricings: readonly Pricing[],
): { pricing: Pricing; profit: Rational } {
  return pricings
    .map((pricing) => ({ pricing, profit: audit(instance, pricing).profit }))
    .reduce((a, b) => (compare(b.profit, a.profit) > 0 ? b : a));
}
