// The colour and the shape of each solver. They follow from its id, so all reports agree, except that a
// plugin gives up a colour that is too close to another in its report.

import { distinct, groupsOf, minimum } from '../../model/statistics.js';
import type { LabelledRow } from '../analysis/labels.js';

const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'triangle-down',
  'cross',
  'triangle-right',
  'triangle-left',
] as const;

interface Style {
  readonly colour: string;
  readonly shape: (typeof SHAPES)[number];
}

/**
 * The first fourteen colours are based on Paul Tol's muted and vibrant schemes. The others fill the widest gaps
 * between them. No scheme has this many colours for colour-blind readers, so similar colours differ in shape.
 */
const BUILT_IN_STYLES = new Map<string, Style>([
  ['uniform', { colour: '#999933', shape: 'circle' }],
  ['bipartite', { colour: '#117733', shape: 'square' }],
  ['graph', { colour: '#332288', shape: 'triangle-up' }],
  ['graph-derandomized', { colour: '#88ccee', shape: 'diamond' }],
  ['hypergraph', { colour: '#cc6677', shape: 'triangle-down' }],
  ['hypergraph-derandomized', { colour: '#882255', shape: 'cross' }],
  ['conditional', { colour: '#44aa99', shape: 'triangle-right' }],
  ['laminar-fptas', { colour: '#ddcc77', shape: 'triangle-left' }],
  ['laminar', { colour: '#aa4499', shape: 'triangle-left' }],
  ['milp', { colour: '#ee7733', shape: 'triangle-up' }],
  ['exact', { colour: '#222222', shape: 'diamond' }],
  ['search', { colour: '#0077bb', shape: 'circle' }],
  ['milp-highs', { colour: '#cc3311', shape: 'diamond' }],
  ['auto', { colour: '#888888', shape: 'cross' }],
  ['highway', { colour: '#9933ee', shape: 'square' }],
  ['equal-length', { colour: '#44dd55', shape: 'diamond' }],
  ['rooted', { colour: '#005566', shape: 'triangle-right' }],
  ['short-paths', { colour: '#7799ee', shape: 'triangle-up' }],
  ['bounded-values', { colour: '#00cccc', shape: 'triangle-down' }],
  ['grid', { colour: '#00aa00', shape: 'triangle-left' }],
  ['tollbooth', { colour: '#771100', shape: 'circle' }],
  ['unit-demand', { colour: '#996600', shape: 'triangle-right' }],
  ['briest-krysta', { colour: '#2255cc', shape: 'triangle-left' }],
  ['dicut', { colour: '#ff88ff', shape: 'triangle-down' }],
  ['unit-demand-derandomized', { colour: '#553344', shape: 'cross' }],
  ['regularized', { colour: '#ee0088', shape: 'square' }],
  ['online', { colour: '#00bbff', shape: 'circle' }],
  ['online-posted', { colour: '#ff5566', shape: 'square' }],
  ['online-highway', { colour: '#005500', shape: 'triangle-up' }],
  ['online-highway-kkl', { colour: '#aacc00', shape: 'diamond' }],
  ['online-highway-posted', { colour: '#4400aa', shape: 'triangle-down' }],
  ['online-highway-uniform', { colour: '#770033', shape: 'cross' }],
  ['auction', { colour: '#bb44cc', shape: 'triangle-right' }],
]);

/** No built-in solver has one of these. Their number is coprime to that of the shapes, so every pair occurs. */
const PLUGIN_COLOURS = [
  '#8866ff',
  '#664400',
  '#ddaabb',
  '#7722bb',
  '#0044cc',
  '#665588',
  '#bb77dd',
  '#660077',
  '#88cc99',
  '#2277ff',
  '#ccaaff',
];

/** Colours that are closer than this, by `distanceOf`, are hard to tell apart. */
const MIN_DISTANCE = 130;
/** The colours to choose from otherwise: a grid, without those near the white page or the black lines of guarantees. */
const LEVELS = ['00', '22', '44', '66', '88', 'aa', 'cc', 'ee'];
const SPARE_COLOURS = LEVELS.flatMap((red) =>
  LEVELS.slice(0, -2).flatMap((green) => LEVELS.map((blue) => `#${red}${green}${blue}`)),
).filter((colour) => distanceOf(colour, '#ffffff') > 330 && distanceOf(colour, '#000000') > 200);

type Series = Pick<LabelledRow, 'solver' | 'series'>;
type Channel = {
  field: 'series';
  type: 'nominal';
  scale: { domain: string[]; range: string[] };
};

/** Returns the encodings for a chart of these series. A solver's first setting has its own colour and shape, and others get new ones. */
export type Palette = (shown: readonly Series[]) => {
  color: Channel;
  shape: Channel;
};

/**
 * @param rows all series of a figure or a report, which fix the order of the legends and of each solver's settings
 * @param report all solvers of the report, if `rows` has only some. They fix the colours
 */
export function paletteOf(rows: readonly Series[], report: readonly Series[] = []): Palette {
  const all = groupsOf(rows, ({ series }) => [series]).map(([first]) => first);
  const taken: string[] = [];
  const styles = new Map<string, Style>();
  const isPlugin = (id: string): number => Number(!BUILT_IN_STYLES.has(id));
  const solvers = distinct([...all, ...report].map(({ solver }) => solver)).sort();
  for (const id of solvers.sort((a, b) => isPlugin(a) - isPlugin(b))) {
    const { colour, shape } = styleOf(id);
    taken.push(isPlugin(id) && roomOf(colour, taken) < MIN_DISTANCE ? farthestFrom(taken) : colour);
    styles.set(id, { colour: taken[taken.length - 1], shape });
  }
  const looks = all.map((entry) => {
    const { colour, shape } = styles.get(entry.solver) as Style;
    const setting = all.filter(({ solver }) => solver === entry.solver).indexOf(entry);
    if (setting > 0) taken.push(farthestFrom(taken));
    return {
      series: entry.series,
      colour: setting > 0 ? taken[taken.length - 1] : colour,
      shape: SHAPES[(SHAPES.indexOf(shape) + setting) % SHAPES.length],
    };
  });
  return (shown) => {
    const names = new Set(shown.map(({ series }) => series));
    const kept = looks.filter(({ series }) => names.has(series));
    if (kept.length < names.size) return paletteOf([...all, ...shown], report)(shown);
    const channel = (range: string[]): Channel => ({
      field: 'series',
      type: 'nominal',
      scale: { domain: kept.map(({ series }) => series), range },
    });
    return {
      color: channel(kept.map(({ colour }) => colour)),
      shape: channel(kept.map(({ shape }) => shape)),
    };
  };
}

function styleOf(solver: string): Style {
  const hash = hashOf(solver);
  return (
    BUILT_IN_STYLES.get(solver) ?? {
      colour: PLUGIN_COLOURS[hash % PLUGIN_COLOURS.length],
      shape: SHAPES[hash % SHAPES.length],
    }
  );
}

function roomOf(colour: string, taken: readonly string[]): number {
  return minimum([Infinity, ...taken.map((other) => distanceOf(colour, other))]);
}

function farthestFrom(taken: readonly string[]): string {
  const rooms = SPARE_COLOURS.map((colour) => roomOf(colour, taken));
  return SPARE_COLOURS[rooms.indexOf(Math.max(...rooms))];
}

/** The distance in red, green and blue, weighted roughly as the eye sees them. */
function distanceOf(first: string, second: string): number {
  const [a, b] = [first, second].map((colour) => Number.parseInt(colour.slice(1), 16));
  const gap = (shift: number): number => ((a >> shift) & 255) - ((b >> shift) & 255);
  return Math.sqrt(2 * gap(16) ** 2 + 4 * gap(8) ** 2 + 3 * gap(0) ** 2);
}

/** A polynomial hash. Ids that differ only in a last digit, such as `mine-1` and `mine-2`, get different colours. */
function hashOf(id: string): number {
  const styles = PLUGIN_COLOURS.length * SHAPES.length;
  return [...id].reduce((hash, character) => (31 * hash + character.charCodeAt(0)) % styles, 0);
}
