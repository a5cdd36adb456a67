// The chart of the positivity gap against the size of the instance.

import { gapsOf } from '../analysis/gaps.js';
import type { LabelledRow } from '../analysis/labels.js';
import { type Figure, HEIGHT, tooltipOf } from './figure.js';

export function gapFigure(rows: readonly LabelledRow[]): Figure {
  const gaps = gapsOf(rows);
  const values = gaps.map((gap) => ({
    n: gap.n,
    'at least': gap.least,
    'at most': gap.most < Infinity ? gap.most : null,
    basis: gap.proved ? 'exact' : 'certified lower bound',
  }));
  const y = {
    field: 'at least',
    type: 'quantitative',
    title: 'gain from loss leaders (factor)',
    scale: { zero: false },
  } as const;
  const x = {
    field: 'n',
    type: 'quantitative',
    title: 'n (items on each side)',
    scale: { type: 'log', base: 2, nice: false, padding: 14 },
    axis: { format: ',' },
  } as const;
  const panel = {
    name: 'Theorem 5.1',
    family: gaps[0]?.family,
    spec: {
      data: { values },
      height: HEIGHT + 40,
      encoding: { x, tooltip: tooltipOf('n', 'at least:.3f', 'at most:.3f', 'basis') },
      layer: [
        {
          mark: { type: 'rule', color: '#88ccee', strokeWidth: 5 },
          encoding: { y, y2: { field: 'at most' } },
        },
        { mark: { type: 'line', color: '#332288' }, encoding: { y } },
        {
          mark: { type: 'point', stroke: '#332288', size: 70, opacity: 1 },
          encoding: {
            y,
            fill: {
              field: 'basis',
              scale: { domain: ['exact', 'certified lower bound'], range: ['#332288', 'white'] },
            },
          },
        },
      ],
    },
  } satisfies Figure['panels'][number];
  return {
    id: 'gap',
    title: 'The positivity gap',
    leads: true,
    caption:
      'The gap is the factor by which loss leaders raise the optimum. A straight line means that it grows as log n. Where the optimum with prices at or above cost is not proved, the bar spans the gaps that the best prices found and the upper bound still allow.',
    panels: gaps.length > 0 ? [panel] : [],
  };
}
