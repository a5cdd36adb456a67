// With every customer's choice fixed, the best prices solve a linear program. This builds it for customers who maximise
// their value less the price, with quantities and rules, and solves it in exact arithmetic.
import type { Instance } from '../../model/instance.js';
import { toMoney } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { divide, type Rational, rational } from '../../model/rational.js';
import {
  type Alternative,
  type Chooser,
  choosersOf,
  priceRangeOf,
  steersCustomers,
} from '../alternatives.js';
import { type ExactRow, MAX_EXACT_CELLS, maximiseExactly } from '../relaxation/exact-simplex.js';
import type { Budget } from '../solver.js';

export const NO_CHOICE = -1;

type Units = Alternative['units'];

/**
 * By how much a customer's choice must be better for them than this other alternative. They take the earlier of two
 * that are equally good, and any rather than nothing. Where such a tie cannot harm the seller, the gap is left out.
 */
export function leadOver({ alternatives }: Chooser, choice: number, other: number, gap: number): number {
  const { value, cost } = alternatives[other];
  if (choice === NO_CHOICE) return cost > value ? gap : 0;
  return other < choice && value - cost < alternatives[choice].value - alternatives[choice].cost ? gap : 0;
}

/** The objective is the profit from these choices. Undefined if the program is too large, or the time runs out. */
export function pricesForChoices(
  instance: Instance,
  choices: readonly number[],
  gap: number,
  budget: Budget,
): { pricing: Pricing; objective: Rational } | 'infeasible' | undefined {
  const { items, domain, valueScale } = instance;
  const choosers = choosersOf(instance);
  const size = choosers.reduce((sum, { alternatives }) => sum + alternatives.length, items.length);
  if (items.length * (size + (domain.rules?.length ?? 0)) > MAX_EXACT_CELLS) return undefined;
  const { low, high } = priceRangeOf(instance);
  const floors = low.map(BigInt);
  const times = (coefficients: readonly bigint[], point: readonly bigint[]): bigint =>
    coefficients.reduce((sum, coefficient, item) => sum + coefficient * point[item], 0n);
  /** The total of `plus` less that of `minus` is at most `upper`. The variables are the prices less their floors. */
  const rowOf = (plus: Units, minus: Units, upper: number): ExactRow => {
    const coefficients = items.map(() => 0n);
    for (const [item, quantity] of plus) coefficients[item] += BigInt(quantity);
    for (const [item, quantity] of minus) coefficients[item] -= BigInt(quantity);
    return { coefficients, upper: BigInt(upper) - times(coefficients, floors) };
  };
  const rows = [
    ...high.map((most, item) => rowOf([[item, 1]], [], most)),
    ...(domain.rules ?? []).map(({ lesser, greater, step }) => rowOf([[lesser, 1]], [[greater, 1]], -step)),
  ];
  const gains = items.map(() => 0n);
  const lead = steersCustomers(instance) ? gap : 0;
  let cost = 0n;
  for (const [c, chooser] of choosers.entries()) {
    const own = chooser.alternatives[choices[c]] ?? { units: [], value: 0, cost: 0 };
    for (const [a, { units, value }] of chooser.alternatives.entries())
      rows.push(
        a === choices[c]
          ? rowOf(units, [], value)
          : rowOf(own.units, units, own.value - value - leadOver(chooser, choices[c], a, lead)),
      );
    for (const [item, quantity] of own.units) gains[item] += BigInt(chooser.count) * BigInt(quantity);
    cost += BigInt(chooser.count) * BigInt(own.cost);
  }
  const optimum = maximiseExactly(gains, rows, budget);
  if (typeof optimum !== 'object') return optimum;
  const { point, denominator } = optimum;
  const numerators = point.map((price, item) => price + floors[item] * denominator);
  return {
    pricing: { numerators, denominator: denominator * BigInt(valueScale) },
    objective: divide(
      toMoney(instance, times(gains, numerators) - cost * denominator),
      rational(denominator),
    ),
  };
}
