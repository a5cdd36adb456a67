// Poses the problem: applies to an instance the options for its model, its costs and its price domain.

import { z } from 'zod';
import { withModelOfFile } from '../../formats/instance/read.js';
import { readText } from '../../formats/io/files.js';
import { faultAt, type Locate, linesOf, quote } from '../../formats/io/messages.js';
import type { ReadOptions } from '../../formats/io/options.js';
import { itemFinder } from '../../formats/prices/amounts.js';
import { type NamedRule, parseRules } from '../../formats/prices/rules.js';
import { withCosts } from '../../model/costs.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import { withDomain } from '../../model/domain.js';
import { InputError } from '../../model/errors.js';
import { type Instance, range } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { formatRational, parseRational, ZERO } from '../../model/rational.js';
import { applyLimits, LIMIT_SETTINGS } from './limits.js';
import { type Paid, type PaidOptions, withPaid } from './paid.js';
import {
  costsFile,
  extendedList,
  type ListOptions,
  type ProductList,
  productListOf,
  readProductList,
  type UnsoldItem,
} from './product-list.js';
import { RULE_SETTINGS, type RuleOptions, refuseEmptyDomain, withEndings, withRules } from './rules.js';
import { MODEL, text, toggle } from './settings.js';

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
  ...RULE_SETTINGS,
};

export interface ProblemOptions extends ListOptions, RuleOptions, PaidOptions {
  /** How the customers buy. By default, the instance keeps its own model. */
  readonly model?: CustomerModel;
  /** Allows prices below cost, down to 0. */
  readonly belowCost?: boolean;
  /** Prices are whole multiples of this. */
  readonly tick?: number | string;
}

/** Today's prices are a start and a baseline, and not part of the problem. They may lie outside its price domain. */
export interface PosedProblem {
  readonly instance: Instance;
  readonly current?: Pricing;
  /** The items of the product list that are not in the instance. */
  readonly unsold?: readonly UnsoldItem[];
  /** Only if the amounts were paid. */
  readonly paid?: Paid;
}

export async function poseProblem(
  read: Instance,
  given: ProblemOptions,
  options: ReadOptions = {},
): Promise<PosedProblem> {
  const instance = withModelOfFile(read, given.model);
  const posed = poseWith(instance, given, await readProductList(instance, given, options), options);
  return { ...posed, ...withPaid(read, posed.instance, given) };
}

/** The same for a caller that cannot wait for files. */
export function poseWithoutFiles(read: Instance, given: ProblemOptions, caller: string): PosedProblem {
  const [file] = filesOf(given);
  if (file !== undefined)
    throw new InputError(
      `${caller} reads no files, and so not ${file}. Give the costs, the limits and today's prices as objects by item name, and the rules as a list`,
    );
  const instance = withModelOfFile(read, given.model);
  const posed = poseWith(instance, given, productListOf(instance, given), {});
  return { ...posed, ...withPaid(read, posed.instance, given) };
}

export function poseWith(
  sold: Instance,
  given: ProblemOptions,
  listed: ProductList,
  options: ReadOptions,
): PosedProblem {
  const { belowCost, maxChange } = given;
  if (given.costs === undefined && belowCost)
    throw new InputError(
      '--below-cost needs costs. Give --costs a number, or a file with the columns item,cost',
    );
  const locate: Locate =
    typeof given.rules === 'string' ? linesOf(given.rules) : (line) => `option "rules", line ${line}`;
  const { instance, list, rules } = withRuledItems(sold, listed, given, locate, options);
  const { costs, today, limits: rows, unsold } = list;
  const current = today && pricingOf(today);
  const tick = given.tick === undefined ? undefined : parseRational(String(given.tick));
  // A model with negative prices allows those below cost already.
  const isSigned = allowsNegativePrices(instance.model);
  const domain = { ...(belowCost && !isSigned && { belowCost }), ...(tick && { tick }) };
  const ticked = domain.belowCost || tick ? withDomain(instance, domain) : instance;
  const floors = belowCost || isSigned ? undefined : costs;
  // The limits and the rules come first, so that the step that keeps a customer out is as fine as they are.
  const limited = applyLimits(ticked, { rows, maxChange, floors, current }, options);
  const find = rules.length > 0 ? itemFinder(instance.items, options) : undefined;
  const ruled = withRules(limited, rules, (name) => find?.(name) as number, locate);
  const costed = costs ? withCosts(ruled, costs) : ruled;
  const posed = given.endings === undefined ? costed : withEndings(costed, given.endings);
  refuseEmptyDomain(posed, locate);
  return { instance: posed, current, unsold };
}

/** An unsold item of the product list joins the instance if a rule names it, since it then bears on other prices. */
function withRuledItems(
  instance: Instance,
  list: ProductList,
  given: RuleOptions,
  locate: Locate,
  options: ReadOptions,
): { instance: Instance; list: ProductList; rules: NamedRule[] } {
  if (given.rules === undefined) return { instance, list, rules: [] };
  const sold = instance.items.length;
  const find = itemFinder(
    [...instance.items, ...(instance.network ? [] : list.unsold.map(({ name }) => name))],
    options,
  );
  const lines = typeof given.rules === 'string' ? readText(given.rules).split('\n') : given.rules;
  const rules = parseRules(lines, locate, (name) => find(name) !== undefined);
  if (rules.length === 0) options.warn?.(`${given.rules} holds no rule`);
  const added = new Set<UnsoldItem>();
  for (const { lesser, greater, line } of rules) {
    for (const name of [lesser, greater]) {
      const item = find(name);
      if (item === undefined)
        throw faultAt(
          locate(line),
          `there is no item ${quote(name)}. Correct the name, or if it was not sold, list it in --current`,
        );
      if (item >= sold) added.add(list.unsold[item - sold]);
    }
  }
  if (added.size === 0) return { instance, list, rules };
  const items = [...instance.items, ...Array.from(added, ({ name }) => name)];
  const members = instance.contiguous ? range(items.length) : instance.members;
  return { instance: { ...instance, items, members }, list: extendedList(list, sold, [...added]), rules };
}

/** Whether the options add costs to the problem, or change its price domain. */
export function hasTerms({
  costs,
  belowCost,
  tick,
  limits,
  maxChange,
  rules,
  endings,
}: Omit<ProblemOptions, 'model'>): boolean {
  return (
    belowCost === true ||
    [costs, tick, limits, maxChange, rules, endings].some((option) => option !== undefined)
  );
}

/** The files that these options read. */
export function filesOf({ costs, limits, current, rules }: Omit<ProblemOptions, 'model'>): string[] {
  return [costsFile(costs), limits, current, rules].filter((path) => typeof path === 'string');
}
