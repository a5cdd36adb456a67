// One solver against another, in profit and in time: over all instances, and in groups of them.
import { groupsOf } from '../../model/statistics.js';
import {
  byFamily,
  bySize,
  type Division,
  divisionsOf,
  pairsIn,
  type Reversal,
  reversalsOf,
} from './divisions.js';
import {
  type Competitor,
  compareProfits,
  compareTimes,
  corrected,
  type ProfitComparison,
  sharedOutcomes,
  type TimeComparison,
} from './paired.js';

export interface SolverComparison extends ProfitComparison {
  readonly time: TimeComparison;
}

export interface GroupComparison extends SolverComparison {
  readonly group: string;
}

export interface HeadToHead extends SolverComparison {
  readonly a: string;
  readonly b: string;
  /** The numbers of instances that only one of the two priced. They are left out of the comparison. */
  readonly onlyA: number;
  readonly onlyB: number;
  /** The number of instances that were drawn from the same random numbers as another, with other settings. */
  readonly related: number;
  /** Times that differ by at most this share are tied. */
  readonly threshold: number;
  /** The p-values of each list are adjusted for its length. */
  readonly byFamily: readonly GroupComparison[];
  readonly bySize: readonly GroupComparison[];
  /** By each thing that varies among the instances: the family, the items, the customers, and a family's parameters. */
  readonly divisions: readonly { readonly by: string; readonly groups: readonly GroupComparison[] }[];
  readonly reversals: readonly Reversal[];
}

/** Returns undefined if the two share no instance. */
export function headToHead(a: Competitor, b: Competitor, threshold: number): HeadToHead | undefined {
  const pairs = sharedOutcomes(a, b);
  if (pairs.length === 0) return undefined;
  const rows = [...a.rows, ...b.rows];
  const divisions = divisionsOf(rows);
  const breakdown = (division: Division): GroupComparison[] => {
    const groups = pairsIn(division, a.series, b.series);
    const times = corrected(groups.map((group) => compareTimes(group.pairs, threshold)));
    return corrected(groups.map((group) => compareProfits(group.pairs))).map((profit, g) => ({
      group: groups[g].group,
      ...profit,
      time: times[g],
    }));
  };
  const draws = groupsOf(
    pairs.filter(([{ seed }]) => seed !== undefined),
    ([{ family, items, customers, seed }]) => [family, items, customers, seed],
  );
  return {
    a: a.series,
    b: b.series,
    ...compareProfits(pairs),
    onlyA: a.outcomes.size - pairs.length,
    onlyB: b.outcomes.size - pairs.length,
    related: draws.filter(({ length }) => length > 1).flat().length,
    threshold,
    time: compareTimes(pairs, threshold),
    byFamily: breakdown(byFamily(rows)),
    bySize: breakdown(bySize(rows, 'items', 'customers')),
    divisions: divisions
      .map((division) => ({ by: division.by, groups: breakdown(division) }))
      .filter(({ groups }) => groups.length > 1),
    reversals: reversalsOf(divisions, a.series, b.series),
  };
}
