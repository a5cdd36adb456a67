// The table of all pairs of solvers in each family.
import type { FamilyPairs, PairComparison } from '../analysis/all-pairs.js';
import { profitsIn } from '../analysis/divisions.js';
import { SIGNIFICANCE } from '../analysis/inference.js';
import { MIN_UNTIED, type ProfitComparison } from '../analysis/paired.js';
import { type Cell, columnsOf, type Table } from '../tables/table.js';
import { counted, tally } from '../words.js';
import { betterCell, estimateCells, pValueCell, recordCell } from './test-words.js';

const TEST_COLUMNS = ['won/tied/lost', 'difference', '95% interval', 'p'];

export const VERDICT_RULE = `A solver is named only if p is below ${SIGNIFICANCE} and the two differ on at least ${MIN_UNTIED} instances. A dash does not mean that they are equal.`;

/** @param maxPairs the most pairs that are listed for one family. Those of its leading solvers come first */
export function pairsTable(families: readonly FamilyPairs[], maxPairs = Infinity): Table {
  const shown = families.flatMap(({ pairs }) => pairs.slice(0, maxPairs));
  const omitted = families.flatMap(({ pairs }) => pairs.slice(maxPairs)).length;
  const notes = [
    "The difference is the mean of A's ratio minus B's, on the instances that both priced. The p-value is that of a paired t-test, with Holm's correction for all pairs of the family. The intervals are not corrected.",
    VERDICT_RULE,
    shown.some(({ againstBound }) => againstBound > 0) &&
      'Against a bound, the difference on an instance has the right sign, and may be smaller than the true one.',
    omitted > 0 && `"pricebench compare FOLDER" also lists the other ${counted(omitted, 'pair')}.`,
  ];
  return {
    id: 'pairs',
    title: 'All pairs',
    caption:
      'Paired comparisons of profit. Won, tied and lost count the instances on which A earns more than B, the same, and less.',
    columns: columnsOf(['family', 'A', 'B'], TEST_COLUMNS, ['better', 'notes']),
    rows: shown.map((pair) => ({
      family: pair.family,
      cells: [
        ...[pair.family, pair.a, pair.b].map((text) => ({ text })),
        ...testCells(pair),
        { text: remarksOf(pair) },
      ],
    })),
    notes: shown.length > 0 ? notes.filter((note) => note !== false) : [],
  };
}

function remarksOf({ againstBound, onlyA, onlyB, reversals }: PairComparison): string {
  const counts = tally({
    'against a bound': againstBound,
    'priced only by A': onlyA,
    'priced only by B': onlyB,
  });
  return [...reversals.map(({ by }) => `reversal by ${by}`), ...counts].join(', ');
}

/** For each pair with a reversal, the comparison in every group of that division. */
export function reversalsTable(families: readonly FamilyPairs[], maxPairs: number): Table {
  const rows = families.flatMap(({ family, pairs, divisions }) =>
    pairs.slice(0, maxPairs).flatMap(({ a, b, reversals }) =>
      divisions
        .filter(({ by }) => reversals.some((reversal) => reversal.by === by))
        .flatMap((division) => profitsIn(division, a, b))
        .map((test) => ({
          family,
          cells: [...[family, a, b, test.group].map((text) => ({ text })), ...testCells(test)],
        })),
    ),
  );
  const note =
    'The sign of the mean difference changes between these groups, and a test tells the groups apart. The p-values have Holm\'s correction for the groups of each pair. "pricebench compare FOLDER --solvers A,B" gives all groups for any pair.';
  return {
    id: 'reversals',
    title: 'Reversals',
    columns: columnsOf(['family', 'A', 'B', 'instances'], TEST_COLUMNS, ['better']),
    rows,
    notes: rows.length > 0 ? [note] : [],
  };
}

function testCells(test: ProfitComparison): Cell[] {
  return [
    recordCell(test),
    ...estimateCells(test.meanDifference, test.interval, 3),
    pValueCell(test.pValue),
    betterCell(test),
  ];
}
