// The pair of figures that shows ratio and time against one quantity, such as the size or a parameter.
import { groupsOf, mean, median } from '../../model/statistics.js';
import { MIN_SECONDS, meanRatioInterval, type Score } from '../analysis/scores.js';
import { ratioAxis, sharedTimeAxis } from './axes.js';
import type { Panel } from './figure.js';
import { type Axis, errorBarOf, lineChart, type Point } from './lines.js';
import type { Palette } from './palette.js';

export const BAR_KEY = 'A bar is the 95% interval of the mean.';
export const RATIO_KEY = `${BAR_KEY} A point is hollow if no optimum was proved there, so that the ratio is against an upper bound, or if a limit stopped some of its runs early. Without an optimum, a band reaches up to the ratio against the best known profit, and the true ratio lies within it.`;
export const TIME_KEY =
  'It is measured after a warm-up, and without reading the file or auditing the prices. A point is hollow if a limit stopped some of its runs early.';

/** The scores of one panel. Those with the same `series` form a line, and those that also share `x` a point. */
export interface Sweep {
  readonly name: string;
  readonly axis: Axis;
  readonly scores: readonly (Score & { readonly x: number | string })[];
}

type Placed = Sweep['scores'];
type SweepPoint<Measured> = Measured & Point & Pick<Placed[number], 'x'>;

export function ratioPanels(sweeps: readonly Sweep[], palette: Palette, showsGuarantees: boolean): Panel[] {
  const points = sweeps.map(({ scores }) => ratioPoints(scores, showsGuarantees));
  return panelsOf(sweeps, points, palette, (all) => ratioAxis('mean profit / optimum', all));
}

export function timePanels(sweeps: readonly Sweep[], palette: Palette): Panel[] {
  const points = sweeps.map(({ scores }) => pointsOf(scores, timeAt));
  return panelsOf(sweeps, points, palette, (all) => sharedTimeAxis('median time', all));
}

export function ratioPoints(scores: Placed, showsGuarantees: boolean): SweepPoint<{ ratio: number }>[] {
  const hasRanges = scores.some(({ basis }) => basis === 'bound');
  return pointsOf(scores, (group) => ratioAt(group, hasRanges, showsGuarantees));
}

function pointsOf<Measured>(
  scores: Placed,
  measure: (group: readonly Score[]) => Measured,
): SweepPoint<Measured>[] {
  return groupsOf(scores, ({ series, x }) => [series, x]).map((group) => {
    const [{ solver, series, x }] = group;
    return { solver, series, x, instances: group.length, ...measure(group) };
  });
}

function panelsOf<Shown extends Point>(
  sweeps: readonly Sweep[],
  points: readonly Shown[][],
  palette: Palette,
  axisOf: (points: readonly Shown[]) => Axis,
): Panel[] {
  if (sweeps.length === 0) return [];
  const y = axisOf(points.flat());
  return sweeps.map(({ name, axis, scores }, s) => ({
    name,
    family: scores[0].family,
    spec: lineChart(points[s], palette, axis, y, { more: ['instances'], dodge: axis.type === 'ordinal' }),
  }));
}

function ratioAt(
  group: readonly Score[],
  hasRanges: boolean,
  showsGuarantee: boolean,
): Partial<Point> & { ratio: number; instances: number } {
  const proved = group.filter(({ basis }) => basis === 'optimum');
  const kept = proved.length > 0 ? proved : group;
  const stopped = kept.filter((score) => score.stopped).length;
  const ratio = mean(kept.map((score) => score.ratio));
  const upTo = proved.length > 0 ? ratio : mean(kept.map(({ ratioToBest }) => ratioToBest));
  const guarantees = kept.flatMap(({ guarantee }) => (guarantee && guarantee < 1 ? guarantee : []));
  const notes = [
    proved.length === 0 && `against an upper bound; ${upTo.toFixed(3)} against the best known profit`,
    kept.length < group.length && `${group.length - kept.length} without a proved optimum left out`,
    stopped > 0 && `${stopped} stopped early`,
  ];
  return {
    ratio,
    ...errorBarOf(meanRatioInterval(kept)),
    ...(hasRanges && { upTo }),
    ...(showsGuarantee && guarantees.length === kept.length && { guarantee: mean(guarantees) }),
    instances: kept.length,
    hollow: proved.length === 0 || stopped > 0,
    note: notes.filter(Boolean).join('; '),
  };
}

function timeAt(group: readonly Score[]): Partial<Point> & { seconds: number } {
  const stopped = group.filter((score) => score.stopped).length;
  return {
    seconds: Math.max(MIN_SECONDS, median(group.map(({ seconds }) => seconds))),
    hollow: stopped > 0,
    note: stopped > 0 ? `${stopped} stopped early` : '',
  };
}
