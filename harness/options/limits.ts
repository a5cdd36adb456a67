// Turns the options --limits and --max-change into one range of prices for each item, and refuses an empty range.

import { z } from 'zod';
import type { ReadOptions } from '../../formats/io/options.js';
import type { LimitRow } from '../../formats/prices/limits.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import type { PriceRange } from '../../model/domain.js';
import { withLimits } from '../../model/domain.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { pricesOf } from '../../model/pricing.js';
import type { PriceDomain } from '../../model/problem.js';
import {
  add,
  compare,
  divide,
  formatRational,
  max,
  multiply,
  parseRational,
  type Rational,
  rational,
  subtract,
  ZERO,
} from '../../model/rational.js';
import { text } from './settings.js';

/** The limits of --max-change are rounded inwards to multiples of one over this, unless the values are finer. */
const CHANGE_SCALE = 1_000_000;
const CHANGE = /^(\d+\.?\d*|\.\d+) ?%?$/;
const CHANGE_WANTED = 'a percentage such as 10%, or an amount such as 0.50';
const HUNDRED = rational(100n);

type Amount = number | string;
type LimitsByItem = Readonly<Record<string, { readonly min?: Amount; readonly max?: Amount }>>;

export interface LimitOptions {
  /** The least and the greatest price by item name, or the path of a table with the columns `item`, `min` and `max`. */
  readonly limits?: string | LimitsByItem;
  /** Today's price by item name, or the path of a price table. */
  readonly current?: string | Readonly<Record<string, Amount>>;
  /** How far each price may move from today's, as a percentage such as `10%` or as an amount. It needs `current`. */
  readonly maxChange?: string | number;
}

const isRecord = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const amount = z.union([z.number(), z.string()]).optional();
const RANGE = z.strictObject({ min: amount, max: amount });

export const LIMIT_SETTINGS = {
  limits: z
    .union([text, z.custom<LimitsByItem>(isRecord)], 'a file with the columns item,min,max')
    .describe('the least and the greatest price of each item, as a file with the columns item,min,max'),
  current: z
    .union([text, z.custom<Record<string, Amount>>(isRecord)], 'a file with the columns item,price')
    .describe(
      "today's prices, as a file with the columns item,price; their profit is shown beside the new one",
    ),
  maxChange: z
    .preprocess(
      (change) => (typeof change === 'number' ? String(change) : change),
      z.string(CHANGE_WANTED).regex(CHANGE, CHANGE_WANTED),
    )
    .describe(`move no price further than this from its --current price: ${CHANGE_WANTED}`),
};

/** What the ranges are worked out from and checked against. */
interface RangeSources {
  readonly rows?: ReadonlyMap<number | string, LimitRow>;
  readonly maxChange?: string | number;
  readonly current?: Pricing;
  /** The costs, if no item may be priced below its own. */
  readonly floors?: readonly Rational[];
}

/** One end of an item's range, with the words for an error message. */
interface End {
  readonly price: Rational;
  readonly name: string;
  readonly remedy: string;
  readonly place?: string;
}

export function applyLimits(
  instance: Instance,
  { rows, maxChange, current, floors }: RangeSources,
  options: ReadOptions,
): Instance {
  if (!rows && maxChange === undefined) return instance;
  const moves = maxChange === undefined ? undefined : movesOf(instance, String(maxChange), current, options);
  const ranges = instance.items.map((name, item) => {
    const [lower, upper] = moves ? moves[item].map((end) => [end]) : [[], []];
    const { min, max, place } = rows?.get(item) ?? {};
    if ([min, max].some((limit) => limit && formatRational(limit).includes('/')))
      throw new InputError(`${place}: a limit of item "${name}" is a fraction. Write it as a decimal`);
    if (min)
      lower.push({ price: min, name: `its min of ${formatRational(min)}`, remedy: 'lower the min', place });
    if (max)
      upper.push({ price: max, name: `its max of ${formatRational(max)}`, remedy: 'raise the max', place });
    return rangeOf(name, lower, upper, floors?.[item], instance.domain);
  });
  return withLimits(instance, ranges);
}

function rangeOf(
  item: string,
  lower: readonly End[],
  upper: readonly End[],
  cost: Rational | undefined,
  { tick, belowCost }: PriceDomain,
): PriceRange {
  const highest = (ends: readonly End[]): End | undefined =>
    ends.toSorted((a, b) => compare(b.price, a.price))[0];
  const atCost = cost
    ? [{ price: cost, name: `its cost of ${formatRational(cost)}`, remedy: 'give --below-cost' }]
    : [];
  const floor = highest([...lower, ...atCost]);
  const ceiling = upper.toSorted((a, b) => compare(a.price, b.price)).at(0);
  if (floor && ceiling && compare(floor.price, roundDown(ceiling.price, tick)) > 0) {
    const place = ceiling.place ?? floor.place;
    const isCrossed = !tick || compare(floor.price, ceiling.price) > 0;
    const problem = isCrossed
      ? `${floor.name} is above ${ceiling.name}`
      : `no multiple of ${formatRational(tick)} lies between ${floor.name} and ${ceiling.name}`;
    const remedies = new Set([ceiling.remedy, floor.remedy, ...(isCrossed ? [] : ['choose a finer --tick'])]);
    throw new InputError(
      `${place ? `${place}: ` : ''}item "${item}" can have no price, because ${problem}. To allow one, ${[...remedies].join(', or ')}`,
    );
  }
  // Rounding to the tick loses no allowed price, and lets more optima be proved. Below cost, the bound is to cover
  // all prices within the limits, however fine.
  const step = belowCost ? undefined : tick;
  const least = highest(lower);
  return { min: least && roundUp(least.price, step), max: ceiling && roundDown(ceiling.price, step) };
}

/** For each item, the lower and the upper end of the prices that --max-change allows. */
function movesOf(
  { valueScale, model, domain: { tick } }: Instance,
  maxChange: string,
  current: Pricing | undefined,
  { warn }: ReadOptions,
): End[][] {
  if (!current)
    throw new InputError(
      "--max-change needs today's prices. Give --current a file with the columns item,price",
    );
  const size = parseRational(maxChange.replace(/ ?%?$/, '')) ?? ZERO;
  const unit = rational(1n, BigInt(Math.max(CHANGE_SCALE, valueScale)) * (tick?.denominator ?? 1n));
  let isRounded = false;
  const moves = pricesOf(current).map((today) => {
    const move = maxChange.endsWith('%')
      ? multiply(max(today, subtract(ZERO, today)), divide(size, HUNDRED))
      : size;
    const lowered = subtract(today, move);
    const exact = [allowsNegativePrices(model) ? lowered : max(ZERO, lowered), add(today, move)];
    return [roundUp(exact[0], unit), roundDown(exact[1], unit)].map((price, side) => {
      isRounded ||= compare(price, exact[side]) !== 0;
      const name = `the ${side ? 'most' : 'least'} that --max-change allows from today's ${formatRational(today)} (${formatRational(price)})`;
      return { price, name, remedy: 'raise --max-change' };
    });
  });
  if (isRounded)
    warn?.(`the limits of --max-change were rounded inwards to multiples of ${formatRational(unit)}`);
  return moves;
}

export function limitRowsOf({ items, model }: Instance, limits: LimitsByItem): Map<number, LimitRow> {
  const indexOf = new Map(items.map((name, item) => [name, item]));
  const place = 'option "limits"';
  return new Map(
    Object.entries(limits).map(([name, given]) => {
      const item = indexOf.get(name);
      if (item === undefined)
        throw new InputError(
          `${place}: the instance has no item "${name}". Correct the name, or leave it out`,
        );
      const fault = (): Error =>
        new InputError(`${place}: item "${name}" needs limits of 0 or more, such as { min: 1, max: 2.5 }`);
      if (!RANGE.safeParse(given).success) throw fault();
      const [min, max] = [given.min, given.max].map((end) => {
        const price = end === undefined ? undefined : parseRational(String(end));
        if (end !== undefined && (!price || (price.numerator < 0n && !allowsNegativePrices(model))))
          throw fault();
        return price;
      });
      return [item, { min, max, place }];
    }),
  );
}

/** Rounds a price to a multiple of the step, if there is a step. */
function roundDown(price: Rational, step?: Rational): Rational {
  if (!step) return price;
  const { numerator, denominator } = divide(price, step);
  const rest = ((numerator % denominator) + denominator) % denominator;
  return multiply(rational((numerator - rest) / denominator), step);
}

function roundUp(price: Rational, step?: Rational): Rational {
  const below = roundDown(price, step);
  return step && compare(below, price) < 0 ? add(below, step) : below;
}
