// Brings customers, as a file or a generator lists them, into the one canonical form of an instance.
// The same customers in any order give the same arrays, so no result depends on the order of rows.

import { InputError } from './errors.js';
import { type Instance, range } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import type { Demand, Problem } from './problem.js';
import { fallingOrder } from './sort.js';

/** Bundles of up to this many items are sorted by insertion, and longer ones by the built-in sort. */
const MAX_INSERTION_SORT = 16;

/**
 * Sorts bundles and customers and merges identical customers. The caller has checked that no bundle is
 * empty, and has sorted those with `itemValues`. The arrays of `listed` are reused and may be changed.
 */
export function buildInstance(listed: Demand & Partial<Problem>): Instance {
  const { model = 'single-minded', costs, domain = {} } = listed;
  const hasQuantities = !listed.contiguous && !listed.itemValues && sortBundles(listed);
  const source = listed.itemValues
    ? listed
    : hasQuantities
      ? { ...listed, hasQuantities }
      : asIntervals({ ...listed, hasQuantities });
  // Costs and the price domain share the unit of the values, and may need all of its decimals.
  const valueScale =
    costs || domain.limits || domain.tick || domain.rules
      ? source.valueScale
      : dropTrailingZeros(source.itemValues ?? source.values, source.valueScale);
  if (source.itemValues)
    source.values.set(source.values.map((value) => value / (source.valueScale / valueScale)));
  const countScale = dropTrailingZeros(source.counts, source.countScale);

  const order = canonicalOrder(source);
  const customerOfRow = new Int32Array(order.length);
  const counts = new Float64Array(order.length);
  let size = 0;
  for (let k = 0; k < order.length; k++) {
    const row = order[k];
    const previous = order[Math.max(0, size - 1)];
    const isNew =
      size === 0 ||
      source.values[previous] !== source.values[row] ||
      compareBundles(source, previous, row) !== 0;
    if (isNew) order[size++] = row;
    customerOfRow[row] = size - 1;
    counts[size - 1] += source.counts[row];
    if (counts[size - 1] > Number.MAX_SAFE_INTEGER) {
      throw new InputError(
        `the counts of identical customers add up to more than ${MAX_SIZES.digits} digits. Give counts in a larger unit or with fewer decimals`,
      );
    }
  }
  return {
    ...selectCustomers(source, size < order.length ? order.slice(0, size) : order),
    counts: size < order.length ? counts.slice(0, size) : counts,
    valueScale,
    countScale,
    model,
    ...(costs && { costs }),
    domain,
    rows: { customers: customerOfRow, counts: source.counts },
  };
}

/** A copy that holds just the chosen customers, in that order. */
export function selectCustomers(source: Demand, chosen: Int32Array): Demand {
  const size = chosen.length;
  const [begin, end] = [new Int32Array(size), new Int32Array(size)];
  const [values, counts] = [new Float64Array(size), new Float64Array(size)];
  let entries = 0;
  for (let e = 0; e < size; e++) {
    const row = chosen[e];
    begin[e] = source.begin[row];
    end[e] = source.end[row];
    values[e] = source.values[row];
    counts[e] = source.counts[row];
    entries += end[e] - begin[e];
  }
  const members = source.contiguous ? source.members : new Int32Array(entries);
  const itemValues = source.itemValues && new Float64Array(entries);
  const joinsPrevious = source.joinsPrevious && new Int32Array(entries);
  for (let e = 0, next = 0; e < size && !source.contiguous; e++) {
    const from = begin[e];
    begin[e] = next;
    if (source.itemValues) itemValues?.set(source.itemValues.subarray(from, end[e]), next);
    if (source.joinsPrevious) joinsPrevious?.set(source.joinsPrevious.subarray(from, end[e]), next);
    for (let k = from; k < end[e]; k++) members[next++] = source.members[k];
    end[e] = next;
  }
  const { items, contiguous, valueScale, countScale, network, hasQuantities } = source;
  return {
    items,
    members,
    begin,
    end,
    contiguous,
    values,
    counts,
    valueScale,
    countScale,
    ...(itemValues && { itemValues }),
    ...(joinsPrevious && { joinsPrevious }),
    ...(network && { network }),
    ...(hasQuantities && { hasQuantities }),
  };
}

/** Returns whether some bundle repeats an item. */
export function sortBundles({ members, begin, end }: Demand): boolean {
  let repeats = false;
  for (let e = 0; e < begin.length; e++) {
    if (end[e] - begin[e] > MAX_INSERTION_SORT) members.subarray(begin[e], end[e]).sort();
    // Insertion sort: a million subarray calls would cost more than the sorting.
    for (let k = begin[e] + 1; k < end[e]; k++) {
      const item = members[k];
      let place = k;
      for (; place > begin[e] && members[place - 1] > item; place--) members[place] = members[place - 1];
      members[place] = item;
      repeats ||= place > begin[e] && members[place - 1] === item;
    }
  }
  return repeats;
}

function asIntervals(listed: Demand): Demand {
  const { members, begin, end } = listed;
  if (listed.contiguous) return listed;
  if (begin.some((from, e) => members[end[e] - 1] - members[from] !== end[e] - 1 - from)) return listed;
  return {
    ...listed,
    contiguous: true,
    members: range(listed.items.length),
    begin: begin.map((from) => members[from]),
    end: end.map((to) => members[to - 1] + 1),
  };
}

function dropTrailingZeros(numbers: Float64Array, scale: number): number {
  if (scale === 1 || numbers.some((number) => number % 10 !== 0)) return scale;
  for (let i = 0; i < numbers.length; i++) numbers[i] /= 10;
  return dropTrailingZeros(numbers, scale / 10);
}

function compareBundles(
  { members, itemValues, joinsPrevious, begin, end, contiguous }: Demand,
  a: number,
  b: number,
): number {
  if (contiguous) return begin[a] - begin[b] || end[a] - end[b];
  const [sizeA, sizeB] = [end[a] - begin[a], end[b] - begin[b]];
  for (let k = 0; k < sizeA && k < sizeB; k++) {
    const difference = members[begin[a] + k] - members[begin[b] + k];
    if (difference !== 0) return difference;
    if (itemValues && itemValues[begin[a] + k] !== itemValues[begin[b] + k])
      return itemValues[begin[a] + k] - itemValues[begin[b] + k];
    if (joinsPrevious && joinsPrevious[begin[a] + k] !== joinsPrevious[begin[b] + k])
      return joinsPrevious[begin[a] + k] - joinsPrevious[begin[b] + k];
  }
  return sizeA - sizeB;
}

/** Rows by falling value, and rows of one value by bundle. */
function canonicalOrder(source: Demand): Int32Array {
  const order = fallingOrder(source.values);
  const byBundle = (a: number, b: number): number => compareBundles(source, a, b);
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && source.values[order[to]] === source.values[order[from]]) to++;
    if (to - from > 1) order.subarray(from, to).sort(byBundle);
  }
  return order;
}
