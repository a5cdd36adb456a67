// The table of the positivity gap, with one row for each size of instance.

import { gapsOf } from '../analysis/gaps.js';
import type { LabelledRow } from '../analysis/labels.js';
import { columnsOf, type Table } from '../tables/table.js';
import { formatNumber, formatRatio } from '../words.js';

export function gapTable(rows: readonly LabelledRow[]): Table {
  const gaps = gapsOf(rows);
  const range = (low: string, high: string): string => (low === high ? low : `${low} to ${high}`);
  return {
    id: 'gap-values',
    title: 'The positivity gap in numbers',
    caption:
      'The optimum with prices that may be below cost and with prices at or above cost, on n items on each side. The positivity gap is the factor between the two.',
    columns: columnsOf([], ['n', 'below cost', 'at or above cost', 'gap'], ['basis']),
    rows: gaps.map((gap) => ({
      family: gap.family,
      cells: [
        ...[gap.n, gap.belowCost].map((value) => ({ text: formatNumber(value, 15), value })),
        {
          text: range(
            formatNumber(gap.found, 15),
            formatNumber(gap.proved ? gap.found : Math.ceil(gap.bound), 15),
          ),
          value: gap.found,
        },
        {
          text: range(
            formatRatio(gap.least),
            gap.proved ? formatRatio(gap.least) : (Math.ceil(1000 * gap.most) / 1000).toFixed(3),
          ),
          value: gap.least,
        },
        { text: gap.proved ? 'exact' : 'certified bounds' },
      ],
    })),
    notes: [],
  };
}
