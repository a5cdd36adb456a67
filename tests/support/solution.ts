import { amountsByItem } from '../../harness/options/product-list.js';
import { createInstance, evaluate } from '../../index.js';
import { pricingOf } from '../../model/pricing.js';

/** A solution in dollars with these prices. The result is `optimal` unless `fields` say otherwise. */
export function solutionWith(customers, prices, fields = {}, data = {}) {
  const instance = createInstance({ ...data, customers });
  const evaluation = evaluate(instance, prices);
  const verdict = {
    solver: 'auto',
    seconds: 1,
    note: null,
    status: 'optimal',
    upperBound: evaluation.profit,
    gap: 0,
  };
  const { status, upperBound, gap } = { ...verdict, ...fields };
  return {
    instance,
    pricing: pricingOf(amountsByItem(instance, 'price', prices)),
    result: { ...evaluation, ...verdict, allowed: { status, upperBound, gap }, ...fields },
    money: { decimals: 2, currency: { symbol: '$', before: true } },
  };
}
