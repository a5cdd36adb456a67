// Poses the problem: applies to an instance the options for its model, its costs and its price domain.

import { z } from 'zod';
import type { ReadOptions } from '../../formats/io/options.js';
import { readAmounts } from '../../formats/prices/amounts.js';
import type { LimitRow } from '../../formats/prices/limits.js';
import { readLimits } from '../../formats/prices/limits.js';
import { readPrices } from '../../formats/prices/prices.js';
import { withCosts } from '../../model/costs.js';
import { allowsNegativePrices, withModel } from '../../model/customers/index.js';
import { withDomain } from '../../model/domain.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { formatRational, parseRational, type Rational, ZERO } from '../../model/rational.js';
import { applyLimits, LIMIT_SETTINGS, type LimitOptions, limitRowsOf } from './limits.js';
import { MODEL, text, toggle } from './settings.js';

const COST = { name: 'cost', synonyms: ['costs', 'unitcost', 'marginalcost'], loose: ['amount', 'price'] };

export const PROBLEM_SETTINGS = {
  model: MODEL,
  costs: z
    .union(
      [
        z.number(),
        text,
        z.custom<Record<string, number | string>>((costs) => typeof costs === 'object' && costs !== null),
      ],
      'a number, or a file with the columns item,cost',
    )
    .describe(
      'what the items cost the seller, as one number for all of them or as a file with the columns item,cost',
    ),
  belowCost: toggle.describe('allow loss leaders, which are items priced below their cost (but not below 0)'),
  tick: z
    .preprocess((tick) => (typeof tick === 'number' ? String(tick) : tick), z.string('a number'))
    .refine(
      (tick) =>
        !tick.includes('/') &&
        (parseRational(tick)?.numerator ?? 0n) > 0n &&
        Number(tick) >= 1e-12 &&
        Number(tick) < 1e15,
      'a decimal from 1e-12 up, such as 0.01',
    )
    .transform((tick) => formatRational(parseRational(tick) ?? ZERO))
    .describe('make every price a whole multiple of this amount, such as 0.01'),
  ...LIMIT_SETTINGS,
};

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

/** The tables that the options name. */
interface Tables {
  readonly costs?: Rational[];
  readonly current?: Pricing;
  readonly limits?: Map<number, LimitRow>;
}

export async function poseProblem(
  read: Instance,
  given: ProblemOptions,
  options: ReadOptions = {},
): Promise<PosedProblem> {
  const instance = withModel(read, given.model);
  const { current, limits } = given;
  const costs = costsFile(given.costs);
  const tables = {
    costs: costs ? await readAmounts(costs, instance, { amount: COST }, options) : undefined,
    current: typeof current === 'string' ? await readPrices(current, instance, options) : undefined,
    limits: typeof limits === 'string' ? await readLimits(limits, instance, options) : undefined,
  };
  return poseWith(instance, given, tables, options);
}

/** The same for a caller that cannot wait for files. */
export function poseWithoutFiles(instance: Instance, given: ProblemOptions, caller: string): PosedProblem {
  const [file] = filesOf(given);
  if (file === undefined) return poseWith(withModel(instance, given.model), given, {}, {});
  throw new InputError(
    `${caller} reads no files, and so not ${file}. Give the costs, the limits and today's prices as objects by item name`,
  );
}

function poseWith(
  instance: Instance,
  given: ProblemOptions,
  tables: Tables,
  options: ReadOptions,
): PosedProblem {
  const { belowCost, maxChange } = given;
  if (given.costs === undefined && belowCost)
    throw new InputError(
      '--below-cost needs costs. Give --costs a number, or a file with the columns item,cost',
    );
  const costs = tables.costs ?? (given.costs === undefined ? undefined : costsOf(instance, given.costs));
  const current =
    typeof given.current === 'object'
      ? pricingOf(amountsByItem(instance, 'current price', given.current))
      : tables.current;
  const rows = typeof given.limits === 'object' ? limitRowsOf(instance, given.limits) : tables.limits;
  const tick = given.tick === undefined ? undefined : parseRational(String(given.tick));
  // A model with negative prices allows those below cost already.
  const isSigned = allowsNegativePrices(instance.model);
  const domain = { ...(belowCost && !isSigned && { belowCost }), ...(tick && { tick }) };
  const ticked = domain.belowCost || tick ? withDomain(instance, domain) : instance;
  const floors = belowCost || isSigned ? undefined : costs;
  // The limits come first, so that the step that keeps a customer out is as fine as they are.
  const limited = applyLimits(ticked, { rows, maxChange, floors, current }, options);
  return { instance: costs ? withCosts(limited, costs) : limited, current };
}

/** Whether the options add costs to the problem, or change its price domain. */
export function hasTerms({
  costs,
  belowCost,
  tick,
  limits,
  maxChange,
}: Omit<ProblemOptions, 'model'>): boolean {
  return belowCost === true || [costs, tick, limits, maxChange].some((option) => option !== undefined);
}

/** The path of the costs file, or undefined if the costs are given directly. */
export function costsFile(costs: ProblemOptions['costs']): string | undefined {
  return typeof costs === 'string' && !/^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(costs) ? costs : undefined;
}

/** The files that these options read. */
export function filesOf({ costs, limits, current }: Omit<ProblemOptions, 'model'>): string[] {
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

function costsOf(instance: Instance, costs: NonNullable<ProblemOptions['costs']>): Rational[] {
  if (typeof costs === 'object') return amountsByItem(instance, 'cost', costs, false);
  const cost = parseRational(String(costs));
  if (cost && cost.numerator >= 0n) return instance.items.map(() => cost);
  throw new InputError(
    `--costs cannot be "${costs}". Give a number of 0 or more with a decimal point, or a file with the columns item,cost`,
  );
}
