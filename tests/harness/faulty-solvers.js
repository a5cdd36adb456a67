// Solvers that misbehave, for the worker threads to load in place of the built-in list.
import { SOLVERS as BUILT_IN } from '../../dist/solvers/index.js';

const free = (instance) => ({ numerators: instance.items.map(() => 0n), denominator: 1n });
const faulty = (id, solve, more = {}) => ({ id, summary: id, version: '1', solve, ...more });

export const SOLVERS = [
  ...BUILT_IN,
  faulty('throws', () => {
    throw new Error('out of ideas');
  }),
  faulty('hangs', () => {
    for (;;);
  }),
  faulty('exits', () => process.exit(3)),
  faulty('negative', (instance) => ({
    pricing: { numerators: instance.items.map(() => -1n), denominator: 1n },
  })),
  faulty('false-optimum', (instance) => ({ pricing: free(instance), optimal: true })),
  faulty('false-bound', (instance) => ({
    pricing: free(instance),
    upperBound: { numerator: 1n, denominator: 1n },
  })),
  faulty('false-always', (instance) => ({ pricing: free(instance) }), {
    guarantee: () => ({ fraction: 0.1, kind: 'always' }),
  }),
  faulty('false-mean', (instance) => ({ pricing: free(instance) }), {
    randomized: true,
    guarantee: () => ({ fraction: 0.25, kind: 'expected' }),
  }),
];
