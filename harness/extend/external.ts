// Between the model and a solver that a user wrote: instances go out as plain data, and prices come back checked.

import { z } from 'zod';
import { quote } from '../../formats/io/messages.js';
import { alternativesFor, alternativesOf } from '../../model/alternatives.js';
import { allowsNegativePrices, hasSeveralBundles, unusualModel } from '../../model/customers/index.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import { parseRational, type Rational, rational } from '../../model/rational.js';
import { valuesByItem } from '../../model/unit-demand.js';
import type { PlainInstance } from './plugin-types.js';

const MAX_ENTRIES = 1e7;
const LONGEST_PRICE = 400;

/** An id becomes part of a file's name. */
export const ID = z
  .string('an id')
  .regex(/^[a-z][a-z0-9-]{0,59}$/, 'an id of lower-case letters, digits and dashes, such as my-solver');

const GUARANTEE_FORM =
  'a guarantee such as { "fraction": 0.25, "kind": "always" }, with a fraction from 0 to 1 and the kind always or expected';
export const GUARANTEE = z.strictObject(
  {
    fraction: z.number(GUARANTEE_FORM).min(0, GUARANTEE_FORM).max(1, GUARANTEE_FORM),
    kind: z.enum(['always', 'expected'], GUARANTEE_FORM),
  },
  GUARANTEE_FORM,
);

export function tooLargeToSpell(instance: Instance): string | undefined {
  return bundleSizes(instance).entries > MAX_ENTRIES
    ? `its bundles list more than ${MAX_ENTRIES} items in all`
    : undefined;
}

export function plainInstance(instance: Instance): PlainInstance {
  const { items, counts, valueScale, countScale } = instance;
  const model = unusualModel(instance);
  const plain = (
    { members, begin, end, values }: Instance,
    e: number,
  ): { bundle: string[]; value: number } => {
    const bundle: string[] = [];
    for (let k = begin[e]; k < end[e]; k++) bundle.push(items[members[k]]);
    return { bundle, value: values[e] / valueScale };
  };
  const hasBundles = hasSeveralBundles(model);
  const customers: PlainInstance['customers'] = [];
  for (let e = 0; e < counts.length; e++) {
    const count = counts[e] / countScale;
    if (hasBundles) {
      const all = alternativesOf(instance);
      const alternatives = alternativesFor(all, e).map((a) => plain(all.bundles, a));
      customers.push({ ...alternatives.reduce((a, b) => (b.value > a.value ? b : a)), count, alternatives });
    } else {
      const { bundle, value } = plain(instance, e);
      customers.push(
        instance.itemValues
          ? { bundle, value, count, values: valuesByItem(instance, e).map(([, own]) => own) }
          : { bundle, value, count },
      );
    }
  }
  return { items: [...items], customers, ...(model && { model }) };
}

/** Throws with the reason if the answer is no price for every item. */
export function pricingFrom({ items, model }: Instance, answer: unknown): Pricing {
  const byName = answer instanceof Map ? Object.fromEntries(answer) : answer;
  if (answer instanceof Promise) {
    answer.catch(() => undefined);
    throw new Error('it gave a promise for prices. Await it first');
  }
  if (typeof byName !== 'object' || byName === null)
    throw new Error(
      `it gave ${quote(String(answer))} for prices. Give an object of prices by item, or a list`,
    );
  const isList = Array.isArray(byName) || ArrayBuffer.isView(byName);
  const cells = isList ? Object.values(byName) : cellsByItem(items, byName);
  if (cells.length !== items.length)
    throw new Error(`it gave ${cells.length} prices for ${items.length} items`);
  let price: Rational | undefined;
  const prices = cells.map((cell: unknown, i) => {
    // Neighbours often have one price, and parsing it takes longer than many a solve.
    if (i === 0 || cell !== cells[i - 1]) price = priceIn(cell);
    if (price && (price.numerator >= 0n || allowsNegativePrices(model))) return price;
    throw new Error(
      `it gave the item ${quote(items[i])} the price ${quote(textOf(cell))}. A price is a number of 0 or more`,
    );
  });
  return pricingOf(prices);
}

function cellsByItem(items: readonly string[], byName: object): unknown[] {
  const given = new Map<string, unknown>(Object.entries(byName));
  const missing = items.find((item) => !given.has(item));
  if (missing !== undefined) throw new Error(`it gave no price for the item ${quote(missing)}`);
  const stray = given.size > items.length && [...given.keys()].find((name) => !items.includes(name));
  if (stray) throw new Error(`it gave a price for ${quote(stray)}, which is no item`);
  return items.map((item) => given.get(item));
}

function priceIn(cell: unknown): Rational | undefined {
  if (Number.isSafeInteger(cell)) return rational(BigInt(cell as number));
  const text = textOf(cell);
  return text.length <= LONGEST_PRICE ? parseRational(text) : undefined;
}

function textOf(cell: unknown): string {
  return typeof cell === 'object' ? JSON.stringify(cell) : String(cell);
}
