// What the rows of one instance must say of each other. It needs neither the instance nor the journal.
import { columnName } from '../../../formats/run/results.js';
import { toNumber } from '../../../model/rational.js';
import type { Row } from '../../../model/row.js';
import { exactOf } from '../../../reports/analysis/solution.js';
import { OPTIMALITY_TOLERANCE } from '../../../solvers/solver.js';

/** A ratio is rounded once from exact numbers, and here it is computed from two rounded ones. */
const ROUNDING = 1e-14;

/** Describes how the cells of a row contradict each other, if they do. */
export function ownInconsistency(row: Row): string | undefined {
  const { status, profit, exactProfit, optimum, upperBound, ratio, ratioBasis } = row;
  if (optimum !== undefined && optimum !== upperBound)
    return `its optimum ${optimum} is not its upper_bound ${upperBound}`;
  if (status !== 'optimal' && status !== 'feasible') {
    const hasResult = [profit, exactProfit, ratio, row.prices].some((cell) => cell !== undefined);
    return hasResult ? `its status is ${status}, but it has a result` : undefined;
  }
  if (profit === undefined || exactProfit === undefined)
    return `its status is ${status}, but it has no profit`;
  if (profit !== toNumber(exactOf(exactProfit)))
    return `its profit ${profit} is not its exact_profit ${exactProfit}`;
  const quotient = upperBound === 0 ? 1 : profit / (upperBound ?? Number.NaN);
  if (!(Math.abs((ratio ?? Number.NaN) - quotient) <= ROUNDING * Math.abs(quotient)))
    return `its ratio ${ratio} is not its profit ${profit} over its upper_bound ${upperBound}`;
  if (ratioBasis !== (optimum === undefined ? 'bound' : 'optimum'))
    return `its ratio_basis is ${ratioBasis}, but it has ${optimum === undefined ? 'no' : 'an'} optimum`;
  if (status === 'optimal' && (optimum === undefined || fallsShort(profit, optimum)))
    return `its status is optimal, but its profit ${profit} is not its optimum`;
  return undefined;
}

/**
 * Returns a function that describes how a row contradicts the others of its finished instance, if it does.
 * @param solverRows without those of mechanisms, which change their prices and may earn more than any fixed ones
 */
export function inconsistencyAmong(first: Row, solverRows: readonly Row[]): (row: Row) => string | undefined {
  const best = solverRows.reduce((most, { profit = -Infinity }) => Math.max(most, profit), -Infinity);
  const isReported = solverRows.some(({ violation }) => violation);
  return (row) => {
    const unshared = (['optimum', 'upperBound', 'digest'] as const).find((key) => row[key] !== first[key]);
    if (unshared) return `its ${columnName(unshared)} is not that of the row of ${first.solver}`;
    if ((row.upperBound ?? best) < best && !isReported)
      return `its upper_bound ${row.upperBound} is below the profit ${best}, which a row states`;
    if (fallsShort(row.solverBound ?? best, best) && !row.violation)
      return `its solver_bound ${row.solverBound} is below the profit ${best}, which a row states`;
    return undefined;
  };
}

function fallsShort(amount: number, target: number): boolean {
  return amount + Math.abs(amount) * OPTIMALITY_TOLERANCE < target;
}
