// The labels by which rows are grouped. A label names a family or a solver, with only those parameters that
// vary.
import { problemOf, type Row } from '../../model/row.js';
import { groupsOf } from '../../model/statistics.js';
import { assignmentsOf, labelOf, varyingNames } from './assignments.js';

/** A family with more variants than this is shown as one. This does not apply to the streams of mechanisms. */
const MAX_VARIANTS = 8;

export interface LabelledRow extends Row {
  /** The label of the family, such as `hypergraph k=4`. */
  readonly variant: string;
  /** The label of the solver, such as `laminar-fptas epsilon=0.5`. */
  readonly series: string;
  /** The optimum, or else the highest profit of any solver on the instance, also of one that a report leaves out. */
  readonly bestKnown: number;
}

/** A row whose optimum is 0 loses its ratio, which results.csv gives as 1, and so counts in no mean or comparison. */
export function labelled(rows: readonly (Row & Partial<Pick<LabelledRow, 'bestKnown'>>)[]): LabelledRow[] {
  const shapeOf = (row: Row): Parts => [row.family, row.settings ?? ''];
  const variantOf = labeller(rows.filter(isSolverRow), shapeOf, MAX_VARIANTS);
  const streamOf = labeller(
    rows.filter((row) => !isSolverRow(row)),
    shapeOf,
  );
  const seriesOf = labeller(rows, (row) => [row.solver, row.parameters ?? '', row.defaultParameters]);
  const best = new Map<string, number>();
  for (const row of rows) {
    const { optimum = 0, bestKnown = 0, offlineProfit = 0, profit = 0 } = row;
    const fixed = isSolverRow(row) ? profit : offlineProfit;
    best.set(problemOf(row), Math.max(best.get(problemOf(row)) ?? 0, optimum, bestKnown, fixed));
  }
  return rows.map((row) => ({
    ...row,
    ratio: hasZeroOptimum(row) ? undefined : row.ratio,
    bestKnown: row.optimum ?? (best.get(problemOf(row)) as number),
    variant: (isSolverRow(row) ? variantOf : streamOf)(row),
    series: seriesOf(row),
  }));
}

export function hasZeroOptimum({ upperBound }: Row): boolean {
  return upperBound === 0;
}

export function isSolverRow({ kind }: Row): boolean {
  return kind !== 'mechanism';
}

/** The defaults only complete a label. Rows of older folders lack them, and get the same label as newer rows. */
type Parts = [id: string, given: string, defaults?: string];

function labeller(
  rows: readonly Row[],
  partsOf: (row: Row) => Parts,
  maxVariants = Infinity,
): (row: Row) => string {
  const keyOf = ([id, given]: Parts): string => `${id}\n${given}`;
  const kinds = new Map<string, Parts>();
  for (const parts of rows.map(partsOf)) if (!kinds.get(keyOf(parts))?.[2]) kinds.set(keyOf(parts), parts);
  const labels = new Map<string, string>();
  for (const group of groupsOf(kinds.values(), ([id]) => [id])) {
    const names =
      group.length > maxVariants ? [] : varyingNames(group.map(([, given]) => assignmentsOf(given)));
    for (const parts of group) {
      const [id, given, defaults] = parts;
      labels.set(
        keyOf(parts),
        labelOf(id, new Map([...assignmentsOf(defaults), ...assignmentsOf(given)]), names),
      );
    }
  }
  return (row) => labels.get(keyOf(partsOf(row))) as string;
}
