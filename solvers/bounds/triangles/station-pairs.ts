// The pairs of stations of a tree, which are the variables of the triangle bound there. They are the links, the ends of
// the trips, and each station with the centroids above it in the centroid decomposition. A trip then splits at the first
// centroid on its path, and each of the two parts splits into a link and a shorter pair. No pair is longer than the
// longest trip, and every triple among the pairs may be used.
//
// Optimal prices on a tree need not be whole, but whole levels still give a valid bound. Take any prices, in steps, and
// round each pair's price d up with probability d - floor(d), and otherwise down. Values and limits are whole, so no
// buyer is lost and no limit is broken, and the pairs' expected rewards add up to at least the profit. The roundings of
// one triple can be coupled so that its sum always holds: for one uniform u in [0, 1), round the parts x and y to
// floor(x + u) and ceil(y - u). Their sum is floor(x + y) or ceil(x + y) and has the mean x + y, so it is distributed as
// the rounding of x + y. Each triple thus earns at least the expected sum of its messages, each pair earns at least its
// expected reward less its messages, and the messages cancel. Unlike on a highway, the bound must not be rounded down.
import { bundleSizes, type Instance, perInstance } from '../../../model/instance.js';
import type { Network, PriceLimits } from '../../../model/problem.js';
import { group } from '../../../model/sort.js';
import { centroidDecomposition } from '../../../model/structure/centroids.js';
import { incidence } from '../../../model/structure/incidence.js';
import { type RootedTree, rootedTree, tripsOf } from '../../../model/structure/tree.js';
import { required } from '../../solver.js';
import { type LimitedPair, MAX_PAIRS, type Pairs, type TripleVisitor } from './pairs.js';

/** Two stations, and the number of links between them. */
type Path = readonly [first: number, last: number, length: number];

class StationPairs implements Pairs {
  readonly pairs: number;
  readonly span: number;
  readonly keepsAll = true;
  readonly integral = false;
  private readonly network: Network;
  private readonly trips: { first: Int32Array; second: Int32Array };
  private readonly numbers = new Map<number, number>();
  /** For each length, the four numbers that a visitor gets for each triple. */
  private readonly triples: Int32Array[];

  /** @param paths distinct, and from the shortest */
  constructor(
    private readonly instance: Instance,
    paths: readonly Path[],
  ) {
    this.network = required(instance.network);
    this.trips = required(tripsOf(instance));
    this.pairs = paths.length;
    this.span = bundleSizes(instance).largest;
    const tree = rootedTree(this.network);
    const triples = Array.from({ length: this.span + 1 }, (): number[] => []);
    for (const [sum, [first, last, length]] of paths.entries()) {
      this.numbers.set(keyOf(this.network, first, last), sum);
      visitInterior(tree, first, last, length, (via, fromFirst) => {
        const left = this.numbers.get(keyOf(this.network, first, via));
        if (left === undefined) return;
        const right = this.numbers.get(keyOf(this.network, via, last));
        if (right !== undefined)
          triples[length].push(left, right, sum, Math.min(fromFirst, length - fromFirst));
      });
    }
    this.triples = triples.map((own) => Int32Array.from(own));
  }

  outerPair(customer: number): number {
    return this.pair(this.trips.first[customer], this.trips.second[customer]);
  }

  innerPair(customer: number): number {
    return this.outerPair(customer);
  }

  limitedPairs({ min, max }: PriceLimits): LimitedPair[] {
    const { from, to } = this.network;
    const customersOf = incidence(this.instance, from.length);
    return Array.from(from, (station, link) => ({
      pair: this.pair(station, to[link]),
      lowest: min[link],
      highest: max[link],
      traffic: group(customersOf, link).reduce((sum, e) => sum + this.instance.counts[e], 0),
    }));
  }

  countTriples(length: number): number {
    return this.triples[length].length / 4;
  }

  visitTriples(length: number, visit: TripleVisitor): void {
    const own = this.triples[length];
    for (let k = 0; k < own.length; k += 4) visit(own[k], own[k + 1], own[k + 2], own[k + 3]);
  }

  private pair(first: number, second: number): number {
    return required(this.numbers.get(keyOf(this.network, first, second)));
  }
}

/** Undefined if there would be more than `MAX_PAIRS`. */
export const stationPairsOf = perInstance((instance): Pairs | undefined => {
  const network = required(instance.network);
  const paths = new Map<number, Path>();
  for (const path of neededPaths(instance, network)) {
    paths.set(keyOf(network, path[0], path[1]), path);
    if (paths.size > MAX_PAIRS) return undefined;
  }
  return new StationPairs(
    instance,
    [...paths.values()].sort((a, b) => a[2] - b[2]),
  );
});

/** Some come more than once. */
function* neededPaths(instance: Instance, network: Network): Generator<Path> {
  const { from, to } = network;
  for (let link = 0; link < from.length; link++) yield [from[link], to[link], 1];
  const { first, second } = required(tripsOf(instance));
  for (let e = 0; e < first.length; e++) yield [first[e], second[e], instance.end[e] - instance.begin[e]];
  const span = bundleSizes(instance).largest;
  for (const centroids of centroidDecomposition(network)) {
    for (const { stations, parent, link } of centroids.flat()) {
      const nearest = stations.length - 1;
      const centroid = from[link[nearest]] + to[link[nearest]] - stations[nearest];
      const lengths = new Int32Array(stations.length + 1);
      for (let position = nearest; position >= 0; position--) {
        lengths[position] = lengths[parent[position]] + 1;
        if (lengths[position] <= span) yield [stations[position], centroid, lengths[position]];
      }
    }
  }
}

function keyOf({ stations }: Network, first: number, second: number): number {
  return Math.min(first, second) * stations.length + Math.max(first, second);
}

/** Visits the stations between the two ends of a path, each with the number of links from the first end. */
function visitInterior(
  { parent, depth }: RootedTree,
  first: number,
  last: number,
  length: number,
  visit: (station: number, fromFirst: number) => void,
): void {
  for (let [a, b, atA, atB] = [first, last, 0, length]; atB - atA > 1; ) {
    if (depth[a] >= depth[b]) {
      a = parent[a];
      visit(a, ++atA);
    } else {
      b = parent[b];
      visit(b, --atB);
    }
  }
}
