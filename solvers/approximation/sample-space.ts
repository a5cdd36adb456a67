import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { mostProfitable } from '../revenue.js';
import type { Budget, Solution } from '../solver.js';
import { SetPricer } from './priced-set.js';

/** The clock is read after about so many items and customers, since that takes as long as a small point. */
const STEPS_PER_CHECK = 1000;

/** Prices every set of charged items in a sample space, and keeps the one that earns most. */
export function bestPoint(instance: Instance, space: Iterable<Uint8Array>, budget: Budget): Solution {
  const pricer = new SetPricer(instance);
  const pointsPerCheck = Math.ceil(STEPS_PER_CHECK / (instance.items.length + instance.values.length + 1));
  let [stopped, points] = [false, 0];
  function* candidates(): Generator<Float64Array> {
    for (const charged of space) {
      stopped = points++ % pointsPerCheck === 0 && budget.remaining() <= 0;
      if (stopped) return;
      yield pricer.price(charged).prices;
    }
  }
  const pricing = scaledPricing(instance, mostProfitable(instance, candidates()));
  return { pricing, stopped: stopped ? 'time-limit' : undefined };
}
