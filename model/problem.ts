// The pricing problem as one value. It is plain data, because it crosses threads, processes and the queue.
import type { Rational } from './rational.js';

/** How the customers buy. model/customers/ has the rule of each. */
export const MODELS = [
  'single-minded',
  'min-buying',
  'envy-free',
  'discount',
  'coupon',
  'multi-minded',
] as const;
export type CustomerModel = (typeof MODELS)[number];

export interface Problem extends Demand {
  readonly model: CustomerModel;
  /** What one unit of each item costs the seller: whole numbers in the unit of the values. Without them, nothing. */
  readonly costs?: Float64Array;
  readonly domain: PriceDomain;
}

/**
 * Customers in flat arrays. Customer `e` wants the items `members[begin[e]]` up to, but without,
 * `members[end[e]]`, and stands for `counts[e] / countScale` people who each value that bundle at
 * `values[e] / valueScale`.
 */
export interface Demand {
  /** Item names. Everywhere else an item is its index here. */
  readonly items: readonly string[];
  readonly members: Int32Array;
  readonly begin: Int32Array;
  readonly end: Int32Array;
  /**
   * Every bundle is a run of neighbouring items. Then `members` is just 0, 1, 2, ... and the bundles
   * share it, so an interval takes two numbers however long it is.
   */
  readonly contiguous: boolean;
  /** Some bundle holds several units of an item, and so lists it once for each unit. It is then never contiguous. */
  readonly hasQuantities?: boolean;
  /** Whole numbers, zero or more. */
  readonly values: Float64Array;
  /**
   * For customers who choose, each of whom lists their alternatives one after another: the value of the alternative that
   * each entry of `members` belongs to. `values` then holds each customer's largest. alternatives.ts unpacks them.
   */
  readonly itemValues?: Float64Array;
  /** 1 for an entry that belongs to the same alternative as the one before it. Without it, each is an alternative. */
  readonly joinsPrevious?: Int32Array;
  /** Whole numbers, zero or more. */
  readonly counts: Float64Array;
  /** A power of ten. */
  readonly valueScale: number;
  /** A power of ten. */
  readonly countScale: number;
  /** The tree whose links are the items. Every bundle is then a path in it. */
  readonly network?: Network;
}

/** Item `i` joins the stations `from[i]` and `to[i]`, which are indices into `stations`. */
export interface Network {
  readonly stations: readonly string[];
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Each is above 0. */
  readonly lengths?: Float64Array;
}

/**
 * The sale prices that may be charged. Unless it says otherwise, they are all those from the item's cost upwards, or
 * all prices of either sign in a model with negative prices. domain.ts has the functions on it.
 */
export interface PriceDomain {
  /** An item may be priced below its cost, down to 0. */
  readonly belowCost?: boolean;
  readonly limits?: PriceLimits;
  /** Every price is a whole multiple of this amount of money. */
  readonly tick?: Rational;
  /** They come with a tick that divides them all. */
  readonly endings?: Endings;
  readonly rules?: readonly PriceRule[];
  /**
   * Where prices are margins over costs that are no multiples of the tick: what must be added to each to make it one,
   * in the unit of the values. The lower limits are then the least such margins.
   */
  readonly offsets?: Float64Array;
}

/** The least and the greatest sale price of each item: whole numbers in the unit of the values, or infinite. */
export interface PriceLimits {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/** Every price is one of `prices`, plus a whole multiple of the period. The period is 1 unless a tick does not divide that. */
export interface Endings {
  readonly period: bigint;
  /** In rising order, from 0 up to below the period. */
  readonly prices: readonly Rational[];
}

/** The price of `lesser` plus the step is at most that of `greater`. An equality is two such rules. */
export interface PriceRule {
  readonly lesser: number;
  readonly greater: number;
  /** A whole number of either sign, in the unit of the values. */
  readonly step: number;
  /** Where and how the user wrote it. */
  readonly line: number;
  readonly text: string;
}
