// Amounts that were paid: what they add up to, and the demand that --elasticity makes of them.
import { PAID, type PaidAmounts } from '../../formats/instance/common/paid.js';
import { type ElasticDemand, withElasticity } from '../../model/elasticity.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { numeric } from './settings.js';

export const PAID_SETTINGS = {
  elasticity: numeric(
    'a number from 0.01 to 100 without its sign, with at most three decimals, such as 0.4',
    (number) => number >= 0.01 && number <= 100 && Number(number.toFixed(3)) === number,
  ).describe(
    "take the values for prices that were paid, and each row's demand for a line through its price and count, with this elasticity there",
  ),
};

export interface PaidOptions {
  /** The values are prices paid, and each row's demand is linear through its price and count, with this elasticity there. */
  readonly elasticity?: number;
}

export interface Paid extends PaidAmounts, PaidOptions, Partial<Pick<ElasticDemand, 'highest'>> {
  /** The problem with the amounts as values. */
  readonly sales: Instance;
}

/** @param read the instance before any problem was posed on it */
export function withPaid(
  read: Instance,
  sales: Instance,
  { elasticity }: PaidOptions,
): { instance: Instance; paid?: Paid } {
  const known = PAID.get(read);
  const unitPrices = sales.items.length === read.items.length ? known?.unitPrices : undefined;
  if (elasticity === undefined) return { instance: sales, paid: known && { sales, unitPrices } };
  if (sales.model !== 'single-minded')
    throw new InputError(
      `--elasticity is for single-minded customers, and not for the ${sales.model} model. Leave one out`,
    );
  const { instance, highest } = withElasticity(sales, elasticity);
  return { instance, paid: { sales, unitPrices, elasticity, highest } };
}
