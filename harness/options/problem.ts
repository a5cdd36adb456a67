// Applies the options --model, --costs, --below-cost and --tick to an instance, and those that limit its prices.

import type { ReadOptions } from '../../formats/io/options.js';
import { readAmounts } from '../../formats/prices/amounts.js';
import { readPrices } from '../../formats/prices/prices.js';
import { withCosts } from '../../model/costs.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { withModel } from '../../model/models.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import { allowsNegativePrices, type CustomerModel } from '../../model/purchase.js';
import { parseRational, type Rational } from '../../model/rational.js';
import { flagOf } from './flag-name.js';
import { applyLimits, type LimitOptions } from './limits.js';

const COST = { name: 'cost', synonyms: ['costs', 'unitcost', 'marginalcost'], loose: ['amount', 'price'] };

const SINGLE_MINDED_ONLY = ['costs', 'belowCost', 'tick', 'limits', 'current', 'maxChange'] as const;

export interface CostOptions extends LimitOptions {
  /** How the customers buy. By default, the instance keeps its own model. */
  readonly model?: CustomerModel;
  /** One cost for all items, a cost by item name, or the path of a table with the columns `item` and `cost`. */
  readonly costs?: number | string | Readonly<Record<string, number | string>>;
  /** Allows prices below cost, down to 0. */
  readonly belowCost?: boolean;
  /** Prices are whole multiples of this. */
  readonly tick?: number | string;
}

export async function applyCostOptions(
  read: Instance,
  given: CostOptions,
  options: ReadOptions = {},
): Promise<Instance> {
  const { costs, belowCost, tick } = given;
  const instance = withModel(read, given.model);
  const unfit =
    instance.model && SINGLE_MINDED_ONLY.find((key) => given[key] !== undefined && given[key] !== false);
  if (unfit)
    throw new InputError(
      `${flagOf(unfit)} works only in the single-minded model, and not in the ${instance.model} model. Leave it out${unfit === 'costs' ? ', and take the costs off the values' : ''}`,
    );
  if (costs === undefined && belowCost)
    throw new InputError(
      '--below-cost needs costs. Give --costs a number, or a file with the columns item,cost',
    );
  const amounts = costs === undefined ? undefined : await costsOf(instance, costs, options);
  const current = await currentOf(instance, given.current, options);
  // The limits come first, so that the default step that keeps a customer out is as fine as they are.
  const terms = { costs: amounts, belowCost, tick: tickOf(tick) };
  const limited = await applyLimits(current ? { ...instance, current } : instance, given, terms, options);
  return amounts ? withCosts(limited, amounts, belowCost ? (terms.tick ?? true) : undefined) : limited;
}

async function currentOf(
  instance: Instance,
  current: CostOptions['current'],
  options: ReadOptions,
): Promise<Pricing | undefined> {
  if (typeof current === 'string') return readPrices(current, instance, options);
  return current && pricingOf(amountsByItem(instance, 'current price', current));
}

export function tickOf(tick: CostOptions['tick']): Rational | undefined {
  return tick === undefined ? undefined : parseRational(String(tick));
}

/** The path of the costs file, or undefined if the costs are given directly. */
export function costsFile(costs: CostOptions['costs']): string | undefined {
  return typeof costs === 'string' && !/^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(costs) ? costs : undefined;
}

/** The files that these options read. */
export function filesOf({ costs, limits, current }: CostOptions): string[] {
  return [costsFile(costs), limits, current].filter((path) => typeof path === 'string');
}

/** An exact amount for every item: a string such as `12.5` or `37/3`, or a number, taken as the decimal it prints as. */
export function amountsByItem(
  { items, model }: Instance,
  what: string,
  amounts: Readonly<Record<string, number | string>>,
): Rational[] {
  return items.map((item) => {
    const amount = Object.hasOwn(amounts, item) ? parseRational(String(amounts[item])) : undefined;
    if (amount && (amount.numerator >= 0n || allowsNegativePrices(model))) return amount;
    throw new InputError(`item "${item}" needs a ${what} of 0 or more, such as 12.5`);
  });
}

async function costsOf(
  instance: Instance,
  costs: NonNullable<CostOptions['costs']>,
  options: ReadOptions,
): Promise<Rational[]> {
  if (typeof costs === 'object') return amountsByItem(instance, 'cost', costs);
  const file = costsFile(costs);
  if (file) return readAmounts(file, instance, { amount: COST }, options);
  const cost = parseRational(String(costs));
  if (cost && cost.numerator >= 0n) return instance.items.map(() => cost);
  throw new InputError(
    `--costs cannot be "${costs}". Give a number of 0 or more with a decimal point, or a file with the columns item,cost`,
  );
}
