// The FPTAS of Balcan and Blum (2007), Theorem 7.1. Round the values down to multiples of l = epsilon h / (n m),
// solve that instance exactly, and scale back. Rounding the optimal prices down loses at most l for each item and
// person, or epsilon h in all. The optimum is at least h, so this earns 1 - epsilon of it.
// Cost: polynomial in n, m and 1 / epsilon.
import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { hierarchyOf } from '../../model/structure/hierarchy.js';
import { EPSILON } from '../parameters.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { skipUnlessLaminar } from './laminar.js';
import { laminarOptimum } from './laminar-program.js';

/** A grid this fine is finer than the values themselves, which are then used as they are. */
const FINEST_GRID = 1e15;

export const laminarFptas: Solver = {
  id: 'laminar-fptas',
  summary: 'within epsilon of the optimum when bundles form a hierarchy (Theorem 7.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  parameters: { epsilon: EPSILON },
  skip: skipUnlessLaminar,
  guarantee: (_, { epsilon }) => always(1 - epsilon),
  solve(instance, { parameters: { epsilon } }) {
    const { values, counts } = instance;
    const { highest, steps } = grid(instance, epsilon);
    // Whoever lies above h has the count 0, and is cut down to keep the tables small.
    const rounded = values.map((value) =>
      Number((BigInt(Math.min(value, highest)) * BigInt(steps)) / BigInt(highest)),
    );
    const prices = required(laminarOptimum(required(hierarchyOf(instance)), rounded, counts));
    const { numerators, denominator } = scaledPricing(instance, prices, steps);
    return { pricing: { numerators: numerators.map((price) => price * BigInt(highest)), denominator } };
  },
};

/** The unit l is `highest / steps`, with the steps rounded up to a whole number so that scaling back is exact. */
function grid(
  { items, values, counts, countScale }: Instance,
  epsilon: number,
): { highest: number; steps: number } {
  const top = counts.findIndex((count) => count > 0);
  if (top < 0 || values[top] === 0) return { highest: 1, steps: 1 };
  // If less than one person has the value h, the optimum may be that much less than h.
  const people = counts.reduce((total, count) => total + count, 0) / Math.min(counts[top], countScale);
  const steps = Math.ceil((items.length * people) / epsilon);
  return { highest: values[top], steps: steps > FINEST_GRID ? values[top] : steps };
}
