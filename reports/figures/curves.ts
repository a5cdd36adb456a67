// Charts of a ratio beside its guarantee, against the size of the instance.

import type { TightPoint } from '../../formats/run/reproduction.js';
import { distinct, groupsOf } from '../../model/statistics.js';
import type { Figure, Panel } from './figure.js';
import { HEIGHT, tooltipOf } from './figure.js';
import { paletteOf } from './palette.js';

export interface CurvePoint {
  readonly solver: string;
  readonly at: number;
  readonly ratio: number;
  readonly guarantee?: number;
}

const GUARANTEE = 'guarantee';

/** @param quantity the title of the horizontal axis, which is logarithmic */
export function curvePanel(name: string, quantity: string, points: readonly CurvePoint[]): Panel {
  const solvers = distinct(points.map(({ solver }) => solver));
  const values = points.flatMap(({ solver, at, ratio, guarantee }) => [
    { solver, series: solver, at, ratio },
    ...(guarantee === undefined ? [] : [{ solver, series: GUARANTEE, at, ratio: guarantee }]),
  ]);
  const series = distinct([...solvers, ...values.map((value) => value.series)]);
  const lines = solvers.map((solver) => ({ solver, series: solver }));
  const colours = paletteOf(lines)(lines).color.scale.range;
  const spec: Panel['spec'] = {
    data: { values },
    height: HEIGHT,
    mark: { type: 'line', point: { size: 45 } },
    encoding: {
      x: {
        field: 'at',
        type: 'quantitative',
        title: quantity,
        scale: { type: 'log', base: 2, nice: false, padding: 14 },
        axis: { values: distinct(points.map(({ at }) => at)), format: ',d' },
      },
      y: { field: 'ratio', type: 'quantitative', title: 'profit / optimum' },
      color: {
        field: 'series',
        scale: {
          domain: series,
          range: series.map((_, s) => colours[s] ?? '#888'),
        },
      },
      detail: { field: 'solver' },
      tooltip: tooltipOf('series', 'at', 'ratio:.4f'),
    },
  };
  return { name, spec };
}

export function tightnessFigure(points: readonly TightPoint[]): Figure {
  const titles = { k: 'k (items in a bundle)', n: 'n (segments)' };
  return {
    id: 'tightness',
    title: 'The guarantees on the tight families',
    leads: true,
    caption:
      "Each point is the solver's profit as a share of a planted optimum, and for a randomised solver the mean of its runs. The true worst case lies between the guarantee and that point.",
    panels: groupsOf(points, ({ family }) => [family]).map((own) =>
      curvePanel(own[0].family, titles[own[0].quantity], own),
    ),
  };
}
