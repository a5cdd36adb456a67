// Plausible wrong implementations of the paper's algorithms, which measure the power of the search for counterexamples.
// They must stay out of the controls and the stored instances. These files import only each other.
import { HIERARCHIES } from './hierarchies.js';
import { HIGHWAYS } from './highways.js';
import { SETS } from './sets.js';

const FAMILIES = [...SETS, ...HIGHWAYS, ...HIERARCHIES];

/**
 * Each is `{ name, claim, solver, solve, instance, prices, epsilon? }`. It breaks its claim on `instance()`, against
 * the profit of `prices()`, or against the optimum where that gives none.
 */
export const NEAR_MISSES = FAMILIES.flatMap((family) => family.misses);

/** Each is `{ claim, solver, solve }`, without any fault. That of `equal-length` also keeps `section-6.1-range`. */
export const CORRECT = FAMILIES.map((family) => family.correct);
