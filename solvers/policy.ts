// What is done around the calls of a solver when one instance is to be priced: the solve that bounds prices off the
// tick, the one that shows what loss leaders gain, and the choice among equally profitable prices.

import { bestByAudit } from '../model/audit.js';
import { isEmpty, project, withDomain } from '../model/domain.js';
import { Interruption, OutOfTime } from '../model/errors.js';
import type { Instance } from '../model/instance.js';
import type { Pricing } from '../model/pricing.js';
import type { Rational } from '../model/rational.js';
import { compare, divide, rational, ZERO } from '../model/rational.js';
import { median } from '../model/statistics.js';
import { uniformMargin } from './approximation/uniform.js';
import { solvesOnTick, withoutTick } from './reductions/ticks.js';
import type { Guarantee, Solver, StopCause } from './solver.js';
import { commonUnit } from './units.js';

/** Below cost, this share of the time goes to a solve without loss leaders, which gives the baseline. */
const BASELINE_SHARE = 0.3;

/** The solve without the tick gets this share. If the values and costs lie on the tick, it nearly settles the matter. */
const ANY_PRICES_SHARE = { onTick: 0.85, offTick: 0.4 };

/** What is proved of some prices. */
export interface Proof {
  readonly status: 'optimal' | 'feasible';
  readonly upperBound?: Rational;
}

/** A solver's prices after the audit. */
export interface AuditedAnswer extends Proof {
  readonly pricing: Pricing;
  readonly profit: Rational;
  readonly guarantee?: Guarantee;
  /** What ended the solver before it had finished. */
  readonly cause?: StopCause | 'interrupted';
  /** In seconds, in rising order. */
  readonly samples: readonly number[];
}

export interface Allowance {
  readonly seconds: number;
  /** The share of a work limit. */
  readonly work: number;
  readonly start?: Pricing;
}

/** Calls the solver. */
export type Stage<Answer> = (instance: Instance, allowance: Allowance) => Promise<Answer>;

export interface Staged<Answer> {
  /** Its status and its bound are among the prices of the domain. */
  readonly answer: Answer;
  /** What is proved of those prices among all that keep to the limits, whether on the tick or not. */
  readonly anyPrices: Proof;
  /** Below cost: the best prices at or above it. */
  readonly baseline?: Staged<Answer>;
}

/** Below cost there is a second solve without loss leaders, and the answer is the better of the two. */
export async function solveInStages<Answer extends AuditedAnswer>(
  instance: Instance,
  solver: Solver,
  allowance: Allowance,
  run: Stage<Answer>,
): Promise<Staged<Answer>> {
  const atCost = withDomain(instance, { belowCost: undefined });
  const solve = (posed: Instance, share: number): Promise<Staged<Answer>> =>
    solveWithTick(posed, solver, { ...allowance, seconds: share * allowance.seconds }, run);
  if (!instance.domain.belowCost || solver.role === 'estimator' || isEmpty(atCost)) return solve(instance, 1);
  const own = await solve(instance, 1 - BASELINE_SHARE);
  const baseline = await solve(atCost, BASELINE_SHARE).catch(whyEnded);
  if (typeof baseline === 'string') return own;
  const { pricing, profit } = baseline.answer;
  if (compare(profit, own.answer.profit) <= 0) return { ...own, baseline };
  const answer = { ...own.answer, pricing, profit, ...proofFor(profit, own.answer.upperBound) };
  return { answer, anyPrices: proofFor(profit, own.anyPrices.upperBound), baseline };
}

/** With a tick, the solver first prices freely. An optimiser then starts from those prices, and keeps to the tick. */
async function solveWithTick<Answer extends AuditedAnswer>(
  instance: Instance,
  solver: Solver,
  allowance: Allowance,
  run: Stage<Answer>,
): Promise<Staged<Answer>> {
  if (!instance.domain.tick || solver.role === 'estimator') {
    const answer = await run(instance, allowance);
    return {
      answer,
      anyPrices: instance.domain.tick ? { status: 'feasible', upperBound: undefined } : answer,
    };
  }
  const { seconds, work, start } = allowance;
  const goesOn = solvesOnTick(solver, instance);
  const share = goesOn ? ANY_PRICES_SHARE[liesOnTick(instance) ? 'onTick' : 'offTick'] : 1;
  const free = await run(withoutTick(instance), { start, seconds: share * seconds, work: share * work });
  const candidates = [free.pricing, ...(start && solver.role === 'optimizer' ? [start] : [])];
  const best = bestByAudit(
    instance,
    candidates.map((pricing) => project(instance, pricing)),
  );
  const rounded = { ...free, ...best, guarantee: undefined, ...proofFor(best.profit, free.upperBound, free) };
  if (!goesOn || rounded.status === 'optimal' || free.cause === 'interrupted')
    return { answer: rounded, anyPrices: rounded };

  const spent = median(free.samples);
  const rest = {
    start: best.pricing,
    seconds: seconds - Math.min(spent, share * seconds),
    work: (1 - share) * work,
  };
  const own = await run(instance, rest).catch(whyEnded);
  if (typeof own === 'string') return { answer: { ...rounded, cause: own }, anyPrices: rounded };
  const anyPrices = proofFor(own.profit, free.upperBound, free);
  const bounds = [own.upperBound, anyPrices.upperBound].filter((bound) => bound !== undefined);
  const proof =
    anyPrices.status === 'optimal' ? anyPrices : proofFor(own.profit, bounds.sort(compare)[0], own);
  const cause = own.cause ?? (proof.status === 'optimal' ? undefined : free.cause);
  return { answer: { ...own, ...proof, cause, samples: [spent + median(own.samples)] }, anyPrices };
}

/** A later solve that is ended without prices does not undo an earlier one. Any other failure is thrown again. */
export function whyEnded(error: unknown): 'interrupted' | 'time-limit' {
  if (error instanceof Interruption) return 'interrupted';
  if (error instanceof OutOfTime) return 'time-limit';
  throw error;
}

/**
 * What stands in for the answer of an anytime optimiser that was ended before it had offered prices: the best single
 * margin, or the start if that earns more. The error of any other solver is thrown again.
 */
export function standIn(
  instance: Instance,
  { role, anytime }: Solver,
  error: unknown,
  start?: Pricing,
): Pick<AuditedAnswer, 'status' | 'pricing' | 'profit' | 'cause'> {
  if (role !== 'optimizer' || !anytime) throw error;
  const cause = whyEnded(error);
  const candidates = [uniformMargin(withoutTick(instance)), ...(start ? [start] : [])];
  const best = bestByAudit(
    instance,
    candidates.map((pricing) => project(instance, pricing)),
  );
  return { status: 'feasible', ...best, cause };
}

/**
 * What a bound proves of a profit. A bound that the profit exceeds is dropped.
 *
 * @param known another answer under that bound. If it is optimal, so is one that earns as much
 */
function proofFor(profit: Rational, bound: Rational | undefined, known?: AuditedAnswer): Proof {
  if (!bound || compare(profit, bound) > 0) return { status: 'feasible', upperBound: undefined };
  const isOptimal =
    compare(profit, bound) === 0 || (known?.status === 'optimal' && compare(profit, known.profit) >= 0);
  return { status: isOptimal ? 'optimal' : 'feasible', upperBound: bound };
}

function liesOnTick({
  values,
  itemValues = values,
  costs,
  valueScale,
  domain: { tick = ZERO },
}: Instance): boolean {
  const unit = rational(BigInt(commonUnit(costs ?? values, commonUnit(itemValues))), BigInt(valueScale));
  return divide(unit, tick).denominator === 1n;
}

/** Only an optimiser's prices are changed, and only for single-minded customers. */
export function breaksTies({ model }: Instance, { role }: Solver): boolean {
  return role === 'optimizer' && model === 'single-minded';
}
