// Divides an experiment's sizes into curves, along each of which one size grows.
import type { Row } from '../../model/row.js';
import { distinct, groupsOf, maximum, minimum } from '../../model/statistics.js';
import { counted, formatNumber } from '../words.js';

/** A family whose sizes would make more curves than this is shown as one. */
const MAX_CURVES = 8;
/** With more sizes than this, sizes are rounded to one significant digit and grouped. */
const MAX_SIZES = 40;
/**
 * The number of items in a file varies by chance, as it counts only those that somebody wants. So a curve runs along
 * the items only where they grow by at least this factor, or by clearly more than the customers do.
 */
const MIN_ITEM_GROWTH = 1.5;
const CLEARLY_MORE = 1.1;

type Sized = Pick<Row, 'family' | 'items' | 'customers' | 'settings'>;
export type Size = 'items' | 'customers';

export interface Curve<Entry> {
  readonly family: string;
  /** What stays the same along it, such as `16 items` or `4n customers`. */
  readonly fixed?: string;
  readonly along: Size;
  /** Whether both sizes grow, in proportion. */
  readonly isProportional?: boolean;
  /** The entries at each size, in rising order. */
  readonly points: readonly { readonly size: number; readonly entries: readonly Entry[] }[];
}

const PARTITIONS: readonly { along: Size; isProportional?: boolean; fixed(entry: Sized): string }[] = [
  { along: 'customers', fixed: ({ items }) => counted(items, 'item') },
  { along: 'items', fixed: ({ customers }) => counted(customers, 'customer') },
  {
    along: 'items',
    isProportional: true,
    fixed: ({ items, customers }) => `${formatNumber(customers / items)}n customers`,
  },
];

/** Takes, for each family, the partition with the fewest curves. */
export function curvesOf<Entry extends Sized>(entries: readonly Entry[]): Curve<Entry>[] {
  return groupsOf(entries, ({ family }) => [family]).flatMap((own) => {
    const [{ family }] = own;
    const sizes = groupsOf(own, ({ items, customers }) => [items, customers]);
    const [best] = PARTITIONS.map((partition) => ({
      ...partition,
      groups: groupsOf(sizes, ([first]) => [partition.fixed(first)]).map((group) => group.flat()),
    }))
      .filter(
        ({ along, groups }) => groups.length <= MAX_CURVES && groups.every((group) => grows(group, along)),
      )
      .sort((a, b) => a.groups.length - b.groups.length);
    if (!best) {
      const along = growth(own, 'items') > CLEARLY_MORE * growth(own, 'customers') ? 'items' : 'customers';
      return { family, along, points: pointsOf(own, along) };
    }
    const { along, fixed, isProportional, groups } = best;
    return groups.map((group) => ({
      family,
      fixed: fixed(group[0]),
      along,
      isProportional,
      points: pointsOf(group, along),
    }));
  });
}

function grows(entries: readonly Sized[], size: Size): boolean {
  return size === 'items' ? growth(entries, size) >= MIN_ITEM_GROWTH : growth(entries, size) > 1;
}

function growth(entries: readonly Sized[], size: Size): number {
  const sizes = entries.map((entry) => entry[size]);
  return maximum(sizes) / minimum(sizes);
}

function pointsOf<Entry extends Sized>(entries: readonly Entry[], along: Size): Curve<Entry>['points'] {
  const isCoarse = distinct(entries.map((entry) => entry[along])).length > MAX_SIZES;
  const sizeOf = (entry: Entry): number => (isCoarse ? Number(entry[along].toPrecision(1)) : entry[along]);
  return groupsOf(
    balanced(entries, sizeOf, ({ settings }) => settings),
    (entry) => [sizeOf(entry)],
  )
    .map((group) => ({ size: sizeOf(group[0]), entries: group }))
    .sort((a, b) => a.size - b.size);
}

/**
 * Means at two values of a quantity can be compared only if all else is the same. This keeps the entries whose other
 * conditions occur at every value, or all entries if no conditions do.
 */
export function balanced<Entry>(
  entries: readonly Entry[],
  quantityOf: (entry: Entry) => unknown,
  conditionsOf: (entry: Entry) => unknown,
): readonly Entry[] {
  const values = distinct(entries.map(quantityOf)).length;
  const kept = new Set(
    groupsOf(entries, (entry) => [conditionsOf(entry)])
      .filter((group) => distinct(group.map(quantityOf)).length === values)
      .flat(),
  );
  return kept.size > 0 ? entries.filter((entry) => kept.has(entry)) : entries;
}

export function curveName({ family, fixed }: Curve<unknown>): string {
  return fixed ? `${family}, ${fixed}` : family;
}
