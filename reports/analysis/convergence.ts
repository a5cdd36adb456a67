// The mean profit and the mean bound of an anytime solver as time passes, relative to the best known profit.
import { problemOf } from '../../model/row.js';
import { groupsOf, maximum, mean } from '../../model/statistics.js';
import { type Interval, meanInterval } from './inference.js';
import { isSolverRow, type LabelledRow } from './labels.js';
import { MIN_SECONDS } from './scores.js';

/** A curve is evaluated at this many steps, evenly spaced in the logarithm of time. */
const STEPS = 40;

export interface TracedRun extends LabelledRow {
  readonly traceSeconds: readonly number[];
}

export interface Moment {
  readonly seconds: number;
  readonly ratio: number;
  readonly interval: Interval | null;
}

export function tracedRunsOf(rows: readonly LabelledRow[]): TracedRun[] {
  return rows
    .filter(isSolverRow)
    .flatMap((run) =>
      run.bestKnown > 0 && run.traceSeconds?.length && run.traceProfit?.length === run.traceSeconds.length
        ? { ...run, traceSeconds: run.traceSeconds }
        : [],
    );
}

/**
 * Every moment is a mean over all the runs, so a curve cannot move because runs join or leave it. It starts
 * when each run has a value, and a run that has ended keeps its last one. It is empty if some run has none.
 */
export function curveOf(runs: readonly TracedRun[], trace: 'traceProfit' | 'traceBound'): Moment[] {
  const firsts = runs.map(
    (run) => run.traceSeconds[run[trace]?.findIndex(Number.isFinite) ?? -1] ?? Infinity,
  );
  const start = Math.max(MIN_SECONDS, maximum(firsts));
  if (start === Infinity) return [];
  const end = Math.max(start, maximum(runs.map(({ traceSeconds }) => maximum(traceSeconds))));
  const instances = groupsOf(runs, (row) => [problemOf(row)]);
  const times =
    end > start ? Array.from({ length: STEPS }, (_, step) => start * (end / start) ** (step / STEPS)) : [];
  return [...times, end].map((seconds) => {
    const valueAt = (run: TracedRun): number =>
      (run[trace]?.findLast((value, t) => run.traceSeconds[t] <= seconds && Number.isFinite(value)) ?? 0) /
      run.bestKnown;
    const ratios = instances.map((own) => mean(own.map(valueAt)));
    return { seconds, ratio: mean(ratios), interval: meanInterval(ratios) };
  });
}
