// The claims about offline algorithms. Their control is the best uniform price, unless another is named.

import { always, inExpectation } from './checks.js';
import type { Case, Claim } from './claim.js';
import {
  disjointBundles,
  mirroredStar,
  rootedTrips,
  sunflower,
  tripsOfTwoLengths,
  worstCase,
} from './separating.js';

const ONE_SEED = { seeds: 1 };
const SMALL = { ...ONE_SEED, items: 12, customers: 20 };
/** The values of k at which Theorem 4.1 is tested. */
const BUNDLE_SIZES = [2, 3, 4, 5, 6];
/** The number of value scales in a separating instance. One price earns about 2/s of the optimum on s scales. */
const SCALES = 31;
/** Weaker guarantees need more scales to reject one price. This is nearly all that 15 digits allow. */
const MANY_SCALES = 46;
const STARS = [sunflower(2, 1, SCALES), mirroredStar(SCALES)];

type SolverCase = Omit<Case, 'controls'> & Partial<Case>;

function claim(
  id: string,
  source: string,
  cases: SolverCase | SolverCase[],
  quick: object = ONE_SEED,
): Claim {
  const all = [cases].flat().map((own) => ({ controls: ['uniform'], ...own }));
  // A quick run leaves out the solvers that are only there for comparison.
  return { id, source, cases: all, quick: { solvers: all[0].solver, ...quick } };
}

function eachSize(caseOf: (k: number) => SolverCase): SolverCase[] {
  return BUNDLE_SIZES.map((k) => ({
    label: `k = ${k}`,
    only: ({ largestBundle }) => largestBundle === k,
    ...caseOf(k),
  }));
}

function eachEpsilon(epsilons: readonly number[], shared: SolverCase): SolverCase[] {
  return epsilons.map((epsilon) => ({
    label: `epsilon = ${epsilon}`,
    epsilon,
    only: (facts) => facts.epsilon === epsilon,
    ...shared,
  }));
}

const gapBound = (items: number): number => (Math.log2(items / 2) - 1) / 4;

export const SOLVER_CLAIMS: readonly Claim[] = [
  claim('bipartite', 'Section 3, bipartite', {
    solver: 'bipartite',
    claim: 'The better side of a bipartite graph earns 1/2.',
    check: always(() => 1 / 2),
    separating: [...STARS, worstCase('bipartite')],
  }),
  claim(
    'theorem-3.1',
    'Theorem 3.1',
    {
      solver: 'graph',
      claim: 'A random cut earns 1/4 in expectation.',
      check: inExpectation(() => 1 / 4),
      separating: [disjointBundles(2, SCALES), ...STARS, worstCase('graph')],
    },
    SMALL,
  ),
  claim('theorem-3.1-derandomized', 'Theorem 3.1, derandomised', {
    solver: 'graph-derandomized',
    claim: 'The best pairwise-independent cut earns 1/4.',
    check: always(() => 1 / 4),
    separating: [disjointBundles(2, SCALES), ...STARS, worstCase('graph-derandomized')],
  }),
  claim(
    'theorem-4.1',
    'Theorem 4.1',
    eachSize((k) => ({
      solver: 'hypergraph',
      claim: 'A random set is an O(k)-approximation.',
      check: inExpectation(() => (1 - 1 / k) ** (k - 1) / k),
      separating: [
        k === 2 ? disjointBundles(k, MANY_SCALES) : sunflower(k, Math.floor(k / 2), MANY_SCALES),
        ...(k === 3 ? [worstCase('hypergraph')] : []),
      ],
      constant: 'The bound tested is (1/k)(1 - 1/k)^(k-1), from equation 4.1 of the proof.',
    })),
    SMALL,
  ),
  claim(
    'theorem-4.1-derandomized',
    'Theorem 4.1, derandomised',
    eachSize((k) => ({
      solver: 'hypergraph-derandomized',
      claim: 'A small sample space keeps the bound.',
      check: always(() => 1 / (Math.E * k)),
      separating: [
        disjointBundles(k, MANY_SCALES),
        sunflower(k, k - 1, MANY_SCALES),
        ...(k === 3 ? [worstCase('hypergraph-derandomized')] : []),
      ],
      constant: 'The bound tested is 1/(ek), with which the proof of Theorem 4.1 ends.',
    })),
    { ...SMALL, solvers: ['hypergraph-derandomized', 'uniform', 'conditional'] },
  ),
  claim(
    'theorem-5.1',
    'Theorem 5.1',
    {
      solver: 'exact',
      claim: 'Prices below cost can earn Ω(log n) times as much.',
      only: ({ items }) => gapBound(items) > 1,
      profitOf: (row) => row.belowCostOptimum,
      check: always(({ items }) => gapBound(items)),
      separating: [],
      controls: ['conditional'],
      constant:
        'The bound tested is (log2 n - 1)/4, at the sizes where that is above 1: the construction earns n (n log2 n - n + 1) below cost, and otherwise each of its 2n items earns less than 2n.',
      ownConstant: true,
      measure: 'the optimum below cost to an upper bound at or above it',
    },
    { items: [4, 8, 16, 128, 256], work: 100, solvers: ['conditional', 'exact'] },
  ),
  claim('algorithm-a', 'Section 6, algorithm A', {
    solver: 'rooted',
    claim: 'Trips from one root are priced optimally.',
    check: always(() => 1),
    separating: [rootedTrips(12)],
  }),
  claim('theorem-6.1', 'Theorem 6.1', {
    solver: 'highway',
    claim: 'Halving the highway is an O(log n)-approximation.',
    check: always(({ items }) => 1 / (2 * Math.ceil(Math.log2(items + 1)))),
    separating: [disjointBundles(1, SCALES), rootedTrips(SCALES), worstCase('highway')],
    constant:
      'The bound tested is 1/(2 ceil(log2(n + 1))): the 2 log2 n of the proof, with a level for trips on the last segment alone.',
  }),
  claim('section-6.1-equal', 'Section 6.1, one length', {
    solver: 'equal-length',
    claim: 'Trips of one length allow 1/4.',
    check: always(() => 1 / 4),
    separating: [disjointBundles(3, SCALES), worstCase('equal-length')],
  }),
  claim('section-6.1-range', 'Section 6.1, a range', {
    solver: 'equal-length',
    claim: 'Lengths within a factor c allow 1/(4c).',
    check: always(({ smallestBundle, largestBundle }) => smallestBundle / (4 * largestBundle)),
    separating: [tripsOfTwoLengths(MANY_SCALES)],
  }),
  claim('laminar', 'Section 7, program', {
    solver: 'laminar',
    claim: 'A hierarchy of bundles is priced optimally.',
    check: always(() => 1),
    separating: [disjointBundles(2, 12), rootedTrips(12)],
  }),
  claim(
    'theorem-7.1',
    'Theorem 7.1',
    eachEpsilon([0.5, 0.2, 0.1, 0.02], {
      solver: 'laminar-fptas',
      claim: 'Rounding the values earns 1 - ε.',
      check: always(({ epsilon }) => 1 - epsilon),
      separating: [disjointBundles(2, 12), rootedTrips(12), worstCase('laminar-fptas')],
    }),
  ),
];

/** Results of other authors that the paper describes. */
export const CITED_CLAIMS: readonly Claim[] = [
  claim('short-paths', 'Section 6, short paths', {
    solver: 'short-paths',
    claim: 'Short trips with whole values are priced optimally (Guruswami et al.).',
    check: always(() => 1),
    separating: [disjointBundles(2, 6), rootedTrips(3)],
  }),
  claim(
    'grid',
    'Section 1, grid',
    eachEpsilon([0.5, 0.1], {
      solver: 'grid',
      claim: 'A few items allow 1/(1 + ε) (Hartline and Koltun).',
      check: always(({ epsilon }) => 1 / (1 + epsilon)),
      separating: [disjointBundles(1, 3, 30), worstCase('grid')],
    }),
  ),
];
