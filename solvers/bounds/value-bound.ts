import { type Instance, toMoney } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { roundedUp } from './rounding.js';

/** Nobody pays more than their value, so the sum of all values bounds the optimum. */
export function valueBound(instance: Instance): Rational {
  const total = instance.values.reduce((sum, value, e) => sum + value * instance.counts[e], 0);
  return toMoney(instance, roundedUp(total, instance.values.length));
}
