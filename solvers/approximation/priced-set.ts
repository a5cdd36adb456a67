// The step that sections 3 and 4 of Balcan and Blum (2007) share. Given a set of items to charge for, make all others
// free and ignore everyone who wants more than one charged item. The charged items are then independent, and each
// takes the price that earns most from its own customers. Cost: one pass, because the customers are sorted by value.
import type { Instance } from '../../model/instance.js';

const NONE = -1;

/** Prices in the unit of the values. `charged` holds 1 for an item in the set, else 0. */
export function priceSet(instance: Instance, charged: Uint8Array): Float64Array {
  return soleMarkets(instance, charged).prices;
}

export interface SoleMarkets {
  readonly prices: Float64Array;
  readonly revenues: Float64Array;
}

/** Each charged item's best price, and what that earns from those who want no other charged item. */
export function soleMarkets(instance: Instance, charged: Uint8Array): SoleMarkets {
  return new SetPricer(instance, charged.length).price(charged);
}

/** Prices one set after another in the same arrays, as on a small instance new ones cost more than the pass. */
export class SetPricer implements SoleMarkets {
  readonly prices: Float64Array;
  readonly revenues: Float64Array;
  private readonly demand: Float64Array;
  /** On a highway, the first charged item from each position on. */
  private readonly next?: Int32Array;

  constructor(
    private readonly instance: Instance,
    items = instance.items.length,
  ) {
    this.prices = new Float64Array(items);
    this.revenues = new Float64Array(items);
    this.demand = new Float64Array(items);
    this.next = instance.contiguous ? new Int32Array(items + 2).fill(items) : undefined;
  }

  /** The result holds until the next call. */
  price(charged: Uint8Array): SoleMarkets {
    const { instance, prices, revenues, demand, next } = this;
    const { values, counts, members, begin, end } = instance;
    for (let item = charged.length - 1; item >= 0; item--) {
      prices[item] = revenues[item] = demand[item] = 0;
      if (next) next[item] = charged[item] ? item : next[item + 1];
    }
    for (let e = 0; e < values.length; e++) {
      const item = next
        ? soleOfInterval(next, begin[e], end[e])
        : soleOfList(charged, members, begin[e], end[e]);
      if (item === NONE) continue;
      demand[item] += counts[e];
      if (demand[item] * values[e] <= revenues[item]) continue;
      revenues[item] = demand[item] * values[e];
      prices[item] = values[e];
    }
    return this;
  }
}

function soleOfList(charged: Uint8Array, members: Instance['members'], begin: number, end: number): number {
  // Sums instead of tests: membership is a coin flip, which a processor cannot predict.
  let found = 0;
  let item = 0;
  for (let k = begin; k < end; k++) {
    found += charged[members[k]];
    item += charged[members[k]] * members[k];
  }
  return found === 1 ? item : NONE;
}

function soleOfInterval(next: Int32Array, begin: number, end: number): number {
  const item = next[begin];
  return item < end && next[item + 1] >= end ? item : NONE;
}

/** Both ways to charge for just one side of a cut. */
export function priceEachSide(instance: Instance, left: Uint8Array): Float64Array[] {
  const right = left.map((side) => 1 - side);
  return [priceSet(instance, left), priceSet(instance, right)];
}

/** The probability that a given one of `k` items is the only one charged, if each is with probability 1/k. */
export function isolationProbability(k: number): number {
  return (1 - 1 / k) ** (k - 1) / k;
}
