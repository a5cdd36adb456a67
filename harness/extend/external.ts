// Between the model and a solver that a user wrote: instances go out as plain data, and prices come back checked.

import { z } from 'zod';
import { quote } from '../../formats/io/messages.js';
import { allowsNegativePrices, unusualModel } from '../../model/customers/index.js';
import { bundleOf, bundleSizes, type Instance } from '../../model/instance.js';
import { type Pricing, pricingOf } from '../../model/pricing.js';
import { parseRational } from '../../model/rational.js';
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
  const { items, values, counts, valueScale, countScale } = instance;
  const model = unusualModel(instance);
  return {
    items: [...items],
    customers: Array.from(values, (value, e) => ({
      bundle: Array.from(bundleOf(instance, e), (item) => items[item]),
      value: value / valueScale,
      count: counts[e] / countScale,
      ...(instance.itemValues && { values: valuesByItem(instance, e).map(([, own]) => own) }),
    })),
    ...(model && { model }),
  };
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
  const given = new Map<string, unknown>(Object.entries(byName));
  if (isList && given.size !== items.length)
    throw new Error(`it gave ${given.size} prices for ${items.length} items`);
  const prices = items.map((item, i) => {
    const key = isList ? String(i) : item;
    if (!given.has(key)) throw new Error(`it gave no price for the item ${quote(item)}`);
    const cell = given.get(key);
    const text = typeof cell === 'object' ? JSON.stringify(cell) : String(cell);
    const price = text.length <= LONGEST_PRICE ? parseRational(text) : undefined;
    if (price && (price.numerator >= 0n || allowsNegativePrices(model))) return price;
    throw new Error(
      `it gave the item ${quote(item)} the price ${quote(text)}. A price is a number of 0 or more`,
    );
  });
  const stray = given.size > items.length && [...given.keys()].find((name) => !items.includes(name));
  if (stray) throw new Error(`it gave a price for ${quote(stray)}, which is no item`);
  return pricingOf(prices);
}
