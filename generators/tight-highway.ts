// A highway on which Theorem 6.1 is nearly tight. Each level of the halving has trips through one midpoint, on a stretch
// of their own, and brings the algorithm the same revenue, so keeping one level loses a factor of log2(n + 1). From each
// midpoint, trips run to either side with values that double with every segment and counts that halve. Prices can take
// all these values in full, while the algorithm charges for one side only, which loses nearly another factor of 2.
import { range } from '../model/instance.js';
import { numberedItems } from '../model/names.js';
import type { Family } from './family.js';

/** Trips run at most this far from a midpoint, so that all revenues still add up exactly in floating point. */
const MAX_REACH = 32;
/** Counts are whole numbers, so the levels' revenues differ by up to one part in this. */
const PRECISION = 64;

export const tightHighway: Family = {
  id: 'tight-highway',
  summary: 'trips through one midpoint of each level, on which Theorem 6.1 is nearly tight',
  parameters: [],
  defaults: { items: 4095 },
  grid: { items: [7, 15, 63, 255, 1023, 4095] },
  theorem: { solver: 'highway', parameter: 'items' },
  deterministic: true,
  generate({ items }) {
    const trips = tripsOf(items);
    return {
      items: numberedItems(items),
      members: range(items),
      begin: Int32Array.from(trips, ({ root, last }) => Math.min(root, last)),
      end: Int32Array.from(trips, ({ root, last }) => Math.max(root, last) + 1),
      contiguous: true,
      values: Float64Array.from(trips, ({ value }) => value),
      counts: Float64Array.from(trips, ({ count }) => count),
      valueScale: 1,
      countScale: 1,
    };
  },
  planted({ items }) {
    const prices = new Float64Array(items);
    for (const { root, last, value } of tripsOf(items))
      prices[last] = Math.abs(last - root) > 1 ? value / 2 : value;
    return prices;
  },
};

/** Each trip runs from the segment `root` to the segment `last`, both counted from 0. */
function tripsOf(segments: number): { root: number; last: number; value: number; count: number }[] {
  const levels = Array.from({ length: 32 - Math.clz32(segments) }, (_, level) => {
    // A third of the way to the next midpoint keeps the stretches apart.
    const reach = Math.min(MAX_REACH, Math.floor(2 ** level / 3), segments - 2 ** level);
    // The algorithm takes all from one side, and the lowest value from every customer of the other.
    return { root: 2 ** level - 1, reach, earned: reach === 0 ? 2 : (reach + 2) * 2 ** reach - 2 };
  });
  const revenue = PRECISION * Math.max(...levels.map(({ earned }) => earned));
  return levels.flatMap(({ root, reach, earned }) => {
    const copies = Math.floor(revenue / earned);
    if (reach === 0) return [{ root, last: root, value: 2, count: copies }];
    return [-1, 1].flatMap((side) =>
      Array.from({ length: reach }, (_, i) => ({
        root,
        last: root + side * (i + 1),
        value: 2 ** (i + 1),
        count: copies * 2 ** (reach - 1 - i),
      })),
    );
  });
}
