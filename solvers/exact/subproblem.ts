import type TinyQueue from 'tinyqueue';
import type { LoggedNode } from '../certificate/proof-log.js';

/** The branch in which the customer buys: the bundle's price is at most the customer's value. */
export const BUYS = 0;
/** The branch in which the customer does not buy. */
export const REFUSES = 1;
export type BranchSide = typeof BUYS | typeof REFUSES;

/**
 * A branching decision: one level of a bundle buys or does not. It links to the decisions above it. On a tick it may
 * also say that an item costs at most some price, or more. Its level is then negative, and stands for that price.
 */
export interface Decision {
  readonly bundle: number;
  readonly level: number;
  readonly side: BranchSide;
  readonly previous?: Decision;
}

/** An open node of the tree, given by the decisions that lead to it. */
export interface Subproblem {
  /** The last decision, or undefined at the root. */
  readonly last?: Decision;
  /** An upper bound on the profit of any prices in this subproblem that beat the incumbent. */
  readonly bound: number;
  /** How a certificate knows it. */
  readonly logged?: LoggedNode;
}

/** A priority queue of subproblems, with the largest bound first. */
export type OpenNodes = TinyQueue<Subproblem>;

/** Turns a price into the level of a decision on it, and that level back into the price. */
export function complement(priceOrLevel: number): number {
  return -1 - priceOrLevel;
}
