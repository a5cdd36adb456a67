// The chart of each mechanism's regret per customer as the stream goes on.
import { checkpointsOf } from '../../model/arrivals.js';
import { groupsOf, maximum, mean, minimum } from '../../model/statistics.js';
import type { LabelledRow } from '../analysis/labels.js';
import { runInterval } from '../analysis/run-interval.js';
import { streamName } from '../analysis/streams.js';
import { counted } from '../words.js';
import { extentOf } from './axes.js';
import type { Figure } from './figure.js';
import { type Axis, errorBarOf, LOG_SCALE, lineChart, type Point } from './lines.js';
import type { Palette } from './palette.js';

const DECADES = Array.from({ length: 9 }, (_, power) => 10 ** power);
/** The linear part of the regret axis ends between this many powers of ten below the largest regret. */
const MIN_DECADES = 1;
const MAX_DECADES = 2;
/** A panel shares the regret axis if its values, together with 0, take up this share of its height. */
const MIN_SHARE_OF_HEIGHT = 1 / 4;
/** The regret axis reaches this factor beyond the means, which leaves room for most of their intervals. */
const HEADROOM = 1.5;
/** A stored curve has seven digits. */
const CURVE_TOLERANCE = 1e-6;

interface RegretPoint extends Point {
  readonly customers: number;
  readonly regret: number;
  readonly runs: number;
}

/** A symmetric logarithmic scale. It is about linear between -`constant` and `constant`. */
interface RegretScale {
  readonly constant: number;
  readonly domain: readonly [number, number];
}

export function regretFigure(rows: readonly LabelledRow[], palette: Palette): Figure {
  const completed = rows.filter(({ arrivals, profit }) => arrivals && profit !== undefined);
  const streams = groupsOf(completed, (row) => [streamName(row), row.items]).map((group) => ({
    first: group[0],
    isProved: group.every(({ optimum }) => optimum !== undefined),
    points: groupsOf(group, ({ series }) => [series]).flatMap(curveOf),
  }));
  const all = streams.flatMap(({ points }) => points);
  return {
    id: 'regret',
    title: 'Regret over time',
    caption:
      "Regret is what the best known fixed prices for the whole stream have earned so far, minus what the mechanism has earned. It is shown per customer, on a scale that is logarithmic in both directions and linear near 0. Each line is the mean of a mechanism's runs on its longest stream. The bars are 95% intervals over instances, up to the edge of the chart. A single instance gives no bar. Below 0 the mechanism is ahead, which is possible because it may change its prices.",
    panels: streams.map(({ first, isProved, points }) => {
      const shared = scaleOf(all);
      const isShared = all.length === points.length || shareOfHeight(points, shared) >= MIN_SHARE_OF_HEIGHT;
      const y = regretAxis(isShared ? shared : scaleOf(points));
      const notes = [
        !isProved && 'Not all fixed prices are proved optimal, so the final regret may be higher.',
        points.some(({ note }) => note) &&
          'A mechanism with a single point has no record of its earlier regret against these prices.',
        !isShared && 'This panel has a vertical scale of its own.',
      ];
      return {
        name: `${streamName(first)}, ${counted(first.items, 'item')}`,
        note: notes.filter(Boolean).join(' ') || undefined,
        family: first.family,
        spec: lineChart(points, palette, customerAxis(all), y, { more: ['runs'], size: 25 }),
      };
    }),
  };
}

/** Returns the mean curve of one mechanism on its longest stream. */
function curveOf(all: readonly LabelledRow[]): RegretPoint[] {
  const longest = maximum(all.map(({ arrivals }) => arrivals ?? 0));
  const runs = all.filter(({ arrivals }) => arrivals === longest);
  const [{ solver, series }] = runs;
  const checkpoints = checkpointsOf(longest);
  const curves = new Map(runs.map((run) => [run, curveAgainstBest(run, checkpoints.length)]));
  const isWhole = [...curves.values()].every(Boolean);
  return checkpoints.flatMap((customers, c) => {
    if (!isWhole && customers < longest) return [];
    const regretOf = (run: LabelledRow): number => (curves.get(run)?.[c] ?? finalRegret(run)) / customers;
    return {
      solver,
      series,
      customers,
      regret: mean(runs.map(regretOf)),
      ...errorBarOf(runInterval(runs, regretOf)),
      ...(!isWhole && { note: 'only the final regret is known' }),
      runs: runs.length,
    };
  });
}

function finalRegret({ bestKnown, profit = 0 }: LabelledRow): number {
  return bestKnown - profit;
}

/** A curve counts only if its prices earn the best known profit, which better prices from a later run may undo. */
function curveAgainstBest(run: LabelledRow, length: number): readonly number[] | undefined {
  const tolerance = CURVE_TOLERANCE * Math.max(run.bestKnown, run.profit ?? 0);
  return [run.bestRegretCurve, run.regretCurve].find(
    (curve) => curve?.length === length && Math.abs(curve[length - 1] - finalRegret(run)) <= tolerance,
  );
}

function customerAxis(points: readonly RegretPoint[]): Axis {
  const domain = extentOf(points.map(({ customers }) => customers));
  const digits = domain[1] < 100 * domain[0] ? [1, 2, 5] : [1];
  const values = DECADES.flatMap((decade) => digits.map((digit) => digit * decade));
  return {
    field: 'customers',
    title: 'customers so far',
    format: ',',
    scale: { ...LOG_SCALE, domain },
    axis: { format: '~s', values, labelExpr: "format(datum.value, '~s')" },
  };
}

/** The logarithmic part reaches down to the smallest regret, so that the ends of the best curves stay apart. */
function scaleOf(points: readonly RegretPoint[]): RegretScale {
  const regrets = points.map(({ regret }) => regret);
  const decades = regrets.filter((regret) => regret !== 0).map((regret) => Math.log10(Math.abs(regret)));
  if (decades.length === 0) return { constant: 1, domain: [-1, 1] };
  const top = Math.floor(maximum(decades));
  const power = Math.min(top - MIN_DECADES, Math.max(top - MAX_DECADES, Math.floor(minimum(decades))));
  const [low, high] = extentOf([0, ...regrets]);
  return { constant: 10 ** power, domain: [HEADROOM * low, HEADROOM * high] };
}

function positionOn({ constant }: RegretScale, regret: number): number {
  return Math.sign(regret) * Math.log1p(Math.abs(regret) / constant);
}

function shareOfHeight(points: readonly RegretPoint[], scale: RegretScale): number {
  const heightOf = ([low, high]: readonly number[]): number =>
    positionOn(scale, high) - positionOn(scale, low);
  return heightOf(extentOf([0, ...points.map(({ regret }) => regret)])) / heightOf(scale.domain);
}

function regretAxis({ constant, domain }: RegretScale): Axis {
  const sizes = DECADES.flatMap((decade) =>
    [1, 3].map((digit) => Number((digit * decade * constant).toPrecision(1))),
  );
  const values = [...sizes.map((size) => -size).reverse(), 0, ...sizes].filter(
    (value) => value >= domain[0] && value <= domain[1],
  );
  return {
    field: 'regret',
    title: 'regret per customer (money)',
    format: '.3~r',
    scale: { type: 'symlog', constant, domain, nice: false },
    axis: {
      values,
      labelExpr: "format(datum.value, ',~r')",
      gridColor: { condition: { test: 'datum.value === 0', value: '#888' }, value: '#ececec' },
    },
  };
}
