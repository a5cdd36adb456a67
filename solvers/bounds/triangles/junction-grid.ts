// The pairs of junctions of a highway, which are the variables of the triangle bound. Only pairs that are no further
// apart than the longest trip are needed. If those are too many, only evenly spaced junctions are kept. A trip's price
// then lies between those of its inner pair, which it contains, and of its outer pair, which contains it.
import { bundleSizes, type Instance } from '../../../model/instance.js';
import type { PriceLimits } from '../../../model/problem.js';
import { type LimitedPair, NO_PAIR, type Pairs, type TripleVisitor } from './pairs.js';

export class JunctionGrid implements Pairs {
  /** The number of segments between kept junctions, which are numbered from 0 to this. */
  readonly segments: number;
  /** No pair is longer than this. */
  readonly span: number;
  readonly pairs: number;
  readonly integral = true;
  private readonly items: number;

  constructor(
    private readonly instance: Instance,
    maxPairs: number,
  ) {
    const [items, longest] = [instance.items.length, bundleSizes(instance).largest];
    const spanOf = (segments: number): number =>
      segments === items ? longest : Math.min(segments, Math.ceil((longest * segments) / items) + 1);
    let segments = Math.max(1, Math.min(items, Math.floor(maxPairs)));
    while (segments > 1 && pairsUpTo(spanOf(segments), segments) > maxPairs) segments--;
    this.items = items;
    this.segments = segments;
    this.span = spanOf(segments);
    this.pairs = pairsUpTo(this.span, segments);
  }

  get keepsAll(): boolean {
    return this.segments === this.items;
  }

  /** The number of the pair of these kept junctions. Shorter pairs come first. */
  pair(from: number, to: number): number {
    return pairsUpTo(to - from - 1, this.segments) + from;
  }

  countTriples(length: number): number {
    return (this.segments - length + 1) * (length - 1);
  }

  outerPair(customer: number): number {
    return this.pair(this.before(this.instance.begin[customer]), this.after(this.instance.end[customer]));
  }

  innerPair(customer: number): number {
    const [from, to] = [this.after(this.instance.begin[customer]), this.before(this.instance.end[customer])];
    return from < to ? this.pair(from, to) : NO_PAIR;
  }

  visitTriples(length: number, visit: TripleVisitor): void {
    for (let from = 0, to = length; to <= this.segments; from++, to++) {
      const sum = this.pair(from, to);
      for (let via = from + 1; via < to; via++)
        visit(this.pair(from, via), this.pair(via, to), sum, Math.min(via - from, to - via));
    }
  }

  limitedPairs({ min, max }: PriceLimits): LimitedPair[] {
    const { begin, end, counts } = this.instance;
    const entering = new Float64Array(this.segments + 1);
    for (let e = 0; e < counts.length; e++) {
      entering[this.before(begin[e])] += counts[e];
      entering[this.after(end[e])] -= counts[e];
    }
    let traffic = 0;
    return Array.from({ length: this.segments }, (_, segment) => {
      traffic += entering[segment];
      let [lowest, highest] = [0, 0];
      for (let item = this.junction(segment); item < this.junction(segment + 1); item++) {
        lowest += min[item];
        highest += max[item];
      }
      return { pair: this.pair(segment, segment + 1), lowest, highest, traffic };
    });
  }

  /** The junction of the highway that a kept junction is. */
  junction(kept: number): number {
    return Math.ceil((kept * this.items) / this.segments);
  }

  /** The last kept junction at or before a junction of the highway. */
  before(junction: number): number {
    return Math.floor((junction * this.segments) / this.items);
  }

  /** The first kept junction at or after a junction of the highway. */
  after(junction: number): number {
    return this.before(junction - 1) + 1;
  }
}

/** The number of pairs of at most this length. */
export function pairsUpTo(length: number, segments: number): number {
  return length * segments - (length * (length - 1)) / 2;
}
