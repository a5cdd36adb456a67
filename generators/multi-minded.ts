import { withAlternatives } from '../model/alternatives.js';
import { range } from '../model/instance.js';
import { randomInteger } from '../model/random.js';
import { COMMON, distinctItems, drawSets } from './draw.js';
import type { Family } from './family.js';
import { hypergraph } from './hypergraph.js';

const MODEL = 'multi-minded';
/** The instance that a seed gives depends on it, so it never changes. */
const ALTERNATIVES = 3;

export const multiMinded: Family = {
  id: 'multi-minded',
  summary: 'each customer would take one of three random bundles of up to k items, and has a value for each',
  parameters: [...COMMON, 'k'],
  model: MODEL,
  grid: { items: [6, 10], customers: [8, 12, 16] },
  reject: (parameters) =>
    hypergraph.reject?.({ ...parameters, customers: ALTERNATIVES * parameters.customers }),
  generate(parameters, streams) {
    const { items, k } = parameters;
    const size = ALTERNATIVES * parameters.customers;
    const bundles = drawSets({ ...parameters, customers: size }, streams, (random) =>
      distinctItems(random, items, randomInteger(random, 1, k)),
    );
    return withAlternatives(
      bundles,
      range(size).map((bundle) => Math.floor(bundle / ALTERNATIVES)),
      MODEL,
    );
  },
};
