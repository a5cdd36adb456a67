// The item bound. Whoever buys item i at price p values their whole bundle at p or more. So item i earns
// at most what it would if it alone were charged to all who want it, and the sum over the items bounds
// the optimum. It takes one pass over the bundles. An upper limit caps p.
import { type Instance, toMoney } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { roundedUp } from './rounding.js';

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
