// Confidence intervals and tests.
import { createRequire } from 'node:module';
import { chernoffBound, mean } from '../../model/statistics.js';

interface Distributions {
  readonly studentt: {
    inv(probability: number, degreesOfFreedom: number): number;
    cdf(x: number, degreesOfFreedom: number): number;
  };
  readonly normal: { cdf(x: number, mean: number, deviation: number): number };
}

let jstat: Distributions | undefined;

/** jstat comes without types. */
function distributions(): Distributions {
  jstat ??= createRequire(import.meta.url)('jstat') as Distributions;
  return jstat;
}

/** This many halvings of [0, 1] come close to the precision of a double. */
const BISECTION_STEPS = 50;

/** The level of the tests in a report. Its intervals have the matching confidence of 95%. */
export const SIGNIFICANCE = 0.05;

export type Interval = readonly [low: number, high: number];

/** Returns a Chernoff confidence interval, at level 1 - `alpha`, for the mean of any distribution on [0, 1]. */
export function boundedInterval(draws: readonly number[], alpha: number): Interval {
  const sampleMean = Math.min(1, mean(draws));
  const endpoint = (limit: number): number => {
    let [inside, outside] = [sampleMean, limit];
    for (let step = 0; step < BISECTION_STEPS && inside !== outside; step++) {
      const middle = (inside + outside) / 2;
      if (chernoffBound(sampleMean, middle, draws.length) < alpha / 2) outside = middle;
      else inside = middle;
    }
    return outside;
  };
  return [endpoint(0), endpoint(1)];
}

/**
 * Returns Student's interval for the mean. With `others`, it is Welch's interval for the difference of two
 * means.
 */
export function studentInterval(
  draws: readonly number[],
  alpha: number,
  others?: readonly number[],
): Interval {
  const samples = others ? [draws, others] : [draws];
  if (samples.some(({ length }) => length < 2)) return [-Infinity, Infinity];
  const variancesOfMean = samples.map((sample) => {
    const centre = mean(sample);
    return mean(sample.map((draw) => (draw - centre) ** 2)) / (sample.length - 1);
  });
  const total = variancesOfMean.reduce((a, b) => a + b);
  const degreesOfFreedom =
    total ** 2 /
    variancesOfMean.reduce((sum, variance, s) => sum + variance ** 2 / (samples[s].length - 1), 0);
  const width =
    total > 0 ? distributions().studentt.inv(1 - alpha / 2, degreesOfFreedom) * Math.sqrt(total) : 0;
  const centre = mean(draws) - (others ? mean(others) : 0);
  return [centre - width, centre + width];
}

/** Returns Student's 95% interval around an estimate whose variance is known from so many observations. */
export function intervalAround(estimate: number, variance: number, observations: number): Interval {
  // Beyond this, the quantile no longer changes, and jstat finds it less accurately.
  const degreesOfFreedom = Math.min(observations - 1, 1e5);
  const width = distributions().studentt.inv(1 - SIGNIFICANCE / 2, degreesOfFreedom) * Math.sqrt(variance);
  return [estimate - width, estimate + width];
}

/** Returns Student's 95% interval for the mean of independent values, or null if there are fewer than two. */
export function meanInterval(values: readonly number[]): Interval | null {
  return values.length < 2 ? null : studentInterval(values, SIGNIFICANCE);
}

/**
 * Returns the 95% interval for the sum of the parts divided by the sum of the wholes, where only the clusters are
 * independent (the cluster-robust interval, by the delta method). If each whole counts its cluster's values, it is
 * an interval for their mean. It is null without two clusters that differ, as no spread can then be estimated.
 */
export function clusteredInterval(
  clusters: readonly (readonly [part: number, whole: number])[],
): Interval | null {
  const whole = mean(clusters.map((cluster) => cluster[1]));
  if (!(whole > 0)) return null;
  const estimate = mean(clusters.map(([part]) => part)) / whole;
  const interval = meanInterval(clusters.map(([part, own]) => estimate + (part - estimate * own) / whole));
  return hasWidth(interval) ? interval : null;
}

/** Returns the least-squares slope of y on x, with Student's 95% interval. It needs three values of x. */
export function slopeOf(points: readonly (readonly [x: number, y: number])[]): {
  slope: number;
  interval: Interval;
} {
  const [meanX, meanY] = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
  const spread = mean(points.map(([x]) => (x - meanX) ** 2));
  const slope = mean(points.map(([x, y]) => (x - meanX) * (y - meanY))) / spread;
  const residual = mean(points.map(([x, y]) => (y - meanY - slope * (x - meanX)) ** 2));
  const degreesOfFreedom = points.length - 2;
  const width =
    distributions().studentt.inv(1 - SIGNIFICANCE / 2, degreesOfFreedom) *
    Math.sqrt(residual / spread / degreesOfFreedom);
  return { slope, interval: [slope - width, slope + width] };
}

/** Equal values have no spread to estimate an interval from. */
export function hasWidth(interval: Interval | null): interval is Interval {
  return interval !== null && interval[1] - interval[0] > 1e-9 * Math.abs(interval[1]);
}

/**
 * The rank-sum test of Wilcoxon, Mann and Whitney, summed over strata as by van Elteren: the p-value of `after`
 * ranking this far above `before` if in every stratum both come from one distribution. It uses the normal
 * approximation with a correction for continuity and none for ties, both of which err towards a larger p-value.
 */
export function rankTest(
  strata: readonly { readonly before: readonly number[]; readonly after: readonly number[] }[],
): number {
  let [excess, variance, continuityCorrection] = [0, 0, 0];
  for (const { before, after } of strata) {
    const weight = 1 / (before.length + after.length + 1);
    for (const a of after) for (const b of before) excess += (weight * Math.sign(a - b)) / 2;
    variance += (weight * before.length * after.length) / 12;
    continuityCorrection = Math.max(continuityCorrection, weight / 2);
  }
  return variance > 0
    ? distributions().normal.cdf(-(excess - continuityCorrection) / Math.sqrt(variance), 0, 1)
    : 1;
}

/**
 * Student's paired test: the two-sided p-value for the hypothesis that the differences have the expectation 0.
 * Where they are all equal, the sign test takes its place.
 */
export function pairedTest(differences: readonly number[]): number {
  const [count, centre] = [differences.length, mean(differences)];
  if (count < 2 || centre === 0) return 1;
  const variance = mean(differences.map((difference) => (difference - centre) ** 2)) / (count - 1);
  if (variance <= (1e-9 * centre) ** 2) return 2 ** (1 - count);
  return 2 * distributions().studentt.cdf(-Math.abs(centre) / Math.sqrt(variance), count - 1);
}

/** Adjusts p-values for multiple testing by Holm's step-down method, and returns them in the order given. */
export function holmAdjust(pValues: readonly number[]): number[] {
  const adjusted = [...pValues];
  let runningMax = 0;
  for (const [rank, index] of [...pValues.keys()].sort((a, b) => pValues[a] - pValues[b]).entries()) {
    runningMax = Math.max(runningMax, Math.min(1, (pValues.length - rank) * pValues[index]));
    adjusted[index] = runningMax;
  }
  return adjusted;
}
