import { COMMON, distinctItems, drawSets } from './draw.js';
import type { Family } from './family.js';
import { tightHypergraph } from './tight-hypergraph.js';

export const graph: Family = {
  id: 'graph',
  summary: 'random pairs of items: a multigraph with self-loops',
  parameters: [...COMMON, 'loops'],
  grid: { items: [12, 24], customers: [30, 50, 70] },
  sweep: { items: [6, 48] },
  theorem: { solver: 'graph', parameter: 'items', tight: { family: tightHypergraph, parameters: { k: 2 } } },
  generate: (parameters, streams) =>
    drawSets(parameters, streams, (random) => {
      const size = random() < parameters.loops ? 1 : 2;
      return distinctItems(random, parameters.items, Math.min(size, parameters.items));
    }),
};
