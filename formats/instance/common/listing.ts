// Collects bundles row by row and assembles the instance. Every reader uses it.

import { buildInstance } from '../../../model/build.js';
import { InputError } from '../../../model/errors.js';
import { type Instance, range } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { naturalOrder, numberedItems } from '../../../model/names.js';
import type { Demand } from '../../../model/problem.js';
import { faultAt, type Locate, pastLimit, quote } from '../../io/messages.js';
import { filled, growing, push } from '../../table/growing.js';
import type { Scaled } from '../../table/number-column.js';
import { RowFault } from '../../table/row-faults.js';

/** The items and each customer's bundle, without values and counts. */
export type ItemsAndBundles = Pick<
  Demand,
  'items' | 'members' | 'begin' | 'end' | 'contiguous' | 'network' | 'hasQuantities'
>;

export interface BundleList {
  /** Adds units of an item to the bundle on this line. */
  add(item: number, line: number, quantity?: number): void;
  /** Ends the bundle on this line. */
  close(line: number): void;
  /** Takes back the items of the bundle that has not been ended. */
  discard(): void;
  finish(items: readonly string[]): ItemsAndBundles;
}

export function bundleList(locate: Locate, nameOf: (item: number) => string): BundleList {
  const [members, begin, end] = [growing(Int32Array), growing(Int32Array), growing(Int32Array)];
  const lastBundle = growing(Int32Array);
  let start = 0;
  return {
    add(item, line, quantity = 1) {
      while (lastBundle.length <= item) push(lastBundle, -1);
      if (lastBundle.data[item] === end.length) {
        throw new RowFault(
          locate(line),
          'repeated item',
          `the item ${quote(nameOf(item))} is repeated in the bundle. List it once`,
        );
      }
      if (members.length + quantity > MAX_SIZES.entries)
        throw pastLimit(locate(line), MAX_SIZES.entries, 'items in bundles, with each unit counted');
      lastBundle.data[item] = end.length;
      for (let unit = 0; unit < quantity; unit++) push(members, item);
    },
    close(line) {
      if (members.length === start) {
        throw new RowFault(
          locate(line),
          'empty bundle',
          'the bundle is empty. Name at least one item, or delete the row',
        );
      }
      push(begin, start);
      start = members.length;
      push(end, start);
    },
    discard() {
      while (members.length > start) lastBundle.data[members.data[--members.length]] = -1;
    },
    finish: (items) => ({
      items,
      members: filled(members),
      begin: filled(begin),
      end: filled(end),
      contiguous: false,
    }),
  };
}

/** Renumbers the items, in place, so that their names stand in natural order. */
export function inNaturalOrder(bundles: ItemsAndBundles): ItemsAndBundles {
  const { items, members } = bundles;
  const order = naturalOrder(items);
  const position = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) position[order[i]] = i;
  for (let k = 0; k < members.length; k++) members[k] = position[members[k]];
  return { ...bundles, items: order.map((item) => items[item]) };
}

/** Drops, in place, the items that no bundle holds. Rows that were left out may have named them. */
export function withoutUnwanted(bundles: ItemsAndBundles): ItemsAndBundles {
  const { members } = bundles;
  const position = new Int32Array(bundles.items.length).fill(-1);
  const items: string[] = [];
  for (let k = 0; k < members.length; k++) {
    if (position[members[k]] < 0) position[members[k]] = items.push(bundles.items[members[k]]) - 1;
    members[k] = position[members[k]];
  }
  return { ...bundles, items };
}

export function intervals(items: readonly string[], begin: Int32Array, end: Int32Array): ItemsAndBundles {
  return { items, members: range(items.length), begin, end, contiguous: true };
}

/** Builds intervals over the items numbered from the smallest `first` to the largest `last`. */
export function numberedIntervals(
  first: Float64Array,
  last: Float64Array,
  locateRow: Locate,
): ItemsAndBundles {
  let [min, max] = [Infinity, -Infinity];
  for (let row = 0; row < first.length; row++) {
    checkEnds(first[row], last[row], row, locateRow);
    [min, max] = [Math.min(min, first[row]), Math.max(max, last[row])];
    if (max - min >= MAX_SIZES.items) {
      throw faultAt(
        locateRow(row),
        `the segments ${min} to ${max} are more than ${MAX_SIZES.items.toLocaleString('en-US')} items, which is the limit. Number the segments without gaps`,
      );
    }
  }
  const begin = new Int32Array(first.length).map((_, row) => first[row] - min);
  const end = new Int32Array(last.length).map((_, row) => last[row] - min + 1);
  return intervals(numberedItems(Math.max(0, max - min + 1), min), begin, end);
}

export function checkEnds(first: number, last: number, row: number, locateRow: Locate): void {
  if (!Number.isInteger(first) || !Number.isInteger(last)) {
    throw new RowFault(
      locateRow(row),
      'broken segment number',
      `first and last must be whole segment numbers, not ${first} and ${last}`,
    );
  }
  if (first > last) {
    throw new RowFault(
      locateRow(row),
      'first greater than last',
      `first (${first}) is greater than last (${last}). Swap them; trips in either direction need a table with the columns entry and exit`,
    );
  }
}

/** Without `counts`, every row is one person. */
export function demandOf(name: string, bundles: ItemsAndBundles, values: Scaled, counts?: Scaled): Demand {
  const size = values.numbers.length;
  if (size === 0) throw faultAt(name, 'there are no customers. List at least one');
  return {
    ...bundles,
    values: values.numbers,
    valueScale: values.scale,
    counts: counts?.numbers ?? new Float64Array(size).fill(1),
    countScale: counts?.scale ?? 1,
  };
}

export function assemble(name: string, bundles: ItemsAndBundles, values: Scaled, counts?: Scaled): Instance {
  const demand = demandOf(name, bundles, values, counts);
  try {
    return buildInstance(demand);
  } catch (error) {
    throw error instanceof InputError ? faultAt(name, error.message) : error;
  }
}
