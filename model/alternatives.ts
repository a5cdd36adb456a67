// In every model a customer has one or more alternatives, each a bundle with a value, and buys at most one. A
// single-minded customer has just one, and those of a unit-demand customer are single items. Code that reads an instance
// through this file needs to know no model.
import { buildInstance, selectCustomers, sortBundles } from './build.js';
import { InputError } from './errors.js';
import { type Instance, perInstance, range } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import type { CustomerModel, Demand } from './problem.js';
import { group, groupBy } from './sort.js';

export interface Alternatives {
  /** Each alternative as a customer of its own, with its customer's count. They are neither sorted nor merged. */
  readonly bundles: Instance;
  /** Customer `e` has those from `starts[e]` up to, but without, `starts[e + 1]`. */
  readonly starts: Int32Array;
}

/** For unit demand, the alternatives are numbered as the entries are. */
export const alternativesOf = perInstance((instance): Alternatives => {
  const { itemValues, joinsPrevious, ...problem } = instance;
  const { members, begin, end, counts } = problem;
  if (!itemValues) return { bundles: instance, starts: range(counts.length + 1) };
  const firsts = range(members.length).filter((k) => !joinsPrevious?.[k]);
  const [starts, ownCounts] = [new Int32Array(counts.length + 1), new Float64Array(firsts.length)];
  for (let e = 0, a = 0; e < counts.length; e++) {
    for (; firsts[a] >= begin[e] && firsts[a] < end[e]; a++) ownCounts[a] = counts[e];
    starts[e + 1] = a;
  }
  const bundles: Instance = {
    ...problem,
    model: 'single-minded',
    begin: firsts,
    end: firsts.map((_, a) => firsts[a + 1] ?? members.length),
    values: Float64Array.from(firsts, (k) => itemValues[k]),
    counts: ownCounts,
    rows: { customers: range(firsts.length), counts: ownCounts },
  };
  return { bundles, starts };
});

export function alternativesFor({ starts }: Alternatives, customer: number): number[] {
  return Array.from({ length: starts[customer + 1] - starts[customer] }, (_, k) => starts[customer] + k);
}

/** For each customer, the greatest amount among their alternatives. */
export function greatestOf({ starts }: Alternatives, amounts: Float64Array): Float64Array {
  return new Float64Array(starts.length - 1).map((_, e) =>
    amounts.subarray(starts[e], starts[e + 1]).reduce((a, b) => Math.max(a, b)),
  );
}

/**
 * Makes customers who choose. They become rows in the order of their numbers, each with the count of their first bundle.
 * Of a bundle that a customer lists again, the greater value counts. The bundles are sorted in place.
 *
 * @param onRepeat is told of each such bundle, and of the earlier one
 */
export function withAlternatives(
  bundles: Demand,
  customerOf: Int32Array,
  model: CustomerModel,
  onRepeat?: (bundle: number, earlier: number) => void,
): Instance {
  const { items, members, begin, end, values, valueScale, countScale } = bundles;
  const size = end.reduce((sum, to, b) => sum + to - begin[b], 0);
  if (size > MAX_SIZES.entries)
    throw new InputError(
      `in the ${model} model, all bundles together may list at most ${MAX_SIZES.entries.toLocaleString('en-US')} items. Use a smaller instance`,
    );
  const hasQuantities = !bundles.contiguous && sortBundles(bundles);
  const byItems = (a: number, b: number): number => {
    for (let k = 0; begin[a] + k < end[a] && begin[b] + k < end[b]; k++)
      if (members[begin[a] + k] !== members[begin[b] + k])
        return members[begin[a] + k] - members[begin[b] + k];
    return end[a] - begin[a] - (end[b] - begin[b]);
  };
  const numbers = customerOf.reduce((last, customer) => Math.max(last, customer), -1) + 1;
  const groups = groupBy(customerOf, numbers);
  const customers = range(numbers).filter((c) => groups.starts[c] < groups.starts[c + 1]);
  const [entries, itemValues, joinsPrevious] = [
    new Int32Array(size),
    new Float64Array(size),
    new Int32Array(size),
  ];
  const starts = new Int32Array(customers.length + 1);
  const [tops, counts] = [0, 1].map(() => new Float64Array(customers.length));
  let next = 0;
  for (const [e, customer] of customers.entries()) {
    const own = group(groups, customer);
    counts[e] = bundles.counts[own[0]];
    own.sort((a, b) => byItems(a, b) || values[b] - values[a] || a - b);
    for (const [k, b] of own.entries()) {
      if (k > 0 && byItems(b, own[k - 1]) === 0) {
        onRepeat?.(Math.max(b, own[k - 1]), Math.min(b, own[k - 1]));
        continue;
      }
      tops[e] = Math.max(tops[e], values[b]);
      for (let entry = begin[b]; entry < end[b]; entry++, next++) {
        entries[next] = members[entry];
        itemValues[next] = values[b];
        joinsPrevious[next] = Number(entry > begin[b]);
      }
    }
    starts[e + 1] = next;
  }
  return buildInstance({
    model,
    items,
    members: entries,
    itemValues,
    values: tops,
    counts,
    valueScale,
    countScale,
    hasQuantities,
    ...(joinsPrevious.includes(1) && { joinsPrevious }),
    begin: starts.slice(0, -1),
    end: starts.slice(1),
    contiguous: false,
  });
}

/** The rows of an instance of bundles as they were given, in arrays of their own. */
export function rowsAsBundles(instance: Instance): Demand {
  return { ...selectCustomers(instance, instance.rows.customers), counts: instance.rows.counts };
}
