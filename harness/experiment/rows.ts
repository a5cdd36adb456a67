// Turns the outcomes of all runs on one instance into rows.
import type { Instance } from '../../model/instance.js';
import { divide, formatRational, type Rational, toNumber } from '../../model/rational.js';
import type { Row } from '../../model/row.js';
import { median } from '../../reports/statistics.js';
import { quickBound } from '../../solvers/bounds/quick-bound.js';
import type { SolverParameters } from '../../solvers/solver.js';
import { isPriced, type Outcome, type Priced } from '../run/attempt.js';

import type { PlannedSolver, Source } from './plan.js';
import { judge, type Verdicts } from './verdicts.js';

export interface Run extends PlannedSolver {
  readonly repetition: number;
  readonly outcome: Outcome;
  /** Where its prices were saved. */
  readonly prices?: string;
}

export interface Subject {
  readonly source: Source;
  readonly instance: Instance;
  readonly digest: string;
}

export function rowsOf(
  { source, instance, digest }: Subject,
  runs: readonly Run[],
  parameters: SolverParameters,
): Row[] {
  const entries = runs.flatMap(({ solver, outcome }) =>
    isPriced(outcome) ? [{ solver: solver.id, outcome }] : [],
  );
  const verdicts = judge(entries, quickBound(instance));
  const rows = runs.map(
    ({ solver, repetition, outcome, prices }): Row => ({
      family: source.family,
      instance: source.name,
      items: instance.items.length,
      customers: instance.rows.customers.length,
      seed: source.seed,
      solver: solver.id,
      repetition,
      status: outcome.status,
      optimum: optional(verdicts.optimum),
      upperBound: toNumber(verdicts.upperBound),
      stopped: false,
      reason: outcome.reason,
      parameters:
        solver.parameters
          ?.flatMap((name) => (parameters[name] === undefined ? [] : `${name}=${parameters[name]}`))
          .join(' ') || undefined,
      digest,
      prices,
      samples: [],
      ...(isPriced(outcome) ? pricedCells(outcome, verdicts) : {}),
    }),
  );
  // The solver that gives the optimum has no row unless it was asked for, or something went wrong with it.
  return rows.filter((row, r) => runs[r].listed || row.violation || row.status === 'failed');
}

function pricedCells(outcome: Priced, { optimum, upperBound, refuted, violations }: Verdicts): Partial<Row> {
  return {
    status: refuted.has(outcome) ? 'feasible' : outcome.status,
    profit: toNumber(outcome.profit),
    exactProfit: formatRational(outcome.profit),
    ratio: upperBound.numerator === 0n ? 1 : toNumber(divide(outcome.profit, upperBound)),
    ratioBasis: optimum ? 'optimum' : 'bound',
    guarantee: outcome.guarantee?.fraction,
    guaranteeKind: outcome.guarantee?.kind,
    seconds: median(outcome.samples),
    samples: outcome.samples,
    stopped: outcome.stopped,
    violation: violations.get(outcome),
    solverBound: optional(outcome.upperBound),
  };
}

function optional(amount: Rational | undefined): number | undefined {
  return amount && toNumber(amount);
}
