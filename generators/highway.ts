import { COMMON, distinctItems, drawIntervals } from './draw.js';
import type { Family } from './family.js';
import { tightHighway } from './tight-highway.js';

export const highway: Family = {
  id: 'highway',
  summary: 'trips on a highway, every interval equally likely',
  parameters: COMMON,
  grid: { items: [16, 32], customers: [30, 60, 120] },
  sweep: { items: [8, 64] },
  theorem: { solver: 'highway', parameter: 'items', tight: { family: tightHighway } },
  generate: (parameters, streams) =>
    drawIntervals(parameters, streams, (random) => {
      const [entry, exit] = distinctItems(random, parameters.items + 1, 2);
      return [Math.min(entry, exit), Math.max(entry, exit) - 1];
    }),
};
