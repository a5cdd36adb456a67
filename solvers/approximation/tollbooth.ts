// The tollbooth problem on a tree, after Elbassioni, Raman, Ray and Sitters (2009). Decompose the tree by centroids, and
// assign each trip to the first centroid on its path. With n links there are at most L = floor(log2(n + 1)) levels, and
// the centroids of one level share no link, so the trips of some level pay 1/L of the optimum.
//
// A trip has a leg in one or two branches of its centroid. Charge on each branch with probability 1/2, pairwise
// independently, and leave the others free. A leg is then its trip's only charged one with probability at least 1/4.
// With the optimal prices on the charged branches, such a trip pays at least what it paid for that leg, so these trips
// pay in expectation 1/4 of what the centroid's trips pay in the optimum. They are rooted at the centroid, so a dynamic
// program finds prices that earn no less from them. The best point of the sample space earns at least the mean, and no
// other customer pays less than 0. The best level therefore earns 1/(4L) of the optimum.
//
// Cost: for each level, (m + n times the number of distinct values) for each of fewer than 4d points, where d is the
// most links at one station.
import { type Instance, range } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import type { Network } from '../../model/problem.js';
import { group, groupBy } from '../../model/sort.js';
import {
  type CentroidBranch,
  centroidDecomposition,
  centroidLevels,
} from '../../model/structure/centroids.js';
import { highwayOf } from '../../model/structure/highway.js';
import { tripsOf } from '../../model/structure/tree.js';
import { mostProfitable } from '../revenue.js';
import { always, type Budget, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { paritySpace } from './graph-derandomized.js';
import { rootedTreeOptimum } from './rooted-tree.js';

/** Stands for the branch of a station that is a centroid, of this level or an earlier one. */
const NO_BRANCH = -1;

/** The legs of trips that lie in one branch, in falling order of value. */
interface Legs {
  readonly branch: CentroidBranch;
  readonly customers: Int32Array;
  /** The position in the branch at which each leg ends. */
  readonly destination: Int32Array;
  /** The branch of the trip's other leg, among those of the same centroid, or `NO_BRANCH`. */
  readonly opposite: Int32Array;
}

export const tollbooth: Solver = {
  id: 'tollbooth',
  summary: 'the best level of the centroid decomposition of a tree (Elbassioni et al.)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  // On a highway, `highway` has the better guarantee.
  runsByDefault: (instance) => instance.network !== undefined,
  skip: (instance) =>
    instance.network || highwayOf(instance)
      ? undefined
      : 'the instance has no network, and the bundles are not intervals in any order of the items',
  guarantee: (instance) => always(1 / (4 * centroidLevels(instance.items.length))),
  solve(instance, { budget }) {
    const { network, ends } = treeOf(instance);
    const candidates: Float64Array[] = [];
    let stopped = false;
    const isAssigned = new Uint8Array(instance.values.length);
    for (const centroids of centroidDecomposition(network)) {
      const prices = new Float64Array(instance.items.length);
      candidates.push(prices);
      const legs = legsOf(centroids, network.stations.length, ends, isAssigned);
      stopped = !legs.every((own) => priceCentroid(instance, own, prices, budget));
      if (stopped) break;
    }
    const pricing = scaledPricing(instance, mostProfitable(instance, candidates));
    return { pricing, stopped: stopped ? 'time-limit' : undefined };
  },
};

/** The instance's network, or else its highway as a network, with the two ends of every trip. */
function treeOf(instance: Instance): { network: Network; ends: readonly Int32Array[] } {
  if (instance.network) {
    const { first, second } = required(tripsOf(instance));
    return { network: instance.network, ends: [first, second] };
  }
  const { positions, begin, end } = required(highwayOf(instance));
  const stations = Array.from(range(positions.length + 1), String);
  return {
    network: { stations, from: positions, to: positions.map((segment) => segment + 1) },
    ends: [begin, end],
  };
}

/** For each centroid of a level and each of its branches, the legs of the trips that it takes. They become assigned. */
function legsOf(
  centroids: readonly CentroidBranch[][],
  stations: number,
  ends: readonly Int32Array[],
  isAssigned: Uint8Array,
): Legs[][] {
  const branches = centroids.flat();
  const [branchOf, positionOf] = [new Int32Array(stations).fill(NO_BRANCH), new Int32Array(stations)];
  for (const [b, branch] of branches.entries())
    for (const [position, station] of branch.stations.entries())
      [branchOf[station], positionOf[station]] = [b, position];
  // Leg 2e leads to the first end of trip e, and leg 2e + 1 to the second.
  const endOf = (leg: number): number => ends[leg & 1][leg >> 1];
  const branchOfLeg = new Int32Array(2 * isAssigned.length).fill(NO_BRANCH);
  for (let e = 0; e < isAssigned.length; e++) {
    if (isAssigned[e] || branchOf[ends[0][e]] === branchOf[ends[1][e]]) continue;
    isAssigned[e] = 1;
    for (const leg of [2 * e, 2 * e + 1]) branchOfLeg[leg] = branchOf[endOf(leg)];
  }
  const byBranch = groupBy(branchOfLeg, branches.length);
  let next = 0;
  return centroids.map((own) => {
    const first = next;
    return own.map((branch) => {
      const legs = group(byBranch, next++);
      return {
        branch,
        customers: legs.map((leg) => leg >> 1),
        destination: legs.map((leg) => positionOf[endOf(leg)]),
        opposite: legs.map((leg) =>
          branchOfLeg[leg ^ 1] === NO_BRANCH ? NO_BRANCH : branchOfLeg[leg ^ 1] - first,
        ),
      };
    });
  });
}

/** Writes the prices of the best point of the sample space into `prices`. Returns false if the time ran out first. */
function priceCentroid(
  instance: Instance,
  legs: readonly Legs[],
  prices: Float64Array,
  budget: Budget,
): boolean {
  if (legs.every(({ customers }) => customers.length === 0)) return true;
  let bestRevenue = 0;
  for (const isCharged of paritySpace(legs.length)) {
    if (budget.remaining() <= 0) return false;
    const optima = legs.map(({ branch, customers, destination, opposite }, b) => {
      if (!isCharged[b]) return undefined;
      const isRooted = (_: number, k: number): boolean =>
        opposite[k] === NO_BRANCH || !isCharged[opposite[k]];
      return rootedTreeOptimum(
        instance,
        branch.parent,
        customers.filter(isRooted),
        destination.filter(isRooted),
      );
    });
    const revenue = optima.reduce((sum, optimum) => sum + (optimum?.revenue ?? 0), 0);
    if (revenue <= bestRevenue) continue;
    bestRevenue = revenue;
    for (const [b, { branch }] of legs.entries())
      for (const [position, link] of branch.link.entries()) prices[link] = optima[b]?.steps[position] ?? 0;
  }
  return true;
}
