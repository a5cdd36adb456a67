import { randomInteger } from '../model/random.js';
import { COMMON, drawSets, rejectEntries } from './draw.js';
import type { Family } from './family.js';

export const smbpp: Family = {
  id: 'smbpp',
  summary: 'each item joins a bundle with a given probability, as in the SMBPP benchmarks',
  parameters: [...COMMON, 'density'],
  defaults: { maxValue: 1000 },
  grid: { items: [25, 50], customers: [25, 50] },
  sweep: { items: [6, 12] },
  theorem: { solver: 'hypergraph', parameter: 'items' },
  reject: ({ items, customers }) => rejectEntries(customers * items, '--items'),
  generate: (parameters, streams) =>
    drawSets(parameters, streams, (random) => {
      const bundle: number[] = [];
      for (let item = 0; item < parameters.items; item++)
        if (random() < parameters.density) bundle.push(item);
      return bundle.length > 0 ? bundle : [randomInteger(random, 0, parameters.items - 1)];
    }),
};
