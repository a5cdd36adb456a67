// Two bundles overlap if they meet and neither holds the other. This file finds the groups that are connected by
// overlaps, by breadth-first search. A bundle leaves the lists of its items once it is reached, and one that overlaps
// nothing is recognised without a search. So neither many overlaps nor deep nesting take quadratic time.
import { fallingOrder } from '../sort.js';
import { DisjointSets } from './disjoint-sets.js';
import { type Bundles, incidence } from './incidence.js';

/**
 * Yields the groups in falling order of their largest bundle. A group yields that bundle first, and then each other one
 * after a bundle that it overlaps. It must be read to its end before the next is taken. The bundles must be distinct.
 */
export function* overlapGroups(bundles: Bundles, items: number): Generator<Generator<number>> {
  const { members, begin, end } = bundles;
  const sizes = new Float64Array(begin.length).map((_, bundle) => end[bundle] - begin[bundle]);
  const order = fallingOrder(sizes);
  const isCrossed = crossedByLater(bundles, items, order);
  const { starts, indices } = incidence(bundles, items);
  const stops = starts.slice(1);
  const isReached = new Uint8Array(begin.length);
  const shared = new Int32Array(begin.length);

  function unreachedOverlaps(bundle: number): number[] {
    const met: number[] = [];
    for (let k = begin[bundle]; k < end[bundle]; k++) {
      const item = members[k];
      let kept = starts[item];
      for (let place = kept; place < stops[item]; place++) {
        const other = indices[place];
        if (isReached[other]) continue;
        indices[kept++] = other;
        if (shared[other]++ === 0) met.push(other);
      }
      stops[item] = kept;
    }
    const overlapping = met.filter((other) => shared[other] < Math.min(sizes[other], sizes[bundle]));
    for (const other of met) shared[other] = 0;
    return overlapping;
  }

  function* groupOf(largest: number): Generator<number> {
    isReached[largest] = 1;
    yield largest;
    const queue = isCrossed[largest] ? [largest] : [];
    for (const bundle of queue) {
      for (const other of unreachedOverlaps(bundle)) {
        isReached[other] = 1;
        queue.push(other);
        yield other;
      }
    }
  }

  for (const bundle of order) if (!isReached[bundle]) yield groupOf(bundle);
}

/** 1 for each bundle that overlaps one after it in the order, which then connects it to an item outside it. */
function crossedByLater({ members, begin, end }: Bundles, items: number, order: Int32Array): Uint8Array {
  const connected = new DisjointSets(items);
  const isCrossed = new Uint8Array(begin.length);
  for (const bundle of order.toReversed()) {
    const first = members[begin[bundle]];
    for (let k = begin[bundle] + 1; k < end[bundle]; k++) connected.join(first, members[k]);
    isCrossed[bundle] = Number(connected.sizeOf(first) > end[bundle] - begin[bundle]);
  }
  return isCrossed;
}
