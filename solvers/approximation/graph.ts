// Balcan and Blum (2007), Theorem 3.1. A random cut keeps each edge with probability 1/2, and the better side of the
// bipartite graph that remains earns half of its optimum: 1/4 in expectation. Cost: linear.
import { bundleSizes, type Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { mostProfitable } from '../revenue.js';
import { SINGLE_MINDED, type Solver } from '../solver.js';
import { priceEachSide } from './priced-set.js';

export function skipUnlessGraph(instance: Instance): string | undefined {
  return bundleSizes(instance).largest > 2 ? 'a bundle has more than 2 items' : undefined;
}

export const graph: Solver = {
  id: 'graph',
  summary: 'charge for the better side of a random cut (Theorem 3.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  randomized: true,
  coin: () => 1 / 2,
  skip: skipUnlessGraph,
  guarantee: () => ({ fraction: 1 / 4, kind: 'expected' }),
  solve(instance, { random }) {
    const left = Uint8Array.from(instance.items, () => Number(random() < 1 / 2));
    return { pricing: scaledPricing(instance, mostProfitable(instance, priceEachSide(instance, left))) };
  },
};
