// Fits a chart to a width on paper. Its text keeps its size, and is broken into lines where it is too long.
import type { TopLevelSpec } from 'vega-lite';
import { distinct } from '../../model/statistics.js';
import { HEIGHT, type Panel } from '../figures/figure.js';
import { breakLines } from '../tables/line-breaking.js';
import { LINE_HEIGHT, themed, valuesOf, withTexts } from './spec.js';

/** The usual width of an exported chart, in pixels, of which 96 make an inch. */
export const WIDTH = 560;
/** The average width of a letter, as a share of the font size. */
export const LETTER_WIDTH = 0.58;
/** The pixels that are left beside a title, beside a legend for the vertical axis, and beside a name for its symbol. */
const TITLE_MARGIN = 16;
const LEGEND_MARGIN = 70;
const SYMBOL_WIDTH = 20;
/** A name in a legend is broken beyond this many pixels, even in a wide chart. */
const MAX_NAME_WIDTH = 380;
/** A category's name on the horizontal axis is not broken below this many pixels. */
const MIN_CATEGORY_WIDTH = 80;
/** The names of a chart's rows take at most this share of its width. */
const ROW_NAME_SHARE = 0.55;

export interface Layout {
  /** In pixels. */
  readonly width?: number;
  /** Whether a chart shows its title and its note. */
  readonly titles?: boolean;
}

export function laidOut(
  title: string,
  { name, note, spec }: Panel,
  { width = WIDTH, titles = true }: Layout,
): TopLevelSpec {
  const lettersIn = (pixels: number, fontSize = 11): number => Math.floor(pixels / (LETTER_WIDTH * fontSize));
  const linesOf = (text: string, pixels: number, fontSize?: number): string[] =>
    breakLines(text, lettersIn(pixels, fontSize), ({ length }) => length);
  const values = valuesOf(spec);
  const rowNames = values.map(({ label = '' }) => linesOf(label, ROW_NAME_SHARE * width));
  // The names that a chart has as a parameter go into the titles of its axes.
  const axisNames = (spec.params ?? []).flatMap(({ value }) =>
    Array.isArray(value) ? value.map(String) : [],
  );
  const categories = distinct(values.flatMap(({ x }) => (typeof x === 'string' ? x : [])));
  const band = Math.max(MIN_CATEGORY_WIDTH, (width - LEGEND_MARGIN) / categories.length);
  const broken = new Map([
    ...axisNames.map((text) => [text, linesOf(text, ROW_NAME_SHARE * width)] as const),
    ...values.map(
      ({ series = '' }) =>
        [series, linesOf(series, Math.min(width - LEGEND_MARGIN - SYMBOL_WIDTH, MAX_NAME_WIDTH))] as const,
    ),
    ...values.map(({ label = '' }, v) => [label, rowNames[v]] as const),
    ...categories.map((text) => [text, linesOf(text, band)] as const),
  ]);
  const { height = HEIGHT, encoding } = spec as { height?: number; encoding?: { y?: { type?: string } } };
  const hasRows = ['nominal', 'ordinal'].includes(encoding?.y?.type ?? '');
  const rowLines = rowNames.reduce((most, { length }) => Math.max(most, length), 1);
  const [longest = 0, next = 0] = distinct(values.map(({ series = '' }) => series))
    .map(({ length }) => length)
    .sort((a, b) => b - a);
  const heading = {
    text: linesOf(`${title}: ${name}`, width - TITLE_MARGIN, 13.5).join('\n'),
    subtitle: note && linesOf(note, width - TITLE_MARGIN, 12).join('\n'),
    frame: 'bounds',
  };
  return themed(
    {
      ...withTexts(spec, (text) => broken.get(text)?.join('\n') ?? text),
      ...(titles && { title: heading }),
      width,
      height: hasRows
        ? height + values.length * LINE_HEIGHT * Math.max(0, rowLines - 1.5)
        : Math.round(height * Math.sqrt(width / WIDTH)),
      autosize: { type: 'fit-x', contains: 'padding' },
    } as TopLevelSpec,
    longest + next > lettersIn(width - LEGEND_MARGIN - 2 * SYMBOL_WIDTH),
  );
}
