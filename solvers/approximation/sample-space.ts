import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { mostProfitable } from '../revenue.js';
import type { Budget, Solution } from '../solver.js';
import { SetPricer } from './priced-set.js';

/** The clock is read after about so many items and customers, since that takes as long as a small point. */
const STEPS_PER_CHECK = 1000;

/** Many points charge for the same few items. Up to so many sets are remembered, and not priced again. */
const MAX_REMEMBERED = 100_000;

/** Prices every set of charged items in a sample space, and keeps the one that earns most. */
export function bestPoint(instance: Instance, space: Iterable<Uint8Array>, budget: Budget): Solution {
  const pricer = new SetPricer(instance);
  const pointsPerCheck = Math.ceil(STEPS_PER_CHECK / (instance.items.length + instance.values.length + 1));
  const seen = new Set<number>();
  let [stopped, points] = [false, 0];
  function* candidates(): Generator<Float64Array> {
    for (const charged of space) {
      stopped = points++ % pointsPerCheck === 0 && budget.remaining() <= 0;
      if (stopped) return;
      const key = keyOf(charged);
      if (key !== undefined && seen.has(key)) continue;
      if (key !== undefined && seen.size < MAX_REMEMBERED) seen.add(key);
      yield pricer.price(charged).prices;
    }
  }
  const pricing = scaledPricing(instance, mostProfitable(instance, candidates()));
  return { pricing, stopped: stopped ? 'time-limit' : undefined };
}

/** The number that has the charged items as its digits. Undefined if it is too large to be exact. */
function keyOf(charged: Uint8Array): number | undefined {
  let key = 0;
  for (let item = 0; item < charged.length; item++) {
    if (charged[item] === 0) continue;
    key = key * (charged.length + 1) + item + 1;
    if (key > Number.MAX_SAFE_INTEGER) return undefined;
  }
  return key;
}
