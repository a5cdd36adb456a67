// How the rows of an experiment are held against a claim. Each check gives one test for each instance or size.
import type { Finding } from '../../formats/reproduction.js';
import type { Row } from '../../model/row.js';
import { gapsOf } from '../../reports/figures/gap.js';
import { boundedInterval, type Interval, studentInterval } from '../../reports/inference.js';
import { groupsOf, mean } from '../../reports/statistics.js';
import { OPTIMALITY_TOLERANCE } from '../../solvers/solver.js';

export interface Test {
  readonly bound: number;
  /** Undefined where a run gave no profit. */
  readonly ratio?: number;
  /** Its range is a confidence interval, and so it counts among the tests that the confidence is shared by. */
  readonly statistical: boolean;
  /** Where the true ratio lies, but for the chance `error`. */
  range(error: number): Interval;
}

export type Check = (rows: readonly Row[]) => Test[];

const UNKNOWN: Interval = [-Infinity, Infinity];

export function verdictOf({ bound }: Test, [low, high]: Interval): Finding['verdict'] {
  const least = bound - OPTIMALITY_TOLERANCE;
  return low >= least ? 'holds' : high < least ? 'violated' : 'inconclusive';
}

/** The number in a row's `settings` or `parameters` with this name. */
export function settingOf({ settings, parameters }: Row, name: string): number {
  return Number(new RegExp(`(?:^| )${name}=(\\S+)`).exec(`${settings} ${parameters}`)?.[1]);
}

function perInstance(rows: readonly Row[], test: (runs: readonly Row[]) => Test): Test[] {
  return groupsOf(rows, (row) => [row.instance, row.parameters]).map((runs) =>
    runs.every(({ profit }) => profit !== undefined)
      ? test(runs)
      : { bound: Number.NaN, statistical: false, range: () => UNKNOWN },
  );
}

/** The ratio reaches the bound on every run, or in expectation. A ratio against an upper bound refutes nothing. */
export function reaches(kind: 'always' | 'expected', boundOf: (row: Row) => number): Check {
  return (rows) =>
    perInstance(rows, (runs) => {
      const ratios = runs.map((run) => run.ratio ?? 0);
      const ratio = kind === 'always' ? Math.min(...ratios) : mean(ratios);
      return {
        bound: boundOf(runs[0]),
        ratio,
        statistical: kind === 'expected',
        range(error) {
          const [low, high] = kind === 'always' ? [ratio, ratio] : boundedInterval(ratios, error);
          return [low, runs[0].ratioBasis === 'optimum' ? high : Math.max(high, 1)];
        },
      };
    });
}

/** A mechanism earns what is promised, in expectation. All is measured in shares of its offline algorithm's profit. */
export function keepsPromise(promiseOf: (row: Row) => number | undefined = (row) => row.promised): Check {
  return (rows) =>
    perInstance(rows, (runs) => {
      const offline = mean(runs.map((run) => run.offlineProfit ?? 0));
      const promises = runs.map((run) => (promiseOf(run) ?? -Infinity) / offline);
      const shares = runs.map((run) => (run.profit ?? 0) / offline);
      const bound = mean(promises);
      return {
        bound,
        ratio: mean(shares),
        statistical: true,
        // The promise may vary with the run's own luck. One of nothing cannot fail, and so shows nothing.
        range: (error) =>
          bound > 0
            ? studentInterval(
                shares.map((share, r) => share - promises[r] + bound),
                error,
              )
            : UNKNOWN,
      };
    });
}

/** The share of the offline algorithm's profit is higher on the longest streams than on the shortest. */
export const closesIn: Check = (rows) => {
  const lengths = groupsOf(rows, ({ customers }) => [customers]).sort(
    (a, b) => a[0].customers - b[0].customers,
  );
  const [short, long] = [lengths[0], lengths[lengths.length - 1]].map((runs) =>
    groupsOf(runs, ({ instance }) => [instance]).map((own) =>
      mean(own.map((run) => (run.profit ?? Number.NaN) / (run.offlineProfit ?? 0))),
    ),
  );
  const bound = mean(short);
  const range = (error: number): Interval => {
    const [low, high] = studentInterval(long, error, short);
    return lengths.length > 1 && !Number.isNaN(low) ? [bound + low, bound + high] : UNKNOWN;
  };
  return long.map((ratio, i) => ({
    bound,
    ratio: Number.isNaN(ratio) ? undefined : ratio,
    statistical: i === 0,
    range,
  }));
};

/** The positivity gap is at least the bound, and so large an instance is among them that the bound is above 1. */
export function gapReaches(boundOf: (n: number) => number): Check {
  return (rows) =>
    gapsOf(rows)
      .filter(({ n }) => boundOf(n) > 1)
      .map(({ n, least, most }) => ({
        bound: boundOf(n),
        ratio: least,
        statistical: false,
        range: () => [least, most],
      }));
}
