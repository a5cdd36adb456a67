import { COMMON, distinctItems, drawSets, rejectEntries } from './draw.js';
import type { Family } from './family.js';
import { tightHypergraph } from './tight-hypergraph.js';

export const hypergraph: Family = {
  id: 'hypergraph',
  summary: 'random bundles of exactly k items',
  parameters: [...COMMON, 'k'],
  grid: { items: [12, 24], customers: [30, 45, 60] },
  sweep: { items: [12], customers: [45, 60], k: [2, 4, 6] },
  theorem: {
    solver: 'hypergraph',
    parameter: 'k',
    tight: { family: tightHypergraph, parameters: { items: 3000 } },
  },
  reject: ({ items, customers, k }) =>
    k > items
      ? `--k ${k} is more than --items ${items}. Lower --k or raise --items`
      : rejectEntries(customers * k, '--k'),
  generate: (parameters, streams) =>
    drawSets(parameters, streams, (random) => distinctItems(random, parameters.items, parameters.k)),
};
