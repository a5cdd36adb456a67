// The comparison of two experiments, as `compare --json` prints it.

import { isAdded } from '../../model/row.js';
import { distinct, groupsOf, mean } from '../../model/statistics.js';
import { hasZeroOptimum, labelled } from '../../reports/analysis/labels.js';
import { describeMachine } from '../machine.js';
import type { RunFolder } from '../store/run-folder.js';
import { type Pair, pairRows } from './pairs.js';
import { type Change, changedOptima, isRepeatable, profitChange, regressionOf } from './quality.js';
import { type Speed, speedsOf } from './speed.js';

/** One solver's results over all families together, because the few runs of one family are too noisy to judge. */
export interface SolverComparison {
  /** With those of its parameters that vary. */
  readonly solver: string;
  /** Without those that the base skipped. */
  readonly pairs: number;
  /** Mean ratios, over the pairs that have both. */
  readonly baseRatio: number | null;
  readonly newRatio: number | null;
  readonly improved: number;
  readonly regressed: number;
  /** Pairs in which the clock ended a run, so that profits are not compared. */
  readonly unrepeatable: number;
  readonly speed: Speed;
}

export interface FolderComparison {
  /** Something has regressed, or a proved optimum has changed. */
  readonly failed: boolean;
  readonly sameMachine: boolean;
  readonly machines: { readonly base: readonly string[]; readonly new: readonly string[] };
  /** Whether a slowdown fails the comparison. */
  readonly speedCounts: boolean;
  readonly threshold: number;
  readonly pairs: number;
  readonly addedRows: number;
  readonly changes: readonly Change[];
  readonly solvers: readonly SolverComparison[];
}

export interface Rules {
  /** The share by which a time must rise. */
  readonly threshold: number;
  readonly qualityOnly: boolean;
}

export function compareExperiments(
  base: RunFolder,
  next: RunFolder,
  { threshold, qualityOnly }: Rules,
): FolderComparison {
  const [planned, nextPlanned] = [base, next].map((folder) => folder.rows.filter((row) => !isAdded(row)));
  const rows = labelled(planned);
  const { pairs, added } = pairRows(rows, nextPlanned);
  const groups = groupsOf(
    pairs.map((pair, r) => ({ ...pair, series: rows[r].series })),
    ({ series }) => [series],
  ).filter((group) => group.some((pair) => pair.base.status !== 'skipped' || regressionOf(pair)));
  const speeds = speedsOf(groups, threshold);
  const changes = [
    ...changedOptima(base.rows, next.rows),
    ...pairs.flatMap((pair) => regressionOf(pair) ?? []),
  ];
  const [before, after] = [base, next].map(({ manifest }) =>
    distinct([describeMachine(manifest), ...manifest.machines]),
  );
  const sameMachine = distinct([...before, ...after]).length === 1;
  const speedCounts = sameMachine && !qualityOnly;
  return {
    failed: changes.length > 0 || (speedCounts && speeds.some(({ verdict }) => verdict === 'slower')),
    sameMachine,
    machines: { base: before, new: after },
    speedCounts,
    threshold,
    pairs: pairs.filter((pair) => pair.next).length,
    addedRows: added,
    changes,
    solvers: groups.map((group, g) => ({
      solver: group[0].series,
      ...qualityOf(group),
      speed: speeds[g],
    })),
  };
}

function qualityOf(group: readonly Pair[]): Omit<SolverComparison, 'solver' | 'speed'> {
  const count = (test: (pair: Pair) => unknown): number => group.filter(test).length;
  const both = group.filter(
    ({ base, next }) => next && [base, next].every((row) => row.ratio !== undefined && !hasZeroOptimum(row)),
  );
  return {
    pairs: count(({ base, next }) => next && base.status !== 'skipped'),
    baseRatio: both.length > 0 ? mean(both.map(({ base }) => base.ratio ?? 0)) : null,
    newRatio: both.length > 0 ? mean(both.map(({ next }) => next?.ratio ?? 0)) : null,
    improved: count((pair) => profitChange(pair) > 0),
    regressed: count(regressionOf),
    unrepeatable: count(({ base, next }) => next && !(isRepeatable(base) && isRepeatable(next))),
  };
}
