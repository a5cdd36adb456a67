// Local search for unit demand. A move shifts the prices of a set of items by one amount, with the others fixed. Each
// customer takes their favourite in the set up to a threshold, which depends on their best option outside it, so those
// thresholds are the only shifts worth trying.
//
// In the envy-free model, an item's price is held down by any item that one of its buyers likes nearly as much, and such
// prices can hardly move one at a time. So a set is one item, or one with the items that it holds down, directly or not.
// In that model, and with costs, every other sweep is followed by the highest prices that keep all choices.

import { tieBreaker } from '../../model/customers/choices.js';
import { premiumOf } from '../../model/customers/index.js';
import type { ChoiceRule } from '../../model/customers/purchase-rule.js';
import type { Instance } from '../../model/instance.js';
import { buys } from '../../model/purchase.js';
import { type EntryIndex, entryIndexOf, itemValuesOf, NO_ENTRY } from '../../model/unit-demand.js';
import { ChoiceLimits, choiceGap, highestPrices } from '../choice-prices.js';
import { type Cooling, noisy, type SweepSearch } from './sweep-annealing.js';

/** In the envy-free model, this share of the moves takes the items along that the first one holds down. */
const SET_SHARE = 0.75;
/** An item holds another down if a buyer's loss from changing to it is below a random slack of up to so many temperatures. */
const MAX_SLACK = 2;
/** A set that reaches this size takes long to move and seldom gains, so its first item moves alone. */
const MAX_SET_SIZE = 20;
/** Noise seldom exceeds so many temperatures, so none is drawn for a shift that is further behind. */
const MAX_NOISE = 8;
/** Up to this many takers are sorted by insertion, which is quicker for them than the built-in sort. */
const MAX_INSERTION_SORT = 32;
/** The work that is counted for looking at one entry, and for one candidate price. */
const WORK_PER_ENTRY = 1.5;
const WORK_PER_CANDIDATE = 30;

/** A customer who takes an item of the set as long as the shift is at most the threshold. */
interface Taker {
  readonly threshold: number;
  /** What the seller gains by that before any shift, against what the customer would buy instead. */
  readonly gain: number;
  readonly count: number;
}

/** Prices are in the unit of the values. */
export class UnitDemandSearch implements SweepSearch {
  readonly temperatures = { first: 0.2, last: 0.02 };
  private readonly values: Float64Array;
  private readonly premium: ChoiceRule['premium'];
  private readonly winsTie: ReturnType<typeof tieBreaker>;
  private readonly limits: ChoiceLimits;
  private readonly index: EntryIndex;
  private readonly costs: Float64Array;
  /** The entry that each customer buys. */
  private readonly choices: Int32Array;
  /** During a move: 1 for each item of the set, and each customer's favourite entry in it. */
  private readonly isInSet: Uint8Array;
  private readonly favourites: Int32Array;
  /** Whether the highest prices follow the last sweep. After every sweep they would undo too much of the noise. */
  private raisesPrices = true;

  constructor(
    private readonly instance: Instance,
    readonly prices: Float64Array,
    private readonly cooling: Cooling,
  ) {
    this.values = itemValuesOf(instance);
    [this.premium, this.winsTie] = [premiumOf(instance), tieBreaker(instance)];
    this.limits = new ChoiceLimits(instance, choiceGap(instance));
    this.index = entryIndexOf(instance);
    this.costs = instance.costs ?? new Float64Array(prices.length);
    this.choices = new Int32Array(instance.values.length);
    this.isInSet = new Uint8Array(prices.length);
    this.favourites = new Int32Array(instance.values.length).fill(NO_ENTRY);
  }

  sweep(temperature: number): void {
    const { clock, random } = this.cooling;
    this.raisesPrices = temperature === 0 || !this.raisesPrices;
    this.chooseAll();
    const share = this.instance.model === 'envy-free' ? SET_SHARE : 0;
    for (let item = 0; item < this.prices.length && !clock.exhausted(); item++) {
      const set = random() < share ? this.heldDownBy(item, MAX_SLACK * temperature * random()) : [item];
      this.move(set, temperature);
    }
  }

  evaluate(): { profit: number; prices: Float64Array } {
    const { instance, choices, prices } = this;
    const { members, counts } = instance;
    const { clock } = this.cooling;
    this.chooseAll();
    const goesOn = (): boolean => {
      clock.spent += WORK_PER_ENTRY * members.length;
      return clock.hasSeconds(0);
    };
    if (this.raisesPrices && (instance.model === 'envy-free' || instance.costs))
      prices.set(highestPrices(this.limits, choices, goesOn) ?? prices);
    const profit = choices.reduce((sum, k, e) => sum + counts[e] * this.marginOn(k), 0);
    return { profit, prices };
  }

  /** The item with those that it holds down, or alone if they are too many. */
  private heldDownBy(first: number, slack: number): number[] {
    const { prices, values, choices } = this;
    const { members } = this.instance;
    const { byItem, customerOf } = this.index;
    const set = [first];
    for (const item of set) {
      this.cooling.clock.spent += WORK_PER_ENTRY * (byItem.starts[item + 1] - byItem.starts[item]);
      for (let place = byItem.starts[item]; place < byItem.starts[item + 1]; place++) {
        const entry = byItem.indices[place];
        const chosen = choices[customerOf[entry]];
        if (chosen === NO_ENTRY) continue;
        const loss = this.premium(values[chosen], values[entry]) - prices[members[chosen]] + prices[item];
        if (loss > slack || set.includes(members[chosen])) continue;
        if (set.push(members[chosen]) === MAX_SET_SIZE) return [first];
      }
    }
    return set;
  }

  private move(set: readonly number[], temperature: number): void {
    const { prices, limits, choices, favourites, isInSet, values } = this;
    const { members, counts } = this.instance;
    let minShift = -Infinity;
    let maxShift = Infinity;
    for (const item of set) {
      isInSet[item] = 1;
      minShift = Math.max(minShift, limits.min[item] - prices[item]);
      maxShift = Math.min(maxShift, limits.max[item] - prices[item]);
    }
    // A price from the start may lie so far out of reach that the others cannot follow it down.
    maxShift = Math.max(maxShift, minShift);
    const customers = this.findFavourites(set);
    const takers: Taker[] = [];
    for (const e of customers) {
      if (choices[e] !== NO_ENTRY && isInSet[members[choices[e]]]) choices[e] = this.choose(e);
      const entry = favourites[e];
      const other = choices[e];
      const price = prices[members[entry]];
      let highest = limits.affordable(entry);
      if (other !== NO_ENTRY)
        highest = Math.min(highest, prices[members[other]] + limits.premium(entry, other));
      const threshold = Math.min(maxShift, highest - price);
      // A price of 0 is worth trying only where it may draw a customer away from a loss.
      if (threshold >= minShift && (highest > 0 || this.instance.domain.belowCost))
        takers.push({ threshold, gain: this.marginOn(entry) - this.marginOn(other), count: counts[e] });
    }
    const shift = this.drawShift(takers, maxShift, temperature);
    for (const item of set) {
      prices[item] += shift;
      isInSet[item] = 0;
    }
    for (const e of customers) {
      const entry = favourites[e];
      if (buys(prices[members[entry]], values[entry]) && this.prefers(entry, choices[e])) choices[e] = entry;
      favourites[e] = NO_ENTRY;
    }
    this.cooling.clock.spent += WORK_PER_CANDIDATE * (1 + customers.length);
  }

  /** Returns the customers who have an entry in the set. */
  private findFavourites(set: readonly number[]): number[] {
    const { favourites } = this;
    const { byItem, customerOf } = this.index;
    const customers: number[] = [];
    for (const item of set) {
      for (let place = byItem.starts[item]; place < byItem.starts[item + 1]; place++) {
        const entry = byItem.indices[place];
        const e = customerOf[entry];
        if (favourites[e] === NO_ENTRY) customers.push(e);
        if (this.prefers(entry, favourites[e])) favourites[e] = entry;
      }
    }
    return customers;
  }

  /** Draws a threshold, or else the greatest shift, from the Boltzmann distribution of their gains. */
  private drawShift(takers: Taker[], maxShift: number, temperature: number): number {
    const { random } = this.cooling;
    sortByThreshold(takers);
    const sellsAnyway = takers.length > 0 && takers[0].threshold === maxShift;
    let bestGain = sellsAnyway ? -Infinity : noisy(0, temperature, random);
    let shift = maxShift;
    let demand = 0;
    let unshifted = 0;
    for (let t = 0; t < takers.length; t++) {
      const { threshold, gain, count } = takers[t];
      demand += count;
      unshifted += count * gain;
      if (t + 1 < takers.length && threshold === takers[t + 1].threshold) continue;
      const total = unshifted + demand * threshold;
      if (total + MAX_NOISE * temperature < bestGain) continue;
      const drawn = noisy(total, temperature, random);
      if (drawn < bestGain) continue;
      bestGain = drawn;
      shift = threshold;
    }
    return shift;
  }

  private marginOn(entry: number): number {
    if (entry === NO_ENTRY) return 0;
    const item = this.instance.members[entry];
    return this.prices[item] - this.costs[item];
  }

  private chooseAll(): void {
    for (let e = 0; e < this.choices.length; e++) this.choices[e] = this.choose(e);
  }

  /** The entry that the customer buys if the set is not on offer. */
  private choose(e: number): number {
    const { prices, values, isInSet } = this;
    const { members, begin, end } = this.instance;
    let best = NO_ENTRY;
    for (let k = begin[e], last = end[e]; k < last; k++)
      if (buys(prices[members[k]], values[k]) && !isInSet[members[k]] && this.prefers(k, best)) best = k;
    this.cooling.clock.spent += WORK_PER_ENTRY * (end[e] - begin[e]);
    return best;
  }

  /** Whether a customer who can afford both takes the entry. Any entry is better than none. */
  private prefers(entry: number, other: number): boolean {
    if (other === NO_ENTRY) return true;
    const { instance, prices, values } = this;
    const { members } = instance;
    const slack =
      this.premium(values[entry], values[other]) - prices[members[entry]] + prices[members[other]];
    return slack > 0 || (slack === 0 && this.winsTie(entry, other));
  }
}

/** From the highest down. */
function sortByThreshold(takers: Taker[]): void {
  if (takers.length > MAX_INSERTION_SORT) takers.sort((a, b) => b.threshold - a.threshold);
  else
    for (let t = 1; t < takers.length; t++) {
      const taker = takers[t];
      let place = t;
      for (; place > 0 && takers[place - 1].threshold < taker.threshold; place--)
        takers[place] = takers[place - 1];
      takers[place] = taker;
    }
}
