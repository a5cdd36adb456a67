// How the runs of one algorithm on one instance are held against a claim's bound.

import type { ClaimVerdict } from '../../formats/run/reproduction.js';
import type { Instance } from '../../model/instance.js';
import { bundleSizes, headcount, maxItemLoad } from '../../model/instance.js';
import { mean, minimum, smallestPositive } from '../../model/statistics.js';
import { boundedInterval, type Interval, studentInterval } from '../../reports/analysis/inference.js';
import { OPTIMALITY_TOLERANCE } from '../../solvers/solver.js';

/** What a bound may depend on. All of it comes from the instance and the settings, and none from the algorithm. */
export interface Facts {
  readonly items: number;
  readonly customers: number;
  readonly smallestBundle: number;
  readonly largestBundle: number;
  readonly maxValue: number;
  /** The smallest value above 0. */
  readonly minValue: number;
  /** The most customers of one item, with the smallest count taken as one customer. */
  readonly relativeLoad: number;
  readonly model?: string;
  readonly epsilon: number;
}

export function factsOf(instance: Instance, epsilon: number): Facts {
  const { smallest, largest } = bundleSizes(instance);
  return {
    items: instance.items.length,
    customers: headcount(instance),
    smallestBundle: smallest,
    largestBundle: largest,
    maxValue: instance.values[0] / instance.valueScale,
    minValue: smallestPositive(instance.values) / instance.valueScale,
    relativeLoad: maxItemLoad(instance) / smallestPositive(instance.counts),
    model: instance.model,
    epsilon,
  };
}

export interface Draw {
  readonly profit: number;
  /** For a mechanism: what its offline algorithm earns on the same stream. */
  readonly offlineProfit?: number;
}

/** The runs of one algorithm on one instance. */
export interface Sample extends Facts {
  readonly instance: string;
  /** The best known profit and the least upper bound. They are equal where the optimum is proved. */
  readonly optimum: Interval;
  /** Empty if any run gave no profit. */
  readonly draws: readonly Draw[];
  /** The algorithm makes no random choices, so one draw is its expectation. */
  readonly deterministic?: boolean;
}

export interface Test {
  readonly instance: string;
  /** As a share of the benchmark, like the ratio. */
  readonly bound: number;
  /** Undefined where a run gave no profit. */
  readonly ratio?: number;
  /** Where the true ratio lies. */
  readonly range: Interval;
  readonly verdict: ClaimVerdict;
}

export interface Check {
  /** The numbers of draws after which a separating instance is judged, until the verdict is clear. */
  readonly stages: readonly number[];
  /** For a claim about a solver: the share of the optimum that it must earn. */
  boundOf?(facts: Facts): number;
  /** @param error the probability that a confidence interval may be wrong */
  test(sample: Sample, error: number): Test;
}

/** Its ranges are confidence intervals, and so it counts among the tests that share the confidence. */
export function isStatistical({ stages }: Check): boolean {
  return stages.length > 1;
}

/** The sample sizes at which a randomised solver is tested. They double until the verdict is clear. */
const SOLVER_STAGES = [250, 500, 1000, 2000, 4000, 8000];
/** The sample sizes for a mechanism are smaller, because each of its runs averages over a long stream. */
const MECHANISM_STAGES = [6, 12, 24, 48];

const UNKNOWN: Interval = [-Infinity, Infinity];

function testOf({ instance, draws }: Sample, bound: number, ratio: number, range: Interval): Test {
  if (draws.length === 0) return { instance, bound, range: UNKNOWN, verdict: 'inconclusive' };
  // A bound of 0 or less cannot fail, and so shows nothing.
  if (!(bound > 0)) return { instance, bound, ratio, range: UNKNOWN, verdict: 'inconclusive' };
  const needed = bound - OPTIMALITY_TOLERANCE;
  const verdict = range[0] >= needed ? 'holds' : range[1] < needed ? 'violated' : 'inconclusive';
  return { instance, bound, ratio, range, verdict };
}

/** The upper end of a range of ratios to the upper bound, as a ratio to the best known profit. */
function atMost(ratio: number, [known, bound]: Interval): number {
  return known === bound ? ratio : known > 0 ? (ratio * bound) / known : Infinity;
}

function ratiosOf({ draws, optimum: [, bound] }: Sample): number[] {
  return draws.map(({ profit }) => (bound > 0 ? profit / bound : 1));
}

/** Every run earns this share of the optimum. */
export function always(boundOf: (facts: Facts) => number): Check {
  return {
    stages: [1],
    boundOf,
    test(sample) {
      const ratio = minimum([Infinity, ...ratiosOf(sample)]);
      return testOf(sample, boundOf(sample), ratio, [ratio, atMost(ratio, sample.optimum)]);
    },
  };
}

/** The expected profit is this share of the optimum. */
export function inExpectation(boundOf: (facts: Facts) => number): Check {
  return {
    stages: SOLVER_STAGES,
    boundOf,
    test(sample, error) {
      const ratios = ratiosOf(sample);
      const [low, high] = sample.deterministic ? [ratios[0], ratios[0]] : boundedInterval(ratios, error);
      return testOf(sample, boundOf(sample), mean(ratios), [low, atMost(high, sample.optimum)]);
    },
  };
}

/** A mechanism's expected profit is at least this function of the optimum, or of its offline algorithm's profit. */
export function mechanismEarns(
  benchmark: 'optimum' | 'offline',
  profitOf: (benchmark: number, facts: Facts) => number,
): Check {
  return {
    stages: MECHANISM_STAGES,
    test(sample, error) {
      const { draws, optimum } = sample;
      const benchmarks = draws.map(({ offlineProfit = 0 }) =>
        benchmark === 'optimum' ? optimum[1] : offlineProfit,
      );
      const scale = mean(benchmarks);
      // The offline profit varies with the run's own random choices, so each run is paired with its own bound.
      const bounds = benchmarks.map((own) => profitOf(own, sample) / scale);
      const shares = draws.map(({ profit }) => profit / scale);
      const bound = mean(bounds);
      const [low, high] = studentInterval(
        shares.map((share, r) => share - bounds[r] + bound),
        error,
      );
      const canRefute = benchmark === 'offline' || optimum[0] === optimum[1];
      return testOf(sample, bound, mean(shares), [low, canRefute ? high : Infinity]);
    },
  };
}
