// What a file's customers paid, beside what new prices earn.
import { auditAnyPrices } from '../../model/audit.js';
import { bundleCosts } from '../../model/costs.js';
import { totalOf } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { subtract, toNumber } from '../../model/rational.js';
import type { Paid } from '../options/paid.js';

/** These are present only where the amounts were paid. */
export interface Payments {
  /** The sum of the amounts. */
  readonly collected?: number;
  /** With costs: that sum less what those sales cost. */
  readonly collectedProfit?: number;
  /** With today's prices: how many customers paid less than those ask. */
  readonly rejectedToday?: number;
  /** The assumption, if one was made, by which the amounts became demand. */
  readonly elasticity?: number;
}

export function describePaid({ sales, elasticity }: Paid, current?: Pricing): Payments {
  const { values, counts, countScale, costs } = sales;
  const [collected, cost] = [values, bundleCosts(sales)].map((amounts) => totalOf(sales, amounts));
  const buys = current && auditAnyPrices(sales, current).buys;
  return {
    collected: toNumber(collected),
    ...(costs && { collectedProfit: toNumber(subtract(collected, cost)) }),
    ...(buys && {
      rejectedToday: counts.reduce((sum, count, e) => sum + (buys[e] ? 0 : count), 0) / countScale,
    }),
    ...(elasticity && { elasticity }),
  };
}
