// Keeps the marks of different solvers from hiding each other.
import { distinct, groupsOf, maximum, minimum } from '../../model/statistics.js';

/** Many solvers move closer together, so that they take up no more pixels than this many steps. */
const MAX_DODGE_STEPS = 5;
/** Two heights are the same to the eye if they differ by at most this share of the axis. */
const TOLERANCE = 0.006;
/** A line is this many pixels wider than one on top of it, and all such steps together are at most the second. */
const WIDTH_STEP = 2.6;
const MAX_EXTRA_WIDTH = 8;

interface Scale {
  readonly type?: string;
  readonly constant?: number;
  readonly domain?: readonly number[];
}

export interface Vertex {
  readonly series: string;
  readonly x: unknown;
  readonly y: number;
}

/**
 * Shifts each solver's marks sideways. The `xOffset` channel is of no use, as Vega-Lite then draws no lines.
 * @param step in pixels
 */
export function dodgeOffset(points: readonly { readonly series: string }[], step: number): object {
  const count = distinct(points.map(({ series }) => series)).length;
  const shift = step * Math.min(1, MAX_DODGE_STEPS / count);
  return { xOffset: { expr: `${shift} * (indexof(domain('color'), datum.series) - ${(count - 1) / 2})` } };
}

/**
 * Returns the encoding that widens each line that a later one would cover for most of its points, so that it shows on
 * both sides of that one. No line leaves its place.
 */
export function nestedWidths(vertices: readonly Vertex[], scale: Scale, width: number): object {
  const heightOf = (y: number): number =>
    scale.type === 'log'
      ? Math.log(y)
      : scale.type === 'symlog'
        ? Math.sign(y) * Math.log1p(Math.abs(y) / (scale.constant ?? 1))
        : y;
  const ends = (scale.domain ?? vertices.map(({ y }) => y)).map(heightOf);
  const tolerance = TOLERANCE * (maximum(ends) - minimum(ends));
  const lines = groupsOf(vertices, ({ series }) => [series]).map((own) => ({
    series: own[0].series,
    heights: new Map(own.map(({ x, y }) => [x, heightOf(y)])),
    depth: 0,
  }));
  for (const [l, line] of [...lines.entries()].reverse())
    for (const later of lines.slice(l + 1)) {
      const shared = [...line.heights].filter(
        ([x, height]) => Math.abs(height - (later.heights.get(x) ?? Infinity)) <= tolerance,
      ).length;
      if (shared > 1 && 2 * shared > Math.min(line.heights.size, later.heights.size))
        line.depth = Math.max(line.depth, later.depth + 1);
    }
  const step = Math.min(WIDTH_STEP, MAX_EXTRA_WIDTH / maximum(lines.map(({ depth }) => depth)));
  const condition = lines.flatMap(({ series, depth }) =>
    depth > 0 ? { test: { field: 'series', equal: series }, value: width + depth * step } : [],
  );
  return condition.length > 0 ? { size: { condition, value: width } } : {};
}
