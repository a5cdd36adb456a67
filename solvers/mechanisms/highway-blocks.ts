// The pricings that the highway algorithm chooses from: a depth of the halved highway, a side of each block at
// that depth, and prefix prices that rise from the block's root along that side.
import { levelsOf } from '../approximation/highway.js';
import type { Stretch } from '../approximation/one-way.js';

export interface HighwayBlock {
  /** The number of halvings that lead to this block, which is 0 for the whole highway. */
  readonly depth: number;
  /** The first side runs to the right and the second to the left. Both start on the root. */
  readonly sides: readonly [Stretch, Stretch];
}

/** Every segment is the root of one block. */
export function blocksByRoot(segments: number): HighwayBlock[] {
  return Array.from({ length: segments }, (_, root) => {
    const half = (root + 1) & -(root + 1);
    return {
      depth: levelsOf(segments) - levelsOf(half),
      sides: [
        { root, direction: 1, length: Math.min(half, segments - root) },
        { root, direction: -1, length: half },
      ],
    };
  });
}

/** The step of a side on which a trip through its root ends. */
export function lastStepOf({ root, direction }: Stretch, first: number, last: number): number {
  return direction > 0 ? last - root : root - first;
}

/** Prices the block's segments: this side by its prefix prices, and the other one free. */
export function priceSide(
  prices: Float64Array,
  { sides }: HighwayBlock,
  side: number,
  prefix: ArrayLike<number>,
): void {
  const { root, direction, length } = sides[side];
  prices.fill(0, root + 1 - sides[1].length, root + sides[0].length);
  for (let step = 0; step < length; step++)
    prices[root + direction * step] = prefix[step] - (step > 0 ? prefix[step - 1] : 0);
}

export interface PrefixPrices {
  readonly earnings: number;
  /** The prefix price at each step. */
  readonly prefix: readonly number[];
}

/** These grow to the largest table and are then reused, since a mechanism asks after every customer. */
let best = new Float64Array(0);
let marks = new Uint8Array(0);

/**
 * Algorithm A for any table of earnings by step and price level: the rising prefix prices that earn most.
 *
 * @param addEarnings adds what the step earns at each level to the totals
 */
export function bestPrefixPrices(
  steps: number,
  levels: Float64Array,
  addEarnings: (step: number, totals: Float64Array) => void,
): PrefixPrices {
  const width = levels.length;
  if (best.length < width) best = new Float64Array(width);
  if (marks.length < steps * width) marks = new Uint8Array(steps * width);
  // totals[j]: the most that the steps so far earn at level j or below. A mark says that j itself does.
  const totals = best.fill(0, 0, width);
  const isLeader = marks;
  for (let step = 0; step < steps; step++) {
    addEarnings(step, totals);
    for (let j = 0, leader = -Infinity; j < width; j++) {
      const leads = totals[j] > leader;
      if (leads) leader = totals[j];
      else totals[j] = leader;
      isLeader[step * width + j] = leads ? 1 : 0;
    }
  }
  const prefix = new Array<number>(steps);
  for (let step = steps - 1, j = width - 1; step >= 0; step--) {
    while (isLeader[step * width + j] === 0) j--;
    prefix[step] = levels[j];
  }
  return { earnings: totals[width - 1], prefix };
}
