// What given prices earn, as `evaluate --json` and the library give it.

import { bundleName } from '../../formats/prices/purchases.js';
import { alternativesOf } from '../../model/alternatives.js';
import { auditAnyPrices } from '../../model/audit.js';
import { choicesOf, unusualModel } from '../../model/customers/index.js';
import { checkRules, pricesOutside } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import { headcount } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import type { CustomerModel, PriceRule } from '../../model/problem.js';
import { formatRational, toNumber } from '../../model/rational.js';
import { optionLabel } from '../options/flag-name.js';
import { PAID_SETTINGS } from '../options/paid.js';
import type { PosedProblem, ProblemOptions } from '../options/problem.js';
import { PROBLEM_SETTINGS, poseWithoutFiles } from '../options/problem.js';
import { amountsByItem } from '../options/product-list.js';
import { parseSettings } from '../options/settings.js';
import type { CurrentPrices } from './current-prices.js';
import { describeCurrent } from './current-prices.js';
import { checkInstanceArgument } from './instance-argument.js';
import { describePaid, type Payments } from './payments.js';

/** An exact number is a string: `12`, `12.5` or `37/3`. */
export interface Evaluation extends Payments {
  readonly profit: number;
  readonly exactProfit: string;
  /** How many people buy, with counts. */
  readonly buyers: number;
  /** How many people there are, with counts. */
  readonly people: number;
  /** For each row of the instance, in the order given, whether it buys. With an elasticity, whether some of it do. */
  readonly buys: boolean[];
  /** For customers who choose: the item that each row buys, or its bundle as in a table, or null. */
  readonly choices?: (string | null)[];
  /** Only for a model other than `single-minded`. */
  readonly model?: CustomerModel;
  /** Only with today's prices given. */
  readonly current?: CurrentPrices;
  /** Only if some prices are not allowed: each with its reason, such as `below its cost`. */
  readonly notAllowed?: readonly { readonly item: string; readonly reason: string }[];
  /** Only with rules: those that the prices break, and those that leave the lesser of their two prices no room to rise. */
  readonly brokenRules?: readonly WrittenRule[];
  readonly bindingRules?: readonly WrittenRule[];
}

export interface WrittenRule {
  readonly line: number;
  readonly rule: string;
}

/**
 * What the prices earn, in exact arithmetic. Every item needs a price: a string such as `12.5` or `37/3`,
 * or a number, which stands for the decimal that it prints as. The options are those of `solve` for the problem, but
 * as it returns at once, they cannot be paths.
 */
export function evaluate(
  given: Instance,
  prices: Readonly<Record<string, number | string>>,
  options: ProblemOptions = {},
): Evaluation {
  checkInstanceArgument(given, 'evaluate');
  const problem = poseWithoutFiles(
    given,
    parseSettings({ ...PROBLEM_SETTINGS, ...PAID_SETTINGS }, options, optionLabel),
    'evaluate',
  );
  return evaluationOf(problem, pricingOf(amountsByItem(problem.instance, 'price', prices)));
}

/** Any prices are evaluated. Those that the options do not allow are listed. */
export function evaluationOf(problem: PosedProblem, pricing: Pricing): Evaluation {
  const { items } = problem.instance;
  const outside = pricesOutside(problem.instance, pricing);
  return {
    ...describePricing(problem, pricing),
    ...(outside.length > 0 && {
      notAllowed: outside.map(({ item, reason }) => ({ item: items[item], reason })),
    }),
  };
}

export function describePricing({ instance, current, paid }: PosedProblem, pricing: Pricing): Evaluation {
  const { profit, buyers, buys } = auditAnyPrices(instance, pricing);
  const model = unusualModel(instance);
  const chosen = instance.itemValues && choicesOf(instance, pricing);
  const rules = instance.domain.rules && checkRules(instance, pricing);
  const written = (own: readonly PriceRule[]): WrittenRule[] =>
    own.map(({ line, text }) => ({ line, rule: text }));
  return {
    ...(model && { model }),
    profit: toNumber(profit),
    exactProfit: formatRational(profit),
    buyers: toNumber(buyers),
    people: headcount(paid?.sales ?? instance),
    ...(paid && describePaid(paid, current)),
    ...(current && { current: describeCurrent(instance, current, profit) }),
    ...(rules && { brokenRules: written(rules.broken), bindingRules: written(rules.binding) }),
    buys: Array.from((paid?.sales ?? instance).rows.customers, (e) => buys[paid?.highest?.[e] ?? e] === 1),
    ...(chosen && {
      choices: Array.from(instance.rows.customers, (e) =>
        buys[e] ? bundleName(alternativesOf(instance).bundles, chosen[e]) : null,
      ),
    }),
  };
}
