// Theorem 5.1: how much more the positivity-gap family earns when items may be priced below cost.
import { groupsOf, maximum, minimum } from '../../model/statistics.js';
import type { LabelledRow } from './labels.js';

export interface Gap {
  readonly family: string;
  /** The number of items on each side of the bipartite graph. */
  readonly n: number;
  /** The optimum when prices may be below cost. */
  readonly belowCost: number;
  /** The optimum with prices at or above cost lies between `found` and `bound`. */
  readonly found: number;
  readonly bound: number;
  /** The gap lies between `least` and `most`. `--json` prints these keys, so their names are fixed. */
  readonly least: number;
  readonly most: number;
  readonly proved: boolean;
}

export function gapsOf(rows: readonly LabelledRow[]): Gap[] {
  const groups = groupsOf(
    rows.filter((row) => row.belowCostOptimum !== undefined),
    (row) => [row.instance],
  );
  const gaps = groups.map((runs) => {
    const [{ family, items, belowCostOptimum: belowCost = 0 }] = runs;
    const found = maximum(runs.map((row) => row.bestKnown));
    const bound = minimum(runs.map((row) => row.upperBound ?? belowCost));
    return {
      family,
      n: items / 2,
      belowCost,
      found,
      bound,
      least: belowCost / bound,
      most: belowCost / found,
      proved: found === bound,
    };
  });
  return gaps.sort((a, b) => a.n - b.n);
}
