// `search` and `auto` for alternative bundles, quantities, rules and endings. The same solver first solves the relaxation without them, which
// gives a bound and prices to start from. The general search then improves those. `auto` leaves a proof to a MILP engine,
// if the instance is small enough.
import { audit, bestByAudit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { type Instance, toMoney } from '../../model/instance.js';
import { type Pricing, scaledPricing } from '../../model/pricing.js';
import { quickRandom } from '../../model/random.js';
import { divide, min, type Rational, toNumber } from '../../model/rational.js';
import { priceRangeOf, steersCustomers } from '../alternatives.js';
import { uniformMargin } from '../approximation/uniform.js';
import { quickBound } from '../bounds/index.js';
import { unitDemandBound, unitDemandDual } from '../bounds/unit-demand-bound.js';
import { clockFor, hasTimeFor, secondsFor, shareOf } from '../clock.js';
import type { ParameterValues } from '../parameters.js';
import { withReductions } from '../reductions/index.js';
import { relaxationOf } from '../reductions/relaxation.js';
import { GeneralSearch } from '../search/general-search.js';
import { annealInSweeps } from '../search/sweep-annealing.js';
import { type Context, closesGap, type Solution, type Solver } from '../solver.js';
import { finishWithProof } from './engine-proof.js';

/**
 * The shares of the budget for the relaxation and for the bound on customers who choose, and of the rest for the search:
 * without a MILP engine, and with one.
 */
const SHARES = {
  alone: { relaxation: 0.3, choices: 0.05, search: 1 },
  beforeProof: { relaxation: 0.03, choices: 0.01, search: 0.05 },
};
/** Without a tick, prices are this part of the unit of the values, unless the values are larger than so many units. */
const FINE = { parts: 60, maxValue: 1e4 };
/** Setting up the search cannot be interrupted, and takes about this many passes over the instance. */
const SET_UP_PASSES = 40;

/** @param settings the values of the parameters of `search` */
export function searchGeneral(
  instance: Instance,
  context: Context,
  { temperature, patience }: ParameterValues,
  solver: Solver,
  prover?: Solver,
): Solution {
  const shares = SHARES[prover ? 'beforeProof' : 'alone'];
  const starts = [uniformMargin(instance), ...(context.start ? [context.start] : [])];
  context.offer?.(bestByAudit(instance, starts).pricing);
  const { instance: plain, isBound, lift } = relaxationOf(instance);
  const relaxed = withReductions(solver).solve(plain, {
    ...shareOf(context, shares.relaxation),
    start: instance.hasQuantities ? undefined : context.start,
    progress: undefined,
    offer: undefined,
  });
  const proved = relaxed.upperBound ?? (relaxed.optimal ? audit(plain, relaxed.pricing).profit : undefined);
  const isChosen = instance.model !== plain.model && unitDemandDual.appliesTo(instance);
  const byChoices = isChosen
    ? unitDemandBound(instance, clockFor(instance, shareOf(context, shares.choices)))
    : undefined;
  const bound = [isBound ? proved : undefined, byChoices].reduce<Rational>(
    (least, own) => min(least, own ?? least),
    quickBound(instance),
  );
  const start = bestByAudit(instance, [project(instance, lift(relaxed.pricing)), ...starts]);
  context.offer?.(start.pricing);
  if (closesGap(start.profit, bound) || !hasTimeFor(secondsFor(instance, SET_UP_PASSES), context.budget))
    return finishWithProof(instance, context, { ...start, bound, stopped: 'time-limit' });

  const rest = { ...shareOf(context, 1 - shares.relaxation), budget: context.budget };
  const clock = clockFor(instance, shareOf(rest, shares.search));
  const cooling = { random: quickRandom(context.random), clock, temperature, patience };
  const isFine = !instance.domain.tick && !steersCustomers(instance) && instance.values[0] < FINE.maxValue;
  const parts = isFine ? FINE.parts : 1;
  const search = new GeneralSearch(instance, inParts(instance, start.pricing, parts), parts, cooling);
  const ceiling = parts * toNumber(divide(bound, toMoney(instance, 1)));
  const annealed = scaledPricing(instance, annealInSweeps(instance, search, cooling, ceiling), parts);
  const found = bestByAudit(instance, [start.pricing, project(instance, annealed)]);
  context.offer?.(found.pricing);
  const limits = [relaxed.stopped, clock.limitReached()];
  const stopped = limits.includes('time-limit') ? 'time-limit' : limits.find(Boolean);
  return finishWithProof(instance, context, { ...found, bound, stopped }, prover);
}

/** Rounds allowed prices down and into the range of the search, which keeps the rules. */
function inParts(instance: Instance, { numerators, denominator }: Pricing, parts: number): Float64Array {
  const { low, high } = priceRangeOf(instance);
  return Float64Array.from(numerators, (numerator, item) => {
    const scaled = numerator * BigInt(parts) * BigInt(instance.valueScale);
    const price = Number(scaled / denominator) - Number(scaled % denominator < 0n);
    return Math.max(parts * low[item], Math.min(parts * high[item], price));
  });
}
