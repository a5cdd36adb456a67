import { randomInteger } from '../model/random.js';
import { COMMON, drawSets } from './draw.js';
import type { Family } from './family.js';

export const bipartite: Family = {
  id: 'bipartite',
  summary: 'one item from the first half and one from the second, with self-loops',
  parameters: [...COMMON, 'loops'],
  grid: { items: [12, 24], customers: [30, 50, 70] },
  sweep: { items: [6, 48] },
  theorem: { solver: 'bipartite', parameter: 'items' },
  reject: ({ items }) => (items < 2 ? '--items must be at least 2, one for each side' : undefined),
  generate(parameters, streams) {
    const { items, loops } = parameters;
    const half = Math.floor(items / 2);
    return drawSets(parameters, streams, (random) =>
      random() < loops
        ? [randomInteger(random, 0, items - 1)]
        : [randomInteger(random, 0, half - 1), randomInteger(random, half, items - 1)],
    );
  },
};
