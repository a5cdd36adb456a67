// Balcan and Blum (2007), Theorem 4.1. Charge for each item with probability 1/k, where k is the size of the largest
// bundle. What the optimum earns from item i and customer e is kept when i is the only charged item of e. That has
// probability at least (1/k)(1 - 1/k)^(k-1) > 1/(ek), which is the guarantee in expectation. Cost: linear.
import { bundleSizes } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { SINGLE_MINDED, type Solver } from '../solver.js';
import { isolationProbability, priceSet } from './priced-set.js';

export const hypergraph: Solver = {
  id: 'hypergraph',
  summary: 'charge for each item with probability 1/k (Theorem 4.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  randomized: true,
  coin: (instance) => 1 / bundleSizes(instance).largest,
  guarantee: (instance) => ({
    fraction: isolationProbability(bundleSizes(instance).largest),
    kind: 'expected',
  }),
  solve(instance, { random }) {
    const k = bundleSizes(instance).largest;
    const charged = Uint8Array.from(instance.items, () => Number(random() < 1 / k));
    return { pricing: scaledPricing(instance, priceSet(instance, charged)) };
  },
};
