// Divides the instances of a paired comparison into groups: by family, by size, and by each parameter of a family, such
// as the order of arrival. A mean over all of them can hide that the better solver changes from group to group.
import { distinct, groupsOf, mean } from '../../model/statistics.js';
import { counted, formatCount } from '../words.js';
import { assignmentsOf, varyingNames } from './assignments.js';
import { SIGNIFICANCE, studentInterval } from './inference.js';
import type { LabelledRow } from './labels.js';
import {
  type Competitor,
  compareProfits,
  competitorsOf,
  corrected,
  MIN_UNTIED,
  type OutcomePair,
  type ProfitComparison,
  sharedOutcomes,
} from './paired.js';

/** With more sizes than this, sizes are grouped by their power of ten. */
const MAX_SIZES = 24;

export interface Division {
  /** `family`, `items`, `customers`, or the name of a parameter. */
  readonly by: string;
  readonly groups: readonly { readonly group: string; readonly competitors: readonly Competitor[] }[];
}

export interface GroupProfit extends ProfitComparison {
  readonly group: string;
}

/** Two groups with differences of opposite signs. `--json` prints these keys, so their names are fixed. */
export interface Reversal {
  readonly by: string;
  readonly favoursA: GroupProfit;
  readonly favoursB: GroupProfit;
}

function divide(by: string, rows: readonly LabelledRow[], nameOf: (row: LabelledRow) => string): Division {
  const groups = groupsOf(rows, (row) => [nameOf(row)]);
  return { by, groups: groups.map((own) => ({ group: nameOf(own[0]), competitors: competitorsOf(own) })) };
}

export function byFamily(rows: readonly LabelledRow[]): Division {
  return divide('family', rows, ({ family }) => family);
}

export function bySize(rows: readonly LabelledRow[], ...sizes: ('items' | 'customers')[]): Division {
  const isCoarse = groupsOf(rows, (row) => sizes.map((size) => row[size])).length > MAX_SIZES;
  const nameOf = (row: LabelledRow, size: 'items' | 'customers'): string => {
    const low = 10 ** (String(row[size]).length - 1);
    return isCoarse
      ? `${formatCount(low)}-${formatCount(10 * low - 1)} ${size}`
      : counted(row[size], size.slice(0, -1));
  };
  const rising = rows.toSorted((x, y) => sizes.reduce((order, size) => order || x[size] - y[size], 0));
  return divide(sizes.join(' and '), rising, (row) => sizes.map((size) => nameOf(row, size)).join(', '));
}

/** Returns those with several groups. Sizes that grow together are one division. */
export function divisionsOf(rows: readonly LabelledRow[]): Division[] {
  const settings = new Map(
    distinct(rows.map((row) => row.settings)).map((text) => [text, assignmentsOf(text)]),
  );
  const [items, customers, both] = [
    bySize(rows, 'items'),
    bySize(rows, 'customers'),
    bySize(rows, 'items', 'customers'),
  ];
  const parameters = groupsOf(rows, ({ family }) => [family]).flatMap((own) =>
    varyingNames(distinct(own.map((row) => row.settings)).map(assignmentsOf)),
  );
  const settingOf = (row: LabelledRow, name: string): string | undefined =>
    settings.get(row.settings)?.get(name);
  return [
    byFamily(rows),
    ...([items, customers].every(({ groups }) => groups.length === both.groups.length)
      ? [{ ...both, by: 'size' }]
      : [items, customers]),
    ...distinct(parameters).map((name) =>
      divide(name, rows, (row) => `${name}=${settingOf(row, name) ?? 'default'}`),
    ),
  ].filter(({ groups }) => groups.length > 1);
}

/** Returns the groups in which the two share an instance. */
export function pairsIn(
  { groups }: Division,
  a: string,
  b: string,
): { group: string; pairs: OutcomePair[] }[] {
  return groups.flatMap(({ group, competitors }) => {
    const [first, second] = [a, b].map((name) => competitors.find(({ series }) => series === name));
    const pairs = first && second ? sharedOutcomes(first, second) : [];
    return pairs.length > 0 ? { group, pairs } : [];
  });
}

/** The p-values are corrected for the number of groups. */
export function profitsIn(division: Division, a: string, b: string): GroupProfit[] {
  return corrected(pairsIn(division, a, b).map(({ group, pairs }) => ({ group, ...compareProfits(pairs) })));
}

/**
 * Finds, in each division, the groups that favour each side most. They are a reversal if their mean differences have
 * opposite signs, one of them has a verdict, and Welch's test tells the two apart.
 * @param comparisons how many pairs of solvers are examined. Bonferroni's correction covers these, the divisions and the pairs of groups
 */
export function reversalsOf(
  divisions: readonly Division[],
  a: string,
  b: string,
  comparisons = 1,
): Reversal[] {
  return divisions.flatMap((division) => {
    const gains = pairsIn(division, a, b).map(({ pairs }) =>
      pairs.map(([first, second]) => first.ratio - second.ratio),
    );
    const groups = [...gains.keys()]
      .filter((g) => gains[g].length >= MIN_UNTIED)
      .sort((g, h) => mean(gains[h]) - mean(gains[g]));
    if (groups.length < 2) return [];
    const [high, low, tests] = [groups[0], groups[groups.length - 1], profitsIn(division, a, b)];
    const [favoursA, favoursB] = [tests[high], tests[low]];
    const chances = (comparisons * divisions.length * groups.length * (groups.length - 1)) / 2;
    const isReversed =
      favoursA.meanDifference > 0 &&
      favoursB.meanDifference < 0 &&
      (favoursA.better ?? favoursB.better) !== null &&
      studentInterval(gains[high], SIGNIFICANCE / chances, gains[low])[0] > 0;
    return isReversed ? { by: division.by, favoursA, favoursB } : [];
  });
}
