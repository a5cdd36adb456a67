// The decompositions for the Lagrangian bound. Each customer is split into copies, and each copy belongs to
// one chain. A chain is a rooted highway, which dynamic programming solves: a copy pays the prefix sum at its
// position, and these sums do not decrease along the chain.

import { lowestTotals } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import { group, groupBy } from '../../model/sort.js';
import { midpointOf } from '../../model/structure/highway.js';

/** A chain's prices come from at most this many of its values. The others are rounded up to one of them. */
const MAX_LEVELS = 256;

export interface ChainSubproblem {
  /** The candidate prices, in increasing order from the lowest that is allowed. */
  readonly levels: Float64Array;
  /** The copies at each occupied position, from the root outwards. */
  readonly positions: readonly Int32Array[];
}

export interface Copies {
  readonly chains: readonly ChainSubproblem[];
  /** Customer e has the copies from `starts[e]` up to `starts[e + 1]`. */
  readonly starts: Int32Array;
  /** The level that each copy's value is rounded up to. */
  readonly levelOf: Int32Array;
}

/** A rule for splitting customers into copies. Chains are labelled from 0 to `2 * items + 1`. */
export interface Decomposition {
  /** Whether each copy pays the price of the full bundle, and not of a part of it. */
  readonly fullPrice: boolean;
  /** Calls `put` with the chain and the position of each of the customer's copies. */
  place(instance: Instance, customer: number, put: (chain: number, position: number) => void): void;
}

/** Each item is a chain with one position. */
export const BY_ITEM: Decomposition = {
  fullPrice: false,
  place({ members, begin, end }, e, put) {
    for (let k = begin[e]; k < end[e]; k++) put(members[k], 0);
  },
};

/** On a highway, each side of each block of Theorem 6.1 in Balcan and Blum (2007) is a chain. */
export const BY_BLOCK: Decomposition = {
  fullPrice: false,
  place({ begin, end }, e, put) {
    const root = midpointOf(begin[e], end[e]);
    put(2 * root, end[e] - 1 - root);
    if (begin[e] < root) put(2 * root + 1, root - 1 - begin[e]);
  },
};

/** On a highway, the trips that enter at a junction form a chain, and so do those that leave at it. */
export const BY_JUNCTION: Decomposition = {
  fullPrice: true,
  place({ begin, end }, e, put) {
    put(2 * begin[e], end[e] - begin[e]);
    put(2 * end[e] + 1, end[e] - begin[e]);
  },
};

export function copiesOf(instance: Instance, decomposition: Decomposition): Copies {
  const { items, values } = instance;
  const limits = decomposition === BY_ITEM ? instance.domain.limits : undefined;
  const lowest = limits && lowestTotals(instance);
  const labels = 2 * items.length + 2;
  const starts = new Int32Array(values.length + 1);
  let size = 0;
  for (let e = 0; e < values.length; e++) {
    decomposition.place(instance, e, () => size++);
    starts[e + 1] = size;
  }
  const [chainOf, positionOf, owner, levelOf] = [0, 1, 2, 3].map(() => new Int32Array(size));
  for (let e = 0, copy = 0; e < values.length; e++) {
    decomposition.place(instance, e, (chain, position) => {
      chainOf[copy] = chain;
      positionOf[copy] = position;
      owner[copy++] = e;
    });
  }

  const byChain = groupBy(chainOf, labels);
  const chains: ChainSubproblem[] = [];
  for (let label = 0; label < labels; label++) {
    if (byChain.starts[label] === byChain.starts[label + 1]) continue;
    const copies = group(byChain, label);
    if (limits && lowest) {
      // The chain is an item. A buyer must leave enough of their value for the lower limits of their other items.
      const floor = Math.min(limits.min[label], values[0]);
      const most = (copy: number): number =>
        Math.max(floor, Math.min(limits.max[label], values[owner[copy]] - lowest[owner[copy]] + floor));
      copies.sort((a, b) => most(b) - most(a));
      chains.push({ levels: assignLevels(copies, most, levelOf).with(0, floor), positions: [copies] });
      continue;
    }
    const levels = assignLevels(copies, (copy) => values[owner[copy]], levelOf);
    chains.push({ levels, positions: byPosition(copies, positionOf) });
  }
  return { chains, starts, levelOf };
}

/** Spreads the levels evenly over the copies, which must come in decreasing order of value. */
function assignLevels(
  copies: Int32Array,
  valueOfCopy: (copy: number) => number,
  levelOf: Int32Array,
): Float64Array {
  const stride = Math.ceil(copies.length / MAX_LEVELS);
  const descending: number[] = [];
  for (let k = 0, since = stride; k < copies.length; k++, since++) {
    if (since >= stride && valueOfCopy(copies[k]) !== descending[descending.length - 1]) {
      descending.push(valueOfCopy(copies[k]));
      since = 0;
    }
    levelOf[copies[k]] = descending.length - 1;
  }
  for (const copy of copies) levelOf[copy] = descending.length - levelOf[copy];
  return Float64Array.from([0, ...descending.reverse()]);
}

function byPosition(copies: Int32Array, positionOf: Int32Array): Int32Array[] {
  const ordered = copies.some((copy) => positionOf[copy] > 0)
    ? copies.toSorted((a, b) => positionOf[a] - positionOf[b])
    : copies;
  const positions: Int32Array[] = [];
  for (let from = 0, to = 1; to <= ordered.length; to++) {
    if (to < ordered.length && positionOf[ordered[to]] === positionOf[ordered[from]]) continue;
    positions.push(ordered.subarray(from, to));
    from = to;
  }
  return positions;
}
