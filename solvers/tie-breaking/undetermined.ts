// Finds the items whose price varies over the polyhedron, and how far.
import { randomInteger, randomStream } from '../../model/random.js';
import { ZERO } from '../../model/rational.js';
import type { Budget } from '../solver.js';
import { solveEquations } from './equations.js';
import { type Column, extentsOf, type LpRow, maximise } from './linear-program.js';
import { type Constraint, columnsOf, isTight, type Polyhedron, rowOf, rowsWith } from './polyhedron.js';

/** In steps. The items that sell most come first. */
export function rangesOf(
  polyhedron: Polyhedron,
  varies: readonly boolean[],
  budget: Budget,
): [item: number, least: number, greatest: number][] {
  const { items, weights = [] } = polyhedron.revenue;
  const sales = new Map(items.map((item, k) => [item, Number(weights[k])]));
  const chosen = [...varies.keys()]
    .filter((item) => varies[item])
    .sort((a, b) => (sales.get(b) ?? 0) - (sales.get(a) ?? 0));
  return extentsOf(columnsOf(polyhedron, varies), rowsWith(polyhedron, varies), chosen, budget);
}

/**
 * The implicit equalities of a polyhedron define its affine hull. A random direction within that hull moves every
 * item that can move at all, except with a probability of 2^-30 for each. Returns undefined if it is too much work.
 */
export function undeterminedItems(polyhedron: Polyhedron, budget: Budget): boolean[] | undefined {
  const equalities = implicitEqualities(polyhedron, budget);
  if (!equalities) return undefined;
  const fixed = new Set(equalities.flatMap(({ items }) => (items.length === 1 ? items : [])));
  const random = randomStream('undetermined');
  const direction = solveEquations(
    equalities.map((constraint) => [constraint, ZERO]),
    polyhedron.bounds.map((_, item) => BigInt(fixed.has(item) ? 0 : randomInteger(random, 1, 2 ** 30))),
    (item) => !fixed.has(item),
    budget,
  );
  return direction?.map(({ numerator }) => numerator !== 0n);
}

/**
 * The constraints that are tight at every point. One linear program finds a feasible direction from the given
 * prices that leaves a slack of 1 in as many tight constraints as it can (Freund, Roundy and Todd, 1985).
 */
function implicitEqualities(
  { bounds, bundles, rules, revenue }: Polyhedron,
  budget: Budget,
): Constraint[] | undefined {
  const columns: Column[] = bounds.map(() => ({ objective: 0, lower: -Infinity, upper: Infinity }));
  const rows: LpRow[] = [];
  const tight: Constraint[] = [];
  for (const constraint of [...bounds, ...bundles, ...rules, revenue]) {
    const [atLower, atUpper] = [isTight(constraint, constraint.lower), isTight(constraint, constraint.upper)];
    if (!atLower && !atUpper) continue;
    const row = rowOf(constraint);
    rows.push({
      columns: [...row.columns, columns.length],
      coefficients: [...row.coefficients, atUpper ? 1 : -1],
      lower: atLower ? 0 : -Infinity,
      upper: atUpper ? 0 : Infinity,
    });
    columns.push({ objective: 1, lower: 0, upper: atLower && atUpper ? 0 : 1 });
    tight.push(constraint);
  }
  const point = maximise(columns, rows, budget);
  return point && tight.filter((_, k) => point[bounds.length + k] < 0.5);
}
