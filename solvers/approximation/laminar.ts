// Balcan and Blum (2007), section 7. When any two bundles are nested or disjoint, a dynamic program over their forest
// finds the optimum. The problem is still NP-hard, and the cost is pseudo-polynomial: a table can have a piece for
// every total up to the largest value.
import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { hierarchyOf } from '../../model/structure/hierarchy.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { laminarOptimum } from './laminar-program.js';

export function skipUnlessLaminar(instance: Instance): string | undefined {
  return hierarchyOf(instance) ? undefined : 'two bundles overlap without one holding the other';
}

export const laminar: Solver = {
  id: 'laminar',
  summary: 'the optimum when bundles form a hierarchy (section 7)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: skipUnlessLaminar,
  guarantee: () => always(1),
  solve(instance) {
    const prices = required(
      laminarOptimum(required(hierarchyOf(instance)), instance.values, instance.counts),
    );
    return { pricing: scaledPricing(instance, prices), optimal: true };
  },
};
