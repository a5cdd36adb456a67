// The costs, today's prices and the limits of the items, from tables or from objects. One table may hold all three.
// It may also list items that were not sold, and so are not in the instance.
import type { ReadOptions } from '../../formats/io/options.js';
import { readAmounts } from '../../formats/prices/amounts.js';
import { type LimitRow, readLimits } from '../../formats/prices/limits.js';
import { readPrices } from '../../formats/prices/prices.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { pricesOf } from '../../model/pricing.js';
import { parseRational, type Rational, ZERO } from '../../model/rational.js';
import { distinct } from '../../model/statistics.js';
import { type LimitOptions, limitRowsOf } from './limits.js';

const COST = {
  name: 'cost',
  synonyms: ['costs', 'unitcost', 'marginalcost'],
  loose: ['amount', 'price'],
  pattern: /^cost (price|per \w+)$/,
};

type ByItem = Readonly<Record<string, number | string>>;

export interface ListOptions extends LimitOptions {
  /** One cost for all items, a cost by item name, or the path of a table with the columns `item` and `cost`. */
  readonly costs?: number | string | ByItem;
}

export interface UnsoldItem {
  readonly name: string;
  readonly cost?: Rational;
  readonly today?: Rational;
  readonly limits?: LimitRow;
}

/** By the items of an instance. */
export interface ProductList {
  readonly costs?: readonly Rational[];
  readonly today?: readonly Rational[];
  readonly limits?: ReadonlyMap<number | string, LimitRow>;
  readonly unsold: readonly UnsoldItem[];
}

export async function readProductList(
  instance: Instance,
  given: ListOptions,
  options: ReadOptions,
): Promise<ProductList> {
  const [costOf, priceOf] = [0, 1].map(() => new Map<string, Rational | undefined>());
  const file = costsFile(given.costs);
  const direct = productListOf(instance, given);
  const costs = file
    ? await readAmounts(file, instance, { amount: COST, unsold: costOf }, options)
    : direct.costs;
  const today =
    typeof given.current === 'string'
      ? pricesOf(await readPrices(given.current, instance, options, priceOf))
      : direct.today;
  const limits =
    typeof given.limits === 'string' ? await readLimits(given.limits, instance, options) : direct.limits;
  const names = distinct([...priceOf.keys(), ...costOf.keys(), ...(limits?.keys() ?? [])]).filter(
    (name) => typeof name === 'string',
  );
  const common = file || typeof given.costs === 'object' ? undefined : costs?.[0];
  const unsold = names.map((name) => ({
    name,
    cost: common ?? costOf.get(name),
    today: priceOf.get(name),
    limits: limits?.get(name),
  }));
  return { costs, today, limits, unsold };
}

/** Leaves out what the options give as a path. */
export function productListOf(instance: Instance, { costs, current, limits }: ListOptions): ProductList {
  return {
    costs: costs === undefined || costsFile(costs) ? undefined : costsOf(instance, costs),
    today: typeof current === 'object' ? amountsByItem(instance, 'current price', current) : undefined,
    limits: typeof limits === 'object' ? limitRowsOf(instance, limits) : undefined,
    unsold: [],
  };
}

/** The list for an instance that has these unsold items behind its first `items`. A missing amount is 0. */
export function extendedList(
  { costs, today, limits, unsold }: ProductList,
  items: number,
  added: readonly UnsoldItem[],
): ProductList {
  const ownLimits = added.flatMap((item, k) => (item.limits ? [[items + k, item.limits] as const] : []));
  return {
    costs: costs && [...costs, ...added.map(({ cost = ZERO }) => cost)],
    today: today && [...today, ...added.map(({ today: price = ZERO }) => price)],
    limits: limits && new Map([...limits, ...ownLimits]),
    unsold: unsold.filter((item) => !added.includes(item)),
  };
}

/** The path of the costs file, or undefined if the costs are given directly. */
export function costsFile(costs: ListOptions['costs']): string | undefined {
  return typeof costs === 'string' && !/^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(costs) ? costs : undefined;
}

/** An exact amount for every item: a string such as `12.5` or `37/3`, or a number, taken as the decimal it prints as. */
export function amountsByItem(
  { items, model }: Instance,
  what: string,
  amounts: ByItem,
  signed = allowsNegativePrices(model),
): Rational[] {
  return items.map((item) => {
    const amount = Object.hasOwn(amounts, item) ? parseRational(String(amounts[item])) : undefined;
    if (amount && (amount.numerator >= 0n || signed)) return amount;
    throw new InputError(`item "${item}" needs a ${what} of 0 or more, such as 12.5`);
  });
}

function costsOf(instance: Instance, costs: NonNullable<ListOptions['costs']>): Rational[] {
  if (typeof costs === 'object') return amountsByItem(instance, 'cost', costs, false);
  const cost = parseRational(String(costs));
  if (cost && cost.numerator >= 0n) return instance.items.map(() => cost);
  throw new InputError(
    `--costs cannot be "${costs}". Give a number of 0 or more with a decimal point, or a file with the columns item,cost`,
  );
}
