// The best prices at which a given set of customers all buy: a linear program, solved without rounding.
// The simplex tableau holds whole numbers over one common denominator (Edmonds' fraction-free pivots).
import { bundleOf, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Budget } from '../solver.js';

/** The tableau is dense, so it serves up to this many buyers times items. */
const MOST_CELLS = 250_000;

/**
 * Undefined if the program is too large, or the budget runs out.
 *
 * @param mostUpdates gives up after this many updates of a cell
 */
export function pricesForBuyers(
  instance: Instance,
  buyers: readonly number[],
  budget: Budget,
  mostUpdates = Infinity,
): Pricing | undefined {
  const items = [...new Set(buyers.flatMap((e) => [...bundleOf(instance, e)]))];
  if (items.length * buyers.length > MOST_CELLS) return undefined;
  const tableau = startingTableau(instance, buyers, items);
  const objective = tableau[buyers.length];
  const right = items.length;
  // Variables 0 to right - 1 are the prices; the others are the buyers' slacks.
  const ofColumn = items.map((_, j) => j);
  const ofRow = buyers.map((_, i) => right + i);

  let denominator = 1n;
  for (let stalled = false, updates = 0; ; updates += items.length * buyers.length) {
    if (updates > mostUpdates || budget.remaining() <= 0) return undefined;
    // The steepest column, but Bland's rule after a pivot that gained nothing, so that it cannot cycle.
    let column = -1;
    for (let j = 0; j < right; j++) {
      if (objective[j] >= 0n) continue;
      if (column < 0 || (stalled ? ofColumn[j] < ofColumn[column] : objective[j] < objective[column]))
        column = j;
    }
    if (column < 0) break;
    const row = tightestRow(tableau, ofRow, column);
    stalled = tableau[row][right] === 0n;
    denominator = pivot(tableau, row, column, denominator);
    [ofRow[row], ofColumn[column]] = [ofColumn[column], ofRow[row]];
  }

  const numerators = instance.items.map(() => 0n);
  for (const [row, variable] of ofRow.entries())
    if (variable < right) numerators[items[variable]] = tableau[row][right];
  return { numerators, denominator: denominator * BigInt(instance.valueScale) };
}

/** A row for each buyer, with the value in the last column, and then the negated objective. */
function startingTableau(
  instance: Instance,
  buyers: readonly number[],
  items: readonly number[],
): bigint[][] {
  const columnOf = new Map(items.map((item, j) => [item, j]));
  const objective = new Array<bigint>(items.length + 1).fill(0n);
  const rows = buyers.map((e) => {
    const row = new Array<bigint>(items.length + 1).fill(0n);
    for (const item of bundleOf(instance, e)) {
      const j = columnOf.get(item) as number;
      row[j] = 1n;
      objective[j] -= BigInt(instance.counts[e]);
    }
    row[items.length] = BigInt(instance.values[e]);
    return row;
  });
  return [...rows, objective];
}

/** Every price is capped by some buyer, so such a row always exists. */
function tightestRow(tableau: readonly bigint[][], ofRow: readonly number[], column: number): number {
  const right = tableau[0].length - 1;
  let best = -1;
  for (let i = 0; i < ofRow.length; i++) {
    if (tableau[i][column] <= 0n) continue;
    const excess =
      best < 0 ? -1n : tableau[i][right] * tableau[best][column] - tableau[best][right] * tableau[i][column];
    if (excess < 0n || (excess === 0n && ofRow[i] < ofRow[best])) best = i;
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
