// What the arithmetic of order lines says about their amounts: whether one is for a unit, for its line or for its order.
import type { InputCell } from '../../table/cells.js';
import { approximateNumber } from '../../table/numerals.js';

/** The arithmetic is checked on this many rows. */
export const SAMPLED_ROWS = 5000;
/** Two amounts count as equal if they differ by less than this share or a cent, which allows for rounding. */
const [TOLERANCE, CENT] = [0.005, 0.0101];
/** An equation holds in a table if it holds on this share of the rows. */
const MIN_AGREEING = 0.98;

export type Cells = readonly InputCell[];

/** A column that the table lacks counts as 1. */
export function numberAt(cells: Cells, column: number): number {
  return column < 0 ? 1 : approximateNumber(cells[column] ?? '');
}

function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= Math.max(CENT, TOLERANCE * Math.abs(b));
}

/** Pairs that lack a number are passed over. */
export function agree(pairs: readonly (readonly [number, number])[]): boolean {
  const whole = pairs.filter((pair) => !pair.some(Number.isNaN));
  return whole.length > 0 && whole.filter(([a, b]) => isNear(a, b)).length >= MIN_AGREEING * whole.length;
}

/** Among rows with the same items and different quantities, how often the amount grows with the quantity, or stays. */
export function amountsByUnits(
  rows: readonly Cells[],
  items: readonly number[],
  quantity: number,
  amount: number,
): { perLine: number; perUnit: number; neither: number } {
  const counts = { perLine: 0, perUnit: 0, neither: 0 };
  const firsts = new Map<string, readonly [units: number, paid: number]>();
  for (const cells of rows) {
    const [units, paid] = [numberAt(cells, quantity), numberAt(cells, amount)];
    if (!(units > 0 && paid > 0)) continue;
    const bundle = items.map((c) => cells[c]).join('|');
    const first = firsts.get(bundle);
    if (!first) firsts.set(bundle, [units, paid]);
    else if (first[0] !== units)
      counts[
        paid === first[1] ? 'perUnit' : isNear(paid / units, first[1] / first[0]) ? 'perLine' : 'neither'
      ]++;
  }
  return counts;
}

/** The rows of each order. Without a column of orders, each row is one. The last order may be cut off, so it is left out. */
export function ordersOf(rows: readonly Cells[], order: number): Cells[][] {
  const orders = new Map<InputCell, Cells[]>();
  for (const [row, cells] of rows.entries()) {
    const id = order < 0 ? row : cells[order];
    (orders.get(id) ?? orders.set(id, []).get(id))?.push(cells);
  }
  return [...orders.values()].slice(0, rows.length < SAMPLED_ROWS ? undefined : -1);
}

/** Whether some orders have several lines, and each has only one entry in the column. */
export function isPerOrder(orders: readonly (readonly Cells[])[], column: number): boolean {
  const entries = (lines: readonly Cells[]): number =>
    new Set(lines.map((cells) => cells[column] ?? '').filter((cell) => cell !== '')).size;
  return orders.some(({ length }) => length > 1) && orders.every((lines) => entries(lines) <= 1);
}
