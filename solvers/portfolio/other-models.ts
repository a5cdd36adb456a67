// `search` and `auto` for unit demand, and for the discount and coupon models. Local search starts from the model's
// approximation algorithm. `auto` then leaves a proof to a MILP engine, if the instance is small enough.

import { bestByAudit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { bundleSizes, type Instance, toMoney } from '../../model/instance.js';
import { type Pricing, scaledPricing } from '../../model/pricing.js';
import { quickRandom } from '../../model/random.js';
import { divide, min, type Rational, toNumber } from '../../model/rational.js';
import { dicut } from '../approximation/dicut.js';
import { uniformMargin } from '../approximation/uniform.js';
import { unitDemandDerandomized } from '../approximation/unit-demand.js';
import { quickBound } from '../bounds/index.js';
import { unitDemandBound } from '../bounds/unit-demand-bound.js';
import { clockFor, hasTimeFor, secondsFor, shareOf } from '../clock.js';
import type { ParameterValues } from '../parameters.js';
import { itemMarginsOf, marginsOf, plusCosts } from '../reductions/margins.js';
import { SIGNED_PARTS, SignedSearch } from '../search/signed-search.js';
import { annealInSweeps } from '../search/sweep-annealing.js';
import { UnitDemandSearch } from '../search/unit-demand-search.js';
import type { Context, Solution, Solver } from '../solver.js';
import { finishWithProof } from './engine-proof.js';
import { pricesAboveCost } from './loss-leaders.js';

/** The search gets this share of the budget if a MILP engine follows. */
const SEARCH_SHARE = 0.3;
/** Of the search's budget, this share goes to the bound for unit demand, or to the prices that are not negative. */
const FIRST_STEP_SHARE = 0.25;
/** The search with negative prices lists every item of every bundle, and is left out above this many. */
const MAX_SIGNED_ENTRIES = 2e7;
/** The estimated time of the approximation algorithms, in passes over the instance. That for unit demand grows with the largest bundle. */
const PASSES = { dicut: 40, derandomized: 120, perBundleItem: 2 };

/**
 * @param settings the values of the parameters of `search`
 * @param searchSingleMinded prices a single-minded instance
 * @param prover gets the rest of the time, unless the gap has closed by then
 */
export function searchOtherModel(
  instance: Instance,
  context: Context,
  { temperature, patience }: ParameterValues,
  searchSingleMinded: Solver['solve'],
  prover?: Solver,
): Solution {
  const own = shareOf(
    { ...context, concurrent: undefined, progress: undefined, offer: undefined },
    prover ? SEARCH_SHARE : 1,
  );
  const first = shareOf(own, FIRST_STEP_SHARE);
  const { itemValues, model, valueScale } = instance;
  // The first steps cannot be interrupted, so a single price stands in if the solver is ended during them.
  const single = uniformMargin(instance);
  context.offer?.(single);
  const fromMargins = (solver: Solver, margins: Instance, passes: number): Solution[] =>
    hasTimeFor(secondsFor(margins, passes), own.budget) && !solver.skip?.(margins, {})
      ? [{ pricing: project(instance, plusCosts(instance, solver.solve(margins, own).pricing)) }]
      : [];
  const derandomizedPasses = PASSES.derandomized + PASSES.perBundleItem * bundleSizes(instance).largest;
  const starts = itemValues
    ? fromMargins(unitDemandDerandomized, itemMarginsOf(instance), derandomizedPasses)
    : [
        pricesAboveCost(instance, first, searchSingleMinded),
        ...(model === 'coupon' ? fromMargins(dicut, marginsOf(instance), PASSES.dicut) : []),
      ];
  const start = bestByAudit(instance, [
    ...starts.map(({ pricing }) => pricing),
    single,
    ...(context.start ? [context.start] : []),
  ]);
  context.offer?.(start.pricing);
  if (context.budget.remaining() <= 0)
    return finishWithProof(instance, context, {
      ...start,
      bound: quickBound(instance),
      stopped: 'time-limit',
    });
  const firstClock = clockFor(instance, first);
  const bound = itemValues
    ? min(quickBound(instance), unitDemandBound(instance, firstClock))
    : quickBound(instance);

  const clock = clockFor(instance, { ...shareOf(own, 1 - FIRST_STEP_SHARE), budget: own.budget });
  const cooling = { random: quickRandom(context.random), clock, temperature, patience };
  const parts = itemValues ? 1 : SIGNED_PARTS;
  const inSteps = ({ numerators, denominator }: Pricing): Float64Array =>
    Float64Array.from(numerators, (price) =>
      Number((price * BigInt(parts) * BigInt(valueScale)) / denominator),
    );
  const search = itemValues
    ? new UnitDemandSearch(instance, inSteps(start.pricing), cooling)
    : bundleSizes(instance).entries <= MAX_SIGNED_ENTRIES &&
      new SignedSearch(instance, inSteps(start.pricing), cooling);
  const inUnits = (money: Rational): number => parts * toNumber(divide(money, toMoney(instance, 1)));
  const annealed =
    search && scaledPricing(instance, annealInSweeps(instance, search, cooling, inUnits(bound)), parts);
  const found = annealed ? bestByAudit(instance, [start.pricing, annealed]) : start;

  if (prover) context.offer?.(found.pricing);

  const limits = [firstClock.limitReached(), starts[0]?.stopped, clock.limitReached()];
  const stopped = limits.includes('time-limit') ? 'time-limit' : limits.find(Boolean);
  return finishWithProof(instance, context, { ...found, bound, stopped }, prover);
}
