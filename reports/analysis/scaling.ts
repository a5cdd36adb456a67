// How each solver's ratio and time move along a curve of sizes.
import { groupsOf, mean, median } from '../../model/statistics.js';
import { type Interval, slopeOf } from './inference.js';
import { isSolverRow, type LabelledRow } from './labels.js';
import { MIN_SECONDS, scoresOf } from './scores.js';
import { curvesOf, type Size } from './size-curves.js';

/** A line through fewer sizes has no interval. */
export const MIN_FITTED_SIZES = 3;

/** `--json` prints the keys of these two types, so their names are fixed. */
export interface SizePoint {
  readonly size: number;
  /** The instances that the solver priced. Without any, the ratio and the time are null. */
  readonly instances: number;
  readonly meanRatio: number | null;
  /** Whether some of the ratios are against an upper bound. */
  readonly againstBound: boolean;
  readonly medianSeconds: number | null;
  /** Whether the solver finished on every instance of this size, so that its time is its own. */
  readonly complete: boolean;
}

export interface Scaling {
  readonly family: string;
  /** What stays the same along the curve, such as `4n customers`. */
  readonly fixed: string | null;
  readonly along: Size;
  readonly proportional: boolean;
  readonly solver: string;
  readonly series: string;
  readonly points: readonly SizePoint[];
  /** The e for which the time grows as size^e, and its 95% interval. Null with too few complete sizes, and if the times include start-up. */
  readonly exponent: number | null;
  readonly interval: Interval | null;
}

export function scalingOf(rows: readonly LabelledRow[]): Scaling[] {
  const curves = curvesOf(rows.filter(isSolverRow)).filter(({ points }) => points.length > 1);
  return curves.flatMap(({ family, fixed = null, along, isProportional = false, points }) => {
    const placed = points.flatMap(({ size, entries }) => entries.map((row) => ({ size, row })));
    return groupsOf(placed, ({ row }) => [row.series]).flatMap((own) => {
      if (own.every(({ row }) => row.status === 'skipped')) return [];
      const [
        {
          row: { solver, series },
        },
      ] = own;
      const measured = points.map(({ size }) =>
        measure(
          size,
          own.flatMap((entry) => (entry.size === size ? entry.row : [])),
        ),
      );
      // The sizes are the observations, and not the instances. Curvature then widens the interval, as it should.
      const fitted = measured.flatMap(({ point, logSeconds }) =>
        point.complete ? [[Math.log(point.size), logSeconds] as const] : [],
      );
      const fit =
        fitted.length >= MIN_FITTED_SIZES && !own.some(({ row }) => row.startUp)
          ? slopeOf(fitted)
          : undefined;
      return {
        family,
        fixed,
        along,
        proportional: isProportional,
        solver,
        series,
        points: measured.map(({ point }) => point),
        exponent: fit?.slope ?? null,
        interval: fit?.interval ?? null,
      };
    });
  });
}

function measure(size: number, runs: readonly LabelledRow[]): { point: SizePoint; logSeconds: number } {
  const scores = scoresOf(runs);
  const seconds = scores.map((score) => Math.max(MIN_SECONDS, score.seconds));
  const hasScores = scores.length > 0;
  return {
    point: {
      size,
      instances: scores.length,
      meanRatio: hasScores ? mean(scores.map(({ ratio }) => ratio)) : null,
      againstBound: scores.some(({ basis }) => basis === 'bound'),
      medianSeconds: hasScores ? median(seconds) : null,
      complete: hasScores && runs.every(({ profit, stopped }) => profit !== undefined && !stopped),
    },
    logSeconds: mean(seconds.map(Math.log)),
  };
}
