// Solvers that are wrong on purpose. `reproduce` holds them to the claim about one price for multi-minded customers, and
// trusts its test only if it rejects them. Users cannot choose them.
import { alternativesFor, alternativesOf } from '../../model/alternatives.js';
import type { Solver } from '../solver.js';
import { uniform } from './uniform.js';

/** @param sizeOf the number of items that a customer is taken to buy, from the size of their most valued bundle */
function control(flaw: string, summary: string, sizeOf: (size: number) => number): Solver {
  return {
    ...uniform,
    id: `uniform:${flaw}`,
    summary,
    guarantee: undefined,
    solve(instance, context) {
      const { begin, values } = instance;
      const all = alternativesOf(instance);
      const end = begin.map((from, e) => {
        const top = alternativesFor(all, e).find((a) => all.bundles.values[a] === values[e]) as number;
        return from + sizeOf(all.bundles.end[top] - all.bundles.begin[top]);
      });
      return uniform.solve({ ...instance, end, itemValues: undefined, joinsPrevious: undefined }, context);
    },
  };
}

export const CONTROL_SOLVERS: readonly Solver[] = [
  control('top-bundle', "one price for each customer's most valued bundle alone", (size) => size),
  control('one-item', 'one price, as if each customer bought one item', () => 1),
];
