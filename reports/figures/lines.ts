// The line chart that most figures use, with one line of points for each solver.
import type { TopLevelSpec } from 'vega-lite';
import { maximum, minimum } from '../../model/statistics.js';
import { hasWidth, type Interval } from '../analysis/inference.js';
import { HEIGHT, tooltipOf } from './figure.js';
import { dodgeOffset, nestedWidths } from './overlap.js';
import type { Palette } from './palette.js';

export interface Point {
  readonly solver: string;
  readonly series: string;
  /** A hollow point needs care in reading, and `note` says why. */
  readonly hollow?: boolean;
  readonly note?: string;
  /** The line runs through it, but it has no symbol. */
  readonly unmarked?: boolean;
  /** The true value lies between the point's own and this. A band shows that range. */
  readonly upTo?: number;
  /** The ends of the point's 95% confidence interval. An error bar shows them. */
  readonly low?: number;
  readonly high?: number;
  /** What the solver is proved to reach here. A dashed line shows it. */
  readonly guarantee?: number;
}

export interface Axis {
  readonly field: string;
  readonly title: string;
  /** The number format of this field in a tooltip. */
  readonly format?: string;
  readonly type?: 'quantitative' | 'ordinal';
  readonly scale?: object;
  readonly axis?: object;
  readonly sort?: string[];
}

export const LOG_SCALE = { type: 'log', nice: false, padding: 14 };

/** If the longest time is more than this multiple of the shortest, only the powers of ten are labelled. */
const WIDE_TIME_RANGE = 300;
/** If the longest time is at most this multiple of the shortest, the axis is widened. */
const NARROW_TIME_RANGE = 5;
/** A narrow time axis is widened by this factor at each end. */
const TIME_MARGIN = 2.3;
/** The points of different solvers are this many pixels apart, or the second where the axis has room. */
const DODGE_STEP = 4.5;
export const WIDE_DODGE_STEP = 8;
const LINE_WIDTH = 1.8;
/** A band is pale, so that lines and other bands show through it. */
export const BAND_OPACITY = 0.18;
/** The style of a line that shows a bound and not a measurement. */
export const DASHED = { strokeWidth: 1.3, strokeDash: [5, 4] };

/** A logarithmic axis for the field `seconds`, with labels such as 10µs, 1ms and 1s. */
export function timeAxis(title: string, points: readonly { readonly seconds: number }[]): Axis {
  const [low, high] = [minimum, maximum].map((extreme) => extreme(points.map(({ seconds }) => seconds)));
  const digits = high / low > WIDE_TIME_RANGE ? [1] : [1, 2, 5];
  const values = Array.from({ length: 14 }, (_, decade) =>
    digits.map((digit) => Number(`${digit}e${decade - 8}`)),
  ).flat();
  // Widening gives the axis at least two labels, however close the times are.
  const domain = high / low > NARROW_TIME_RANGE ? undefined : [low / TIME_MARGIN, high * TIME_MARGIN];
  // The labels have their units, so only a tooltip needs one in its title.
  const axis = { title, values, labelExpr: "format(datum.value, '~s') + 's'", labelOverlap: true };
  return { field: 'seconds', title: `${title} (s)`, format: '.3~s', scale: { ...LOG_SCALE, domain }, axis };
}

export function positionOf({ format: _, type = 'quantitative', ...rest }: Axis): object {
  return { type, ...rest };
}

export function tipsOf(points: readonly Point[], axes: readonly Axis[], more: readonly string[]): object[] {
  const lines = axes.map(({ field, format, title }) => ({
    ...tooltipOf(format ? `${field}:${format}` : field)[0],
    title,
  }));
  const note = points.some((point) => point.note) ? ['note'] : [];
  const ends = points.some(({ low }) => low !== undefined)
    ? [
        { field: 'low', title: '95% interval from', format: '.3~r' },
        { field: 'high', title: '95% interval to', format: '.3~r' },
      ]
    : [];
  return [{ field: 'series', title: 'solver' }, ...lines, ...ends, ...tooltipOf(...more, ...note)];
}

/** Draws solid points. A hollow point is a solid one with a smaller white point on top. */
export function pointLayers(
  points: readonly Point[],
  palette: Palette,
  size = 55,
  offset: object = {},
): object[] {
  const { color, shape } = palette(points);
  const hollow = {
    transform: [{ filter: 'datum.hollow && !datum.unmarked' }],
    mark: { type: 'point', filled: true, color: 'white', size: size * 0.35, opacity: 1, ...offset },
    encoding: { shape },
  };
  const solid = {
    transform: [{ filter: '!datum.unmarked' }],
    mark: {
      type: 'point',
      filled: true,
      size: { expr: `datum.hollow ? ${1.6 * size} : ${size}` },
      opacity: 1,
      ...offset,
    },
    encoding: { color, shape },
  };
  return points.some((point) => point.hollow) ? [solid, hollow] : [solid];
}

/** The band shows how a range changes along a line, and the bar shows it even at a single point. */
function rangeLayers(points: readonly Point[], palette: Palette, offset: object): object[] {
  if (points.every(({ upTo }) => upTo === undefined)) return [];
  const encoding = { color: palette(points).color, y2: { field: 'upTo' } };
  return [
    { mark: { type: 'area', opacity: BAND_OPACITY }, encoding },
    { mark: { type: 'rule', strokeWidth: 3, opacity: 2 * BAND_OPACITY, ...offset }, encoding },
  ];
}

/** Returns the fields of a point that has this interval. */
export function errorBarOf(interval: Interval | null): Pick<Point, 'low' | 'high'> {
  return hasWidth(interval) ? { low: interval[0], high: interval[1] } : {};
}

function widthsOf(points: readonly Point[], x: Axis, y: Axis, width: number): object {
  const vertices = points.flatMap((point) => {
    const [across, up] = [x, y].map(({ field }): unknown => Reflect.get(point, field));
    return typeof up === 'number' ? { series: point.series, x: across, y: up } : [];
  });
  return vertices.length > 0 ? nestedWidths(vertices, y.scale ?? {}, width) : {};
}

/** @param dashed the vertical axis, with the field that the lines show */
function dashedLayer(
  points: readonly Point[],
  palette: Palette,
  x: Axis,
  dashed: Axis,
  offset: object,
): object {
  return {
    transform: [{ filter: `isValid(datum.${dashed.field})` }],
    mark: { type: 'line', ...DASHED, ...offset },
    encoding: {
      color: palette(points).color,
      y: positionOf(dashed),
      ...widthsOf(points, x, dashed, DASHED.strokeWidth),
    },
  };
}

/** Draws the interval of each point that has one. */
export function errorBarLayers(
  points: readonly Point[],
  palette: Palette,
  y: Axis,
  offset: object = {},
): object[] {
  if (points.every(({ low }) => low === undefined)) return [];
  return [
    {
      transform: [{ filter: 'isValid(datum.low)' }],
      mark: { type: 'rule', strokeWidth: 1.2, opacity: 0.8, clip: true, ...offset },
      encoding: {
        color: palette(points).color,
        y: positionOf({ ...y, field: 'low' }),
        y2: { field: 'high' },
      },
    },
  ];
}

interface LineOptions {
  /** Further fields for the tooltip, as `tooltipOf` takes them. */
  readonly more?: readonly string[];
  /** Draws a step function instead of straight lines. Its steps are never shifted. */
  readonly steps?: boolean;
  /** The area of a point, in square pixels. */
  readonly size?: number;
  /** Sets the solvers further apart, as an ordinal x axis allows. */
  readonly dodge?: boolean;
  /** The field that a dashed line shows. By default it is the guarantee, where there is one. */
  readonly dashed?: string;
}

export function lineChart(
  points: readonly Point[],
  palette: Palette,
  x: Axis,
  y: Axis,
  { more = [], steps = false, size, dodge = false, dashed }: LineOptions = {},
): TopLevelSpec {
  const offset = steps ? {} : dodgeOffset(points, dodge ? WIDE_DODGE_STEP : DODGE_STEP);
  const { color } = palette(points);
  const hasGuarantees = points.some(({ guarantee }) => guarantee !== undefined);
  return {
    data: { values: points },
    height: HEIGHT,
    encoding: {
      x: positionOf(x),
      y: positionOf(y),

      tooltip: tipsOf(points, [x, y], hasGuarantees ? [...more, 'guarantee:.3f'] : more),
    },
    layer: [
      ...rangeLayers(points, palette, offset),
      ...(dashed || hasGuarantees
        ? [dashedLayer(points, palette, x, { ...y, field: dashed ?? 'guarantee' }, offset)]
        : []),
      ...errorBarLayers(points, palette, y, offset),
      {
        mark: {
          type: 'line',
          strokeWidth: LINE_WIDTH,
          interpolate: steps ? 'step-after' : 'linear',
          ...offset,
        },
        encoding: {
          color,
          ...widthsOf(points, x, y, LINE_WIDTH),
        },
      },
      ...pointLayers(points, palette, size, offset),
    ],
  } as TopLevelSpec;
}
