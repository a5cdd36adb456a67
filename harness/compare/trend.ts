// Compares the experiments of a trend, and gives the results as plain data for the report.
import { distinct } from '../../model/statistics.js';
import {
  type Drift,
  hasTimeChanged,
  type SolverStep,
  type TrendStep,
} from '../../reports/analysis/trend-steps.js';
import type { RunFolder } from '../store/run-folder.js';
import { compareExperiments, pairsBySolver, type Rules } from './comparison.js';
import type { Pair } from './pairs.js';
import { type Change, isComparable, profitChange, regressionOf } from './quality.js';
import { NOT_TIMED } from './speed.js';

export function trendStep(
  base: RunFolder,
  next: RunFolder,
  rules: Rules = {},
): Omit<TrendStep, 'from' | 'to'> {
  const { failed, sameMachine, threshold, changes, addedRows, solvers } = compareExperiments(
    base,
    next,
    rules,
  );
  return {
    failed,
    sameMachine,
    threshold,
    changedOptima: changes.filter(({ kind }) => kind === 'changed optimum').length,
    addedRows,
    solvers: pairsBySolver(base, next).groups.flatMap((own) => {
      const compared = solvers.find(({ solver }) => solver === own[0].series);
      if (!compared && !own.some(isNewAnswer)) return [];
      const { regressed = 0, meanChange, speed = NOT_TIMED } = compared ?? {};
      return {
        solver: own[0].series,
        regressed,
        profit: profitsOf(own),
        meanChange,
        runs: runsOf(own),
        speed,
      };
    }),
  };
}

/** The relative change that a comparison has detected, if any. Under the strict gate, profit cannot drift unseen. */
const DETECTED: Readonly<Record<Drift['of'], (step: SolverStep) => number | undefined>> = {
  time: (step) => (hasTimeChanged(step) ? (step.speed.factor ?? 1) - 1 : undefined),
  profit: ({ meanChange }) => (meanChange?.fell ? meanChange.share : undefined),
};

/**
 * Finds the changes that are too slow for any one step to show. It compares the two ends of each longest sequence of
 * steps in which a solver showed no change.
 * @param steps each begins where the one before ends
 */
export async function driftsOf(
  steps: readonly TrendStep[],
  compare: (from: number, to: number) => TrendStep | Promise<TrendStep>,
): Promise<Drift[]> {
  const compared = new Map<string, TrendStep>();
  const drifts: Drift[] = [];
  for (const solver of distinct(steps.flatMap((step) => step.solvers.map((own) => own.solver)))) {
    for (const of of ['time', 'profit'] as const) {
      const changeIn = ({ solvers, sameMachine }: TrendStep): number | undefined => {
        const own = solvers.find((other) => other.solver === solver);
        return own && (sameMachine || of === 'profit') ? DETECTED[of](own) : undefined;
      };
      const isQuiet = (step: TrendStep): boolean =>
        step.solvers.some((own) => own.solver === solver) && changeIn(step) === undefined;
      for (const sequence of sequencesOf(steps, isQuiet).filter(({ length }) => length > 1)) {
        const [{ from }, { to }] = [sequence[0], sequence[sequence.length - 1]];
        const whole = compared.get(`${from} ${to}`) ?? (await compare(from, to));
        compared.set(`${from} ${to}`, whole);
        const share = changeIn(whole);
        if (share !== undefined)
          drifts.push({ from, to, solver, of, share, isWorse: share > 0 === (of === 'time') });
      }
    }
  }
  return drifts;
}

/** The longest sequences of neighbours that all pass the test. Some are empty. */
function sequencesOf<T>(entries: readonly T[], passes: (entry: T) => boolean): T[][] {
  const sequences: T[][] = [[]];
  for (const entry of entries) {
    if (passes(entry)) sequences[sequences.length - 1].push(entry);
    else sequences.push([]);
  }
  return sequences;
}

function isNewAnswer({ base, next }: Pair): boolean {
  return base.profit === undefined && next?.profit !== undefined;
}

function isPriced({ base, next }: Pair): boolean {
  return base.profit !== undefined && next?.profit !== undefined;
}

/** The amount is taken from the profits, because a ratio also moves when an upper bound does. */
function profitsOf(pairs: readonly Pair[]): SolverStep['profit'] {
  const compared = pairs.filter(isComparable);
  return {
    compared: compared.length,
    rose: compared.filter((pair) => profitChange(pair) > 0).length,
    fell: compared.filter((pair) => profitChange(pair) < 0).length,
    base: compared.reduce((sum, { base }) => sum + base.profit, 0),
    new: compared.reduce((sum, { next }) => sum + next.profit, 0),
  };
}

function runsOf(pairs: readonly Pair[]): SolverStep['runs'] {
  const count = (kind: Change['kind']): number =>
    pairs.filter((pair) => regressionOf(pair)?.kind === kind).length;
  return {
    newFailures: count('new failure'),
    newAnswers: pairs.filter(isNewAnswer).length,
    lostProofs: count('lost proof'),
    newProofs: pairs.filter(({ base, next }) => base.status === 'feasible' && next?.status === 'optimal')
      .length,
    missingRows: count('missing row'),
    unrepeatable: pairs.filter((pair) => isPriced(pair) && !isComparable(pair)).length,
  };
}
