// What rows are grouped and named by. A label adds to a family or a solver only the parameters that vary.
import type { Row } from '../model/row.js';
import { distinct, groupsOf } from './statistics.js';

/** A family with more variants than this is shown as one. */
const MOST_VARIANTS = 8;

export interface LabelledRow extends Row {
  /** Such as `hypergraph k=4`. */
  readonly variant: string;
  /** Such as `laminar-fptas epsilon=0.5`. */
  readonly series: string;
}

export function labelled(rows: readonly Row[]): LabelledRow[] {
  const variantOf = labeller(rows, (row) => [row.family, row.settings ?? '']);
  const seriesOf = labeller(rows, (row) => [row.solver, row.parameters ?? '']);
  return rows.map((row) => ({ ...row, variant: variantOf(row), series: seriesOf(row) }));
}

function labeller(
  rows: readonly Row[],
  partsOf: (row: Row) => [name: string, settings: string],
): (row: Row) => string {
  const labels = new Map<string, string>();
  const keyOf = (row: Row): string => partsOf(row).join('\n');
  const kinds = [...new Map(rows.map((row) => [keyOf(row), row])).values()];
  for (const group of groupsOf(kinds, (row) => [partsOf(row)[0]])) {
    const words = group.map((row) => partsOf(row)[1].split(' '));
    const varying = distinct(words.flat()).filter(
      (word) => word && !words.every((others) => others.includes(word)),
    );
    for (const [k, row] of group.entries()) {
      const own =
        group.length > MOST_VARIANTS && row.family === partsOf(row)[0]
          ? []
          : words[k].filter((word) => varying.includes(word));
      labels.set(keyOf(row), [partsOf(row)[0], ...own].join(' '));
    }
  }
  return (row) => labels.get(keyOf(row)) as string;
}
