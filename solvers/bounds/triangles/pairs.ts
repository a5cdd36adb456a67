import type { PriceLimits } from '../../../model/problem.js';

/** There are at most this many pairs, which keeps their rewards within 60 MB at 128 levels. */
export const MAX_PAIRS = 40_000;

/** Marks a trip that contains no pair. */
export const NO_PAIR = -1;

/** Receives the two parts of a triple, their sum, and the length of the shorter part. */
export type TripleVisitor = (left: number, right: number, sum: number, shorter: number) => void;

/** A pair of neighbours: the sums of the limits of the items between them, and the total count of their customers. */
export interface LimitedPair {
  readonly pair: number;
  readonly lowest: number;
  readonly highest: number;
  readonly traffic: number;
}

/** The variables of the triangle bound: pairs of junctions on a highway, or of stations on a tree. */
export interface Pairs {
  /** Their number. Shorter pairs come first. */
  readonly pairs: number;
  /** No pair is longer than this. */
  readonly span: number;
  /** Whether the ends of every trip are a pair. */
  readonly keepsAll: boolean;
  /** Whether whole values make some optimal prices whole. */
  readonly integral: boolean;
  /** The shortest pair that contains this customer's trip. */
  outerPair(customer: number): number;
  /** The longest pair that the trip contains, or `NO_PAIR`. */
  innerPair(customer: number): number;
  /** The number of ways to split a pair of this length into two pairs. */
  countTriples(length: number): number;
  /** Visits each of them. */
  visitTriples(length: number, visit: TripleVisitor): void;
  limitedPairs(limits: PriceLimits): LimitedPair[];
}
