// Local search for unit demand. A move draws a new price for one item, with the others fixed. Each of the item's
// customers takes it up to a threshold, which depends on their best other option, so those thresholds are the only
// prices worth trying. In the envy-free model, and with costs, prices that hold each other down cannot rise one at a
// time, so every sweep is followed by the highest prices that keep all choices.

import { unitDemandRuleOf } from '../../model/customers/index.js';
import type { UnitDemandRule } from '../../model/customers/purchase-rule.js';
import { winsTie } from '../../model/customers/unit-demand.js';
import type { Instance } from '../../model/instance.js';
import { buys } from '../../model/purchase.js';
import { entryIndexOf, itemValuesOf, NO_ENTRY } from '../../model/unit-demand.js';
import { ChoiceLimits, choiceGap, highestPrices } from '../choice-prices.js';
import { type Cooling, noisy, type SweepSearch } from './sweep-annealing.js';

/** The work that is counted for looking at one entry, and for one candidate price. */
const WORK_PER_ENTRY = 1.5;
const WORK_PER_CANDIDATE = 30;

/** Prices are in the unit of the values. */
export class UnitDemandSearch implements SweepSearch {
  private readonly values: Float64Array;
  private readonly premium: UnitDemandRule['premium'];
  private readonly limits: ChoiceLimits;
  private readonly costs: Float64Array;
  private readonly choices: Int32Array;

  constructor(
    private readonly instance: Instance,
    readonly prices: Float64Array,
    private readonly cooling: Cooling,
  ) {
    this.values = itemValuesOf(instance);
    this.premium = unitDemandRuleOf(instance).premium;
    this.limits = new ChoiceLimits(instance, choiceGap(instance));
    this.costs = instance.costs ?? new Float64Array(prices.length);
    this.choices = new Int32Array(instance.values.length);
  }

  sweep(temperature: number): void {
    const { clock } = this.cooling;
    for (let item = 0; item < this.prices.length && !clock.exhausted(); item++) this.move(item, temperature);
  }

  evaluate(): { profit: number; prices: Float64Array } {
    const { instance, choices, prices } = this;
    const { members, counts } = instance;
    const { clock } = this.cooling;
    for (let e = 0; e < choices.length; e++) choices[e] = this.choose(e, NO_ENTRY);
    const goesOn = (): boolean => {
      clock.spent += WORK_PER_ENTRY * members.length;
      return clock.hasSeconds(0);
    };
    if (instance.model === 'envy-free' || instance.costs)
      prices.set(highestPrices(this.limits, choices, goesOn) ?? prices);
    const profit = choices.reduce(
      (sum, k, e) => (k === NO_ENTRY ? sum : sum + counts[e] * (prices[members[k]] - this.costs[members[k]])),
      0,
    );
    return { profit, prices };
  }

  private move(item: number, temperature: number): void {
    const { instance, prices, limits, costs } = this;
    const { byItem, customerOf } = entryIndexOf(instance);
    const [min, max] = [limits.min[item], limits.max[item]];
    // `earned` is the margin on what the customer would buy instead.
    const takers: { threshold: number; earned: number; count: number }[] = [];
    for (let position = byItem.starts[item]; position < byItem.starts[item + 1]; position++) {
      const entry = byItem.indices[position];
      const other = this.choose(customerOf[entry], entry);
      let threshold = Math.min(max, limits.affordable(entry));
      let earned = 0;
      if (other !== NO_ENTRY) {
        const paid = prices[instance.members[other]];
        threshold = Math.min(threshold, paid + limits.premium(entry, other));
        earned = paid - costs[instance.members[other]];
      }
      // A price of 0 is worth trying only where it may draw a customer away from a loss.
      if (threshold >= min && (threshold > 0 || instance.domain.belowCost))
        takers.push({ threshold, earned, count: instance.counts[customerOf[entry]] });
    }
    takers.sort((a, b) => b.threshold - a.threshold);

    const { random, clock } = this.cooling;
    const sellsAnyway = takers[0]?.threshold === max;
    let [demand, lost, bestGain] = [0, 0, sellsAnyway ? -Infinity : noisy(0, temperature, random)];
    prices[item] = max;
    for (let t = 0; t < takers.length; t++) {
      const { threshold, earned, count } = takers[t];
      demand += count;
      lost += count * earned;
      if (threshold === takers[t + 1]?.threshold) continue;
      const gain = noisy(demand * (threshold - costs[item]) - lost, temperature, random);
      if (gain >= bestGain) [bestGain, prices[item]] = [gain, threshold];
    }
    clock.spent += WORK_PER_CANDIDATE * (1 + takers.length);
  }

  /** The entry that the customer buys if one entry is not on offer. */
  private choose(e: number, without: number): number {
    const { instance, prices, values, premium } = this;
    const { members, begin, end } = instance;
    let best = NO_ENTRY;
    let bestPrice = 0;
    let bestValue = 0;
    for (let k = begin[e], last = end[e]; k < last; k++) {
      const price = prices[members[k]];
      const value = values[k];
      if (k === without || !buys(price, value)) continue;
      const slack = best === NO_ENTRY ? 1 : premium(value, bestValue) - price + bestPrice;
      if (slack < 0 || (slack === 0 && !winsTie(instance, k, best))) continue;
      best = k;
      bestPrice = price;
      bestValue = value;
    }
    this.cooling.clock.spent += WORK_PER_ENTRY * (end[e] - begin[e]);
    return best;
  }
}
