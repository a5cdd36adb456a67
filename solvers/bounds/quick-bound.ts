import { bundleSizes, type Instance } from '../../model/instance.js';
import { LIMITS } from '../../model/limits.js';
import { min, type Rational } from '../../model/rational.js';
import { itemBound } from './item-bound.js';
import { valueBound } from './value-bound.js';

/** The best of the bounds that take one pass over the instance. */
export function quickBound(instance: Instance): Rational {
  const values = valueBound(instance);
  return bundleSizes(instance).entries > LIMITS.entries ? values : min(values, itemBound(instance).bound);
}
