import { randomInteger } from '../model/random.js';
import { COMMON, drawIntervals } from './draw.js';
import type { Family } from './family.js';

export const rooted: Family = {
  id: 'rooted',
  summary: 'trips that all start on the first segment',
  parameters: COMMON,
  grid: { items: [16, 32], customers: [30, 200, 1000] },
  sweep: { items: [8, 64], customers: [30, 200] },
  theorem: { solver: 'rooted', parameter: 'items' },
  generate: (parameters, streams) =>
    drawIntervals(parameters, streams, (random) => [0, randomInteger(random, 0, parameters.items - 1)]),
};
