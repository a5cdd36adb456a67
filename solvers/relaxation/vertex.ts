// Recovers the exact vertex that floating-point prices approximate, for a linear program that is too large to
// solve in exact arithmetic. Each buyer who pays their full value gives an equation in the items that are at
// neither limit, and sparse Gaussian elimination solves these equations in integers. The result is only a
// candidate: the audit determines what it earns.
import { bundleOf, bundleTotals, type Instance } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import { rational } from '../../model/rational.js';
import type { Budget } from '../solver.js';
import { CONSTANT, type Equation, substitute, triangulate } from './elimination.js';

/** A price counts as 0, or as its limit, if it differs by less than this fraction of the largest value. */
const ZERO_TOLERANCE = 1e-10;
/** A bundle's price sums several floats, so it is compared with a value at this multiple of the tolerance. */
const BINDING_FACTOR = 10;
/** The elimination is abandoned once fill-in has made it process this many terms. */
const MAX_TERMS = 2e6;

/** Takes prices in the unit of the values. Returns undefined at a limit, or if a price comes out negative. */
export function exactVertex(instance: Instance, prices: Float64Array, budget: Budget): Pricing | undefined {
  const { values } = instance;
  const { limits } = instance.domain;
  const tolerance = ZERO_TOLERANCE * values[0];
  const totals = bundleTotals(instance, prices);
  const limitAt = Array.from(prices, (price, item) => {
    const [min, max] = [limits?.min[item] ?? 0, limits?.max[item] ?? Infinity];
    return price <= min + tolerance ? BigInt(min) : price >= max - tolerance ? BigInt(max) : undefined;
  });
  const equations: Equation[] = [];
  for (let e = 0; e < values.length; e++) {
    if (Math.abs(totals[e] - values[e]) > BINDING_FACTOR * tolerance) continue;
    const bundle = [...bundleOf(instance, e)];
    const unknown = bundle.filter((item) => limitAt[item] === undefined);
    const constant = bundle.reduce((sum, item) => sum + (limitAt[item] ?? 0n), -BigInt(values[e]));
    equations.push(new Map([...unknown.map((item) => [item, 1n] as const), [CONSTANT, constant]]));
  }

  const pivots = triangulate(equations, (terms) => terms > MAX_TERMS || budget.remaining() <= 0);
  if (!pivots) return undefined;

  const exact = Array.from(prices, (price, item) =>
    rational(limitAt[item] ?? BigInt(Math.floor(price + tolerance))),
  );
  for (const pivot of pivots.reverse()) {
    const [item] = pivot;
    exact[item] = substitute(pivot, exact);
    if (exact[item].numerator < 0n || budget.remaining() <= 0) return undefined;
  }
  const { numerators, denominator } = pricingOf(exact);
  return { numerators, denominator: denominator * BigInt(instance.valueScale) };
}
