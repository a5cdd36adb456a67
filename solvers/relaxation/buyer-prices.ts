// Finds the best prices at which a given set of customers all buy. This is a linear program, and a primal
// simplex method solves it in exact arithmetic. The tableau holds integers over one common denominator, with
// the fraction-free pivots of Edmonds (1967). The rule of Bland (1977) prevents cycling.
// Under limits, each variable is what a price exceeds its lower limit by, and each upper limit is a row.
import { bundleOf, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Budget } from '../solver.js';

/** The tableau is dense, so the number of buyers times the number of items is limited to this. */
const MAX_CELLS = 250_000;

/** The price of this customer's bundle must be at least `price`, in the unit of the values. */
export interface PriceFloor {
  readonly customer: number;
  readonly price: number;
}

/** The optimal dual value of each buyer's constraint, in the unit of the counts, over one denominator. */
export interface BuyerDuals {
  readonly duals: ReadonlyMap<number, bigint>;
  readonly denominator: bigint;
}

interface Optimum extends BuyerDuals {
  readonly pricing: Pricing;
}

/**
 * Returns undefined if the program is too large, if the budget runs out, or after `maxUpdates` cell updates.
 */
export function optimumForBuyers(
  instance: Instance,
  buyers: readonly number[],
  budget: Budget,
  maxUpdates = Infinity,
): Optimum | undefined {
  const optimum = solveProgram(instance, buyers, [], budget, maxUpdates);
  return optimum === 'infeasible' ? undefined : optimum;
}

/** Does the same with lower bounds on the prices of other bundles, which may make the program infeasible. */
export function pricesAboveFloors(
  instance: Instance,
  buyers: readonly number[],
  floors: readonly PriceFloor[],
  budget: Budget,
  maxUpdates = Infinity,
): Pricing | 'infeasible' | undefined {
  const optimum = solveProgram(instance, buyers, floors, budget, maxUpdates);
  return typeof optimum === 'object' ? optimum.pricing : optimum;
}

function solveProgram(
  instance: Instance,
  buyers: readonly number[],
  floors: readonly PriceFloor[],
  budget: Budget,
  maxUpdates: number,
): Optimum | 'infeasible' | undefined {
  const customers = [...buyers, ...floors.map(({ customer }) => customer)];
  const items = [...new Set(customers.flatMap((e) => [...bundleOf(instance, e)]))];
  const capped = items.filter((item) => (instance.domain.limits?.max[item] ?? Infinity) < Infinity);
  const rows = customers.length + capped.length;
  if (items.length * rows > MAX_CELLS) return undefined;
  if (buyers.some((e) => instance.values[e] < lowestTotal(instance, e))) return 'infeasible';
  const tableau = startingTableau(instance, buyers, floors, items, capped);
  const objective = tableau[rows];
  const rhs = objective.length - 1;
  // The variables are the prices, then an artificial variable if there are floors, and then the rows' slacks.
  const nonbasic = Array.from({ length: rhs }, (_, j) => j);
  const basic = Array.from({ length: rows }, (_, i) => rhs + i);
  if (floors.length > 0) {
    const row = makeFeasible(tableau, buyers.length + capped.length);
    [basic[row], nonbasic[items.length]] = [items.length, basic[row]];
  }
  let denominator = 1n;
  for (let degenerate = false, updates = 0; ; updates += items.length * rows) {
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

  const artificial = floors.length > 0 ? basic.indexOf(items.length) : -1;
  if (artificial >= 0 && tableau[artificial][rhs] > 0n) return 'infeasible';
  const numerators = instance.items.map(
    (_, item) => BigInt(instance.domain.limits?.min[item] ?? 0) * denominator,
  );
  for (const [row, variable] of basic.entries())
    if (variable < items.length) numerators[items[variable]] += tableau[row][rhs];
  const duals = new Map(buyers.map((e) => [e, 0n]));
  for (const [column, variable] of nonbasic.entries())
    if (variable >= rhs && variable - rhs < buyers.length)
      duals.set(buyers[variable - rhs], objective[column]);
  return {
    pricing: { numerators, denominator: denominator * BigInt(instance.valueScale) },
    duals,
    denominator,
  };
}

function lowestTotal(instance: Instance, customer: number): number {
  const { limits } = instance.domain;
  return limits ? bundleOf(instance, customer).reduce((sum, item) => sum + limits.min[item], 0) : 0;
}

/**
 * Builds a row for each buyer, capped item and floor, with the right-hand side in the last column, and then a row for
 * the negated objective. The floors share one artificial variable, which is penalised by the big-M method.
 */
function startingTableau(
  instance: Instance,
  buyers: readonly number[],
  floors: readonly PriceFloor[],
  items: readonly number[],
  capped: readonly number[],
): bigint[][] {
  const { limits } = instance.domain;
  const columnOf = new Map(items.map((item, j) => [item, j]));
  const rhs = items.length + Number(floors.length > 0);
  const rowOf = (customer: number, sign: bigint, limit: number): bigint[] => {
    const row = new Array<bigint>(rhs + 1).fill(0n);
    for (const item of bundleOf(instance, customer)) row[columnOf.get(item) as number] = sign;
    return row.with(rhs, sign * BigInt(Math.max(0, limit - lowestTotal(instance, customer))));
  };
  const capOf = (item: number, width: number): bigint[] =>
    new Array<bigint>(rhs + 1)
      .fill(0n)
      .with(columnOf.get(item) as number, 1n)
      .with(rhs, BigInt(width));
  const objective = new Array<bigint>(rhs + 1).fill(0n);
  for (const e of buyers)
    for (const item of bundleOf(instance, e))
      objective[columnOf.get(item) as number] -= BigInt(instance.counts[e]);
  // By Cramer's rule and Hadamard's inequality, the dual values of any basis add up to less than this.
  if (floors.length > 0)
    objective[items.length] = objective.reduce((sum, cost) => sum - cost, 1n) * BigInt(rhs) ** BigInt(rhs);
  return [
    ...buyers.map((e) => rowOf(e, 1n, instance.values[e])),
    ...(limits ? capped.map((item) => capOf(item, limits.max[item] - limits.min[item])) : []),
    ...floors.map(({ customer, price }) => rowOf(customer, -1n, price).with(items.length, -1n)),
    objective,
  ];
}

/** Pivots the artificial variable into the row of the highest floor, which satisfies all floors. Returns that row. */
function makeFeasible(tableau: readonly bigint[][], firstFloor: number): number {
  const rhs = tableau[0].length - 1;
  let row = firstFloor;
  for (let i = firstFloor; i < tableau.length - 1; i++) if (tableau[i][rhs] < tableau[row][rhs]) row = i;
  pivot(tableau, row, rhs - 1, 1n);
  // The pivot element was -1, and the common denominator must stay positive.
  for (const cells of tableau) for (let j = 0; j <= rhs; j++) cells[j] = -cells[j];
  return row;
}

/** Returns the leaving row. Some buyer's value caps every price, so there always is one. */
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
