// Solves constraints that hold with equality, in exact arithmetic.
import { type Rational, rational } from '../../model/rational.js';
import { CONSTANT, type Equation, substitute, triangulate } from '../relaxation/elimination.js';
import type { Budget } from '../solver.js';
import type { Constraint } from './polyhedron.js';

/** The elimination is abandoned once it has processed this many terms. */
const MAX_TERMS = 1e7;

/**
 * Changes only the unknown items of a point, so that each constraint's sum has the value beside it. An unknown item
 * that the equations leave open keeps its value. Returns undefined if that is too much work, or if the time runs out.
 */
export function solveEquations(
  equalities: readonly (readonly [Constraint, Rational])[],
  point: readonly bigint[],
  isUnknown: (item: number) => boolean,
  budget: Budget,
): Rational[] | undefined {
  const occurrences = new Int32Array(point.length);
  const equations = equalities.map(([{ items, weights }, { numerator, denominator }]): Equation => {
    const equation: Equation = new Map();
    let constant = -numerator;
    for (const [k, item] of items.entries()) {
      const coefficient = (weights?.[k] ?? 1n) * denominator;
      occurrences[item]++;
      if (isUnknown(item)) equation.set(item, (equation.get(item) ?? 0n) + coefficient);
      else constant += coefficient * point[item];
    }
    return equation.set(CONSTANT, constant);
  });
  const pivots = triangulate(
    equations,
    (terms) => terms > MAX_TERMS || budget.remaining() <= 0,
    // The smallest coefficient keeps the solution whole where it can, and the rarest item limits fill-in.
    (items, equation) => {
      const size = (item: number): number => Math.abs(Number(equation.get(item)));
      return items.reduce((a, b) =>
        (size(b) - size(a) || occurrences[b] - occurrences[a] || Number(point[a] - point[b])) < 0 ? b : a,
      );
    },
  );
  if (!pivots) return undefined;
  const values = point.map((value) => rational(value));
  for (const pivot of pivots.reverse()) values[pivot[0]] = substitute(pivot, values);
  return values;
}
