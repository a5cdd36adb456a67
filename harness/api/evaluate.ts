// What given prices earn, as `evaluate --json` and the library give it.
import { auditAnyPrices } from '../../model/audit.js';
import { choicesOf, unusualModel, withModel } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { formatRational, toNumber } from '../../model/rational.js';
import { optionLabel } from '../options/flag-name.js';
import { amountsByItem } from '../options/problem.js';
import { MODEL, parseSettings } from '../options/settings.js';
import { checkInstanceArgument } from './instance-argument.js';

/** An exact number is a string: `12`, `12.5` or `37/3`. */
export interface Evaluation {
  readonly profit: number;
  readonly exactProfit: string;
  /** How many people buy, with counts. */
  readonly buyers: number;
  /** How many people there are, with counts. */
  readonly people: number;
  /** For each row of the instance, in the order given, whether it buys. */
  readonly buys: boolean[];
  /** For unit demand: the item that each row buys, or null. */
  readonly choices?: (string | null)[];
  /** Only for a model other than `single-minded`. */
  readonly model?: CustomerModel;
}

/**
 * What the prices earn, in exact arithmetic. Every item needs a price: a string such as `12.5` or `37/3`,
 * or a number, which stands for the decimal that it prints as.
 */
export function evaluate(
  given: Instance,
  prices: Readonly<Record<string, number | string>>,
  options: { readonly model?: CustomerModel } = {},
): Evaluation {
  checkInstanceArgument(given, 'evaluate');
  const instance = withModel(given, parseSettings({ model: MODEL }, options, optionLabel).model);
  return describePricing(instance, pricingOf(amountsByItem(instance, 'price', prices)));
}

export function describePricing(instance: Instance, pricing: Pricing): Evaluation {
  const { profit, buyers, buys } = auditAnyPrices(instance, pricing);
  const { items, members, rows } = instance;
  const model = unusualModel(instance);
  const chosen = instance.itemValues && choicesOf(instance, pricing);
  return {
    ...(model && { model }),
    profit: toNumber(profit),
    exactProfit: formatRational(profit),
    buyers: toNumber(buyers),
    people: instance.counts.reduce((sum, count) => sum + count, 0) / instance.countScale,
    buys: Array.from(instance.rows.customers, (customer) => buys[customer] === 1),
    ...(chosen && {
      choices: Array.from(rows.customers, (e) => (buys[e] ? items[members[chosen[e]]] : null)),
    }),
  };
}
