// Checks a certificate against an instance, in one pass and in exact arithmetic. Start reading here.
// docs/certificate-format.md defines the format, and says why each rule is sound.
import type { Instance } from '../model/instance.js';
import { compare, formatRational, multiply, type Rational } from '../model/rational.js';
import { componentOf, type Declaration } from './component.js';
import { type Customer, marketOf, profitOf } from './market.js';
import { ensure, fraction, index, linesOf, Rejection } from './syntax.js';
import { Trees } from './tree.js';

const FIRST_LINE = 'pricebench-certificate 1';

export type CertificateVerdict =
  | {
      readonly accepted: true;
      readonly prices: readonly Rational[];
      readonly profit: Rational;
      readonly upperBound: Rational;
    }
  | { readonly accepted: false; readonly line: number; readonly step: string; readonly reason: string };

/** The lines of a certificate, with the one that is being checked. */
class Cursor {
  line = 0;
  text = '';
  name = '';
  words: string[] = [];

  constructor(private readonly lines: Iterator<string>) {}

  /** Returns false at the end of the file. */
  advance(): boolean {
    this.line++;
    this.text = '';
    const { done, value } = this.lines.next();
    this.text = done ? '' : value;
    this.words = this.text.split(' ');
    this.name = this.words.shift() as string;
    return !done;
  }

  next(): void {
    ensure(this.advance(), 'the certificate ends early');
  }

  at(name: string): boolean {
    return this.name === name;
  }
}

/** @param pieces the text of the certificate, cut anywhere, with a lone surrogate where its bytes are not UTF-8 */
export function checkCertificate(instance: Instance, pieces: Iterable<string>): CertificateVerdict {
  const lines = linesOf(pieces);
  const cursor = new Cursor(lines);
  try {
    return check(instance, cursor);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { accepted: false, line: cursor.line, step: cursor.text, reason: error.message };
  } finally {
    lines.return(undefined);
  }
}

function check(instance: Instance, cursor: Cursor): CertificateVerdict {
  const market = marketOf(instance);
  const itemNumbers = new Map(instance.items.map((name, item) => [name, item]));
  const itemNamed = (words: readonly string[]): number => {
    const item = itemNumbers.get(stringOf(words.join(' ')));
    ensure(item !== undefined, 'the instance has no such item');
    return item;
  };
  cursor.next();
  ensure(cursor.text === FIRST_LINE, `a certificate that this release reads starts with "${FIRST_LINE}"`);
  cursor.next();
  // This line only helps to explain a rejection.
  if (cursor.at('instance')) cursor.next();

  const keyOf = (items: readonly number[]): string => items.toSorted((a, b) => a - b).join();
  const undeclared = new Map<string, Customer[]>();
  for (const customer of market.customers) {
    const key = keyOf(customer.items);
    if (!undeclared.get(key)?.push(customer)) undeclared.set(key, [customer]);
  }
  const declaredItems = new Set<number>();
  const trees = new Trees();
  for (; cursor.at('component'); cursor.next()) {
    ensure(cursor.words.length === 2, 'it needs a unit of price and a unit of count');
    const [priceUnit, countUnit] = cursor.words.map((word) => fraction(word));
    const declared: Declaration = { priceUnit, countUnit, items: [], bundles: [] };
    const declare = (items: number[]): void => {
      const key = keyOf(items.map((item) => declared.items[item]));
      const customers = undeclared.get(key) ?? [];
      ensure(undeclared.delete(key) || items.length === 1, 'no further customer can pay for this bundle');
      declared.bundles.push({ items, customers });
    };
    for (cursor.next(); cursor.at('item'); cursor.next()) {
      const item = itemNamed(cursor.words);
      ensure(!declaredItems.has(item), 'this item has been declared before');
      declaredItems.add(item);
      declare([declared.items.push(item) - 1]);
    }
    for (; cursor.at('bundle'); cursor.next()) {
      ensure(cursor.words.length >= 2, 'a bundle needs two items or more');
      declare(cursor.words.map((word) => index(word, 0, declared.items.length)).sort((a, b) => a - b));
    }
    ensure(cursor.at('root') && declared.items.length > 0, 'a component needs items, and then a root');
    trees.addRoot(componentOf(market, declared, cursor.words), multiply(priceUnit, countUnit));
  }
  ensure(undeclared.size === 0, 'the components before this line leave out a customer of the instance');

  for (; !cursor.at('price') && !cursor.at('profit'); cursor.next()) trees.step(cursor.name, cursor.words);
  const proved = trees.bound();

  const prices = new Map<number, Rational>();
  for (; cursor.at('price'); cursor.next()) {
    const item = itemNamed(cursor.words.slice(0, -1));
    ensure(!prices.has(item), 'this item has a price already');
    prices.set(item, fraction(cursor.words.at(-1)));
  }
  ensure(prices.size === instance.items.length, 'an item of the instance has no price');
  const inOrder = instance.items.map((_, item) => prices.get(item) as Rational);
  const profit = profitOf(market, inOrder);
  ensure(compare(claimed(cursor, 'profit'), profit) === 0, `the prices earn ${formatRational(profit)}`);
  cursor.next();
  const upperBound = claimed(cursor, 'bound');
  ensure(compare(proved, upperBound) <= 0, `the proof establishes only the bound ${formatRational(proved)}`);
  cursor.next();
  ensure(cursor.at('end') && cursor.words.length === 0, 'the last line must be "end"');
  while (cursor.advance()) ensure(cursor.at(''), 'nothing may follow "end"');
  return { accepted: true, prices: inOrder, profit, upperBound };
}

function claimed(cursor: Cursor, name: string): Rational {
  ensure(cursor.at(name) && cursor.words.length === 1, `the ${name} must stand here`);
  return fraction(cursor.words[0]);
}

function stringOf(text: string): string {
  try {
    if (text.startsWith('"') && text.endsWith('"')) return JSON.parse(text);
  } catch {}
  throw new Rejection("an item's name must be a JSON string");
}
