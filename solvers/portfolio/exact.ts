// Finds the optimum of any instance, one connected component at a time. It uses a polynomial algorithm where one
// applies, and otherwise branch and bound, which takes exponential time in the worst case. docs/exact.md gives the
// method, and explains why its `optimal` holds.
import { randomStream } from '../../model/random.js';
import { WORK } from '../parameters.js';
import { SINGLE_MINDED, type Solver } from '../solver.js';
import { type Strategy, solveByComponents } from './portfolio.js';

/**
 * After its warm-up, the work of the search over sets of buyers grows as this power of the work of branch and bound,
 * because a good incumbent matters most at the start.
 */
const SEARCH_GROWTH = 0.6;
/** With more cells than this in the tableau, a proof may not end in time. */
const LARGE_TABLEAU_CELLS = 1e5;
/** Annealing and the dual bounds then each get this share of the work, against 1 for branch and bound. */
const LARGE_TABLEAU_SHARE = 0.2;
/** A proof that has taken this much work may not end in time either. */
const LONG_PROOF_WORK = 3e8;
/** The dual bounds then get this share of the work, so that a stopped run has a useful bound. */
const LONG_PROOF_BOUND_SHARE = 0.02;

const strategy: Strategy = ({ cells, spent, warmUp, proofEnded }) => {
  // Without room for a tableau there is no proof, so only the prices and the bound are improved.
  if (cells === Infinity) return { searchPrices: 1, tighten: 1 };
  const searchBuyers = (1 + spent.prove / warmUp) ** (SEARCH_GROWTH - 1);
  if (proofEnded) return {};
  if (cells > LARGE_TABLEAU_CELLS)
    return { searchPrices: LARGE_TABLEAU_SHARE, tighten: LARGE_TABLEAU_SHARE, searchBuyers, prove: 1 };
  return { searchBuyers, prove: 1, tighten: spent.prove > LONG_PROOF_WORK ? LONG_PROOF_BOUND_SHARE : 0 };
};

export const exact: Solver = {
  id: 'exact',
  summary: 'the proved optimum, by a branch and bound made for this problem',
  version: '2',
  role: 'optimizer',
  supports: [...SINGLE_MINDED, 'limits'],
  supportsThreads: true,
  parameters: { work: WORK },
  // The stream is fixed, so which optimum is found does not depend on the seed.
  solve: (instance, context) =>
    solveByComponents(instance, context, strategy, randomStream('exact', context.concurrent?.rank ?? 0)),
};
