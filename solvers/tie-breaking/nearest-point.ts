// Finds the point of the polyhedron that is nearest to the reference prices.
import type { Budget } from '../solver.js';
import { type LpRow, maximise } from './linear-program.js';
import { columnsOf, type Polyhedron, rowsWith } from './polyhedron.js';

/**
 * The objective is concave and piecewise linear in each price, and greatest at the reference price. Each piece ends
 * at a multiple of the reference price, and none is shorter than the first step, which outweighs all the others.
 */
const PIECES = [
  { end: 0, slope: 1e4 },
  { end: 0.25, slope: 16 },
  { end: 0.5, slope: 4 },
  { end: 1, slope: 1 },
  { end: 2, slope: -1 },
  { end: Infinity, slope: -4 },
];

/**
 * In steps and in floating point. Only the undetermined items move.
 * @param references in steps above each item's lower bound
 */
export function nearestPoint(
  polyhedron: Polyhedron,
  undetermined: readonly boolean[],
  references: readonly number[],
  budget: Budget,
): number[] | undefined {
  const { bounds } = polyhedron;
  const columns = columnsOf(polyhedron, undetermined);
  const sums = references.flatMap((reference, item): LpRow[] => {
    if (!undetermined[item]) return [];
    let start = 0;
    // A reference price at the lower bound leaves only the last piece.
    const pieces = (reference > 0 ? PIECES : PIECES.slice(-1)).map(({ end, slope }) => {
      const length = Math.max(Math.round(end * Math.max(reference, 1)), 1) - start;
      start += length;
      return columns.push({ objective: slope, lower: 0, upper: length }) - 1;
    });
    const { lower } = columns[item];
    return [{ columns: [item, ...pieces], coefficients: [1, ...pieces.map(() => -1)], lower, upper: lower }];
  });
  const rows = rowsWith(polyhedron, undetermined);
  // With thousands of items, the interior point method takes about half as long as the simplex method.
  const point = maximise(columns, [...rows, ...sums], budget, 'ipm');
  return point && bounds.map((_, item) => point[item]);
}
