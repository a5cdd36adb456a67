// The comparison of two experiments, as `compare --json` prints it.

import { isAdded, type Row } from '../../model/row.js';
import { distinct, groupsOf, mean } from '../../model/statistics.js';
import { hasZeroOptimum, labelled } from '../../reports/analysis/labels.js';
import type { MeanChange } from '../../reports/analysis/trend-steps.js';
import { formatChange } from '../../reports/words.js';
import { describeMachine } from '../machine.js';
import type { RunFolder } from '../store/run-folder.js';
import { meanChanges } from './mean-profit.js';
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
  /** Only if the statistical gate has judged it. */
  readonly meanChange?: MeanChange;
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
  readonly gate: Gate;
  readonly pairs: number;
  readonly addedRows: number;
  readonly changes: readonly Change[];
  readonly solvers: readonly SolverComparison[];
}

export const GATES = ['strict', 'statistical'] as const;
type Gate = (typeof GATES)[number];
export const DEFAULT_THRESHOLD = 0.1;

export interface Rules {
  /** The share by which a time must rise. */
  readonly threshold?: number;
  readonly qualityOnly?: boolean;
  readonly gate?: Gate;
  /** The verdict on the speed of this run's solver, where that does not come from the folders' own times. */
  speedOf?(row: Row): Speed;
}

export type LabelledPair = Pair & { readonly series: string };

/** The pairs of each solver, and the number of rows that only the new folder has. */
export function pairsBySolver(base: RunFolder, next: RunFolder): { groups: LabelledPair[][]; added: number } {
  const [planned, nextPlanned] = [base, next].map((folder) => folder.rows.filter((row) => !isAdded(row)));
  const rows = labelled(planned);
  const { pairs, added } = pairRows(rows, nextPlanned);
  const named = pairs.map((pair, r) => ({ ...pair, series: rows[r].series }));
  return { groups: groupsOf(named, ({ series }) => [series]), added };
}

export function compareExperiments(
  base: RunFolder,
  next: RunFolder,
  { threshold = DEFAULT_THRESHOLD, qualityOnly, gate = 'strict', speedOf }: Rules,
): FolderComparison {
  const { groups: all, added } = pairsBySolver(base, next);
  const groups = all.filter((group) =>
    group.some((pair) => pair.base.status !== 'skipped' || regressionOf(pair)),
  );
  const speeds = speedOf ? groups.map(([pair]) => speedOf(pair.base)) : speedsOf(groups, threshold);
  const isRandomized = ({ base: { solver, repetition } }: Pair): boolean =>
    repetition > 1 || base.manifest.randomized?.includes(solver) === true;
  const means = meanChanges(
    groups.map((group) => (gate === 'statistical' && group.some(isRandomized) ? group : [])),
  );
  const regressions = groups.map((group, g) => regressionsOf(group, means[g]));
  const changes = [...changedOptima(base.rows, next.rows), ...regressions.flat()];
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
    gate,
    pairs: all.flat().filter((pair) => pair.next).length,
    addedRows: added,
    changes,
    solvers: groups.map((group, g) => ({
      solver: group[0].series,
      ...qualityOf(group),
      regressed: regressions[g].length,
      meanChange: means[g],
      speed: speeds[g],
    })),
  };
}

function regressionsOf(group: readonly LabelledPair[], meanChange?: MeanChange): Change[] {
  const ofRuns = group.flatMap((pair) => regressionOf(pair, !meanChange) ?? []);
  if (!meanChange?.fell) return ofRuns;
  const [{ base, series }] = group;
  const detail = `the mean of ${series} changed by ${formatChange(meanChange.share, meanChange.interval)}`;
  return [
    { kind: 'lower mean profit', family: '', instance: '', solver: base.solver, repetition: null, detail },
    ...ofRuns,
  ];
}

function qualityOf(group: readonly Pair[]): Omit<SolverComparison, 'solver' | 'speed' | 'regressed'> {
  const count = (test: (pair: Pair) => unknown): number => group.filter(test).length;
  const both = group.filter(
    ({ base, next }) => next && [base, next].every((row) => row.ratio !== undefined && !hasZeroOptimum(row)),
  );
  return {
    pairs: count(({ base, next }) => next && base.status !== 'skipped'),
    baseRatio: both.length > 0 ? mean(both.map(({ base }) => base.ratio ?? 0)) : null,
    newRatio: both.length > 0 ? mean(both.map(({ next }) => next?.ratio ?? 0)) : null,
    improved: count((pair) => profitChange(pair) > 0),
    unrepeatable: count(({ base, next }) => next && !(isRepeatable(base) && isRepeatable(next))),
  };
}
