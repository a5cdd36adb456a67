// Chooses sensible prices among those with the same buyers and the same profit, which form a polyhedron. One linear
// program finds its implicit equalities, which give the undetermined items. A second finds the point that is nearest to
// reference prices, by a convex piecewise linear distance that is steepest near a price of 0. With lengths, links that
// are only ever bought together then share their sum by length, and a third program finds the point nearest to those
// shares. The point is rounded, and its tight constraints are solved again in exact arithmetic.

import { audit, faultOf } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { bundleOf, type Instance } from '../../model/instance.js';
import { type Pricing, pricesOf, pricingOf } from '../../model/pricing.js';
import { compare, divide, multiply, rational, toNumber } from '../../model/rational.js';
import { hasTimeFor, secondsFor } from '../clock.js';
import { loadHighs } from '../milp/highs-engine.js';
import type { Budget } from '../solver.js';
import { nearestPoint } from './nearest-point.js';
import { lowerOf, polyhedronOf } from './polyhedron.js';
import { referencePrices, sharedByLength } from './reference-prices.js';
import { roundPoint } from './rounding.js';
import { rangesOf, undeterminedItems } from './undetermined.js';

/** Without a tick, prices move in hundredths, or in the last decimal of the values if that is finer. */
const CENTS = 100;

/** The ends of a range come from floating-point programs, and are given with this many digits. */
const RANGE_DIGITS = 8;

/** Trying other prices takes about this many passes over the instance. */
const AUDIT_PASSES = 30;

export const OUT_OF_TIME = 'the choice did not end in time. Raise --time-limit';

export interface SensiblePrices {
  readonly pricing: Pricing;
  /** The items whose price could be different with the same buyers and profit. Missing if that is not known. */
  readonly undetermined?: readonly number[];
  /** For some or all of those: the least and the greatest such price, or null if there is no greatest. */
  readonly ranges?: readonly (readonly [item: number, least: number, greatest: number | null])[];
  /** Why the given prices were kept, although they might not be the most sensible. */
  readonly keptBecause?: string;
}

export async function sensiblePrices(
  instance: Instance,
  pricing: Pricing,
  current: Pricing | undefined,
  budget: Budget,
  findsRanges = false,
): Promise<SensiblePrices> {
  const { valueScale } = instance;
  const { tick, endings } = instance.domain;
  if (endings) return { pricing: current ? backToToday(instance, pricing, current, budget) : pricing };
  const step = tick ?? rational(1n, BigInt(Math.max(valueScale, CENTS)));
  const polyhedron = polyhedronOf(instance, pricing, step);
  if (!polyhedron) return { pricing, keptBecause: 'the instance is too large' };
  const unlessLate = (reason: string): string => (budget.remaining() > 0 ? reason : OUT_OF_TIME);
  try {
    await loadHighs();
    const varies = undeterminedItems(polyhedron, budget);
    if (!varies) return { pricing, keptBecause: unlessLate('the linear program was too hard') };
    const undetermined = [...varies.keys()].filter((item) => varies[item]);
    if (undetermined.length === 0) return { pricing, undetermined };
    const today = current && pricesOf(current).map((price) => toNumber(divide(price, step)));
    const references = today?.map((price, item) => Math.round(price) - lowerOf(polyhedron.bounds[item]));
    const lengths = today ? undefined : instance.network?.lengths;
    let nearest = nearestPoint(
      polyhedron,
      varies,
      references ?? referencePrices(polyhedron, lengths),
      budget,
    );
    if (nearest && lengths)
      nearest =
        nearestPoint(polyhedron, varies, sharedByLength(polyhedron, varies, nearest, lengths), budget) ??
        nearest;
    const point = nearest && roundPoint(polyhedron, varies, nearest, tick !== undefined, budget);
    const chosen = point && pricingOf(point.map((price) => multiply(price, step)));
    const failure = unlessLate('the others that were found earn a little less once they are rounded');
    const inMoney = (steps: number): number => Number((steps * toNumber(step)).toPrecision(RANGE_DIGITS));
    const ranges = findsRanges
      ? rangesOf(polyhedron, varies, budget).map(
          ([item, least, greatest]) =>
            [item, inMoney(Math.max(0, least)), greatest < Infinity ? inMoney(greatest) : null] as const,
        )
      : undefined;
    return chosen && sellsAlike(instance, pricing, chosen)
      ? { pricing: chosen, undetermined, ranges }
      : { pricing, undetermined, ranges, keptBecause: failure };
  } catch (error) {
    // The engine may not fit into memory, which must not cost the user the solver's answer.
    return { pricing, keptBecause: `HiGHS failed (${error instanceof Error ? error.message : error})` };
  }
}

/** Prices with endings form no polyhedron. Each of them goes back to today's where that alone changes no sale. */
function backToToday(instance: Instance, pricing: Pricing, current: Pricing, budget: Budget): Pricing {
  const today = pricesOf(project(instance, current));
  const { buys } = audit(instance, pricing);
  const sold = new Set<number>();
  for (const [e, count] of instance.counts.entries())
    if (buys[e] && count > 0) for (const item of bundleOf(instance, e)) sold.add(item);
  let best = pricing;
  for (let item = 0; item < today.length && hasTimeFor(secondsFor(instance, AUDIT_PASSES), budget); item++) {
    const other = sold.has(item) ? undefined : pricingOf(pricesOf(best).with(item, today[item]));
    if (other && !faultOf(instance, other) && sellsAlike(instance, best, other)) best = other;
  }
  return best;
}

function sellsAlike(instance: Instance, first: Pricing, second: Pricing): boolean {
  const [a, b] = [audit(instance, first), audit(instance, second)];
  return (
    compare(a.profit, b.profit) === 0 &&
    a.buys.every((buys, e) => buys === b.buys[e] || instance.counts[e] === 0)
  );
}
