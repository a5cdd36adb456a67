// The table of the factors between the optima of the customer models.
import type { Row } from '../../model/row.js';
import { modelGapsOf } from '../analysis/model-gaps.js';
import { columnsOf, ratioCell, type Table } from '../tables/table.js';
import { formatCount, tally } from '../words.js';

export function modelGapTable(rows: readonly Row[]): Table {
  const gaps = modelGapsOf(rows);
  return {
    id: 'model-gap-values',
    title: 'The optima of the models in numbers',
    caption: 'The factor between the proved optima of two customer models on the same instances.',
    columns: columnsOf(
      ['family', 'optima'],
      ['items', 'customers', 'instances', 'mean', 'largest'],
      ['notes'],
    ),
    rows: gaps.map((gap) => ({
      family: gap.family,
      cells: [
        { text: gap.family },
        { text: `${gap.model} / ${gap.baseline}` },
        ...[gap.items, gap.customers, gap.instances].map((value) => ({ text: formatCount(value), value })),
        ratioCell(gap.mean),
        ratioCell(gap.largest),
        { text: tally({ 'left out': gap.unproved }).join('') },
      ],
    })),
    notes: gaps.some(({ unproved }) => unproved > 0)
      ? ['An instance is left out unless both optima are proved and the second is above 0.']
      : [],
  };
}
