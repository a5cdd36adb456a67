// The charts of the tolls on a network: a schematic map, and a strip of bars for each branch.
import type { TopLevelSpec } from 'vega-lite';
import type { Network } from '../../model/problem.js';
import { branchesOf, type NetworkBranch } from '../analysis/branches.js';
import type { ItemSales, ShownSolution } from '../analysis/solution.js';
import { counted } from '../words.js';
import { type Figure, type Panel, tooltipOf } from './figure.js';
import {
  barLayers,
  barsCaption,
  barsOf,
  barTooltip,
  MAX_BARS,
  moneyTitle,
  type PriceBar,
  pricesFigure,
} from './prices.js';

/** A network of more links is not drawn. */
const MAX_MAP_LINKS = 2000;
/** The map names the termini of up to this many branches. More are drawn closer together, in the same height. */
const MAX_NAMED_BRANCHES = 30;
/** The height of a named branch on the map, in pixels. */
const LANE_HEIGHT = 26;
/** The map marks the stations if its longest path has at most this many links. */
const MAX_MARKED_LINKS = 80;
/** The strips are drawn if they take at most this many rows. */
const MAX_ROWS = 240;
/** Strips of more rows than this are shared between two panels. */
const MAX_PANEL_ROWS = 40;
/** The height of a station's row in a strip, in pixels. */
const ROW_HEIGHT = 18;
/** The names of the stations take at most this share of a strip's width. */
const NAME_SHARE = 0.55;
/** The room for one letter of a name, in pixels. It is enough for wide scripts. */
const LETTER_ROOM = 12;
/** Room for the number at the end of the longest bar, in pixels. */
const LABEL_ROOM = 60;
const TRACK = '#555';
const STATION = { type: 'point', fill: 'white', stroke: TRACK, strokeWidth: 1.2, opacity: 1 } as const;

/** The figures of a solution's prices, with or without a network. */
export function priceFigures(solution: ShownSolution, sales: readonly ItemSales[]): Figure[] {
  const { network } = solution.instance;
  if (!network || sales.length > MAX_MAP_LINKS) return [pricesFigure(solution, sales)];
  const [branches, bars] = [branchesOf(network), barsOf(solution, sales)];
  const hasStrips = rowsOf(branches) <= MAX_ROWS;
  return [
    mapFigure(solution, network, branches, bars),
    ...(hasStrips ? [stripsFigure(solution, network, branches, bars)] : []),
    ...(hasStrips && sales.length <= MAX_BARS ? [] : [pricesFigure(solution, sales)]),
  ];
}

function mapFigure(
  { money }: ShownSolution,
  { stations: names }: Network,
  branches: readonly NetworkBranch[],
  bars: readonly PriceBar[],
): Figure {
  const isNamed = branches.length <= MAX_NAMED_BRANCHES;
  const span = branches[0].links.length;
  const lane = LANE_HEIGHT * Math.min(1, MAX_NAMED_BRANCHES / branches.length);
  const links = branches.flatMap(({ links: own, start }, y) =>
    own.map((link, k) => ({ ...bars[link], x: start + k, x2: start + k + 1, y })),
  );
  const stops = branches.flatMap(({ stations, start }, y) =>
    stations.map((station, k) => ({ station: names[station], x: start + k, y })).slice(Math.min(y, 1)),
  );
  const junctions = branches.map(({ start, parent }, y) => ({ x: start, y, y2: parent }));
  const termini = branches.map(({ stations, start, links: own }, y) => ({
    station: names[stations[own.length]],
    x: start + own.length,
    y,
  }));
  const color = {
    field: 'amount',
    type: 'quantitative',
    // With a linear scale, one dear link would leave all others the same colour.
    scale: { type: 'sqrt', range: ['#f0d878', '#3fa7a0', '#1b1464'], interpolate: 'lab', zero: true },
    legend: { title: moneyTitle('toll', money), titleFontWeight: 'normal', gradientLength: 180 },
  };
  const spec = {
    data: { values: links },
    height: Math.round(lane * branches.length),
    encoding: {
      x: { field: 'x', type: 'quantitative', axis: null, scale: { domain: [0, span], nice: false } },
      y: rowChannel(branches.length),
    },
    layer: [
      {
        data: { values: junctions },
        mark: { type: 'rule', color: '#999' },
        encoding: { y2: { field: 'y2' } },
      },
      {
        mark: { type: 'rule', strokeWidth: Math.max(1, Math.min(9, 0.7 * lane)) },
        encoding: { x2: { field: 'x2' }, color, tooltip: tooltipOf('item', 'price') },
      },
      isNamed &&
        span <= MAX_MARKED_LINKS && {
          data: { values: stops },
          mark: { ...STATION, size: { expr: `min(40, pow(width / ${span} / 2.5, 2))` } },
          encoding: { tooltip: tooltipOf('station') },
        },
      isNamed && {
        data: { values: termini },
        mark: { type: 'text', align: 'left', dx: 8, limit: 130 },
        encoding: { text: { field: 'station' }, tooltip: tooltipOf('station') },
      },
    ].filter(Boolean),
  } as TopLevelSpec;
  return {
    id: 'network',
    title: 'The network',
    caption:
      'The darker a link is, the higher is its toll. A thin grey line joins a branch to its junction, and is not a link. The map is not to scale. Point at a link to see its name and toll.',
    panels: [
      {
        name: `${counted(names.length, 'station')}, with ${names[branches[0].stations[0]]} at the left`,
        spec,
      },
    ],
  };
}

function stripsFigure(
  solution: ShownSolution,
  network: Network,
  branches: readonly NetworkBranch[],
  bars: readonly PriceBar[],
): Figure {
  const total = rowsOf(branches);
  const imbalances = branches.map((_, b) => Math.abs(2 * rowsOf(branches.slice(0, b + 1)) - total));
  const cut = total > MAX_PANEL_ROWS ? imbalances.indexOf(Math.min(...imbalances)) + 1 : branches.length;
  const parts = [branches.slice(0, cut), branches.slice(cut)].filter((part) => part.length > 0);
  return {
    id: 'tolls',
    title: 'Tolls along each branch',
    caption: `Each bar is the toll between the stations above and below it. A branch begins with its junction, and junctions are in bold. ${barsCaption(solution)}`,
    panels: parts.map((part) =>
      stripsPanel(
        solution,
        network,
        part,
        bars,
        new Set(branches.slice(1).map(({ stations }) => stations[0])),
      ),
    ),
  };
}

function stripsPanel(
  solution: ShownSolution,
  { stations: names }: Network,
  branches: readonly NetworkBranch[],
  bars: readonly PriceBar[],
  junctions: ReadonlySet<number>,
): Panel {
  const tops = branches.map((_, b) => rowsOf(branches.slice(0, b)));
  const values = branches.flatMap(({ links }, b) =>
    links.map((link, k) => ({ ...bars[link], y: tops[b] + k + 0.5 })),
  );
  const stops = branches.flatMap(({ stations }, b) =>
    stations.map((station, k) => ({
      station: names[station],
      isJunction: junctions.has(station),
      y: tops[b] + k,
    })),
  );
  const tracks = branches.map(({ links }, b) => ({ y: tops[b], y2: tops[b] + links.length }));
  const longest = Math.max(...names.map(({ length }) => length));
  const nameWidth = `min(${NAME_SHARE} * width, ${LETTER_ROOM * (longest + 1)})`;
  const track = { x: { value: { expr: nameWidth } } };
  // All panels share one scale.
  const scale = {
    domain: [0, Math.max(...bars.map(({ labelAt }) => labelAt)) || 1],
    range: [{ expr: `${nameWidth} + 8` }, { expr: `width - ${LABEL_ROOM}` }],
  };
  const at = (field: string): object => ({
    x: { field, type: 'quantitative', axis: null, scale },
    tooltip: barTooltip(solution),
  });
  const rows = rowsOf(branches) - 1;
  const spec = {
    data: { values },
    height: ROW_HEIGHT * rows,
    encoding: { y: rowChannel(rows) },
    layer: [
      {
        data: { values: tracks },
        mark: { type: 'rule', color: TRACK, strokeWidth: 2 },
        encoding: { ...track, y2: { field: 'y2' } },
      },
      { data: { values: stops }, mark: { ...STATION, size: 40 }, encoding: track },
      {
        data: { values: stops },
        mark: {
          type: 'text',
          align: 'right',
          dx: -9,
          limit: { expr: `${nameWidth} - 10` },
          fontWeight: { expr: "datum.isJunction ? 'bold' : 'normal'" },
        },
        encoding: { ...track, text: { field: 'station' }, tooltip: tooltipOf('station') },
      },
      ...barLayers(solution, at, true, { orient: 'horizontal', size: ROW_HEIGHT - 6 }),
    ],
  } as TopLevelSpec;
  const [first, last] = [branches[0].stations[0], branches[0].stations[branches[0].links.length]];
  const more =
    branches.length > 1 ? `, and ${counted(branches.length - 1, 'more branch', 'more branches')}` : '';
  return { name: `${names[first]} to ${names[last]}${more}`, spec };
}

/** Each station of a branch takes a row, and an empty row follows. */
function rowsOf(branches: readonly NetworkBranch[]): number {
  return branches.reduce((rows, { stations }) => rows + stations.length + 1, 0);
}

/** Rows that are numbered from the top. */
function rowChannel(rows: number): object {
  return {
    field: 'y',
    type: 'quantitative',
    axis: null,
    scale: { domain: [rows - 0.5, -0.5], nice: false, zero: false },
  };
}
