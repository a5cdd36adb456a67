// The default solver. It runs local search and the dual bounds in turns, and branch and bound where a proof is within
// reach. In a concurrent solve, thread 0 searches while the others tighten the bound. All threads share the branch and
// bound. The profit is at least that of the warm start, and a bound is always returned. It runs until it
// has a proof or reaches a limit.
import { bundleSizes, type Instance } from '../../model/instance.js';
import { milpHighs } from '../milp/highs.js';
import { WORK } from '../parameters.js';
import { relaxationOf } from '../reductions/relaxation.js';
import { type ConcurrentSolve, EVERYTHING, type Solver } from '../solver.js';
import { type Strategy, solveByComponents } from './portfolio.js';
import { hasStalled, isPlain, searchAndProve, searchShares } from './search.js';
import { warmStart } from './warm-start.js';

/** Branch and bound gets this much work on a small tableau, whatever the gap. */
const INITIAL_PROOF_WORK = 3e8;
/** After that, a proof counts as promising only while the gap is below this many average customers. */
const PROMISING_GAP = 40;
/** A tableau with fewer cells than this is small enough to attempt a proof at any gap. */
const SMALL_TABLEAU_CELLS = 1e5;
/** The share of the work that branch and bound keeps on a small tableau when a proof is not promising. */
const UNPROMISING_PROOF_SHARE = 0.05;
/** The share of local search while a proof is promising, against 1 for branch and bound. */
const SEARCH_SHARE_DURING_PROOF = 0.2;
/** The dual bounds normally get this fraction of the work that local search gets. */
const BOUND_SHARE_OF_SEARCH = 0.5;
/** The share of the dual bounds on threads other than 0 when no proof is promising, against 1 for local search. */
const BOUNDING_THREAD_SHARE = 10;
/** Their share there on a highway, a tree or a graph that is beyond proof. */
const TIGHT_BOUNDING_SHARE = 50;
/** On a highway with more customers the warm start takes long, so it is left to thread 0. */
const MAX_SHARED_WARM_START_TRIPS = 1e5;
/** With more customers, the triangle bound or the cycle bound can make the gap small although no proof is near. */
const MAX_PROVABLE_CUSTOMERS = 300;
/** A gap below this many average customers is rounding error, which more search cannot close. */
const NEGLIGIBLE_GAP = 1e-6;
/** The MILP engine is called only if the total size of all bundles is at most this. */
const MAX_PROVED_ENTRIES = 2000;

function strategyFor(concurrent?: ConcurrentSolve): Strategy {
  return (state) => {
    const { spent, lpFits, gap, proofEnded, cells } = state;
    if (proofEnded && (gap < NEGLIGIBLE_GAP || hasStalled(state))) return {};
    const { searchPrices, searchBuyers } = searchShares(state);
    const promising =
      lpFits &&
      !proofEnded &&
      (gap < PROMISING_GAP || (spent.prove < INITIAL_PROOF_WORK && cells < SMALL_TABLEAU_CELLS));
    const searching = promising ? SEARCH_SHARE_DURING_PROOF : 1;
    const isBeyondProof = state.hasTightBound && state.customers > MAX_PROVABLE_CUSTOMERS;
    const threadShare = isBeyondProof ? TIGHT_BOUNDING_SHARE : BOUNDING_THREAD_SHARE;
    const bounding =
      concurrent?.rank === 0
        ? 0
        : promising && !isBeyondProof
          ? SEARCH_SHARE_DURING_PROOF * BOUND_SHARE_OF_SEARCH
          : concurrent
            ? threadShare
            : BOUND_SHARE_OF_SEARCH;
    return {
      searchPrices: searching * searchPrices,
      searchBuyers: searching * searchBuyers,
      tighten: bounding,
      prove: promising ? 1 : cells < SMALL_TABLEAU_CELLS ? UNPROMISING_PROOF_SHARE : 0,
    };
  };
}

export const auto: Solver = {
  id: 'auto',
  summary: 'search, bound, and prove where time allows',
  version: '5',
  role: 'optimizer',
  supports: EVERYTHING,
  randomized: true,
  anytime: true,
  supportsThreads: true,
  runsByDefault: false,
  parameters: { work: WORK },
  usesWasm: (instance) => instance !== undefined && engineFor(instance) !== undefined,
  load: async (instance) => engineFor(instance)?.load?.(instance),
  solve(instance, context) {
    // The engine cannot be interrupted, so only thread 0 calls it, and not where the answer must be repeatable.
    const prover =
      context.concurrent?.rank || context.parameters.work < Infinity ? undefined : proverFor(instance);
    if (!isPlain(instance)) return searchAndProve(instance, context, auto, prover);
    const onlyBounds =
      context.concurrent?.rank && instance.contiguous && instance.values.length > MAX_SHARED_WARM_START_TRIPS;
    const start = onlyBounds ? undefined : warmStart(instance, context).pricing;
    return solveByComponents(instance, context, strategyFor(context.concurrent), context.random, start);
  },
};

/** Where the branch and bound does not apply, a proof is left to a MILP engine. */
function proverFor(instance: Instance): Solver | undefined {
  if (isPlain(instance)) return undefined;
  const isSmall = bundleSizes(relaxationOf(instance).instance).entries <= MAX_PROVED_ENTRIES;
  return isSmall && !milpHighs.skip?.(instance, {}) ? milpHighs : undefined;
}

function engineFor(instance: Instance): Solver | undefined {
  return proverFor(instance) ?? proverFor(relaxationOf(instance).instance);
}
