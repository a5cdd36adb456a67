// The guarantees in expectation that an experiment's runs refute, or leave in doubt.
import { MEAN_TOLERANCE, testMean } from '../../model/mean-test.js';
import { isAdded, type Row } from '../../model/row.js';
import { groupsOf, maximum, mean } from '../../model/statistics.js';
import { counted, formatRatio } from '../words.js';
import { isSolverRow, type LabelledRow } from './labels.js';

/** Repetitions are added until a solver has this many on an instance. */
export const MAX_REPETITIONS = 1000;

/** `--json` prints these words, so they are fixed. */
export type DoubtVerdict = 'broken' | 'too few runs to tell' | 'no proved optimum';

/** One solver on one instance. */
export interface Doubt<R extends Row = Row> {
  readonly verdict: DoubtVerdict;
  /** Those that have the guarantee. */
  readonly runs: readonly R[];
}

export function doubtsOf<R extends Row>(rows: readonly R[]): Doubt<R>[] {
  return groupsOf(rows.filter(isSolverRow), (row) => [row.family, row.instance]).flatMap((all) => {
    const best = maximum(all.map(({ optimum = 0, profit = 0 }) => Math.max(optimum, profit)));
    const draws = all.filter(({ guaranteeKind }) => guaranteeKind === 'expected');
    return groupsOf(draws, (row) => [row.solver, row.parameters]).flatMap((runs) => {
      const verdict = verdictOn(runs, best);
      return verdict ? { verdict, runs } : [];
    });
  });
}

/** Only the best known profit can refute a guarantee, and only an upper bound can confirm it. */
function verdictOn(runs: readonly Row[], best: number): DoubtVerdict | undefined {
  const [{ guarantee = 0, upperBound = best }] = runs;
  const share = guarantee * (1 - MEAN_TOLERANCE);
  const profits = runs.map(({ profit = 0 }) => profit);
  const isUnconfirmed = mean(profits) < share * upperBound;
  // The other violations are a run's own bound that was beaten, and a profit above the instance's bound.
  const breaksGuarantee = ({ violation, solverBound = upperBound, profit = 0 }: Row): boolean =>
    violation !== undefined && solverBound >= upperBound && profit <= upperBound;
  if (runs.some(breaksGuarantee)) return 'broken';
  // Once a mean has raised a doubt, its mere return to the guarantee settles nothing.
  const wasInDoubt = mean(profits) < share * best || runs.some(isAdded);
  const side = wasInDoubt ? testMean(profits, share * best, Math.max(best, upperBound)) : 'above';
  // The rows of a released folder may refute a guarantee without naming the violation.
  if (side !== 'above') return side === 'below' ? 'broken' : 'too few runs to tell';
  // The best profit may be that of a run without a row, so the limit on repetitions shows what the rows cannot.
  if (isUnconfirmed && wasInDoubt && runs.length >= MAX_REPETITIONS) return 'too few runs to tell';
  return isUnconfirmed ? 'no proved optimum' : undefined;
}

/** The doubts as `--json` prints them. */
export function doubtRecords(rows: readonly Row[]): object[] {
  return doubtsOf(rows).map(({ verdict, runs }) => {
    const [{ family, instance, solver, parameters = null, guarantee, ratioBasis }] = runs;
    const meanRatio = meanRatioOf(runs);
    return {
      family,
      instance,
      solver,
      parameters,
      verdict,
      runs: runs.length,
      meanRatio,
      ratioBasis,
      guarantee,
    };
  });
}

/** One sentence for each solver and verdict. It quotes the instance with the greatest shortfall. */
export function doubtSentences(rows: readonly LabelledRow[]): string[] {
  const margin = ({ runs }: Doubt): number => meanRatioOf(runs) - (runs[0].guarantee ?? 0);
  return groupsOf(doubtsOf(rows), ({ runs, verdict }) => [runs[0].series, verdict]).map((doubts) => {
    const { runs, verdict } = doubts.reduce((a, b) => (margin(b) < margin(a) ? b : a));
    const [{ series, instance, guarantee = 0, ratioBasis }] = runs;
    const where = counted(doubts.length, 'instance');
    const finding = {
      broken: `The guarantee of “${series}” is broken on ${where}.`,
      'too few runs to tell': `On ${where} there are too few runs to tell whether “${series}” keeps its guarantee.`,
      'no proved optimum': `On ${where} the guarantee of “${series}” is neither confirmed nor refuted, as no optimum is proved.`,
    }[verdict];
    const ratio = `${ratioBasis === 'bound' ? 'at least ' : ''}${formatRatio(meanRatioOf(runs))}`;
    return `${finding} On ${instance}, its mean ratio in ${counted(runs.length, 'run')} is ${ratio}, against a guarantee of ${formatRatio(guarantee)}.`;
  });
}

function meanRatioOf(runs: readonly Row[]): number {
  return mean(runs.map(({ ratio = 0 }) => ratio));
}
