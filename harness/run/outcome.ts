// What comes of a job.

import { InputError, Interruption, OutOfTime, RunFailure } from '../../model/errors.js';
import type { Rational } from '../../model/rational.js';
import type { Cause } from '../../model/row.js';
import type { AuditedAnswer } from '../../solvers/policy.js';
import type { Guarantee } from '../../solvers/solver.js';
import type { SensiblePrices } from '../../solvers/tie-breaking/sensible-prices.js';
import type { LastDigit } from '../call.js';
import type { CounterexampleResult } from '../hunt/counterexample.js';
import type { Measure } from '../hunt/evaluator.js';
import type { HuntResult } from '../hunt/hunt.js';
import type { Simulation } from '../simulation/simulate.js';
import type { Trace } from './trace.js';

/** What qualifies the time of an answer. */
export interface Timed {
  /** It includes the start-up of a program. */
  readonly startUp?: 'included';
  /** The seconds by which the answer came after the time limit. */
  readonly overtime?: number;
}

/** A solver's prices, with their audited profit. */
export interface Priced extends AuditedAnswer, Timed, LastDigit {
  readonly note?: string;
  /** Why the solver withheld `optimal`. */
  readonly doubt?: string;
  /** The seconds that the calibration task took beside the samples. */
  readonly calibration?: number;
  readonly trace?: Trace;
  /** The solver had to be ended, and these are the best prices that it had reported. */
  readonly killed?: boolean;
  /** Only with a certificate. The bound is then the one that it proves, even if writing it failed with this error. */
  readonly certificate?: { readonly error?: string };
}

export interface Bounded {
  readonly status: 'bounded';
  readonly upperBound?: Rational;
  readonly seconds: number;
}

/** The choice among equally profitable prices has ended, with other prices or with the given ones. */
export interface Chosen extends SensiblePrices {
  readonly status: 'chosen';
}

/** A mechanism has served its whole stream. */
export interface Simulated extends Timed {
  readonly status: 'simulated';
  readonly simulation: Simulation;
}

/** A job of any kind that has no result. */
export interface Unanswered {
  readonly status: 'skipped' | 'timeout' | 'failed';
  readonly reason: string;
  readonly cause?: Cause;
  /** With the cause `memory-limit`: the megabytes that were not enough. */
  readonly memoryLimit?: number;
  /** For a user's solver: the end of what it printed. */
  readonly output?: string;
}

/** The worst case that a hunt has found. */
export interface Hunted {
  readonly status: 'hunted';
  readonly worstCase: HuntResult;
}

export interface Searched extends CounterexampleResult {
  readonly status: 'searched';
}

/** A solver's ratio on one small instance. It has none if the optimum there is 0 or was not proved. */
export interface Measured {
  readonly status: 'measured';
  readonly measure?: Measure;
  readonly guarantee?: Guarantee;
}

export type Outcome = Priced | Bounded | Chosen | Simulated | Hunted | Searched | Measured | Unanswered;

export function isPriced(outcome: Outcome): outcome is Priced {
  return outcome.status === 'optimal' || outcome.status === 'feasible';
}

export function isUnanswered(outcome: Outcome): outcome is Unanswered {
  return outcome.status === 'skipped' || outcome.status === 'timeout' || outcome.status === 'failed';
}

/** The error with which a command ends whose one job has no result. */
export function failureOf(solver: string, outcome: Outcome): Error {
  if (!isUnanswered(outcome))
    return new Error(`a job ended as ${outcome.status}, which is for another kind of job`);
  if (outcome.status === 'skipped') return new InputError(outcome.reason);
  const message = `solver ${solver} gave no prices: ${outcome.reason}`;
  if (outcome.cause === 'time-limit')
    return new OutOfTime(`${message}. Raise --time-limit or choose another --solver`);
  return outcome.cause === 'interrupted' ? new Interruption(message) : new RunFailure(message);
}

const STOPS = {
  'time-limit': 'stopped at the time limit',
  'work-limit': 'stopped at the work limit',
  interrupted: 'interrupted',
} as const;

/** All that there is to say of a run. Its doubt is dropped once the prices are proved optimal, by whatever means. */
export function reasonOf({
  status,
  cause,
  note,
  doubt,
  overtime,
  unrepairedProfit,
}: Priced): string | undefined {
  const parts = [
    cause && STOPS[cause],
    overtime && `answered ${overtime} s after the time limit`,
    unrepairedProfit && 'prices repaired by a last digit',
    note,
    status !== 'optimal' && doubt && `not proved: ${doubt}`,
  ];
  return parts.filter(Boolean).join('; ') || undefined;
}
