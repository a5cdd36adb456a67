// What each mechanism did on streams of each length: means over seeds and repetitions.

import { problemOf } from '../../model/row.js';
import { groupsOf, median } from '../../model/statistics.js';
import { tally } from '../words.js';
import { clusteredInterval, type Interval } from './inference.js';
import type { LabelledRow } from './labels.js';
import { isSolverRow } from './labels.js';

export interface StreamSummary {
  readonly family: string;
  /** The family with the parameters that vary, or a file's name. */
  readonly variant: string;
  readonly mechanism: string;
  readonly series: string;
  readonly items: number;
  readonly customers: number;
  readonly runs: number;
  /** This is null if no run ended with a profit. */
  readonly means: StreamMeans | null;
  /** Counts of the runs that were skipped, timed out, failed, or are left out of `shareOfBest`. */
  readonly remarks: readonly string[];
}

/** A share is the mechanism's total profit divided by the benchmark's. It is null if the benchmark earns 0. */
interface StreamMeans {
  /**
   * The share of the best fixed prices' profit, over the runs with a proved optimum. If there are none, it is a
   * share of the upper bound, and the true share is at least as high.
   */
  readonly shareOfBest: number | null;
  readonly basis: 'optimum' | 'bound';
  readonly offlineSolver: string;
  readonly shareOfOffline: number | null;
  readonly regretPerCustomer: number;
  readonly seconds: number;
  /** At 95%, with the runs on one instance as a cluster. Each is null without two instances that differ. */
  readonly intervals: Readonly<
    Record<'shareOfBest' | 'shareOfOffline' | 'regretPerCustomer', Interval | null>
  >;
}

export function streamName({ family, instance, variant }: LabelledRow): string {
  return family === 'file' ? instance : variant;
}

export function summarizeStreams(rows: readonly LabelledRow[]): StreamSummary[] {
  const groups = groupsOf(
    rows.filter((row) => !isSolverRow(row)),
    (row) => [streamName(row), row.series],
  );
  return groups
    .flatMap((group) => groupsOf(group, (row) => [row.items, row.customers]))
    .map((runs) => {
      const completed = runs.filter((row) => row.arrivals !== undefined);
      const [{ family, solver, series, items, customers }] = runs;
      const unproved = completed.filter((row) => row.ratioBasis === 'bound').length;
      const counts = {
        FAILED: runs.filter(({ status }) => status === 'failed').length,
        'timed out': runs.filter(({ status }) => status === 'timeout').length,
        skipped: runs.filter(({ status }) => status === 'skipped').length,
        'with no proved best left out of that share': unproved < completed.length ? unproved : 0,
      };
      return {
        family,
        variant: streamName(runs[0]),
        mechanism: solver,
        series,
        items,
        customers: completed[0]?.arrivals ?? customers,
        runs: completed.length,
        means: completed.length > 0 ? meansOf(completed) : null,
        remarks: tally(counts),
      };
    });
}

function meansOf(completed: readonly LabelledRow[]): StreamMeans {
  const proved = completed.filter((row) => row.ratioBasis === 'optimum');
  const ofBest = ratioOfMeans(proved.length > 0 ? proved : completed, 'profit', 'upperBound');
  const ofOffline = ratioOfMeans(completed, 'profit', 'offlineProfit');
  const regret = ratioOfMeans(completed, 'regret', 'arrivals');
  return {
    shareOfBest: ofBest.value,
    basis: proved.length > 0 ? 'optimum' : 'bound',
    offlineSolver: completed[0].offlineSolver ?? '',
    shareOfOffline: ofOffline.value,
    regretPerCustomer: regret.value ?? 0,
    seconds: median(completed.map((row) => row.seconds ?? 0)),
    intervals: {
      shareOfBest: ofBest.interval,
      shareOfOffline: ofOffline.interval,
      regretPerCustomer: regret.interval,
    },
  };
}

function ratioOfMeans(
  runs: readonly LabelledRow[],
  numerator: 'profit' | 'regret',
  denominator: 'upperBound' | 'offlineProfit' | 'arrivals',
): { value: number | null; interval: Interval | null } {
  const totalsOf = (some: readonly LabelledRow[]): [number, number] => [
    some.reduce((sum, row) => sum + (row[numerator] ?? 0), 0),
    some.reduce((sum, row) => sum + (row[denominator] ?? 0), 0),
  ];
  const [part, whole] = totalsOf(runs);
  return {
    value: whole > 0 ? part / whole : null,
    interval: clusteredInterval(groupsOf(runs, (row) => [problemOf(row)]).map(totalsOf)),
  };
}
