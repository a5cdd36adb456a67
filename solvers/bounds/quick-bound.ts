import { unusualModel } from '../../model/customers/index.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { min, type Rational } from '../../model/rational.js';
import { marginsOf } from '../reductions/margins.js';
import { itemBound } from './item-bound.js';
import { limitedValueBound, valueBound } from './value-bound.js';

/**
 * The item bound is skipped if the total size of the bundles exceeds this, since it would no longer be quick.
 */
const MAX_ENTRIES = 2e7;

/** Returns the best of the bounds that take one pass over the instance. */
export function quickBound(instance: Instance): Rational {
  if (unusualModel(instance)) return valueBound(instance);
  const margins = marginsOf(instance);
  const priced = instance.domain.belowCost ? instance : margins;
  const values = priced.domain.limits ? limitedValueBound(priced, priced.domain.limits) : valueBound(margins);
  // Below cost, an item can earn more than its buyers' margins.
  if (instance.domain.belowCost || bundleSizes(margins).entries > MAX_ENTRIES) return values;
  return min(values, itemBound(margins).bound);
}
