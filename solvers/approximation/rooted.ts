// The rooted highway (Guruswami et al., 2005; section 6 of the paper). Bundles that form a chain are trips from one
// root, whichever end of the highway that is, and algorithm A finds their optimum. Chains that share no item are
// independent. Cost: the number of distinct bundles times the number of distinct values.
import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { type Hierarchy, hierarchyOf, isRooted, type LaminarSet } from '../../model/structure/hierarchy.js';
import { byItem } from '../../model/structure/highway.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { algorithmA } from './algorithm-a.js';

export const rooted: Solver = {
  id: 'rooted',
  summary: 'the optimum when all trips share an end (algorithm A, section 6)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: (instance) =>
    isRooted(hierarchyOf(instance)) ? undefined : 'the bundles are not trips from a common end',
  guarantee: () => always(1),
  solve: (instance) => ({
    pricing: scaledPricing(instance, rootedOptimum(instance, required(hierarchyOf(instance)))),
    optimal: true,
  }),
};

/** Optimal prices by item, in the unit of the values. */
export function rootedOptimum(instance: Instance, { highway, sets }: Hierarchy): Float64Array {
  const prices = new Float64Array(instance.items.length);
  const stepOf = new Int32Array(instance.values.length);
  for (const innermost of sets.filter((set) => set.children.length === 0)) {
    const chain: LaminarSet[] = [];
    for (let set: LaminarSet | undefined = innermost; set; set = set.parent) chain.push(set);
    for (const [step, set] of chain.entries()) for (const e of set.customers) stepOf[e] = step;
    const customers = Int32Array.from(chain.flatMap((set) => set.customers)).sort();
    const { steps } = algorithmA(
      instance,
      customers,
      customers.map((e) => stepOf[e]),
      chain.length,
    );
    for (const [step, set] of chain.entries()) {
      const grewLeft = step === 0 || set.begin < chain[step - 1].begin;
      prices[grewLeft ? set.begin : set.end - 1] = steps[step];
    }
  }
  return byItem(highway, prices);
}
