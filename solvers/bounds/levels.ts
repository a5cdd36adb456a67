// The price levels of the dual decompositions. They are multiples of a step, and values are rounded up to them, which
// cannot lower the optimum.
import type { Instance } from '../../model/instance.js';
import { stepsUp, unitWithLimits } from '../units.js';

/** Rounding up raises the bound by about this fraction of a step for each customer. */
const ROUNDING_LOSS = 0.25;

export interface Levels {
  /** The price of one level, in the unit of the values. */
  readonly step: number;
  /** The highest level. Only outliers have a value that rounds up to it, or beyond. */
  readonly top: number;
}

/**
 * Chooses levels up to at most `maxTop`. A few outliers would make the step coarse for everyone, so they may be left
 * above the top level, where they count as paying their full value. `loss` estimates by how much both raise a bound.
 */
export function levelsFor(instance: Instance, maxTop: number): Levels & { readonly loss: number } {
  const { values, counts } = instance;
  const unit = unitWithLimits(instance, values);
  const people = counts.reduce((sum, count) => sum + count, 0);
  let best = { step: unit, top: 1, loss: Infinity };
  for (let e = 0, above = 0; e < values.length && above < best.loss; above += counts[e] * values[e++]) {
    const step = unit * Math.max(1, Math.ceil(values[e] / unit / (maxTop - 1)));
    const loss = above + ROUNDING_LOSS * (step - unit) * people;
    if (loss < best.loss) best = { step, top: stepsUp(values[e], step) + 1, loss };
  }
  return best;
}

/** The same range of prices in steps that are a whole number of times as long. */
export function coarsened({ step, top }: Levels, factor: number): Levels {
  return { step: step * factor, top: Math.ceil((top - 1) / factor) + 1 };
}

/** The sum of value times count over the customers, in floating point. */
export function totalValue({ values, counts }: Instance): number {
  return values.reduce((sum, value, e) => sum + value * counts[e], 0);
}
