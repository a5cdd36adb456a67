// Unit-demand instances: how values for single items become an instance, and the format of the research literature.
import { buildInstance } from '../../../model/build.js';
import type { Instance } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { naturalOrder, numberedItems } from '../../../model/names.js';
import type { CustomerModel } from '../../../model/problem.js';
import { group, groupBy } from '../../../model/sort.js';
import { faultAt, type Locate, linesOf, pastLimit, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { addNumber, numberColumn, type Scaled, scaleColumn } from '../../table/number-column.js';
import { parsePlain } from '../../table/numerals.js';
import { linesWithWords } from './research.js';

/** One value of one customer for one item. The lists have an element for each such entry. */
export interface Entries {
  readonly customers: readonly number[];
  readonly items: readonly number[];
  readonly values: Scaled;
  /** All entries of a customer must agree. By default each customer counts once. */
  readonly counts?: Scaled;
  readonly locate: Locate;
}

/** The customers become rows in the order of their numbers. A number without entries gives no row. */
export function fromEntries(
  name: string,
  model: CustomerModel,
  items: readonly string[],
  entries: Entries,
): Instance {
  const { values, counts, locate } = entries;
  if (entries.customers.length === 0) throw faultAt(name, 'there are no customers. List at least one');
  const size = entries.customers.reduce((last, customer) => Math.max(last, customer)) + 1;
  const groups = groupBy(Int32Array.from(entries.customers), size);
  const rows = Array.from({ length: size }, (_, c) => group(groups, c)).filter(({ length }) => length > 0);
  for (const own of rows) {
    own.sort((a, b) => entries.items[a] - entries.items[b] || a - b);
    for (const [k, entry] of own.entries()) {
      if (k > 0 && entries.items[entry] === entries.items[own[k - 1]])
        throw faultAt(
          locate(entry),
          `this customer already has a value for ${quote(items[entries.items[entry]])} (${locate(own[k - 1])}). Give one`,
        );
      if (counts && counts.numbers[entry] !== counts.numbers[own[0]])
        throw faultAt(
          locate(entry),
          `the count differs from this customer's count at ${locate(own[0])}. Give the same on all their rows`,
        );
    }
  }
  const begin = groups.starts.filter((from, c) => from < groups.starts[c + 1]);
  return buildInstance({
    model,
    items,
    members: groups.indices.map((entry) => entries.items[entry]),
    itemValues: Float64Array.from(groups.indices, (entry) => values.numbers[entry]),
    begin,
    end: begin.map((from, row) => from + rows[row].length),
    contiguous: false,
    values: Float64Array.from(rows, (own) =>
      own.reduce((top, entry) => Math.max(top, values.numbers[entry]), 0),
    ),
    valueScale: values.scale,
    counts: Float64Array.from(rows, (own) => counts?.numbers[own[0]] ?? 1),
    countScale: counts?.scale ?? 1,
  });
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
