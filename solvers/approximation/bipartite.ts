// Balcan and Blum (2007), section 3. One side of a bipartite graph brings in at least half of the optimum, and still
// does when the other side is made free. Its items are then independent and can be priced exactly, so the better side
// earns 1/2 of the optimum. Cost: linear.
import { scaledPricing } from '../../model/pricing.js';
import { sidesOf } from '../../model/structure/bipartite.js';
import { mostProfitable } from '../revenue.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { priceEachSide } from './priced-set.js';

export const bipartite: Solver = {
  id: 'bipartite',
  summary: 'charge for the better side of a bipartite graph (section 3)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: (instance) => (sidesOf(instance) ? undefined : 'the bundles do not form a bipartite graph'),
  guarantee: () => always(1 / 2),
  solve(instance) {
    const sides = priceEachSide(instance, required(sidesOf(instance)));
    return { pricing: scaledPricing(instance, mostProfitable(instance, sides)) };
  },
};
