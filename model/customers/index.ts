// The list of the customer models, and what follows from an instance's model.

import { alternativesOf, rowsAsBundles, withAlternatives } from '../alternatives.js';
import { InputError } from '../errors.js';
import { bundleTotals, type Instance, range } from '../instance.js';
import { type Pricing, pricesOf } from '../pricing.js';
import type { CustomerModel, Problem } from '../problem.js';
import { MODELS } from '../problem.js';
import { toNumber } from '../rational.js';
import { NO_ENTRY } from '../unit-demand.js';
import { coupon, discount, sellBundles, singleMinded } from './bundles.js';
import { envyFree, minBuying, multiMinded, sellAlternatives } from './choices.js';
import type { BundleRule, ChoiceRule, PurchaseRule, Sales } from './purchase-rule.js';

export const PURCHASE_RULES: Readonly<Record<CustomerModel, PurchaseRule>> = {
  'single-minded': singleMinded,
  'min-buying': minBuying,
  'envy-free': envyFree,
  discount,
  coupon,
  'multi-minded': multiMinded,
};

export function isUnitDemand(model?: CustomerModel): boolean {
  return MODELS.some((known) => known === model && PURCHASE_RULES[known].buys === 'item');
}

/** Whether a customer chooses among several bundles. */
export function hasSeveralBundles(model?: CustomerModel): boolean {
  return MODELS.some((known) => known === model && PURCHASE_RULES[known].buys === 'alternative');
}

export function allowsNegativePrices(model: CustomerModel): boolean {
  return PURCHASE_RULES[model].negativePrices === true;
}

/** The model's name, unless it is the usual one, which files, results and names leave out. */
export function unusualModel({ model }: Problem): CustomerModel | undefined {
  return model === 'single-minded' ? undefined : model;
}

/** What a buyer pays for an alternative with this total. */
export function paymentOf({ model }: Problem): BundleRule['payment'] {
  const rule = PURCHASE_RULES[model];
  return rule.buys === 'bundle' ? rule.payment : singleMinded.payment;
}

/** A customer who has only one alternative compares none. */
export function premiumOf({ model }: Problem): ChoiceRule['premium'] {
  const rule = PURCHASE_RULES[model];
  return rule.buys === 'bundle' ? () => 0 : rule.premium;
}

export function salesAt(instance: Instance, pricing: Pricing): Sales {
  const rule = PURCHASE_RULES[instance.model];
  return rule.buys === 'bundle'
    ? sellBundles(instance, pricing, rule)
    : sellAlternatives(instance, pricing, rule);
}

/** The alternative that each customer buys, or `NO_ENTRY`. */
export function choicesOf(instance: Instance, pricing: Pricing): Int32Array {
  const { buys, choices } = salesAt(instance, pricing);
  return choices ?? range(buys.length).map((e) => (buys[e] ? e : NO_ENTRY));
}

/** What the seller earns from one person of each customer, in money. Who buys is exact, and the amounts are floats. */
export function profitsAt(instance: Instance, pricing: Pricing): Float64Array {
  const [{ bundles }, payment] = [alternativesOf(instance), paymentOf(instance)];
  const totals = bundleTotals(bundles, Float64Array.from(pricesOf(pricing), toNumber));
  const costs = instance.costs && bundleTotals(bundles, instance.costs);
  return Float64Array.from(choicesOf(instance, pricing), (a) =>
    a === NO_ENTRY ? 0 : payment(totals[a]) - (costs?.[a] ?? 0) / instance.valueScale,
  );
}

/** Refuses a model that needs other data than the instance has. Without a model, the instance keeps its own. */
export function withModel(instance: Instance, model?: CustomerModel, name = 'the instance'): Instance {
  if (model === undefined || model === instance.model) return instance;
  if (!MODELS.includes(model))
    throw new InputError(`the model ${JSON.stringify(model)} is unknown. Choose from: ${MODELS.join(', ')}`);
  const { buys } = PURCHASE_RULES[model];
  if (buys === 'alternative' && !instance.itemValues)
    return withAlternatives(rowsAsBundles(instance), range(instance.rows.counts.length), model);
  if (buys === 'item' && (!instance.itemValues || instance.joinsPrevious))
    throw new InputError(
      `--model ${model} needs each customer's value for each item, and ${name} has values for whole bundles. Give a table with the columns customer,item,value, or --family unit-demand`,
    );
  if (buys === 'bundle' && instance.itemValues) {
    const fitting = MODELS.filter(
      (id) => PURCHASE_RULES[id].buys === 'alternative' || (isUnitDemand(id) && !instance.joinsPrevious),
    );
    throw new InputError(
      `the customers of ${name} buy at most one ${instance.joinsPrevious ? 'of several bundles' : 'item'} each, so --model ${model} does not fit. Choose from: ${fitting.join(', ')}`,
    );
  }
  return { ...instance, model };
}
