import { randomInteger } from '../model/random.js';
import { COMMON, drawIntervals } from './draw.js';
import type { Family } from './family.js';

export const hierarchical: Family = {
  id: 'hierarchical',
  summary: 'bundles drawn from a random binary hierarchy of the items',
  parameters: COMMON,
  grid: { items: [16, 32], customers: [30, 100, 300] },
  sweep: { items: [8, 64] },
  theorem: { solver: 'laminar-fptas', parameter: 'items' },
  generate(parameters, streams) {
    const nodes: [number, number][] = [[0, parameters.items - 1]];
    for (const [first, last] of nodes) {
      if (first === last) continue;
      const cut = randomInteger(streams.bundles, first, last - 1);
      nodes.push([first, cut], [cut + 1, last]);
    }
    return drawIntervals(parameters, streams, (random) => nodes[randomInteger(random, 0, nodes.length - 1)]);
  },
};
