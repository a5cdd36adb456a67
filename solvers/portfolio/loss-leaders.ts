// Finds prices that may lie below cost (Balcan and Blum, 2007, section 5). Simulated annealing starts from the better
// of two pricings: the best that is found at or above cost, and the solution of the linear program in which all
// customers who can cover their cost buy. It has no guarantee unless a MILP engine proves one, and stays within the
// context's limits.

import { audit, bestByAudit } from '../../model/audit.js';
import { buildInstance, selectCustomers } from '../../model/build.js';
import { bundleCosts, hasLossMakers } from '../../model/costs.js';
import { lowestTotals, project } from '../../model/domain.js';
import { type Instance, range } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { quickRandom } from '../../model/random.js';
import { type Rational, rational } from '../../model/rational.js';
import { quickBound } from '../bounds/index.js';
import { clockFor, type DeterministicClock, shareOf, withOvertime } from '../clock.js';
import { lessCosts, marginsOf, plusCosts } from '../reductions/margins.js';
import { formulate, tableauCells } from '../relaxation/formulation.js';
import { Incumbent } from '../relaxation/incumbent.js';
import { annealBriefly } from '../search/annealer.js';
import { BuyerSearch } from '../search/buyer-search.js';
import { fullSurplus } from '../search/full-surplus.js';
import { fromSteps, gridOf, toSteps } from '../search/grid.js';
import { type Context, closesGap, type Solution, type Solver } from '../solver.js';
import { commonUnit, unitWithLimits } from '../units.js';
import { finishWithProof } from './engine-proof.js';

/** The linear program is left out if its tableau would have more cells than this. */
const MAX_TABLEAU_CELLS = 2e6;
/** The search for prices at or above cost gets this share of the budget. */
const ABOVE_COST_SHARE = 0.25;
/** If a MILP engine follows, annealing gets this share of the remaining budget. */
const ANNEALING_SHARE = 0.3;

/**
 * @param search prices an instance without costs
 * @param prover gets the last component of the time, unless the gap has closed by then
 */
export function priceBelowCost(
  instance: Instance,
  context: Context,
  search: Solver['solve'],
  prover?: Solver,
): Solution {
  const bound = quickBound(instance);
  const surplus = fullSurplus(instance);
  const whole = surplus && project(instance, surplus);
  if (whole && closesGap(audit(instance, whole).profit, bound))
    return { pricing: whole, optimal: true, upperBound: bound };
  const quiet = { ...context, concurrent: undefined, progress: undefined };
  const covering = pricesAboveCost(instance, shareOf(quiet, ABOVE_COST_SHARE), search).pricing;
  const clock = clockFor(instance, shareOf(quiet, prover ? ANNEALING_SHARE : 1));
  const starts = [covering, ...(sellToAll(instance, context, clock) ?? [])];
  if (context.start) starts.push(context.start);
  const grid = gridOf(instance, gridStep(instance));
  const annealed = annealBriefly(
    instance,
    grid,
    starts.map((start) => toSteps(grid, start)),
    quickRandom(context.random),
    clock,
  );

  // Off the grid, the linear program may keep someone out by less than the gap.
  const found = bestByAudit(instance, [
    covering,
    ...(hasLossMakers(instance) ? [] : starts),
    fromSteps(grid, annealed),
  ]);
  return finishWithProof(instance, context, { ...found, bound, stopped: clock.limitReached() }, prover);
}

/** What the search finds for single-minded customers with no item below cost, moved into the price domain. */
export function pricesAboveCost(instance: Instance, context: Context, search: Solver['solve']): Solution {
  const reduced = marginsOf(instance);
  const start = context.start && project(reduced, lessCosts(instance, context.start));
  const lift = (margins: Pricing): Pricing => project(instance, plusCosts(instance, margins));
  const { offer } = context;
  const solution = search(reduced, {
    ...context,
    start,
    offer: offer && ((margins) => offer(lift(margins))),
  });
  return { ...solution, pricing: lift(solution.pricing) };
}

/** The step of the price grid. Without a tick it divides all limits, and is the gap if a customer has to be kept out. */
function gridStep(instance: Instance): Rational {
  const { values, costs = values, valueScale, domain } = instance;
  if (domain.tick) return domain.tick;
  if (hasLossMakers(instance)) return rational(1n, BigInt(valueScale));
  return rational(
    BigInt(unitWithLimits(instance, Float64Array.of(commonUnit(values), commonUnit(costs)))),
    2n * BigInt(valueScale),
  );
}

/** With the buyers fixed, so are the costs, and the most revenue is the most profit. */
function sellToAll(
  instance: Instance,
  { random, budget }: Context,
  clock: DeterministicClock,
): [Pricing] | undefined {
  const { values, counts } = instance;
  const costs = bundleCosts(instance);
  const lowest = lowestTotals(instance);
  const chosen = range(values.length).filter(
    (e) => values[e] > costs[e] && values[e] >= lowest[e] && counts[e] > 0,
  );
  if (chosen.length === 0 || tableauCells(instance) > MAX_TABLEAU_CELLS) return undefined;
  const buyers = buildInstance({
    ...selectCustomers(instance, chosen),
    domain: { ...instance.domain, belowCost: undefined },
  });
  const formulation = formulate(buyers);
  const incumbent = new Incumbent(buyers, formulation);
  new BuyerSearch(formulation, incumbent, random, clock).startFrom(new Float64Array(formulation.items));
  return [incumbent.best(withOvertime(budget)).pricing];
}
