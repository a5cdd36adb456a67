// What the proof by a MILP engine needs to know of a model, and the pieces from which the models are built.

import { auditAnyPrices } from '../../model/audit.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Inequality } from '../../model/purchase.js';
import type { Rational } from '../../model/rational.js';
import { smallestPositive } from '../../model/statistics.js';
import type { Constraint, MixedIntegerProgram, Variable } from '../../model/textbook-model.js';
import type { Budget } from '../solver.js';

/** A model is scaled so that its largest value is near this. */
const SCALED_MAX_VALUE = 100;
/** The largest ratio between two values, or two counts, at which an engine is trusted. */
const TRUSTED_SPREAD = 1e4;

export interface MilpModel {
  /** It is in the units that `unitsFor` gives. */
  readonly program: MixedIntegerProgram;
  /** Whether the program itself keeps the prices on the grid. */
  readonly keepsGrid?: boolean;
  /** Whether an engine proves it sooner without heuristics, and without cuts below the root. */
  readonly prefersBranching?: boolean;
  /** Why the engine's bound must not be believed, if this model has a reason of its own. */
  readonly distrust?: string;
  /** Keeps only the binary variables of the engine's solution, and works out the rest in exact arithmetic. */
  complete(point: ArrayLike<number>, budget: Budget): Completion;
}

export interface Completion {
  /** Undefined if no prices fit the binary variables. They need not keep to a tick. */
  readonly pricing?: Pricing;
  /** The model's objective for these binary variables, if it is not simply bounded by the profit of the prices. */
  readonly objective?: Rational;
  /** Excludes these binary variables. Undefined if their best prices were not found, so that they must stay. */
  readonly cut?: Inequality;
}

/** Powers of two, which scale without rounding. The largest count is scaled to about 1. */
export function unitsFor({ values, counts }: Instance): { valueUnit: number; countUnit: number } {
  return {
    valueUnit: 2 ** Math.round(Math.log2(Math.max(1, values[0]) / SCALED_MAX_VALUE)),
    countUnit: 2 ** Math.round(Math.log2(counts.reduce((a, b) => Math.max(a, b)))),
  };
}

/** Why an engine is not trusted with the amounts of this instance, if it is not. */
export function distrustOf(instance: Instance): string | undefined {
  const { values, itemValues = values, counts, domain } = instance;
  const { limits } = domain;
  const isBinding = (max: number): boolean => allowsNegativePrices(instance.model) || max < values[0];
  const ends = limits ? [...limits.min, ...limits.max.filter(isBinding)].filter(Number.isFinite) : [];
  const amounts = Float64Array.from([...itemValues, ...ends.map(Math.abs)]);
  return Math.max(spread(amounts), spread(counts)) > TRUSTED_SPREAD
    ? `the ${limits ? 'values, limits' : 'values'} or counts span too many orders of magnitude for a floating-point MILP engine`
    : undefined;
}

/** The largest number over the smallest positive one. */
function spread(numbers: Float64Array): number {
  return numbers.reduce((a, b) => Math.max(a, b), 0) / smallestPositive(numbers);
}

/** The no-good cut that excludes the point's values of these binary variables. */
export function noGoodCut(variables: readonly number[], point: ArrayLike<number>): Inequality {
  const coefficients = variables.map((j) => (point[j] > 0.5 ? 1 : -1));
  return { variables, coefficients, upper: coefficients.filter((sign) => sign > 0).length - 1 };
}

export type Term = readonly [coefficient: number, variable: number];

export class ProgramBuilder implements MixedIntegerProgram {
  readonly variables: Variable[] = [];
  readonly constraints: Constraint[] = [];

  /** Returns the new variable's index. */
  continuous(lower: number, upper: number, objective = 0): number {
    return (
      this.variables.push({ name: `v${this.variables.length}`, objective, lower, upper, binary: false }) - 1
    );
  }

  binary(objective = 0): number {
    return this.variables.push({ name: `v${this.variables.length}`, objective, upper: 1, binary: true }) - 1;
  }

  integer(lower: number, upper: number): number {
    const name = `v${this.variables.length}`;
    return this.variables.push({ name, objective: 0, lower, upper, binary: false, integer: true }) - 1;
  }

  /** The sum of the terms is at most `upper`. Each variable may stand in only one of them. */
  atMost(terms: readonly Term[], upper: number): void {
    const used = terms.filter(([coefficient]) => coefficient !== 0);
    const [coefficients, variables] = [0, 1].map((side) => used.map((term) => term[side]));
    this.constraints.push({ name: `c${this.constraints.length}`, variables, coefficients, upper });
  }
}

/** What the model counts: the profit from these buyers alone. */
export function profitFromBuyers(instance: Instance, buyers: readonly number[], pricing: Pricing): Rational {
  const counts = new Float64Array(instance.counts.length);
  for (const e of buyers) counts[e] = instance.counts[e];
  return auditAnyPrices({ ...instance, counts }, pricing).profit;
}
