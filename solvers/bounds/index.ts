import { hasSeveralBundles } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { min } from '../../model/rational.js';
import { relaxationOf } from '../reductions/relaxation.js';
import { relaxedToWholeTicks } from '../reductions/ticks.js';
import type { Budget } from '../solver.js';
import type { Bound } from './bound.js';
import { dual } from './dual-bounds.js';
import { itemByItem } from './item-bound.js';
import { unitDemandDual } from './unit-demand-bound.js';
import { sumOfValues } from './value-bound.js';

/** Every upper bound. The conformance tests check each against the optimum. */
export const UPPER_BOUNDS: readonly Bound[] = [sumOfValues, itemByItem, dual, unitDemandDual];

const UNLIMITED: Budget = { remaining: () => Infinity };

/** The least of the bounds that take one pass over the instance. The sum of the values always applies. */
export function quickBound(instance: Instance): Rational {
  return leastOf(instance, true, UNLIMITED) as Rational;
}

/** The least of the other bounds, for an experiment in which no solver has proved the optimum. */
export function bestBound(instance: Instance, budget: Budget): Rational | undefined {
  return leastOf(instance, false, budget);
}

function leastOf(given: Instance, quick: boolean, budget: Budget): Rational | undefined {
  const whole = relaxedToWholeTicks(given);
  const { instance: relaxed, isBound } = relaxationOf(whole);
  // The relaxation forgets that a customer buys only one of their bundles.
  const instances = [...(isBound ? [relaxed] : []), ...(hasSeveralBundles(whole.model) ? [whole] : [])];
  const bounds = instances.flatMap((instance) =>
    UPPER_BOUNDS.filter((bound) => bound.quick === quick && bound.appliesTo(instance)).flatMap(
      (bound) => bound.compute(instance, budget) ?? [],
    ),
  );
  return bounds.length > 0 ? bounds.reduce(min) : undefined;
}
