// The two formats of the research literature: SMBPP instances and CATS bid files.

import { withAlternatives } from '../../../model/alternatives.js';
import { hasSeveralBundles } from '../../../model/customers/index.js';
import type { Instance } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { numberedItems } from '../../../model/names.js';
import { DisjointSets } from '../../../model/structure/disjoint-sets.js';
import { faultAt, linesOf, pastLimit, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { addNumber, numberColumn, scaleColumn } from '../../table/number-column.js';
import { parsePlain } from '../../table/numerals.js';
import { assemble, bundleList, demandOf } from './listing.js';

export interface TextLine {
  readonly words: string[];
  readonly line: number;
}

/** The sizes that a file declares before its customers. Items numbered `items` or higher are dummy goods. */
interface Sizes {
  readonly items: number;
  readonly customers: number;
  readonly dummies: number;
}

/** The reader for this text, if it begins as one of the two formats does. */
export function researchReader(text: string): typeof readSmbpp | undefined {
  const [first] = linesWithWords(text);
  const start = first?.words.join(' ') ?? '';
  if (/^\d+ \d+$/.test(start)) return readSmbpp;
  return /^(goods|bids|dummy) \d+$/i.test(start) ? readCats : undefined;
}

function readSmbpp(text: string, path: string, options: ReadOptions): Instance {
  const [first] = linesWithWords(text);
  const [items, customers] = first.words.map(Number);
  return readCustomers(linesWithWords(text, first.line), { items, customers, dummies: 0 }, path, options);
}

function readCats(text: string, path: string, options: ReadOptions): Instance {
  const declared = new Map<string, number>();
  let headerEnd = 0;
  for (const { words, line } of linesWithWords(text)) {
    if (!/^(goods|bids|dummy) \d+$/i.test(words.join(' '))) break;
    declared.set(words[0].toLowerCase(), Number(words[1]));
    headerEnd = line;
  }
  const [items, customers] = [declared.get('goods'), declared.get('bids')];
  if (items === undefined || customers === undefined) {
    throw faultAt(
      linesOf(path)(headerEnd),
      'a CATS file needs the lines "goods N" and "bids M" before its bids',
    );
  }
  function* bids(): Generator<TextLine> {
    for (const { words, line } of linesWithWords(text, headerEnd)) {
      if (words.pop() !== '#' || !/^\d+$/.test(words[0])) {
        throw faultAt(linesOf(path)(line), 'this is not a whole bid. Write it as "id value good good ... #"');
      }
      yield { words: words.slice(1), line };
    }
  }
  return readCustomers(bids(), { items, customers, dummies: declared.get('dummy') ?? 0 }, path, options);
}

/** Reads customers from lines of the form `value item item ...`. */
function readCustomers(
  lines: Iterable<TextLine>,
  sizes: Sizes,
  path: string,
  options: ReadOptions,
): Instance {
  if (sizes.items > MAX_SIZES.items) throw pastLimit(path, MAX_SIZES.items, 'items');
  if (sizes.customers > MAX_SIZES.customers) throw pastLimit(path, MAX_SIZES.customers, 'customers');
  const locate = linesOf(path);
  const list = bundleList(locate, String);
  const values = numberColumn('value', locate, options.round, (cell) => parsePlain(String(cell)));
  const dummiesOf: number[][] = [];
  for (const { words, line } of lines) {
    addNumber(values, words[0] ?? '', line);
    const items = words.slice(1).map((word) => {
      if (/^\d+$/.test(word) && Number(word) < sizes.items + sizes.dummies) return Number(word);
      throw faultAt(
        locate(line),
        `${quote(word)} is not an item. The file declares ${sizes.items} items, which are numbered from 0`,
      );
    });
    for (const item of items) if (item < sizes.items) list.add(item, line);
    dummiesOf.push(items.filter((item) => item >= sizes.items));
    list.close(line);
  }
  if (values.lines.length !== sizes.customers) {
    throw faultAt(
      path,
      `the file declares ${sizes.customers} customers but lists ${values.lines.length}. Check that it is complete, or correct the number at its top`,
    );
  }
  const [bundles, amounts] = [list.finish(numberedItems(sizes.items, 0)), scaleColumn(values)];
  const { model, warn } = options;
  if (model && hasSeveralBundles(model)) {
    if (dummiesOf.some(({ length }) => length > 1))
      warn?.(
        `${path}: some bids have several dummy goods. All bids that a chain of those ties together are one bidder's, who buys at most one`,
      );
    return withAlternatives(demandOf(path, bundles, amounts), biddersOf(dummiesOf), model);
  }
  const tied = dummiesOf.filter(({ length }) => length > 0).length;
  if (tied > 0)
    warn?.(
      `${path}: dummy goods, which tie a bidder's alternative bids together, were dropped from ${tied} bids. Each bid is a customer of its own. With --model multi-minded, a bidder buys at most one`,
    );
  return assemble(path, bundles, amounts);
}

/** Bids that share a dummy good are one bidder's. The bidders are numbered by their first bids. */
function biddersOf(dummiesOf: readonly (readonly number[])[]): Int32Array {
  const sets = new DisjointSets(dummiesOf.length);
  const [holders, numbers] = [new Map<number, number>(), new Map<number, number>()];
  for (const [bid, dummies] of dummiesOf.entries())
    for (const dummy of dummies) {
      sets.join(bid, holders.get(dummy) ?? bid);
      holders.set(dummy, bid);
    }
  return Int32Array.from(dummiesOf, (_, bid) => {
    if (!numbers.has(sets.find(bid))) numbers.set(sets.find(bid), numbers.size);
    return numbers.get(sets.find(bid)) as number;
  });
}

/** The lines after line `after`, without blank ones and comments. */
export function* linesWithWords(text: string, after = 0): Generator<TextLine> {
  for (let [from, line] = [0, 1]; from < text.length; line++) {
    const newline = text.indexOf('\n', from);
    const to = newline < 0 ? text.length : newline;
    const content = text.slice(from, to).trim();
    if (line > after && /^[^%#]/.test(content)) yield { words: content.split(/\s+/), line };
    from = to + 1;
  }
}
