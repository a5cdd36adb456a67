// Poses the problem: applies to an instance the options for its model, its costs and its price domain.

import type { ReadOptions } from '../../formats/io/options.js';
import { readAmounts } from '../../formats/prices/amounts.js';
import { readPrices } from '../../formats/prices/prices.js';
import { withCosts } from '../../model/costs.js';
import { allowsNegativePrices, withModel } from '../../model/customers/index.js';
import { withDomain } from '../../model/domain.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { parseRational, type Rational } from '../../model/rational.js';
import { applyLimits, type LimitOptions } from './limits.js';

const COST = { name: 'cost', synonyms: ['costs', 'unitcost', 'marginalcost'], loose: ['amount', 'price'] };

export interface ProblemOptions extends LimitOptions {
  /** How the customers buy. By default, the instance keeps its own model. */
  readonly model?: CustomerModel;
  /** One cost for all items, a cost by item name, or the path of a table with the columns `item` and `cost`. */
  readonly costs?: number | string | Readonly<Record<string, number | string>>;
  /** Allows prices below cost, down to 0. */
  readonly belowCost?: boolean;
  /** Prices are whole multiples of this. */
  readonly tick?: number | string;
}

/** Today's prices are a start and a baseline, and not part of the problem. They may lie outside its price domain. */
export interface PosedProblem {
  readonly instance: Instance;
  readonly current?: Pricing;
}

export async function poseProblem(
  read: Instance,
  given: ProblemOptions,
  options: ReadOptions = {},
): Promise<PosedProblem> {
  const { costs, belowCost } = given;
  const tick = given.tick === undefined ? undefined : parseRational(String(given.tick));
  const instance = withModel(read, given.model);
  if (costs === undefined && belowCost)
    throw new InputError(
      '--below-cost needs costs. Give --costs a number, or a file with the columns item,cost',
    );
  const amounts = costs === undefined ? undefined : await costsOf(instance, costs, options);
  const current = await currentOf(instance, given.current, options);
  // The limits come first, so that the default step that keeps a customer out is as fine as they are.
  // A model with negative prices allows those below cost already.
  const isSigned = allowsNegativePrices(instance.model);
  const domain = { ...(belowCost && !isSigned && { belowCost }), ...(tick && { tick }) };
  const ticked = domain.belowCost || tick ? withDomain(instance, domain) : instance;
  const floors = belowCost || isSigned ? undefined : amounts;
  // The limits come first, so that the step that keeps a customer out is as fine as they are.
  const limited = await applyLimits(ticked, given, { floors, current }, options);
  return { instance: amounts ? withCosts(limited, amounts) : limited, current };
}

async function currentOf(
  instance: Instance,
  current: ProblemOptions['current'],
  options: ReadOptions,
): Promise<Pricing | undefined> {
  if (typeof current === 'string') return readPrices(current, instance, options);
  return current && pricingOf(amountsByItem(instance, 'current price', current));
}

/** The path of the costs file, or undefined if the costs are given directly. */
export function costsFile(costs: ProblemOptions['costs']): string | undefined {
  return typeof costs === 'string' && !/^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(costs) ? costs : undefined;
}

/** The files that these options read. */
export function filesOf({ costs, limits, current }: ProblemOptions): string[] {
  return [costsFile(costs), limits, current].filter((path) => typeof path === 'string');
}

/** An exact amount for every item: a string such as `12.5` or `37/3`, or a number, taken as the decimal it prints as. */
export function amountsByItem(
  { items, model }: Instance,
  what: string,
  amounts: Readonly<Record<string, number | string>>,
  signed = allowsNegativePrices(model),
): Rational[] {
  return items.map((item) => {
    const amount = Object.hasOwn(amounts, item) ? parseRational(String(amounts[item])) : undefined;
    if (amount && (amount.numerator >= 0n || signed)) return amount;
    throw new InputError(`item "${item}" needs a ${what} of 0 or more, such as 12.5`);
  });
}

async function costsOf(
  instance: Instance,
  costs: NonNullable<ProblemOptions['costs']>,
  options: ReadOptions,
): Promise<Rational[]> {
  if (typeof costs === 'object') return amountsByItem(instance, 'cost', costs, false);
  const file = costsFile(costs);
  if (file) return readAmounts(file, instance, { amount: COST }, options);
  const cost = parseRational(String(costs));
  if (cost && cost.numerator >= 0n) return instance.items.map(() => cost);
  throw new InputError(
    `--costs cannot be "${costs}". Give a number of 0 or more with a decimal point, or a file with the columns item,cost`,
  );
}
