// Represents prices as integer multiples of a step, so that it is known exactly who buys.

import { bundleCosts } from '../../model/costs.js';
import { priceEnds, stepOf } from '../../model/domain.js';
import { bundleSizes, bundleTotals, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { pricesOf, pricingOf } from '../../model/pricing.js';
import { add, type Rational, rational, subtract } from '../../model/rational.js';
import { sidesOf } from '../../model/structure/bipartite.js';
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
  /** Only with the offsets of a price domain: the price of each item at step 0, in money. */
  readonly origins?: readonly Rational[];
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
  const { values, valueScale } = instance;
  const { offsets } = instance.domain;
  const { min, max } = priceEnds(instance);
  // With offsets, the steps count sale prices, and the offsets are what is left of the costs.
  const costs = offsets ? bundleTotals(instance, offsets) : bundleCosts(instance);
  return {
    step,
    limits: values.map((value, e) => stepsIn(offsets ? value + costs[e] : value, 0n)),
    costs: costs.map((cost) => (cost * times) / over),
    floors: min.map((least, item) => stepsIn(least + (offsets?.[item] ?? 0), bottom - 1n)),
    ceilings: max.map((most, item) => (most < Infinity ? stepsIn(most + (offsets?.[item] ?? 0), 0n) : most)),
    origins: offsets && Array.from(offsets, (offset) => rational(BigInt(-offset), BigInt(valueScale))),
  };
}

/**
 * Returns a step that is fine enough for an optimum on highways and graphs, and for common fractions
 * elsewhere. With a tick, it is a multiple of that.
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
  const { tick } = instance.domain;
  if (tick && (instance.domain.offsets || (unit / subdivisions) % stepOf(instance) !== 0)) return tick;
  return rational(BigInt(unit), BigInt(subdivisions) * BigInt(instance.valueScale));
}

/** Rounds down, which loses no buyer, and keeps each item between its floor and its ceiling. */
export function toSteps({ step, floors, ceilings, origins }: IntegerGrid, pricing: Pricing): Float64Array {
  const { numerators, denominator } = origins
    ? pricingOf(pricesOf(pricing).map((price, item) => subtract(price, origins[item])))
    : pricing;
  const divisor = denominator * step.numerator;
  return floors.map((floor, item) =>
    Math.max(floor, Math.min(ceilings[item], Number((numerators[item] * step.denominator) / divisor))),
  );
}

export function fromSteps({ step, origins }: IntegerGrid, prices: Float64Array): Pricing {
  const pricing = {
    numerators: Array.from(prices, (price) => BigInt(price) * step.numerator),
    denominator: step.denominator,
  };
  return origins ? pricingOf(pricesOf(pricing).map((price, item) => add(price, origins[item]))) : pricing;
}

/** A tick is coarse if it exceeds this fraction of what the customers would pay for an item on average. */
const COARSE_TICK = 0.005;

/** Whether prices from a linear program lose much by being rounded to the tick. On a highway they lie on it. */
export function hasCoarseTick(instance: Instance): boolean {
  if (!instance.domain.tick || instance.contiguous || sidesOf(instance)) return false;
  const perItem = instance.values.reduce((sum, value) => sum + value, 0) / bundleSizes(instance).entries;
  return stepOf(instance) > COARSE_TICK * perItem;
}
