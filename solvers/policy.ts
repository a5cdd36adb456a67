// What is done around the calls of a solver when one instance is to be priced: the second solve that shows what loss
// leaders gain, and the choice among equally profitable prices.

import { isEmpty, withDomain } from '../model/domain.js';
import type { Instance } from '../model/instance.js';
import type { Pricing } from '../model/pricing.js';
import type { Rational } from '../model/rational.js';
import { compare } from '../model/rational.js';
import type { Solver } from './solver.js';
import type { SensiblePrices } from './tie-breaking/sensible-prices.js';
import { sensiblePrices } from './tie-breaking/sensible-prices.js';

/** Below cost, this share of the time goes to a solve without loss leaders, which gives the baseline. */
const BASELINE_SHARE = 0.3;

/** A solver's prices after the audit. */
export interface AuditedAnswer {
  readonly status: 'optimal' | 'feasible';
  readonly pricing: Pricing;
  readonly profit: Rational;
  readonly upperBound?: Rational;
}

/** Calls the solver on an instance, with this share of the time limit. */
export type Stage<Answer> = (instance: Instance, share: number) => Promise<Answer>;

/** Below cost there is a second solve without loss leaders, and the answer is the better of the two. */
export async function solveInStages<Answer extends AuditedAnswer>(
  instance: Instance,
  run: Stage<Answer>,
): Promise<{ answer: Answer; baseline?: Answer }> {
  const atCost = withDomain(instance, { belowCost: undefined });
  if (!instance.domain.belowCost || isEmpty(atCost)) return { answer: await run(instance, 1) };
  const answer = await run(instance, 1 - BASELINE_SHARE);
  const baseline = await run(atCost, BASELINE_SHARE);
  return { answer: improvedBy(baseline, answer), baseline };
}

/** The answer with the other's prices, if those earn more. A bound that they exceed is dropped. */
function improvedBy<Answer extends AuditedAnswer>(
  { pricing, profit }: AuditedAnswer,
  answer: Answer,
): Answer {
  if (compare(profit, answer.profit) <= 0) return answer;
  const stands = answer.upperBound && compare(profit, answer.upperBound) <= 0;
  return {
    ...answer,
    status: 'feasible',
    pricing,
    profit,
    upperBound: stands ? answer.upperBound : undefined,
  };
}

/** Only an optimiser's prices are changed, and only for single-minded customers. */
export async function breakTies(
  instance: Instance,
  { role }: Solver,
  pricing: Pricing,
  today?: Pricing,
): Promise<SensiblePrices> {
  return role === 'optimizer' && instance.model === 'single-minded'
    ? sensiblePrices(instance, pricing, today)
    : { pricing };
}
