// The primal simplex method in exact arithmetic. The tableau holds integers over one common denominator, with the
// fraction-free pivots of Edmonds (1967). The rule of Bland (1977) prevents cycling.
import { maximum } from '../../model/statistics.js';
import type { Budget } from '../solver.js';

/** The tableau is dense, so the number of rows times the number of variables is limited to this. */
export const MAX_EXACT_CELLS = 250_000;

/** The sum of the coefficients times the variables is at most `upper`. */
export interface ExactRow {
  readonly coefficients: readonly bigint[];
  readonly upper: bigint;
}

/** Both lists are numerators over the denominator. */
export interface ExactOptimum {
  readonly point: readonly bigint[];
  readonly duals: readonly bigint[];
  readonly denominator: bigint;
}

/**
 * Maximises over variables of 0 or more. The caller knows that the objective is bounded. Returns undefined if the
 * budget runs out, or after `maxUpdates` cell updates.
 */
export function maximiseExactly(
  gains: readonly bigint[],
  rows: readonly ExactRow[],
  budget: Budget,
  maxUpdates = Infinity,
): ExactOptimum | 'infeasible' | undefined {
  const size = gains.length;
  const tableau = startingTableau(gains, rows);
  const objective = tableau[rows.length];
  const rhs = objective.length - 1;
  // The variables are the given ones, then an artificial one if a row is violated at 0, and then the rows' slacks.
  const nonbasic = Array.from({ length: rhs }, (_, j) => j);
  const basic = rows.map((_, i) => rhs + i);
  if (rhs > size) {
    const row = makeFeasible(tableau);
    [basic[row], nonbasic[size]] = [size, basic[row]];
  }
  let denominator = 1n;
  for (let degenerate = false, updates = 0; ; updates += size * rows.length) {
    if (updates > maxUpdates || budget.remaining() <= 0) return undefined;
    // Choose the most negative reduced cost (Dantzig's rule), but use Bland's rule after a degenerate pivot.
    let column = -1;
    for (let j = 0; j < rhs; j++) {
      if (objective[j] >= 0n) continue;
      if (column < 0 || (degenerate ? nonbasic[j] < nonbasic[column] : objective[j] < objective[column]))
        column = j;
    }
    if (column < 0) break;
    const row = ratioTest(tableau, basic, column);
    degenerate = tableau[row][rhs] === 0n;
    denominator = pivot(tableau, row, column, denominator);
    [basic[row], nonbasic[column]] = [nonbasic[column], basic[row]];
  }

  const [point, duals] = [nonbasic, basic].map((variables) => variables.map(() => 0n));
  for (const [row, variable] of basic.entries()) if (variable < rhs) point[variable] = tableau[row][rhs];
  for (const [column, variable] of nonbasic.entries())
    if (variable >= rhs) duals[variable - rhs] = objective[column];
  return point[size] > 0n ? 'infeasible' : { point: point.slice(0, size), duals, denominator };
}

/**
 * The rows with the right-hand side in the last column, and then the negated objective. The violated rows share one
 * artificial variable, which is penalised by the big-M method.
 */
function startingTableau(gains: readonly bigint[], rows: readonly ExactRow[]): bigint[][] {
  const objective = gains.map((gain) => -gain);
  if (rows.every(({ upper }) => upper >= 0n))
    return [...rows.map(({ coefficients, upper }) => [...coefficients, upper]), [...objective, 0n]];
  const sizeOf = (number: bigint): bigint => (number < 0n ? -number : number);
  const largest = BigInt(
    maximum(
      rows.map(({ coefficients }) => maximum([1, ...coefficients.map((entry) => Math.abs(Number(entry)))])),
    ),
  );
  const order = BigInt(gains.length + 1);
  // By Cramer's rule and Hadamard's inequality, the dual values of any basis add up to less than this.
  const penalty = gains.reduce((sum, gain) => sum + sizeOf(gain), 1n) * (order * largest) ** order;
  return [
    ...rows.map(({ coefficients, upper }) => [...coefficients, upper < 0n ? -1n : 0n, upper]),
    [...objective, penalty, 0n],
  ];
}

/** Pivots the artificial variable into the most violated row, which satisfies all of them. Returns that row. */
function makeFeasible(tableau: readonly bigint[][]): number {
  const rhs = tableau[0].length - 1;
  let row = 0;
  for (let i = 1; i < tableau.length - 1; i++) if (tableau[i][rhs] < tableau[row][rhs]) row = i;
  pivot(tableau, row, rhs - 1, 1n);
  // The pivot element was -1, and the common denominator must stay positive.
  for (const cells of tableau) for (let j = 0; j <= rhs; j++) cells[j] = -cells[j];
  return row;
}

/** Returns the leaving row. The program is bounded, so there always is one. */
function ratioTest(tableau: readonly bigint[][], basic: readonly number[], column: number): number {
  const rhs = tableau[0].length - 1;
  let best = -1;
  for (let i = 0; i < basic.length; i++) {
    if (tableau[i][column] <= 0n) continue;
    const excess =
      best < 0 ? -1n : tableau[i][rhs] * tableau[best][column] - tableau[best][rhs] * tableau[i][column];
    if (excess < 0n || (excess === 0n && basic[i] < basic[best])) best = i;
  }
  return best;
}

/** Returns the new common denominator. Every division is exact. */
function pivot(tableau: readonly bigint[][], row: number, column: number, denominator: bigint): bigint {
  const pivotRow = tableau[row];
  const element = pivotRow[column];
  for (const other of tableau) {
    const factor = other[column];
    if (other === pivotRow || (factor === 0n && element === denominator)) continue;
    for (let j = 0; j < other.length; j++)
      other[j] = (other[j] * element - factor * pivotRow[j]) / denominator;
    other[column] = -factor;
  }
  pivotRow[column] = denominator;
  return element;
}
