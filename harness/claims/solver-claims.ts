// The claims about offline algorithms. Their control is the best uniform price, unless another is named.

import { always, inExpectation } from './checks.js';
import type { Case, Claim, InstanceClass } from './claim.js';
import {
  disjointBundles,
  mirroredStar,
  rootedTrips,
  smallValuedTrips,
  sunflower,
  tripsOfTwoLengths,
  worstCase,
} from './separating.js';

const ONE_SEED = { seeds: 1 };
const SMALL = { ...ONE_SEED, items: 12, customers: 20 };
/** The values of k at which Theorem 4.1 is tested. */
const BUNDLE_SIZES = [2, 3, 4, 5, 6];
/** A wrong probability of charging may show only in large bundles, so the randomised algorithm is also tested at this k. */
const LARGE_SIZE = 8;
/** The number of value scales in a separating instance. One price earns about 2/s of the optimum on s scales. */
const SCALES = 31;
/** Weaker guarantees need more scales to reject one price. This is nearly all that 15 digits allow. */
const MANY_SCALES = 46;
const STARS = [sunflower(2, 1, SCALES), mirroredStar(SCALES)];

const GRAPHS: InstanceClass = { family: 'graph', anySets: 2 };
const sets = (k: number): InstanceClass => ({ family: 'hypergraph', settings: [{ k }], anySets: k });
const trips = (...ranges: [length: number, maxLength: number][]): InstanceClass => ({
  family: 'equal-length',
  settings: ranges.map(([length, maxLength]) => ({ length, maxLength })),
});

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

function eachSize(caseOf: (k: number) => SolverCase, sizes = BUNDLE_SIZES): SolverCase[] {
  return sizes.map((k) => ({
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
    search: { ...GRAPHS, family: 'bipartite' },
  }),
  claim(
    'theorem-3.1',
    'Theorem 3.1',
    {
      solver: 'graph',
      claim: 'A random cut earns 1/4 in expectation.',
      check: inExpectation(() => 1 / 4),
      separating: [disjointBundles(2, SCALES), ...STARS, worstCase('graph')],
      search: GRAPHS,
    },
    SMALL,
  ),
  claim('theorem-3.1-derandomized', 'Theorem 3.1, derandomised', {
    solver: 'graph-derandomized',
    claim: 'The best pairwise-independent cut earns 1/4.',
    check: always(() => 1 / 4),
    separating: [disjointBundles(2, SCALES), ...STARS, worstCase('graph-derandomized')],
    search: { ...GRAPHS, passes: 3 },
  }),
  claim(
    'theorem-4.1',
    'Theorem 4.1',
    eachSize(
      (k) => ({
        solver: 'hypergraph',
        claim: 'A random set is an O(k)-approximation.',
        check: inExpectation(() => (1 - 1 / k) ** (k - 1) / k),
        separating: [
          k === 2 ? disjointBundles(k, MANY_SCALES) : sunflower(k, Math.floor(k / 2), MANY_SCALES),
          ...(k === 3 ? [worstCase('hypergraph')] : []),
        ],
        search: sets(k),
        constant: 'The bound tested is (1/k)(1 - 1/k)^(k-1), from equation 4.1 of the proof.',
      }),
      [...BUNDLE_SIZES, LARGE_SIZE],
    ),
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
      search: { ...sets(k), passes: k < 4 ? 5 * (k - 1) ** 3 : 500, maxItems: k < 4 ? undefined : 24 },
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
    search: { family: 'rooted' },
  }),
  claim('theorem-6.1', 'Theorem 6.1', {
    solver: 'highway',
    claim: 'Halving the highway is an O(log n)-approximation.',
    check: always(({ items }) => 1 / (2 * Math.ceil(Math.log2(items + 1)))),
    separating: [disjointBundles(1, SCALES), rootedTrips(SCALES), worstCase('highway')],
    search: { family: 'highway' },
    constant:
      'The bound tested is 1/(2 ceil(log2(n + 1))): the 2 log2 n of the proof, with a level for trips on the last segment alone.',
  }),
  claim('section-6.1-equal', 'Section 6.1, one length', {
    solver: 'equal-length',
    claim: 'Trips of one length allow 1/4.',
    only: ({ smallestBundle, largestBundle }) => smallestBundle === largestBundle,
    check: always(() => 1 / 4),
    separating: [disjointBundles(3, SCALES), worstCase('equal-length')],
    search: trips([1, 1], [2, 2], [3, 3], [4, 4], [7, 7], [16, 16]),
  }),
  claim('section-6.1-range', 'Section 6.1, a range', {
    solver: 'equal-length',
    claim: 'Lengths within a factor c allow 1/(4c).',
    check: always(({ smallestBundle, largestBundle }) => smallestBundle / (4 * largestBundle)),
    separating: [tripsOfTwoLengths(MANY_SCALES)],
    search: trips([1, 2], [1, 4], [2, 3], [2, 4], [3, 4], [3, 9], [5, 6], [8, 12]),
  }),
  claim('laminar', 'Section 7, program', {
    solver: 'laminar',
    claim: 'A hierarchy of bundles is priced optimally.',
    check: always(() => 1),
    separating: [disjointBundles(2, 12), rootedTrips(12)],
    search: { family: 'hierarchical', maxItems: 16, maxAmount: 100, passes: 2 },
  }),
  claim(
    'theorem-7.1',
    'Theorem 7.1',
    eachEpsilon([0.5, 0.2, 0.1, 0.02], {
      solver: 'laminar-fptas',
      claim: 'Rounding the values earns 1 - ε.',
      check: always(({ epsilon }) => 1 - epsilon),
      separating: [disjointBundles(2, 12), rootedTrips(12), worstCase('laminar-fptas')],
      search: { family: 'hierarchical', maxItems: 16, maxCount: 2000, passes: 4 },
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
    search: { ...trips([1, 2], [1, 3]), maxItems: 8, maxAmount: 4, passes: 20 },
  }),
  claim('bounded-values', 'Section 6, bounded values', {
    solver: 'bounded-values',
    claim: 'Trips with small whole values are priced optimally (Guruswami et al.).',
    check: always(() => 1),
    separating: [smallValuedTrips(30), rootedTrips(3)],
    search: { family: 'highway', maxItems: 8, maxAmount: 3, passes: 20 },
  }),
  claim(
    'grid',
    'Section 1, grid',
    eachEpsilon([0.5, 0.1], {
      solver: 'grid',
      claim: 'A few items allow 1/(1 + ε) (Hartline and Koltun).',
      check: always(({ epsilon }) => 1 / (1 + epsilon)),
      separating: [disjointBundles(1, 3, 30), worstCase('grid')],
      search: { ...sets(2), anySets: 3, maxItems: 3, maxAmount: 1000, passes: 20 },
    }),
  ),
];
