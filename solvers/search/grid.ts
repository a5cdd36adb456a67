// Represents prices as integer multiples of a step, so that it is known exactly who buys.
import { bundleCosts } from '../../model/costs.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { type Rational, rational } from '../../model/rational.js';
import { unitWithLimits } from '../units.js';

/** If the largest value is fewer common units than this, the grid subdivides the unit. */
const MAX_COARSE_VALUE = 1e4;
/** A graph has an optimum with half-integral prices. */
const GRAPH_SUBDIVISIONS = 2;
/** Twelfths cover the halves, thirds and quarters that are common with larger bundles. */
const GENERAL_SUBDIVISIONS = 12;

export interface IntegerGrid {
  /** The size of a step, in money. */
  readonly step: Rational;
  /** The highest price that each customer accepts, in steps. */
  readonly limits: Float64Array;
  /** What each customer's bundle costs the seller, in steps. */
  readonly costs: Float64Array;
  /** The lowest price allowed for each item, in steps. */
  readonly floors: Float64Array;
  /** The highest price allowed for each item, in steps, or Infinity. */
  readonly ceilings: Float64Array;
}

export function gridOf(instance: Instance, step: Rational): IntegerGrid {
  // An amount in the unit of the values is `amount * top / bottom` steps.
  const { numerator: top, denominator: bottom } = rational(
    step.denominator,
    step.numerator * BigInt(instance.valueScale),
  );
  const [times, over] = [Number(top), Number(bottom)];
  const stepsIn = (amount: number, rounding: bigint): number =>
    over === 1 ? amount * times : Number((BigInt(amount) * top + rounding) / bottom);
  const { costs, items } = instance;
  const { belowCost, limits } = instance.domain;
  const lowest = costs && !belowCost ? costs : new Float64Array(items.length);
  return {
    step,
    limits: instance.values.map((value) => stepsIn(value, 0n)),
    costs: bundleCosts(instance).map((cost) => (cost * times) / over),
    floors: lowest.map((price, item) => stepsIn(Math.max(price, limits?.min[item] ?? 0), bottom - 1n)),
    ceilings: limits
      ? limits.max.map((max) => (max < Infinity ? stepsIn(max, 0n) : max))
      : new Float64Array(items.length).fill(Infinity),
  };
}

/**
 * Returns a step that is fine enough for an optimum on highways and graphs, and for common fractions
 * elsewhere.
 */
export function naturalStep(instance: Instance): Rational {
  const unit = unitWithLimits(instance, instance.values);
  const coarse = instance.values[0] / unit < MAX_COARSE_VALUE;
  const subdivisions =
    instance.contiguous || !coarse
      ? 1
      : bundleSizes(instance).largest <= 2
        ? GRAPH_SUBDIVISIONS
        : GENERAL_SUBDIVISIONS;
  return rational(BigInt(unit), BigInt(subdivisions) * BigInt(instance.valueScale));
}

/** Rounds down, which loses no buyer, and keeps each item between its floor and its ceiling. */
export function toSteps(
  { step, floors, ceilings }: IntegerGrid,
  { numerators, denominator }: Pricing,
): Float64Array {
  const divisor = denominator * step.numerator;
  return floors.map((floor, item) =>
    Math.max(floor, Math.min(ceilings[item], Number((numerators[item] * step.denominator) / divisor))),
  );
}

export function fromSteps({ step }: IntegerGrid, prices: Float64Array): Pricing {
  return {
    numerators: Array.from(prices, (price) => BigInt(price) * step.numerator),
    denominator: step.denominator,
  };
}
