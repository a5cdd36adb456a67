/** A customer model: who buys what at given prices, and what they pay. docs/models.md describes each. */
export type PurchaseRule = BundleRule | ChoiceRule;

interface Rule {
  /** It completes the words "Each customer". */
  readonly description: string;
  /** Prices may be negative, and so also below cost. */
  readonly negativePrices?: boolean;
}

/** A customer wants one bundle, and buys all of it if its total is at most their value. */
export interface BundleRule extends Rule {
  readonly buys: 'bundle';
  /** What a buyer pays for a bundle with this total. */
  payment<Amount extends number | bigint>(total: Amount): Amount | 0;
}

/**
 * A customer has several alternatives, and buys at most one that they can afford. If they are indifferent, they take the
 * one that they value more, and then the one that costs the seller less.
 */
export interface ChoiceRule extends Rule {
  /** Whether each alternative is a single item, or may be any bundle. */
  readonly buys: 'item' | 'alternative';
  /** By how much an alternative may be dearer than another affordable one before the customer prefers that other one. */
  premium(value: number, otherValue: number): number;
}

/** What is sold at given prices. Amounts are multiplied by the counts. */
export interface Sales {
  /** 1 for each customer who buys, else 0. */
  readonly buys: Uint8Array;
  /** For customers who choose: the alternative that each takes. */
  readonly choices?: Int32Array;
  /** Over the denominator of the prices. */
  readonly revenue: bigint;
  /** In the unit of the values. */
  readonly cost: bigint;
  readonly buyers: bigint;
}
