// Unit-demand instances: values for single items as alternatives, and the format of the research literature.
import { type Instance, range } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { naturalOrder, numberedItems } from '../../../model/names.js';
import type { CustomerModel } from '../../../model/problem.js';
import { faultAt, linesOf, pastLimit, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { addNumber, numberColumn, scaleColumn } from '../../table/number-column.js';
import { parsePlain } from '../../table/numerals.js';
import { fromAlternatives, type ValueRows } from './alternatives.js';
import { linesWithWords } from './research.js';

/** Each row's alternative is the one item that `entries.items` gives. */
export function fromEntries(
  name: string,
  model: CustomerModel,
  items: readonly string[],
  entries: ValueRows & { readonly items: readonly number[] },
): Instance {
  const begin = range(entries.items.length);
  const singles = {
    items,
    members: Int32Array.from(entries.items),
    begin,
    end: begin.map((k) => k + 1),
    contiguous: false,
  };
  return fromAlternatives(name, model, singles, entries);
}

/** Renumbers the items so that their names stand in natural order, whatever the order of the rows. */
export function sortedByName(
  names: readonly string[],
  items: readonly number[],
): { names: string[]; items: number[] } {
  const order = naturalOrder(names);
  const positionOf = new Map(order.map((item, position) => [item, position]));
  return {
    names: order.map((item) => names[item]),
    items: items.map((item) => positionOf.get(item) as number),
  };
}

/** Whether the text begins with three whole numbers, as the research format does. */
export function isUnitDemandText(text: string): boolean {
  const [first] = linesWithWords(text);
  return /^\d+ \d+ \d+$/.test(first?.words.join(' ') ?? '');
}

/** A line `customers items values`, and then `customer item value` for each value, with numbers counted from 0. */
export function readUnitDemandText(
  text: string,
  path: string,
  model: CustomerModel,
  options: ReadOptions,
): Instance {
  const [first] = linesWithWords(text);
  const [customerCount, itemCount, valueCount] = first.words.map(Number);
  if (itemCount > MAX_SIZES.items) throw pastLimit(path, MAX_SIZES.items, 'items');
  if (customerCount > MAX_SIZES.customers) throw pastLimit(path, MAX_SIZES.customers, 'customers');
  const locate = linesOf(path);
  const values = numberColumn('value', locate, options.round, (cell) => parsePlain(String(cell)));
  const [customers, items]: number[][] = [[], []];
  for (const { words, line } of linesWithWords(text, first.line)) {
    if (words.length !== 3) throw faultAt(locate(line), 'write this line as "customer item value"');
    const numberOf = (word: string, what: string, count: number): number => {
      if (/^\d+$/.test(word) && Number(word) < count) return Number(word);
      throw faultAt(
        locate(line),
        `${quote(word)} is no ${what}. The file declares ${count} ${what}s, which are numbered from 0`,
      );
    };
    customers.push(numberOf(words[0], 'customer', customerCount));
    items.push(numberOf(words[1], 'item', itemCount));
    addNumber(values, words[2], line);
  }
  // Some published files list more values than they declare.
  if (items.length > valueCount)
    options.warn?.(
      `${path}: the file declares ${valueCount} values but lists ${items.length}, and all are read. A program that trusts the declared number stops before line ${values.lines.data[valueCount]}, so a published optimum may be for less than this file`,
    );
  if (items.length < valueCount)
    throw faultAt(
      path,
      `the file declares ${valueCount} values but lists ${items.length}. Check that it is complete, or correct the number at its top`,
    );
  return fromEntries(path, model, numberedItems(itemCount, 0), {
    customers,
    items,
    values: scaleColumn(values),
    locate: (entry) => locate(values.lines.data[entry]),
  });
}
