// Prices from floating-point arithmetic are often right but for a last digit, and a bundle that was meant to cost
// exactly its value then costs a trifle more. This finds such prices, and lowers them by at most one part in a billion.
// The lowest such prices show who can be regained. Only the items of those customers are then lowered, by rounding down
// to fewer digits where that is enough, so that 0.30000000000000004 becomes 0.3.

import { auditAnyPrices } from './audit.js';
import { project } from './domain.js';
import { bundleOf, type Instance } from './instance.js';
import { type Pricing, pricesOf, pricingOf } from './pricing.js';
import { compare, type Rational, rational } from './rational.js';

/** A price is lowered by at most one of so many parts. */
const PARTS = 10n ** 9n;
/** Rounding down to about so many significant digits stays within that. */
const DIGITS = [15, 13, 11];

export interface AuditedPrices {
  readonly pricing: Pricing;
  readonly profit: Rational;
}

/** Prices of the domain that earn more, or undefined if none are found. On a tick, no price can be lowered so little. */
export function repaired(instance: Instance, pricing: Pricing): AuditedPrices | undefined {
  if (instance.domain.tick) return undefined;
  const lowest = project(instance, {
    numerators: pricing.numerators.map(leastOf),
    denominator: pricing.denominator * PARTS,
  });
  const [before, after] = [pricing, lowest].map((own) => auditAnyPrices(instance, own));
  if (compare(after.profit, before.profit) <= 0) return undefined;

  // A customer who chooses among items compares all their prices, so those are lowered together.
  const isToBlame = instance.items.map(() => instance.itemValues !== undefined);
  for (const [e, buys] of after.buys.entries())
    if (buys && !before.buys[e]) for (const item of bundleOf(instance, e)) isToBlame[item] = true;
  const [given, least] = [pricing, lowest].map(pricesOf);
  const candidates = [...DIGITS.map((digits) => given.map((price) => roundedDown(price, digits))), least];
  return candidates
    .map((lower) => project(instance, pricingOf(lower.map((price, i) => (isToBlame[i] ? price : given[i])))))
    .map((own) => ({ pricing: own, profit: auditAnyPrices(instance, own).profit }))
    .reduce((a, b) => (compare(b.profit, a.profit) > 0 ? b : a), { pricing: lowest, profit: after.profit });
}

/** The least that a price may become, as a numerator over `PARTS` times its denominator. */
function leastOf(numerator: bigint): bigint {
  return numerator * (numerator < 0n ? PARTS + 1n : PARTS - 1n);
}

/** It keeps at least so many significant digits, and at most one more. */
function roundedDown({ numerator, denominator }: Rational, digits: number): Rational {
  const magnitude = String(numerator).replace('-', '').length - String(denominator).length;
  const scale = 10n ** BigInt(Math.max(0, digits - magnitude));
  const scaled = numerator * scale;
  return rational(scaled / denominator - (scaled % denominator < 0n ? 1n : 0n), scale);
}
