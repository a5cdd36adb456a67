// The list of the customer models, and what follows from an instance's model.

import { InputError } from '../errors.js';
import { bundleTotals, type Instance } from '../instance.js';
import { type Pricing, pricesOf } from '../pricing.js';
import type { CustomerModel, Problem } from '../problem.js';
import { MODELS } from '../problem.js';
import { toNumber } from '../rational.js';
import { NO_ENTRY } from '../unit-demand.js';
import { coupon, discount, sellBundles, singleMinded } from './bundles.js';
import type { BundleRule, PurchaseRule, Sales, UnitDemandRule } from './purchase-rule.js';
import { chooseItems, envyFree, minBuying, sellItems } from './unit-demand.js';

export const PURCHASE_RULES: Readonly<Record<CustomerModel, PurchaseRule>> = {
  'single-minded': singleMinded,
  'min-buying': minBuying,
  'envy-free': envyFree,
  discount,
  coupon,
};

export function isUnitDemand(model?: CustomerModel): boolean {
  return MODELS.some((known) => known === model && PURCHASE_RULES[known].buys === 'item');
}

export function allowsNegativePrices(model: CustomerModel): boolean {
  return PURCHASE_RULES[model].negativePrices === true;
}

/** The model's name, unless it is the usual one, which files, results and names leave out. */
export function unusualModel({ model }: Problem): CustomerModel | undefined {
  return model === 'single-minded' ? undefined : model;
}

export function bundleRuleOf({ model }: Problem): BundleRule {
  const rule = PURCHASE_RULES[model];
  if (rule.buys !== 'bundle') throw new Error(`${model} customers buy no bundles`);
  return rule;
}

export function unitDemandRuleOf({ model }: Problem): UnitDemandRule {
  const rule = PURCHASE_RULES[model];
  if (rule.buys !== 'item') throw new Error(`${model} customers do not choose among items`);
  return rule;
}

export function salesAt(instance: Instance, pricing: Pricing): Sales {
  const rule = PURCHASE_RULES[instance.model];
  return rule.buys === 'bundle' ? sellBundles(instance, pricing, rule) : sellItems(instance, pricing, rule);
}

/** What the seller earns from one person of each customer, in money. Who buys is exact, and the amounts are floats. */
export function profitsAt(instance: Instance, pricing: Pricing): Float64Array {
  const { members, costs, valueScale } = instance;
  const rule = PURCHASE_RULES[instance.model];
  const prices = Float64Array.from(pricesOf(pricing), toNumber);
  if (rule.buys === 'item')
    return Float64Array.from(choicesOf(instance, pricing), (entry) =>
      entry === NO_ENTRY ? 0 : prices[members[entry]] - (costs?.[members[entry]] ?? 0) / valueScale,
    );
  const { buys } = salesAt(instance, pricing);
  const own = costs && bundleTotals(instance, costs);
  return bundleTotals(instance, prices).map((total, e) =>
    buys[e] ? rule.payment(total) - (own?.[e] ?? 0) / valueScale : 0,
  );
}

/** The entry that each unit-demand customer buys. */
export function choicesOf(instance: Instance, pricing: Pricing): Int32Array {
  return chooseItems(instance, pricing, unitDemandRuleOf(instance));
}

/** Refuses a model that needs other data than the instance has. Without a model, the instance keeps its own. */
export function withModel(instance: Instance, model?: CustomerModel, name = 'the instance'): Instance {
  if (model === undefined || model === instance.model) return instance;
  if (!MODELS.includes(model))
    throw new InputError(`the model ${JSON.stringify(model)} is unknown. Choose from: ${MODELS.join(', ')}`);
  if (isUnitDemand(model) && !isUnitDemand(instance.model))
    throw new InputError(
      `--model ${model} needs each customer's value for each item, and ${name} has values for whole bundles. Give a table with the columns customer,item,value, or --family unit-demand`,
    );
  if (!isUnitDemand(model) && isUnitDemand(instance.model))
    throw new InputError(
      `the customers of ${name} buy at most one item each, so --model ${model} does not fit. Choose from: ${MODELS.filter(isUnitDemand).join(', ')}`,
    );
  return { ...instance, model };
}
