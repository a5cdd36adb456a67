// The polyhedron of all prices that have the same buyers and the same profit as given prices. Prices are measured
// in steps, where a step is the smallest amount by which a price should change.

import { audit } from '../../model/audit.js';
import { totalsOf } from '../../model/customers/bundles.js';
import { priceEnds } from '../../model/domain.js';
import { bundleOf, bundleSizes, type Instance } from '../../model/instance.js';
import { type Pricing, pricesOf } from '../../model/pricing.js';
import { compare, divide, max, min, type Rational, rational, toNumber, ZERO } from '../../model/rational.js';
import type { Column, LpRow } from './linear-program.js';

/** No polyhedron is built for an instance that exceeds one of these. */
const MAX_ITEMS = 10_000;
const MAX_CUSTOMERS = 200_000;
const MAX_ENTRIES = 2_000_000;
/** Nor if its distinct bundles list more than this many items in all. */
const MAX_DISTINCT_ENTRIES = 200_000;

/** Bounds on a weighted sum of prices. A missing bound is infinite. */
export interface Constraint {
  /** An item stands here once for each unit. */
  readonly items: readonly number[];
  /** Without weights, the sum is the price of a bundle. */
  readonly weights?: readonly bigint[];
  /** The sum at the given prices. */
  readonly activity: Rational;
  readonly lower?: Rational;
  readonly upper?: Rational;
}

export interface Bundle extends Constraint {
  /** How many people buy it, in the unit of the instance's counts. */
  readonly sales: number;
  /** The greatest value that anybody has for it. */
  readonly topValue: number;
}

export interface Polyhedron {
  /** The bounds on each item's price. Both are whole numbers, and the lower one is always there. */
  readonly bounds: readonly Constraint[];
  readonly bundles: readonly Bundle[];
  readonly rules: readonly Constraint[];
  /** Holds the buyers' total payment fixed. */
  readonly revenue: Constraint;
}

/** Returns undefined if the instance is too large. */
export function polyhedronOf(instance: Instance, pricing: Pricing, step: Rational): Polyhedron | undefined {
  const { items, values, counts, valueScale } = instance;
  const ends = priceEnds(instance);
  if (
    items.length > MAX_ITEMS ||
    values.length > MAX_CUSTOMERS ||
    bundleSizes(instance).entries > MAX_ENTRIES
  )
    return undefined;
  const valuesPerStep = step.numerator * BigInt(valueScale);
  const stepsWithin = (amount: number): bigint => (BigInt(amount) * step.denominator) / valuesPerStep;
  const stepsCovering = (amount: number): bigint =>
    (BigInt(amount) * step.denominator + valuesPerStep - 1n) / valuesPerStep;
  const inSteps = (numerator: bigint): Rational => divide(rational(numerator, pricing.denominator), step);

  const { buys } = audit(instance, pricing);
  const totals = totalsOf(instance, pricing);
  const bundles = new Map<string, Bundle>();
  const demand = items.map(() => 0n);
  let entries = 0;
  for (let e = 0; e < values.length; e++) {
    if (counts[e] === 0) continue;
    const key = bundleOf(instance, e).join();
    let bundle = bundles.get(key);
    if (!bundle) {
      const members = [...bundleOf(instance, e)];
      entries += members.length;
      if (entries > MAX_DISTINCT_ENTRIES) return undefined;
      bundle = {
        items: members,
        activity: inSteps(BigInt(totals[e])),
        sales: 0,
        topValue: Number(stepsWithin(values[e])),
      };
    }
    // Values fall, so the last buyer of a bundle and the first customer who declines it give the tightest bounds.
    const { activity, sales, lower } = bundle;
    const affordable = stepsWithin(values[e]);
    bundles.set(
      key,
      buys[e]
        ? { ...bundle, sales: sales + counts[e], upper: max(rational(affordable), activity) }
        : { ...bundle, lower: lower ?? min(rational(affordable + 1n), activity) },
    );
  }
  for (const bundle of bundles.values())
    for (const item of bundle.items) demand[item] += BigInt(bundle.sales);

  const sold = [...demand.keys()].filter((item) => demand[item] > 0n);
  const revenue = inSteps(sold.reduce((sum, item) => sum + demand[item] * pricing.numerators[item], 0n));
  return {
    bounds: pricesOf(pricing).map((price, item) => {
      const [least, greatest] = [ends.min[item], ends.max[item]];
      return {
        items: [item],
        activity: divide(price, step),
        lower: rational(stepsCovering(least)),
        upper: greatest < Infinity ? rational(stepsWithin(greatest)) : undefined,
      };
    }),
    bundles: [...bundles.values()],
    rules: (instance.domain.rules ?? []).map(({ lesser, greater, step: least }) => {
      const exact = divide(rational(BigInt(least), BigInt(valueScale)), step);
      const whole = least > 0 ? stepsCovering(least) : -stepsWithin(-least);
      return {
        items: [lesser, greater],
        weights: [-1n, 1n],
        activity: inSteps(pricing.numerators[greater] - pricing.numerators[lesser]),
        lower: instance.domain.tick ? rational(whole) : exact,
      };
    }),
    revenue: {
      items: sold,
      weights: sold.map((item) => demand[item]),
      activity: revenue,
      lower: revenue,
      upper: revenue,
    },
  };
}

/** Whether the given prices meet this bound of the constraint with equality. */
export function isTight({ activity }: Constraint, bound: Rational | undefined): boolean {
  return bound !== undefined && compare(activity, bound) === 0;
}

export function lowerOf({ lower = ZERO }: Constraint): number {
  return toNumber(lower);
}

export function upperOf({ upper }: Constraint): number {
  return upper ? toNumber(upper) : Infinity;
}

/** The constraint in floating point, for a program whose first columns are the prices. */
export function rowOf(constraint: Constraint): LpRow {
  const { items, weights } = constraint;
  const terms = new Map<number, number>();
  for (const [k, item] of items.entries())
    terms.set(item, (terms.get(item) ?? 0) + Number(weights?.[k] ?? 1));
  return {
    columns: [...terms.keys()],
    coefficients: [...terms.values()],
    lower: lowerOf(constraint),
    upper: upperOf(constraint),
  };
}

/** A column for each price, with no objective. Only the chosen items may move. */
export function columnsOf({ bounds }: Polyhedron, chosen: readonly boolean[]): Column[] {
  return bounds.map((bound, item) => {
    const price = toNumber(bound.activity);
    return chosen[item]
      ? { objective: 0, lower: lowerOf(bound), upper: upperOf(bound) }
      : { objective: 0, lower: price, upper: price };
  });
}

/** The constraints other than bounds in which a chosen item takes part. */
export function rowsWith({ bundles, rules, revenue }: Polyhedron, chosen: readonly boolean[]): LpRow[] {
  return [...bundles, ...rules, revenue].filter(({ items }) => items.some((item) => chosen[item])).map(rowOf);
}
