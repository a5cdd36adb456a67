// Says in one line how a file was read, and how its money was written.
import type { Instance } from '../../../model/instance.js';
import { headcount } from '../../../model/instance.js';
import type { Reading } from '../../io/options.js';
import type { NumberColumn } from '../../table/number-column.js';

/** A currency in a column's title, as in `Max price (EUR)` or `value_usd`. */
const TITLE_CURRENCY = /\p{Sc}|(?<![a-z])(usd|eur|gbp|chf)(?![a-z])/iu;

/** A number with its noun, such as `1 item` or `1,200 items`. */
export function counted(number: number, noun: string): string {
  return `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;
}

/** The line that names the file, its customers and items, and then whatever else the reader has to tell. */
export function summaryOf(name: string, instance: Instance, clauses: readonly string[] = []): string {
  const rows = instance.rows.counts.length;
  const people = headcount(instance);
  const customers = counted(people, 'customer') + (people === rows ? '' : ` in ${counted(rows, 'row')}`);
  return `${[`Read ${name} as ${customers} and ${counted(instance.items.length, 'item')}`, ...clauses].join('; ')}.`;
}

/** The reading of a format that has no columns to tell of. */
export function plainReading(name: string, instance: Instance): Reading {
  return { summary: summaryOf(name, instance), decimals: String(instance.valueScale).length - 1 };
}

/** The currency and the decimals of a column of values that has been scaled. */
export function moneyOf(values: NumberColumn, title: string): Pick<Reading, 'currency' | 'decimals'> {
  const decimals = Math.min(values.writtenPlaces, values.round ?? Infinity);
  if (!values.currency) {
    const symbol = TITLE_CURRENCY.exec(title)?.[0].toUpperCase();
    return symbol ? { decimals, currency: { symbol, before: symbol.length === 1 } } : { decimals };
  }
  const { sign } = values.currency;
  const cell = String(values.currency.cell);
  const at = cell.toUpperCase().indexOf(sign);
  const symbol = at < 0 ? sign : cell.slice(at, at + sign.length);
  return { decimals, currency: { symbol, before: at < cell.search(/\d/) } };
}
