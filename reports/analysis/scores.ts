// One score for each solver on each instance. A randomised solver's repetitions are averaged here, once:
// its guarantee speaks of their mean, and a single low draw says nothing.

import { isAdded, problemOf } from '../../model/row.js';
import { groupsOf, mean, median } from '../../model/statistics.js';
import { clusteredInterval, type Interval } from './inference.js';
import { isSolverRow, type LabelledRow } from './labels.js';

/** Shorter times are raised to this, because 0 has no place on a logarithmic axis or in a geometric mean. */
export const MIN_SECONDS = 1e-7;

export interface Score
  extends Pick<
    LabelledRow,
    | 'family'
    | 'variant'
    | 'instance'
    | 'digest'
    | 'domain'
    | 'settings'
    | 'kind'
    | 'parameters'
    | 'defaultParameters'
    | 'items'
    | 'customers'
    | 'solver'
    | 'series'
    | 'guarantee'
    | 'guaranteeKind'
  > {
  readonly ratio: number;
  /** Against the best profit of any run on the instance. The true ratio lies between `ratio` and this. */
  readonly ratioToBest: number;
  readonly basis: 'optimum' | 'bound';
  readonly seconds: number;
  readonly proved: boolean;
  /** Whether a limit stopped a run early. Its time then measures the limit and not the solver. */
  readonly stopped: boolean;
}

/** Runs with no prices have no score, and mechanisms have one only on request. */
export function scoresOf(rows: readonly LabelledRow[], { mechanisms = false } = {}): Score[] {
  const priced = rows.filter((row) => row.ratio !== undefined && (mechanisms || isSolverRow(row)));
  return groupsOf(priced, (row) => [row.family, row.instance, row.series]).map((runs) => {
    const [{ family, variant, instance, items, customers, solver, series, guarantee, guaranteeKind }] = runs;
    const [{ digest, domain, settings, kind, parameters, defaultParameters }] = runs;
    const ratio = mean(runs.map((run) => run.ratio ?? 0));
    const basis = runs.every((run) => run.ratioBasis === 'optimum') ? 'optimum' : 'bound';
    const [{ bestKnown, upperBound = bestKnown }] = runs;
    const bestRatio = basis === 'optimum' ? 1 : bestKnown / upperBound;
    return {
      family,
      variant,
      instance,
      digest,
      domain,
      settings,
      kind,
      parameters,
      defaultParameters,
      items,
      customers,
      solver,
      series,
      guarantee,
      guaranteeKind,
      ratio,
      ratioToBest: bestRatio ? ratio / bestRatio : Math.max(1, ratio),
      basis,
      seconds: median(runs.filter((run) => !isAdded(run)).map((run) => run.seconds ?? 0)),
      proved: runs.every((run) => run.status === 'optimal'),
      stopped: runs.some((run) => run.stopped),
    };
  });
}

/** Returns the 95% interval of the mean ratio. Scores on the same instance form one cluster. */
export function meanRatioInterval(scores: readonly Score[]): Interval | null {
  const interval = clusteredInterval(
    groupsOf(scores, (row) => [problemOf(row)]).map((own) => [
      own.length * mean(own.map(({ ratio }) => ratio)),
      own.length,
    ]),
  );
  // Only a mechanism can earn more than the best fixed prices.
  const max = scores.some(({ kind }) => kind === 'mechanism') ? Infinity : 1;
  return interval && [Math.max(0, interval[0]), Math.min(max, interval[1])];
}
