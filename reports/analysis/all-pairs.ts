// Every pair of solvers in each family. The findings and the table of pairs both take their verdicts from here.
import { groupsOf } from '../../model/statistics.js';
import { type Division, divisionsOf, type Reversal, reversalsOf } from './divisions.js';
import type { LabelledRow } from './labels.js';
import {
  type Competitor,
  compareProfits,
  competitorsOf,
  corrected,
  type ProfitComparison,
  ranked,
  sharedOutcomes,
} from './paired.js';

export interface PairComparison extends ProfitComparison {
  readonly family: string;
  readonly a: string;
  readonly b: string;
  /** The numbers of instances that only one of the two priced. They are left out of the comparison. */
  readonly onlyA: number;
  readonly onlyB: number;
  readonly reversals: readonly Reversal[];
}

export interface FamilyPairs {
  readonly family: string;
  /** In falling order of mean ratio. In each pair, A comes before B in this order. */
  readonly competitors: readonly Competitor[];
  /** The pairs that share an instance, corrected for their number. */
  readonly pairs: readonly PairComparison[];
  readonly divisions: readonly Division[];
}

export function allPairsOf(rows: readonly LabelledRow[]): FamilyPairs[] {
  return groupsOf(rows, ({ family }) => [family]).map((own) => {
    const [{ family }] = own;
    const competitors = ranked(competitorsOf(own));
    const pairs = competitors.flatMap((a, place) =>
      competitors.slice(place + 1).flatMap((b) => {
        const shared = sharedOutcomes(a, b);
        if (shared.length === 0) return [];
        const [onlyA, onlyB] = [a, b].map(({ outcomes }) => outcomes.size - shared.length);
        return { family, a: a.series, b: b.series, ...compareProfits(shared), onlyA, onlyB };
      }),
    );
    const divisions = divisionsOf(competitors.flatMap((competitor) => competitor.rows));
    return {
      family,
      competitors,
      divisions,
      pairs: corrected(pairs).map((pair) => ({
        ...pair,
        reversals: reversalsOf(divisions, pair.a, pair.b, pairs.length),
      })),
    };
  });
}
