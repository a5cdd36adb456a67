// The item bound. Whoever buys item i at price p values their whole bundle at p or more. So item i earns
// at most what it would if it alone were charged to all who want it, and the sum over the items bounds
// the optimum. It takes one pass over the bundles. An upper limit caps p.

import { hasPlainMargins } from '../../model/costs.js';
import { bundleSizes, type Instance, toMoney } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { marginsOf } from '../reductions/margins.js';
import type { Bound } from './bound.js';
import { roundedUp } from './rounding.js';

/** The bound is skipped if the total size of the bundles exceeds this, since it would no longer be quick. */
const MAX_ENTRIES = 2e7;

export const itemByItem: Bound = {
  id: 'items',
  quick: true,
  // Where a margin may be negative, an item can earn more than its buyers' margins.
  appliesTo: (instance) =>
    hasPlainMargins(instance) && bundleSizes(marginsOf(instance)).entries <= MAX_ENTRIES,
  compute: (instance) => itemBound(marginsOf(instance)).bound,
};

export interface ItemBound {
  /** Each item's best price if it alone were charged, in the unit of the values. */
  readonly prices: Float64Array;
  readonly bound: Rational;
}

export function itemBound(instance: Instance): ItemBound {
  const { items, members, begin, end, values, counts } = instance;
  const { limits } = instance.domain;
  const [demand, revenues, prices] = [0, 1, 2].map(() => new Float64Array(items.length));
  for (let e = 0; e < values.length; e++) {
    for (let k = begin[e]; k < end[e]; k++) {
      const item = members[k];
      demand[item] += counts[e];
      const price = limits ? Math.min(values[e], limits.max[item]) : values[e];
      if (demand[item] * price <= revenues[item]) continue;
      revenues[item] = demand[item] * price;
      prices[item] = price;
    }
  }
  const total = revenues.reduce((sum, revenue) => sum + revenue, 0);
  return { prices, bound: toMoney(instance, roundedUp(total, values.length + items.length)) };
}
