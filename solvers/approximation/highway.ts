// Balcan and Blum (2007), Theorem 6.1. Halve the highway recursively, and assign each trip to the first midpoint that
// it crosses. The blocks of one level share no segment. In a block, one side of the midpoint earns half of the
// block's optimum, and algorithm A finds those prices. So the best of L levels earns 1 / (2L) of the optimum.
//
// In the paper, where n is a power of two, a trip on the last segment alone crosses no midpoint. Padding the highway
// to 2^L - 1 segments makes every segment a midpoint, so L = ceil(log2(n + 1)).
// Cost: O(m L), plus for each level the number of segments times the number of distinct values.
import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group, groupBy } from '../../model/sort.js';
import { byItem, type Highway, highwayOf, midpointOf } from '../../model/structure/highway.js';
import { mostProfitable } from '../revenue.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { priceStretch, skipUnlessHighway, takeBetter } from './one-way.js';

export const highway: Solver = {
  id: 'highway',
  summary: 'the best level of a halved highway, each block by algorithm A (Theorem 6.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: skipUnlessHighway,
  guarantee: (instance) => always(1 / (2 * levelsOf(instance.items.length))),
  solve: (instance) => ({
    pricing: scaledPricing(
      instance,
      mostProfitable(
        instance,
        priceLevels(instance, required(highwayOf(instance))).map(({ prices }) => prices),
      ),
    ),
  }),
};

/** What the analysis counts: the most that one level earns from its own trips, in the instance's units. */
export function countedRevenue(instance: Instance): number {
  return Math.max(...priceLevels(instance, required(highwayOf(instance))).map(({ revenue }) => revenue));
}

export function levelsOf(segments: number): number {
  return 32 - Math.clz32(segments);
}

function priceLevels(instance: Instance, layout: Highway): { prices: Float64Array; revenue: number }[] {
  const segments = instance.items.length;
  const midpoints = new Int32Array(layout.begin.length);
  for (let e = 0; e < midpoints.length; e++) midpoints[e] = midpointOf(layout.begin[e], layout.end[e]);
  const blocks = groupBy(midpoints, segments);
  return Array.from({ length: levelsOf(segments) }, (_, level) => {
    const half = 2 ** (levelsOf(segments) - 1 - level);
    const prices = new Float64Array(segments);
    let revenue = 0;
    for (let root = half - 1; root < segments; root += 2 * half) {
      const customers = group(blocks, root);
      if (customers.length === 0) continue;
      revenue += takeBetter(
        prices,
        priceStretch(instance, layout, customers, {
          root,
          direction: 1,
          length: Math.min(half, segments - root),
        }),
        priceStretch(instance, layout, customers, { root, direction: -1, length: half }),
      );
    }
    return { prices: byItem(layout, prices), revenue };
  });
}
