// The charts of ratio and time across experiments. Instances without a proved optimum get panels of their own.
import type { TopLevelSpec } from 'vega-lite';
import { groupsOf } from '../../model/statistics.js';
import type { NamedExperiment, TrendPoint } from '../analysis/trend.js';
import { type Drift, hasTimeChanged, shortCommit, type TrendChanges } from '../analysis/trend-steps.js';
import { ratioAxis, sharedTimeAxis } from './axes.js';
import type { Figure, Panel } from './figure.js';
import { type Axis, errorBarOf, lineChart, type Point, WIDE_DODGE_STEP } from './lines.js';
import { dodgeOffset } from './overlap.js';
import { type Palette, paletteOf } from './palette.js';

export const TREND_INTERVALS =
  'The intervals are over instances. The experiments share their instances, so a change can be real although the intervals overlap.';
export const TIME_INTERVALS =
  "An interval for a time leaves out changes in the machine's own speed, so the same code can get intervals that lie apart.";
const HOLLOW_POINTS =
  'A point is hollow if a limit stopped some of its runs early, or if the solver failed or timed out in that experiment.';

const RINGS =
  "A ring marks a change that was detected in the solver's runs on all families together: red for a regression, and otherwise grey. A dashed ring ends a slow drift.";
/** The area of a ring, in square pixels. */
const RING_SIZE = 300;

/** The time of one solver in one experiment, over all families. */
export type TimePoint = Pick<TrendPoint, 'run' | 'solver' | 'series' | 'seconds'>;
type Shown = Point & Pick<TrendPoint, 'run'>;

/**
 * @param experiments from left to right
 * @param interleaved times that were measured apart from the experiments, and are shown instead of theirs
 */
export function trendFigures(
  points: readonly TrendPoint[],
  experiments: readonly NamedExperiment[],
  changes: TrendChanges,
  interleaved: readonly TimePoint[] = [],
): Figure[] {
  const palette = paletteOf(points);
  const x = experimentAxis(experiments);
  const noun = experiments[0]?.commit ? 'commit' : 'experiment';
  const chart = (shown: readonly Shown[], of: Drift['of'], y: Axis, more: string[] = []): TopLevelSpec =>
    markedChart(shown.map(marker(experiments, changes, of)), palette, x, y, more);
  const panels = (
    shown: readonly TrendPoint[],
    of: Drift['of'],
    y: (basis: TrendPoint['basis']) => Axis,
  ): Panel[] =>
    groupsOf(shown, ({ family, basis }) => [family, basis]).map((own) => {
      const [{ family, basis }] = own;
      return {
        name: basis === 'bound' ? `${family}, instances without a proved optimum` : family,
        family,
        spec: chart(own, of, y(basis), ['instances']),
      };
    });
  const ratios = points.map((point) => ({ ...point, ...errorBarOf(point.ratioInterval) }));
  const times = points.map((point) => ({ ...point, ...errorBarOf(point.secondsInterval) }));
  const timeTitle = 'geometric mean time';
  return [
    {
      id: 'ratio-trend',
      title: `Ratio across ${noun}s`,
      caption: `Each point is a solver's mean ratio in one experiment, and the bar is its 95% interval. ${RINGS} ${TREND_INTERVALS} Where no experiment proved the optimum, the ratio is against that experiment's upper bound, and so it also moves when the bound does. ${HOLLOW_POINTS}`,
      panels: panels(ratios, 'profit', (basis) => ({
        ...ratioAxis(`mean profit / ${basis === 'bound' ? 'upper bound' : 'optimum'}`, ratios),
        format: '.4f',
      })),
    },
    {
      id: 'time-trend',
      title: `Time across ${noun}s`,
      ...(interleaved.length > 0
        ? {
            caption: `Each commit was timed in turns with an earlier one. Its point is that of the earlier commit times the measured factor, so changes in the machine's own speed cancel, while the errors of the factors add up. ${RINGS}`,
            panels: [
              {
                name: 'all instances',
                spec: chart(interleaved, 'time', sharedTimeAxis(timeTitle, interleaved)),
              },
            ],
          }
        : {
            caption: `Each point is the geometric mean of a solver's times in one experiment, and the bar is its 95% interval, up to the edge of the chart. ${RINGS} ${TIME_INTERVALS} ${HOLLOW_POINTS}`,
            panels: panels(times, 'time', () => sharedTimeAxis(timeTitle, times)),
          }),
    },
  ];
}

function experimentAxis(experiments: readonly NamedExperiment[]): Axis {
  const common = {
    field: 'run',
    type: 'ordinal',
    scale: { domain: experiments.map(({ name }) => name) },
  } as const;
  if (experiments[0]?.commit)
    return {
      ...common,
      title: 'commit',
      axis: { labelAngle: -90, labelLimit: 280, labelOverlap: 'greedy', title: null },
    };
  const commits = experiments.map(({ manifest }) => shortCommit(manifest) ?? '');
  return {
    ...common,
    title: commits.some(Boolean) ? 'experiment and commit' : 'experiment',
    axis: {
      labelAngle: -25,
      labelLimit: 150,
      labelExpr: `[datum.value, ${JSON.stringify(commits)}[indexof(domain('x'), datum.value)]]`,
    },
  };
}

type Marked = Shown & { readonly ring?: { readonly isWorse: boolean; readonly isDrift: boolean } };

/** Gives a ring to each point at which a detected change ends. */
function marker(
  experiments: readonly NamedExperiment[],
  { steps, drifts }: TrendChanges,
  of: Drift['of'],
): (point: Shown) => Marked {
  const ofSteps = steps.flatMap(({ to, sameMachine, solvers }) =>
    solvers.flatMap((own) => {
      const { solver, regressed, profit, meanChange, speed } = own;
      const hasProfitChanged = meanChange ? meanChange.interval[0] > 0 : profit.rose + profit.fell > 0;
      const isWorse = of === 'time' ? speed.verdict === 'slower' : regressed > 0;
      const isDetected = of === 'time' ? sameMachine && hasTimeChanged(own) : isWorse || hasProfitChanged;
      return isDetected ? { to, solver, isWorse, isDrift: false } : [];
    }),
  );
  const ofDrifts = drifts.filter((drift) => drift.of === of).map((drift) => ({ ...drift, isDrift: true }));
  const rings = new Map(
    [...ofDrifts, ...ofSteps].map(({ to, solver, isWorse, isDrift }) => [
      JSON.stringify([experiments[to].name, solver]),
      { isWorse, isDrift },
    ]),
  );
  return (point) => ({ ...point, ring: rings.get(JSON.stringify([point.run, point.series])) });
}

function markedChart(
  points: readonly Marked[],
  palette: Palette,
  x: Axis,
  y: Axis,
  more: string[],
): TopLevelSpec {
  const chart = lineChart(points, palette, x, y, { more, dodge: true }) as TopLevelSpec & { layer: object[] };
  if (points.every(({ ring }) => !ring)) return chart;
  const rings = {
    transform: [{ filter: 'isValid(datum.ring)' }],
    mark: {
      type: 'point',
      size: RING_SIZE,
      opacity: 1,
      strokeWidth: 1.8,
      stroke: { expr: "datum.ring.isWorse ? '#c0142b' : '#666666'" },
      strokeDash: { expr: 'datum.ring.isDrift ? [3, 2] : [1, 0]' },
      ...dodgeOffset(points, WIDE_DODGE_STEP),
    },
  };
  return { ...chart, layer: [...chart.layer, rings] } as TopLevelSpec;
}
