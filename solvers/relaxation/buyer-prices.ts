// Finds the best prices at which a given set of customers all buy. This is a linear program, which is solved in exact
// arithmetic. Under limits, each variable is what a price exceeds its lower limit by, and each upper limit is a row.
import { bundleOf, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Budget } from '../solver.js';
import { type ExactRow, MAX_EXACT_CELLS, maximiseExactly } from './exact-simplex.js';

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
  const { limits } = instance.domain;
  const capped = items.filter((item) => (limits?.max[item] ?? Infinity) < Infinity);
  if (items.length * (customers.length + capped.length) > MAX_EXACT_CELLS) return undefined;
  if (buyers.some((e) => instance.values[e] < lowestTotal(instance, e))) return 'infeasible';
  const columnOf = new Map(items.map((item, j) => [item, j]));
  const rowOf = (own: Iterable<number>, sign: bigint, limit: number): ExactRow => {
    const coefficients = items.map(() => 0n);
    for (const item of own) coefficients[columnOf.get(item) as number] = sign;
    return { coefficients, upper: sign * BigInt(Math.max(0, limit)) };
  };
  const gains = items.map(() => 0n);
  for (const e of buyers)
    for (const item of bundleOf(instance, e))
      gains[columnOf.get(item) as number] += BigInt(instance.counts[e]);
  const rows = [
    ...buyers.map((e) => rowOf(bundleOf(instance, e), 1n, instance.values[e] - lowestTotal(instance, e))),
    ...(limits ? capped.map((item) => rowOf([item], 1n, limits.max[item] - limits.min[item])) : []),
    ...floors.map(({ customer: e, price }) =>
      rowOf(bundleOf(instance, e), -1n, price - lowestTotal(instance, e)),
    ),
  ];
  const optimum = maximiseExactly(gains, rows, budget, maxUpdates);
  if (typeof optimum !== 'object') return optimum;
  const { point, duals, denominator } = optimum;
  const numerators = instance.items.map((_, item) => BigInt(limits?.min[item] ?? 0) * denominator);
  for (const [j, item] of items.entries()) numerators[item] += point[j];
  return {
    pricing: { numerators, denominator: denominator * BigInt(instance.valueScale) },
    duals: new Map(buyers.map((e, row) => [e, duals[row]])),
    denominator,
  };
}

function lowestTotal(instance: Instance, customer: number): number {
  const { limits } = instance.domain;
  return limits ? bundleOf(instance, customer).reduce((sum, item) => sum + limits.min[item], 0) : 0;
}
