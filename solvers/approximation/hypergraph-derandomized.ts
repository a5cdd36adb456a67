// Derandomises Theorem 4.1 of Balcan and Blum (2007) by limited independence. The proof only looks at one bundle at a
// time, so a small sample space that is nearly independent on each bundle is enough, and its best point earns at
// least its mean. The paper uses the space of Even et al. (1998); this uses polynomial-space.ts. The guarantee is the
// probability that the space isolates an item: (1/k)(1 - 1/k)^(k-1), less its bias.
// Cost: linear for each point of the space.
import { always, SINGLE_MINDED, type Solver } from '../solver.js';
import { pointsOf, sizeOf, spaceFor, stepsPerPoint } from './polynomial-space.js';
import { bestPoint } from './sample-space.js';

/** The solver is skipped if it would take more steps than this, which is minutes of work. */
const MAX_STEPS = 1e11;

export const hypergraphDerandomized: Solver = {
  id: 'hypergraph-derandomized',
  summary: 'the best set of charged items in a limited-independence space (Theorem 4.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: (instance) =>
    sizeOf(spaceFor(instance)) * stepsPerPoint(instance) > MAX_STEPS
      ? 'its sample space is too large here; "conditional" has the same guarantee'
      : undefined,
  guarantee: (instance) => always(spaceFor(instance).isolation),
  solve: (instance, { budget }) => bestPoint(instance, pointsOf(spaceFor(instance)), budget),
};
