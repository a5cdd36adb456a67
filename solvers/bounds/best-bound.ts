// The upper bound that an experiment uses where no solver has proved an optimum.

import { unusualModel } from '../../model/customers/index.js';
import { type Instance, toMoney } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { reorderedHighway } from '../../model/structure/highway.js';
import { DeterministicClock } from '../clock.js';
import { marginsOf } from '../reductions/margins.js';
import type { Budget } from '../solver.js';
import { advanceBounds, dualBounds } from './dual-bounds.js';
import { unitDemandBound } from './unit-demand-bound.js';

/** About two seconds. It is a fixed amount, so that an experiment's ratios do not depend on the machine. */
const WORK = 5e8;
/** A highway or a tree gets at most this much for each customer. The triangle bound would use it all, for little gain. */
const WORK_PER_TRIP = 2e6;

/**
 * The least of all bounds that suit the instance, for prices at or above cost. Undefined if none of them got as far as
 * a first value.
 */
export function bestBound(instance: Instance, budget: Budget): Rational | undefined {
  if (unusualModel(instance))
    return instance.itemValues && unitDemandBound(instance, new DeterministicClock(budget, WORK));
  const margins = marginsOf(instance);
  const ordered = (!margins.domain.limits && reorderedHighway(margins)?.instance) || margins;
  const work =
    ordered.contiguous || ordered.network ? Math.min(WORK, WORK_PER_TRIP * ordered.values.length) : WORK;
  const clock = new DeterministicClock(budget, work);
  const { bound } = advanceBounds(dualBounds(ordered, clock), clock, work);
  return bound < Number.MAX_VALUE ? toMoney(ordered, bound) : undefined;
}
