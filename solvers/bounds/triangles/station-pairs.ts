// The pairs of stations of a tree, which are the variables of the triangle bound there. Only pairs that are no further
// apart than the longest trip are needed. No station can be dropped, since no other pair contains a trip to a leaf.
//
// Optimal prices on a tree need not be whole, but whole levels still give a valid bound. Take any prices, in steps, and
// round each pair's price d up with probability d - floor(d), and otherwise down. Values and limits are whole, so no
// buyer is lost and no limit is broken, and the pairs' expected rewards add up to at least the profit. The roundings of
// one triple can be coupled so that its sum always holds: for one uniform u in [0, 1), round the parts x and y to
// floor(x + u) and ceil(y - u). Their sum is floor(x + y) or ceil(x + y) and has the mean x + y, so it is distributed as
// the rounding of x + y. Each triple thus earns at least the expected sum of its messages, each pair earns at least its
// expected reward less its messages, and the messages cancel. Unlike on a highway, the bound must not be rounded down.
import { bundleSizes, type Instance, perInstance } from '../../../model/instance.js';
import type { PriceLimits } from '../../../model/problem.js';
import { group } from '../../../model/sort.js';
import { incidence } from '../../../model/structure/incidence.js';
import { tripsOf } from '../../../model/structure/tree.js';
import { required } from '../../solver.js';
import type { LimitedPair, Pairs, TripleVisitor } from './pairs.js';

/** A path from one station to another. */
interface Path {
  readonly first: number;
  readonly last: number;
  /** The same path without its last link. */
  readonly shorter?: Path;
}

export class StationPairs implements Pairs {
  readonly pairs: number;
  readonly span: number;
  readonly keepsAll = true;
  readonly integral = false;
  private readonly stations: number;
  /** A square table with the number of each pair of stations. */
  private readonly numbers: Int32Array;
  /** For each length, one path for each pair. */
  private readonly paths: Path[][] = [[]];
  private readonly trips: { first: Int32Array; second: Int32Array };

  constructor(private readonly instance: Instance) {
    const { stations, from, to } = required(instance.network);
    const neighbours = stations.map((): number[] => []);
    for (let link = 0; link < from.length; link++) {
      neighbours[from[link]].push(to[link]);
      neighbours[to[link]].push(from[link]);
    }
    this.trips = required(tripsOf(instance));
    this.span = bundleSizes(instance).largest;
    this.stations = stations.length;
    this.numbers = new Int32Array(stations.length ** 2);
    let pairs = 0;
    let paths = stations.map((_, station): Path => ({ first: station, last: station }));
    for (let length = 1; length <= this.span; length++) {
      paths = paths.flatMap((shorter) =>
        neighbours[shorter.last]
          .filter((last) => last !== shorter.shorter?.last)
          .map((last) => ({ first: shorter.first, last, shorter })),
      );
      this.paths.push(paths.filter(({ first, last }) => first < last));
      for (const { first, last } of this.paths[length])
        this.numbers[first * this.stations + last] = this.numbers[last * this.stations + first] = pairs++;
    }
    this.pairs = pairs;
  }

  pair(first: number, second: number): number {
    return this.numbers[first * this.stations + second];
  }

  countOfLength(length: number): number {
    return this.paths[length].length;
  }

  outerPair(customer: number): number {
    return this.pair(this.trips.first[customer], this.trips.second[customer]);
  }

  innerPair(customer: number): number {
    return this.outerPair(customer);
  }

  limitedPairs({ min, max }: PriceLimits): LimitedPair[] {
    const { from, to } = required(this.instance.network);
    const customersOf = incidence(this.instance, from.length);
    return Array.from(from, (station, link) => ({
      pair: this.pair(station, to[link]),
      lowest: min[link],
      highest: max[link],
      traffic: group(customersOf, link).reduce((sum, e) => sum + this.instance.counts[e], 0),
    }));
  }

  visitTriples(length: number, visit: TripleVisitor): void {
    for (const { first, last, shorter } of this.paths[length]) {
      const sum = this.pair(first, last);
      for (let part = shorter, links = length - 1; part && links > 0; part = part.shorter, links--)
        visit(this.pair(first, part.last), this.pair(part.last, last), sum, Math.min(links, length - links));
    }
  }
}

export const stationPairsOf = perInstance((instance) => new StationPairs(instance));
