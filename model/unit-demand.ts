// Unit-demand customers (section 9.1 of the paper). A customer's bundle lists the items that they would take, each
// with a value of its own, and they buy at most one. An entry is one such item of one customer.
import { type Instance, perInstance } from './instance.js';
import type { Demand } from './problem.js';
import { fallingOrder, type Groups, groupBy } from './sort.js';

/** The choice of a customer who buys nothing. */
export const NO_ENTRY = -1;

export function itemValuesOf({ itemValues }: Demand): Float64Array {
  if (!itemValues) throw new Error('the instance has no value for each item');
  return itemValues;
}

export interface EntryIndex {
  readonly customerOf: Int32Array;
  /** Each item's entries, in falling order of value. */
  readonly byItem: Groups;
  /** For each item, a price that nobody can afford. */
  readonly outOfReach: Float64Array;
}

export const entryIndexOf = perInstance((instance): EntryIndex => {
  const { items, members, begin, end } = instance;
  const values = itemValuesOf(instance);
  const customerOf = new Int32Array(members.length);
  for (let e = 0; e < begin.length; e++) customerOf.fill(e, begin[e], end[e]);
  const falling = fallingOrder(values);
  const { starts, indices } = groupBy(
    falling.map((k) => members[k]),
    items.length,
  );
  const byItem = { starts, indices: indices.map((position) => falling[position]) };
  const outOfReach = Float64Array.from(items, (_, item) =>
    starts[item] < starts[item + 1] ? values[byItem.indices[starts[item]]] + 1 : 0,
  );
  return { customerOf, byItem, outOfReach };
});

/** A customer's items by name, each with its value in money. */
export function valuesByItem(instance: Instance, e: number): [item: string, value: number][] {
  const { items, members, begin, end, valueScale } = instance;
  return Array.from(itemValuesOf(instance).subarray(begin[e], end[e]), (value, k) => [
    items[members[begin[e] + k]],
    value / valueScale,
  ]);
}

/** The entries of a customer, or none if the customer counts for nothing. */
export function entriesOf({ begin, end, counts }: Demand, e: number): number[] {
  return counts[e] > 0 ? Array.from({ length: end[e] - begin[e] }, (_, k) => begin[e] + k) : [];
}
