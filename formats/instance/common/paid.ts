// Whether a file's amounts were paid, and so are only the least that its customers would pay.
import type { Instance } from '../../../model/instance.js';
import type { Pricing } from '../../../model/pricing.js';
import { titleWords } from '../../table/header.js';
import { isWillingnessTitle } from './columns.js';

export interface PaidAmounts {
  /** Each item's most common price for one unit, if every item has a line of its own. */
  readonly unitPrices?: Pricing;
}

/** It is known of an instance as it was read. It is no part of the problem, and no file stores it. */
export const PAID = new WeakMap<Instance, PaidAmounts>();

export function isPaidTitle(title: string): boolean {
  const words = titleWords(title);
  return (
    /\b(fares?|tolls?|price|paid|spent|amount|total|sales|revenue)\b/.test(words) &&
    !isWillingnessTitle(title) &&
    !/\b(max|maximum|acceptable|highest|would)\b/.test(words)
  );
}
