// Defines what each setting means and which values it takes. Flags, config keys and the library's
// options are all checked against these.
import { z } from 'zod';
import { DISTRIBUTION_IDS, ORDER_IDS } from '../../generators/family.js';
import { InputError } from '../../model/errors.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { MODELS } from '../../model/problem.js';
import { EPSILON, WORK } from '../../solvers/parameters.js';
import { flagOf } from './flag-name.js';

/** A number, or the text of one. Unlike `z.coerce`, it does not take an empty string for 0. */
export function numeric(wanted: string, accept: (value: number) => boolean): z.ZodType<number> {
  const fromText = (value: unknown): unknown =>
    typeof value === 'string' && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value.trim())
      ? Number(value)
      : value;
  return z.preprocess(fromText, z.number(wanted).refine(accept, wanted));
}

export function whole(min: number, max: number): z.ZodType<number> {
  return numeric(`a whole number from ${min} to ${max}`, (n) => Number.isInteger(n) && n >= min && n <= max);
}

export function oneOf<const T extends readonly [string, ...string[]]>(choices: T): z.ZodType<T[number]> {
  return z.enum(choices, `one of ${choices.join(', ')}`);
}

export const text = z.string('some text').min(1, 'some text');

export const files = z.preprocess(
  (paths) => [paths].flat(),
  z.array(text, 'a list of files').min(1, 'at least one file'),
);

export const PLUGIN = files.describe(
  'load your own solvers, mechanisms or families from this .ts or .js module, or the "commands" of this .json config; the flag may be repeated',
);

/** One value, an array, or text with commas between the values. Repeats are dropped. */
export function listOf<T>(element: z.ZodType<T>): z.ZodType<T[]> {
  const asArray = (value: unknown): unknown =>
    typeof value === 'string' ? value.split(',').map((part) => part.trim()) : [value].flat();
  return z
    .preprocess(asArray, z.array(element).min(1, 'at least one value'))
    .transform((list) => [...new Set(list)]);
}

const SECONDS = new Map([
  ['ms', 0.001],
  ['s', 1],
  ['m', 60],
  ['min', 60],
  ['h', 3600],
]);
/** The longest time limit. Node's timers hold no more than 24 days. */
const MAX_HOURS = 480;

const duration = z.preprocess(
  (value) => {
    const parts = typeof value === 'string' ? /^([\d.]+)\s*([a-z]+)$/.exec(value.trim()) : null;
    return parts ? Number(parts[1]) * (SECONDS.get(parts[2]) ?? Number.NaN) : value;
  },
  numeric(
    `a time above 0 and up to ${MAX_HOURS}h: seconds (0.5) or with a unit (500ms, 10s, 2m, 1h)`,
    (s) => s > 0 && s <= MAX_HOURS * 3600,
  ),
);

export const seed = whole(0, Number.MAX_SAFE_INTEGER);

export const FAMILY_SETTINGS = {
  items: whole(1, MAX_SIZES.items).describe('the number of items'),
  customers: whole(1, MAX_SIZES.customers).describe('the number of customers'),
  values: oneOf(DISTRIBUTION_IDS).describe(
    `the distribution of the customers' values: ${DISTRIBUTION_IDS.join(', ')} (default uniform)`,
  ),
  maxValue: whole(1, 1e8).describe('the largest value of a customer (default 100, or 1000 for smbpp)'),
  order: oneOf(ORDER_IDS).describe(
    `the order in which customers arrive: ${ORDER_IDS.join(', ')} (default random)`,
  ),
  k: whole(1, MAX_SIZES.items).describe(
    'the size of a bundle, or the most items in one, in the families that read it (default 3)',
  ),
  loops: numeric('a share from 0 to 1', (n) => n >= 0 && n <= 1).describe(
    'the share of customers who want a single item, for the graph and bipartite families (default 0.1)',
  ),
  length: whole(1, MAX_SIZES.items).describe(
    'the number of segments in each trip, for the equal-length family (default 4)',
  ),
  maxLength: whole(1, MAX_SIZES.items).describe(
    'draw trip lengths between --length and this number, for the equal-length family',
  ),
  density: numeric('a share above 0 and up to 1', (n) => n > 0 && n <= 1).describe(
    'the probability that a bundle contains a given item, for the smbpp family (default 0.2)',
  ),
};

export const DEFAULT_TIME_LIMIT = 10;

export const SOLVER_SETTINGS = {
  timeLimit: duration.describe(
    `the time limit of each solve, in seconds or with a unit, such as 500ms or 2m (default ${DEFAULT_TIME_LIMIT}s)`,
  ),
  epsilon: numeric(EPSILON.range, EPSILON.accepts).describe(
    `${EPSILON.summary} by laminar-fptas, grid and the mechanisms (default ${EPSILON.default})`,
  ),
  work: numeric(WORK.range, WORK.accepts).describe(`${WORK.summary}. It applies to exact, search and auto`),
};

export const toggle = z.boolean('true or false');

export const REPAIR_PRICES = toggle.describe(
  'lower the prices of a plugin or a command by at most one part in a billion, where that regains buyers whom a last digit has lost',
);

export const MODEL = oneOf(MODELS).describe(
  `how the customers buy: ${MODELS.join(', ')} (default single-minded, unless a JSON file or the family has another)`,
);

export const READ_SETTINGS = {
  stations: text.describe('a file that lists the stations of a highway in order, one on each line'),
  network: text.describe(
    'a table from,to of the links between stations, with an optional length, for lines that branch',
  ),
  decimal: oneOf(['point', 'comma']).describe(
    'whether the decimal mark is a point or a comma, if the file is ambiguous',
  ),
  round: whole(0, MAX_SIZES.digits).describe('round values and counts to this many decimals'),
  names: oneOf(['exact', 'fold-case']).describe(
    'whether Tea and tea are two items (exact) or one (fold-case)',
  ),
  encoding: text.describe('the character encoding of the file, such as windows-1252'),
  delimiter: text.describe('the character that separates the columns'),
  bundleSeparator: text.describe('the text that separates the items of a bundle'),
  sheet: text.describe('the sheet to read from an .xlsx workbook'),
  columns: text.describe(
    'which column has which role, such as customer=order_id,item=product,unit-price=price. The roles are bundle, customer, item, value, unit-price, line-total, quantity, count, first, last, entry, exit and ignore, and item=A+B or customer=A+B joins two columns',
  ),
  where: z
    .preprocess((conditions) => [conditions].flat(), z.array(text, 'a condition such as status=completed'))
    .describe('keep only the rows with HEADER=VALUE, or with HEADER!=VALUE; the flag may be repeated'),
  listColumns: text.describe(
    'which column of a table of prices, costs or limits has which role, such as item=SKU,price=Retail. The roles are item, price, cost, min and max',
  ),
  skipInvalid: toggle.describe('leave out faulty rows, such as returns, and count them by cause'),
  keepTotals: toggle.describe('read a row as a customer even if it seems to add up other rows'),
  matrix: oneOf(['values', 'counts']).describe(
    "read an origin-destination matrix, whose cells hold the trips' values or their counts",
  ),
  tripValues: text.describe("for trips that have only counts: a matrix or table with each trip's value"),
};

export type SettingSchemas = Record<string, z.ZodType>;
export type Settings<S extends SettingSchemas> = { [K in keyof S]?: z.output<S[K]> };

/** Checks the given settings, all of which are optional. `label` says what the user calls a key. */
export function parseSettings<S extends SettingSchemas>(
  shape: S,
  given: object,
  label: (key: string) => string = flagOf,
): Settings<S> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const parsed = entries.map(([key, value]) => {
    if (!Object.hasOwn(shape, key)) {
      throw new InputError(`${label(key)} is unknown. Choose from: ${Object.keys(shape).join(', ')}`);
    }
    const result = shape[key].safeParse(value);
    if (result.success) return [key, result.data];
    throw new InputError(
      `${label(key)} cannot be ${JSON.stringify(value)}. Give ${result.error.issues[0].message}`,
    );
  });
  return Object.fromEntries(parsed);
}
