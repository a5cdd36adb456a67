// The chart of the profit and the upper bound of each anytime solver against time.

import type { TopLevelSpec } from 'vega-lite';
import { problemOf } from '../../model/row.js';
import { distinct, groupsOf } from '../../model/statistics.js';
import { curveOf, type TracedRun, tracedRunsOf } from '../analysis/convergence.js';
import type { LabelledRow } from '../analysis/labels.js';
import { counted, listed } from '../words.js';
import { extentOf, sharedTimeAxis } from './axes.js';
import { type Figure, HEIGHT } from './figure.js';
import {
  type Axis,
  BAND_OPACITY,
  DASHED,
  errorBarOf,
  type Point,
  pointLayers,
  positionOf,
  tipsOf,
} from './lines.js';
import type { Palette } from './palette.js';

/** A family with up to this many sizes gets a panel for each. */
const MAX_PANELS = 6;
/** Every so many moments of a curve, counted from its end, have a point. Its shape tells settings apart. */
const MARK_EVERY = 10;
/** The vertical axis is linear within about this distance of 1, and logarithmic in the distance beyond it. */
const LINEAR_RANGE = 0.01;
/** The ticks of the vertical axis, as distances from 1. */
const TICKS = [-1, -0.5, -0.2, -0.1, -0.03, -0.01, 0, 0.01, 0.03, 0.1, 0.3, 1, 3, 9];

interface CurvePoint extends Point {
  readonly curve: 'profit' | 'bound';
  readonly seconds: number;
  readonly ratio: number;
}

export function convergenceFigure(rows: readonly LabelledRow[], palette: Palette): Figure {
  const panels = groupsOf(tracedRunsOf(rows), ({ family }) => [family])
    .flatMap(slicesOf)
    .map(({ name, runs }) => ({ name, family: runs[0].family, note: noteOf(runs), points: pointsOf(runs) }));
  const all = panels.flatMap(({ points }) => points);
  return {
    id: 'convergence',
    title: 'Convergence',
    caption:
      "A solid line is a solver's mean profit so far, and the band is its 95% interval. A dashed line is the solver's own mean upper bound. Both are divided by the best known profit, which may be below the optimum. The axis is stretched near 1. A line starts when every run has a value and ends with the last run. A run that has ended keeps its last value.",
    panels: panels.map(({ points, ...panel }) => ({ ...panel, spec: chartOf(points, all, palette) })),
  };
}

function slicesOf(runs: readonly TracedRun[]): { name: string; runs: readonly TracedRun[] }[] {
  const sizes = groupsOf(runs, ({ items, customers }) => [items, customers]);
  if (sizes.length > MAX_PANELS) return [{ name: `${runs[0].family}, all sizes`, runs }];
  return sizes.map((own) => ({
    name: `${own[0].family}, ${counted(own[0].items, 'item')}, ${counted(own[0].customers, 'customer')}`,
    runs: own,
  }));
}

function noteOf(runs: readonly TracedRun[]): string | undefined {
  const countOf = (some: readonly TracedRun[]): number => distinct(some.map(problemOf)).length;
  const total = countOf(runs);
  const partial = groupsOf(runs, ({ series }) => [series]).flatMap((own) =>
    countOf(own) < total ? `${own[0].series} has a trace on ${countOf(own)} of ${total} instances` : [],
  );
  return partial.length > 0 ? `${listed(partial)}.` : undefined;
}

function pointsOf(runs: readonly TracedRun[]): CurvePoint[] {
  return groupsOf(runs, ({ series }) => [series]).flatMap((own) =>
    (['profit', 'bound'] as const).flatMap((curve) =>
      curveOf(own, curve === 'profit' ? 'traceProfit' : 'traceBound').map(
        ({ seconds, ratio, interval }, m, { length }) => ({
          solver: own[0].solver,
          series: own[0].series,
          curve,
          seconds,
          ratio,
          ...(curve === 'profit' &&
            errorBarOf(interval && [Math.max(0, interval[0]), Math.min(1, interval[1])])),
          unmarked: (length - 1 - m) % MARK_EVERY > 0,
        }),
      ),
    ),
  );
}

/** A weak bound would flatten the profits on a linear axis, so the chart plots the distance from 1, stretched. */
function distanceAxis(points: readonly CurvePoint[]): Axis {
  const distances = points.flatMap(({ ratio, low = ratio, high = ratio }) => [low - 1, ratio - 1, high - 1]);
  return {
    field: 'distance',
    title: 'profit or bound / best known profit',
    scale: {
      type: 'symlog',
      constant: LINEAR_RANGE,
      domain: extentOf([-LINEAR_RANGE, 0, ...distances]),
      padding: 8,
      nice: false,
    },
    axis: { values: TICKS, labelExpr: "format(1 + datum.value, '~f')", labelOverlap: 'greedy' },
  };
}

/** @param all the points of every panel, which fix the axes */
function chartOf(points: readonly CurvePoint[], all: readonly CurvePoint[], palette: Palette): TopLevelSpec {
  const [x, y] = [sharedTimeAxis('time', all), distanceAxis(all)];
  const { color } = palette(points);
  const line = (curve: CurvePoint['curve'], style: object): object[] =>
    points.some((point) => point.curve === curve)
      ? [
          {
            transform: [{ filter: { field: 'curve', equal: curve } }],
            mark: { type: 'line', interpolate: 'step-after', ...style },
            encoding: { color },
          },
        ]
      : [];
  const band = {
    transform: [{ filter: 'isValid(datum.low)' }],
    mark: { type: 'area', opacity: BAND_OPACITY / 2, interpolate: 'step-after' },
    encoding: { color, y: positionOf({ ...y, field: 'lowDistance' }), y2: { field: 'highDistance' } },
  };
  return {
    data: { values: points },
    height: HEIGHT + 40,
    transform: [
      { calculate: 'datum.ratio - 1', as: 'distance' },
      { calculate: 'datum.low - 1', as: 'lowDistance' },
      { calculate: 'datum.high - 1', as: 'highDistance' },
    ],
    encoding: { x: positionOf(x), y: positionOf(y), tooltip: tipsOf(points, [x], ['curve', 'ratio:.4f']) },
    layer: [
      ...(points.some(({ low }) => low !== undefined) ? [band] : []),
      ...line('profit', { strokeWidth: 1.8 }),
      ...line('bound', DASHED),
      ...pointLayers(points, palette, 35),
    ],
  } as TopLevelSpec;
}
