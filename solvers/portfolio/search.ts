// Local search finds good prices at any size, without a proof. Its warm start is the best of the approximation
// algorithms, and it never earns less. It then runs simulated annealing: over sets of buyers where a linear program
// is quick to re-solve, and over the prices themselves where it is not. With bundles of three or more items, a
// primal-dual search takes most of the work on the prices. It runs until it stalls or reaches a limit.

import { hasPlainMargins } from '../../model/costs.js';
import { project } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import { freePricing } from '../../model/pricing.js';
import { choiceOf, type ParameterDeclarations, WORK, withDefaults } from '../parameters.js';
import { isGeneral } from '../reductions/relaxation.js';
import { type Context, EVERYTHING, type Solution, type Solver } from '../solver.js';
import { searchGeneral } from './general.js';
import { priceBelowCost } from './loss-leaders.js';
import { searchOtherModel } from './other-models.js';
import { type ComponentState, type Strategy, solveByComponents } from './portfolio.js';
import { warmStart } from './warm-start.js';

/** With a tableau of this size, the two kinds of annealing get equal shares. */
const EVEN_CELLS = 1e5;
/** The search over sets of buyers gets at least this share, as long as its linear program fits into the time. */
const MIN_BUYER_SEARCH_SHARE = 0.25;
/** On a coarse tick it gets only this share, as its prices lose much by rounding. */
const COARSE_TICK_SHARE = 0.15;
/** A large, dense linear program waits until the work so far is this many times the work of solving it. */
const DENSE_LP_DELAY = 4;
/** It does not wait if the relative gap is below this, since nearly everyone buys then and few pivots are needed. */
const NARROW_GAP = 0.05;
/** The search over prices always gets at least this share. */
const MIN_PRICE_SEARCH_SHARE = 0.1;
/** The search has stalled only once its work is this many times the work up to its last improvement. */
const STALL_FACTOR = 10;
/** On top of that, it must have spent this many times the warm-up for each customer. */
const STALL_WARM_UPS = 4;

/** Divides the work between the two kinds of annealing. The shares add up to about 1. */
export function searchShares(state: ComponentState): {
  searchPrices: number;
  searchBuyers: number;
} {
  const { cells, lpFits, denseLpWork, total, gap, customers } = state;
  // A solve cannot be paused, so a long one would take the time of the search over prices.
  const waits = cells > EVEN_CELLS && total < DENSE_LP_DELAY * denseLpWork && gap > NARROW_GAP * customers;
  const bySize = Math.max(MIN_BUYER_SEARCH_SHARE, EVEN_CELLS / (EVEN_CELLS + cells));
  const searchBuyers = !lpFits || waits ? 0 : state.hasCoarseTick ? COARSE_TICK_SHARE : bySize;
  return { searchPrices: Math.max(MIN_PRICE_SEARCH_SHARE, 1 - searchBuyers), searchBuyers };
}

/** Whether the search has found nothing better for a long time, which soon happens on small instances. */
export function hasStalled(
  { total, improvedAt, customers, warmUp }: ComponentState,
  patience = STALL_FACTOR,
): boolean {
  return total > patience * improvedAt + STALL_WARM_UPS * customers * warmUp;
}

const NEIGHBOURHOODS = ['both', 'prices', 'buyers'] as const;
const STARTS = ['approximations', 'zero'] as const;

const PARAMETERS = {
  work: WORK,
  temperature: {
    summary: 'a factor on the temperatures of annealing; 0 is plain descent',
    default: 1,
    range: 'a number from 0 to 100',
    accepts: (value) => value >= 0 && value <= 100,
  },
  neighbourhood: choiceOf('whether moves change prices or the set of buyers', NEIGHBOURHOODS, 'both'),
  start: choiceOf(
    'the first prices: the best of the approximation algorithms, or 0',
    STARTS,
    'approximations',
  ),
  patience: {
    summary: 'it ends once its work is this multiple of the work up to its last improvement',
    default: STALL_FACTOR,
    range: 'a number from 1 up',
    accepts: (value) => value >= 1,
  },
} satisfies ParameterDeclarations;

/** Where no linear program fits, the search is over prices whichever neighbourhood was chosen. */
function strategyFor(neighbourhood: (typeof NEIGHBOURHOODS)[number], patience: number): Strategy {
  return (state) => {
    if (hasStalled(state, patience)) return {};
    if (neighbourhood === 'both') return searchShares(state);
    return neighbourhood === 'buyers' && state.lpFits ? { searchBuyers: 1 } : { searchPrices: 1 };
  };
}

export const search: Solver = {
  id: 'search',
  summary: 'simulated annealing and a primal-dual search, warm-started from the approximation algorithms',
  version: '4',
  role: 'optimizer',
  supports: EVERYTHING,
  randomized: true,
  anytime: true,
  runsByDefault: false,
  parameters: PARAMETERS,
  solve: (instance, context) =>
    isPlain(instance) ? searchMargins(instance, context) : searchAndProve(instance, context, search),
};

/** Whether the branch and bound solves it. */
export function isPlain(instance: Instance): boolean {
  return hasPlainMargins(instance) && !isGeneral(instance);
}

/** For the problems that the branch and bound does not solve. A proof there is left to the prover, if one is given. */
export function searchAndProve(
  instance: Instance,
  context: Context,
  solver: Solver,
  prover?: Solver,
): Solution {
  const settings = withDefaults(PARAMETERS, context.parameters);
  if (isGeneral(instance)) return searchGeneral(instance, context, settings, solver, prover);
  if (instance.model === 'single-minded') return priceBelowCost(instance, context, searchMargins, prover);
  return searchOtherModel(instance, context, settings, searchMargins, prover);
}

function searchMargins(instance: Instance, context: Context): Solution {
  // `auto` calls this too, and declares none of these parameters.
  const { neighbourhood, patience, start } = withDefaults(PARAMETERS, context.parameters);
  const first =
    STARTS[start] === 'zero'
      ? project(instance, freePricing(instance))
      : warmStart(instance, context).pricing;
  const strategy = strategyFor(NEIGHBOURHOODS[neighbourhood], patience);
  return solveByComponents(instance, context, strategy, context.random, first);
}
