// Sets all runs on one instance against each other. Any audited profit is a lower bound on the optimum,
// so it can refute another solver's claim of an optimum, a bound or a guarantee.
import { MEAN_TOLERANCE, testMean } from '../../model/mean-test.js';
import {
  compare,
  formatRational,
  fromFloat,
  min,
  multiply,
  type Rational,
  toNumber,
  ZERO,
} from '../../model/rational.js';
import { groupsOf, mean } from '../../model/statistics.js';
import { OPTIMALITY_TOLERANCE } from '../../solvers/solver.js';
import type { Priced } from '../run/outcome.js';

export type Answer = Pick<Priced, 'status' | 'profit' | 'upperBound' | 'guarantee'>;

export interface NamedAnswer {
  readonly solver: string;
  readonly parameters?: string;
  readonly outcome: Answer;
}

export interface Verdicts {
  readonly optimum?: Rational;
  readonly upperBound: Rational;
  /** Runs whose `optimal` or bound was beaten. */
  readonly refuted: ReadonlySet<Answer>;
  readonly violations: ReadonlyMap<Answer, string>;
}

/** @param knownBound a bound that the harness computed itself */
export function judge(entries: readonly NamedAnswer[], knownBound: Rational): Verdicts {
  // By name, so that the order of the solvers does not decide who is cited.
  const [leader] = entries.toSorted(
    (a, b) => compare(b.outcome.profit, a.outcome.profit) || (a.solver < b.solver ? -1 : 1),
  );
  const best = leader?.outcome.profit ?? ZERO;
  const violations = new Map<Answer, string>();
  for (const { outcome } of entries) {
    const claim = beatenClaim(outcome, best);
    if (claim)
      violations.set(outcome, `claimed ${claim}, but ${leader.solver} earns ${formatRational(best)}`);
  }
  if (compare(best, knownBound) > 0) {
    violations.set(
      leader.outcome,
      `earns more than the instance's upper bound ${formatRational(knownBound)}`,
    );
  }
  const refuted = new Set(violations.keys());
  const standing = entries.map(({ outcome }) => outcome).filter((outcome) => !refuted.has(outcome));
  const bound = standing.reduce((lowest, { upperBound }) => min(lowest, upperBound ?? lowest), knownBound);
  const proved = standing.some(({ status }) => status === 'optimal') || compare(best, bound) === 0;
  const upperBound = proved ? best : bound;

  for (const group of groupsOf(entries, ({ solver, parameters }) => [solver, parameters])) {
    const runs = group.map(({ outcome }) => outcome);
    for (const [outcome, message] of brokenGuarantees(runs, toNumber(best), toNumber(upperBound))) {
      if (!violations.has(outcome)) violations.set(outcome, message);
    }
  }
  return { optimum: proved ? best : undefined, upperBound, refuted, violations };
}

function beatenClaim({ status, profit, upperBound }: Answer, best: Rational): string | undefined {
  const [name, claimed, slack] =
    status === 'optimal' ? ['optimum', profit, OPTIMALITY_TOLERANCE] : ['upper bound', upperBound, 0];
  const beaten = claimed && compare(best, multiply(claimed, fromFloat(1 + slack))) > 0;
  return beaten ? `the ${name} ${formatRational(claimed)}` : undefined;
}

function* brokenGuarantees(
  runs: readonly Answer[],
  best: number,
  upperBound: number,
): Generator<[Answer, string]> {
  const shortfall = (what: string, profit: number, fraction: number): string =>
    `${what} ${(profit / best).toPrecision(3)} of the best known profit, below its guarantee of ${fraction.toPrecision(3)}`;
  for (const run of runs) {
    const profit = toNumber(run.profit);
    if (
      run.guarantee?.kind === 'always' &&
      profit < run.guarantee.fraction * best * (1 - OPTIMALITY_TOLERANCE)
    ) {
      yield [run, shortfall('earns', profit, run.guarantee.fraction)];
    }
  }
  const draws = runs.filter(({ guarantee }) => guarantee?.kind === 'expected');
  const fraction = draws[0]?.guarantee?.fraction;
  if (!fraction || best === 0) return;
  const profits = draws.map(({ profit }) => toNumber(profit));
  // The optimum is at least the best profit, so a true guarantee promises at least this.
  const promised = fraction * best * (1 - MEAN_TOLERANCE);
  if (testMean(profits, promised, Math.max(best, upperBound)) === 'below')
    yield [draws[0], shortfall(`its ${draws.length} runs earn on average`, mean(profits), fraction)];
}
