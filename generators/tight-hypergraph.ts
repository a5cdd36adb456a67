// Stars on which Theorems 3.1 and 4.1 are nearly tight. A star has k - 1 hubs and many leaves. Each leaf has customers of
// its own, who want it and all the hubs. Their values grow geometrically from leaf to leaf, and each leaf brings the same
// revenue. With free hubs, the leaves take every value in full. An algorithm that charges for a random set earns a leaf's
// revenue only where no hub is charged, and a charged hub earns about as much as two or three leaves. There are many
// stars, so that both sides of a cut are alike.

import { range } from '../model/instance.js';
import { numberedItems } from '../model/names.js';
import { rejectEntries } from './draw.js';
import type { Family, FamilyParameters } from './family.js';

/** A star has at most this many leaves, and at most this multiple of the square root of all items. */
const MAX_LEAVES = 72;
const LEAVES_PER_ROOT = 0.6;
/** Values span at most this power of two, so that all revenues still add up exactly in floating point. */
const MAX_OCTAVES = 36;

export const tightHypergraph: Family = {
  id: 'tight-hypergraph',
  summary: 'stars with bundles of k items, on which Theorems 3.1 (k = 2) and 4.1 are nearly tight',
  parameters: ['k'],
  defaults: { items: 20_000 },
  grid: { items: [20_000] },
  sweep: { k: [2, 4, 6] },
  theorem: { solver: 'hypergraph', parameter: 'k' },
  deterministic: true,
  reject: ({ items, k }) =>
    k < 2
      ? '--k must be at least 2, for a leaf and a hub'
      : items < k
        ? `--items must be at least --k, which is ${k}`
        : rejectEntries(items * k, '--k')?.replace('--customers', '--items'),
  generate(parameters) {
    const { items, k } = parameters;
    const leaves = leavesOf(parameters);
    return {
      items: numberedItems(items),
      members: Int32Array.from(
        leaves.flatMap(({ hub, item }) => [...range(k - 1).map((h) => hub + h), item]),
      ),
      begin: Int32Array.from(leaves, (_, e) => k * e),
      end: Int32Array.from(leaves, (_, e) => k * (e + 1)),
      contiguous: false,
      values: Float64Array.from(leaves, ({ value }) => value),
      counts: Float64Array.from(leaves, ({ count }) => count),
      valueScale: 1,
      countScale: 1,
    };
  },
  planted(parameters) {
    const prices = new Float64Array(parameters.items);
    for (const { item, value } of leavesOf(parameters)) prices[item] = value;
    return prices;
  },
};

/** Each leaf with the first of its hubs. The stars' sizes differ by at most one item. */
function leavesOf({
  items,
  k,
}: FamilyParameters): { hub: number; item: number; value: number; count: number }[] {
  const wanted = Math.max(1, Math.min(MAX_LEAVES, Math.floor(LEAVES_PER_ROOT * Math.sqrt(items))));
  const stars = Math.min(Math.ceil(items / (wanted + k - 1)), Math.floor(items / k));
  return Array.from({ length: stars }, (_, star) => {
    const [hub, end] = [star, star + 1].map((own) => Math.floor((own * items) / stars));
    const size = end - hub - (k - 1);
    // Beyond the largest range, a second leaf in each octave has one and a half times the value of the first.
    const valueAt = (i: number): number => (size > MAX_OCTAVES ? 2 ** (i >> 1) * (2 + (i % 2)) : 2 ** i);
    const revenue = size > MAX_OCTAVES ? 6 * 2 ** ((size - 1) >> 1) : 2 ** (size - 1);
    return Array.from({ length: size }, (_, i) => ({
      hub,
      item: hub + k - 1 + i,
      value: valueAt(i),
      count: revenue / valueAt(i),
    }));
  }).flat();
}
