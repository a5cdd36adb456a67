// The prices at which unit-demand customers make given choices (Guruswami et al. 2005). A buyer of item i needs
// p(i) <= v(i), and p(i) <= p(j) + premium for each of their other items j that they can afford. Those are difference
// constraints, so the highest prices are the lengths of shortest paths. An item that nobody buys is out of reach.

import { gapOf } from '../model/costs.js';
import { tieBreaker } from '../model/customers/choices.js';
import { premiumOf } from '../model/customers/index.js';
import type { ChoiceRule } from '../model/customers/purchase-rule.js';
import { downTo, priceEnds, stepOf, upTo } from '../model/domain.js';
import type { Instance } from '../model/instance.js';
import { entryIndexOf, itemValuesOf, NO_ENTRY } from '../model/unit-demand.js';

/** A customer model's rule in prices that may be charged, in the unit of the values. */
export class ChoiceLimits {
  readonly min: Float64Array;
  /** Each item's upper limit, or else a price that nobody can afford. */
  readonly max: Float64Array;
  private readonly values: Float64Array;
  private readonly highest: Float64Array;
  private readonly step: number;
  private readonly premiumAtTie: ChoiceRule['premium'];
  private readonly winsTie: ReturnType<typeof tieBreaker>;

  /**
   * @param gap by how much a price must be on the right side of a tie. With 0, every tie goes as the seller wishes.
   *   Without costs it does, as the customer then takes the dearer item
   */
  constructor(
    readonly instance: Instance,
    private readonly gap: number,
  ) {
    const { outOfReach } = entryIndexOf(instance);
    const { min, max } = priceEnds(instance);
    this.values = itemValuesOf(instance);
    this.step = stepOf(instance);
    this.highest = this.values.map((value) => downTo(this.step, value));
    [this.premiumAtTie, this.winsTie] = [premiumOf(instance), tieBreaker(instance)];
    this.min = min;
    this.max = outOfReach.map((price, item) =>
      Math.max(min[item], Math.min(max[item], upTo(this.step, price))),
    );
  }

  /** The highest price that the entry's customer can afford. */
  affordable(entry: number): number {
    return this.highest[entry];
  }

  /** The lowest price at which they do not buy the entry. */
  unaffordable(entry: number): number {
    return this.affordable(entry) + this.gap;
  }

  /** By how much the entry may be dearer than another affordable one of its customer, and still be chosen. */
  premium(entry: number, other: number): number {
    const tie = this.premiumAtTie(this.values[entry], this.values[other]);
    const isLost = this.gap > 0 && entry !== other && !this.winsTie(entry, other);
    return downTo(this.step, isLost ? tie - Math.min(1, this.gap) : tie);
  }
}

/** Ties go against the seller only with costs. On a tick, keeping to them loses nothing. */
export function choiceGap(instance: Instance): number {
  return instance.costs || instance.domain.tick ? gapOf(instance) : 0;
}

/**
 * Returns the highest prices at which the buyers make these choices, or undefined if no allowed prices do.
 *
 * @param choices for each customer, the entry that they buy
 * @param goesOn is asked before each pass over the customers (Bellman-Ford). If it says no, there are no prices
 */
export function highestPrices(
  limits: ChoiceLimits,
  choices: ArrayLike<number>,
  goesOn: () => boolean = () => true,
): Float64Array | undefined {
  const { items, members, begin, end } = limits.instance;
  const prices = limits.max.slice();
  // Falling prices make further items affordable. While they do not, shortest paths need one pass for each item.
  for (let passes = 0, constraints = 0; passes <= items.length && goesOn(); passes++) {
    let [hasChanged, active] = [false, 0];
    for (let e = 0; e < choices.length; e++) {
      const entry = choices[e];
      if (entry === NO_ENTRY) continue;
      let limit = limits.affordable(entry);
      for (let k = begin[e]; k < end[e]; k++) {
        if (k === entry || prices[members[k]] >= limits.unaffordable(k)) continue;
        limit = Math.min(limit, prices[members[k]] + limits.premium(entry, k));
        active++;
      }
      if (limit < limits.min[members[entry]]) return undefined;
      if (limit >= prices[members[entry]]) continue;
      prices[members[entry]] = limit;
      hasChanged = true;
    }
    if (!hasChanged) return prices;
    if (active > constraints) [constraints, passes] = [active, -1];
  }
  return undefined;
}
