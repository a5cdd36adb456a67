// Ratio and time across several experiments. Each solver is followed on just the instances that it priced in
// all of them, so that every point of a line is a mean over the same instances.

import type { Manifest } from '../../formats/run/manifest.js';
import type { Row } from '../../model/row.js';
import { isAdded, problemOf } from '../../model/row.js';
import { distinct, geometricMean, groupsOf, mean } from '../../model/statistics.js';
import { tally } from '../words.js';
import type { Interval } from './inference.js';
import { isSolverRow, type LabelledRow, labelled } from './labels.js';
import { runInterval } from './run-interval.js';
import { MIN_SECONDS } from './scores.js';

export interface Commit {
  readonly hash: string;
  readonly subject: string;
  /** The day on which it was committed, such as 2007-10-15. */
  readonly date: string;
}

export interface NamedExperiment {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly manifest: Manifest;
  /** Only in a history that `track` has run. The name is then made from it. */
  readonly commit?: Commit;
}

/** The means of one solver on one family in one experiment. `report --json` prints these keys. */
export interface TrendPoint {
  /** The name of the experiment. */
  readonly run: string;
  readonly family: string;
  readonly solver: string;
  readonly series: string;
  /** What the ratios are taken against. The two kinds never share a point. */
  readonly basis: 'optimum' | 'bound';
  readonly instances: number;
  readonly ratio: number;
  /** The geometric mean of the times. */
  readonly seconds: number;
  /** The 95% intervals of the two means, over instances. They are null without two instances that differ. */
  readonly ratioInterval: Interval | null;
  readonly secondsInterval: Interval | null;
  /** Whether some runs were stopped early or returned no prices. `note` counts them. */
  readonly hollow: boolean;
  readonly note: string;
}

interface TrendRow extends LabelledRow {
  readonly experiment: string;
}

export function trendOf(experiments: readonly NamedExperiment[]): TrendPoint[] {
  const names = experiments.flatMap(({ name, rows }) => rows.map(() => name));
  const rows = labelled(experiments.flatMap((experiment) => experiment.rows)).map((row, r) => ({
    ...row,
    experiment: names[r],
  }));
  // Added repetitions would give more weight to the instances on which a solver does worst.
  const planned = rows.filter((row) => !isAdded(row));
  return groupsOf(withCommonBasis(planned), (row) => [row.family, row.series]).flatMap((solverRows) => {
    const shared = onSharedInstances(solverRows).flat();
    const unpriced = solverRows.filter(({ status }) => status === 'timeout' || status === 'failed');
    return (['optimum', 'bound'] as const).flatMap((basis) =>
      groupsOf(
        shared.filter((row) => row.ratioBasis === basis),
        (row) => [row.experiment],
      ).map((runs) => pointOf(runs, basis, unpriced)),
    );
  });
}

/** Groups one solver's runs by instance, and keeps the instances that it priced wherever it priced any. */
function onSharedInstances(rows: readonly TrendRow[]): TrendRow[][] {
  const experimentsIn = (runs: readonly TrendRow[]): number =>
    distinct(runs.map((run) => run.experiment)).length;
  const priced = rows.filter((row) => row.ratio !== undefined);
  const experiments = experimentsIn(priced);
  return groupsOf(priced, instanceKey).filter((runs) => experimentsIn(runs) === experiments);
}

function instanceKey(row: Row): (string | undefined)[] {
  return [problemOf(row), row.stream];
}

/**
 * Measures all runs on an instance against its optimum, if any of the experiments proved it.
 * Otherwise a new proof would look like a better solver.
 */
function withCommonBasis(rows: readonly TrendRow[]): TrendRow[] {
  const keyOf = (row: Row): string => instanceKey(row).join();
  const optima = new Map(
    rows.filter((row) => row.ratioBasis === 'optimum').map((row) => [keyOf(row), row.optimum]),
  );
  return rows.map((row) => {
    const optimum = optima.get(keyOf(row));
    if (optimum === undefined || row.profit === undefined || row.ratioBasis !== 'bound') return row;
    return { ...row, ratio: optimum > 0 ? row.profit / optimum : undefined, ratioBasis: 'optimum' };
  });
}

function pointOf(
  runs: readonly TrendRow[],
  basis: TrendPoint['basis'],
  unpriced: readonly TrendRow[],
): TrendPoint {
  const [{ experiment, family, solver, series }] = runs;
  const note = tally({
    'stopped early': runs.filter((run) => run.stopped).length,
    'timed out or failed': unpriced.filter((run) => run.experiment === experiment).length,
  }).join(', ');
  const ratioOf = (run: Row): number => run.ratio ?? 0;
  const secondsOf = (run: Row): number => Math.max(MIN_SECONDS, run.seconds ?? 0);
  const ratios = runInterval(runs, ratioOf);
  const logSeconds = runInterval(runs, (run) => Math.log(secondsOf(run)));
  // Only a mechanism can earn more than the best fixed prices.
  const maxRatio = runs.every(isSolverRow) ? 1 : Infinity;
  return {
    run: experiment,
    family,
    solver,
    series,
    basis,
    instances: groupsOf(runs, instanceKey).length,
    ratio: mean(runs.map(ratioOf)),
    seconds: geometricMean(runs.map(secondsOf)),
    ratioInterval: ratios && [Math.max(0, ratios[0]), Math.min(maxRatio, ratios[1])],
    secondsInterval: logSeconds && [Math.exp(logSeconds[0]), Math.exp(logSeconds[1])],
    hollow: note !== '',
    note,
  };
}
