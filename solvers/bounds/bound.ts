import type { Instance } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import type { Budget } from '../solver.js';

/** A method that proves an upper bound on the profit of all prices in an instance's price domain. A tick is a whole number in the unit of its values. */
export interface Bound {
  readonly id: string;
  /** A quick bound takes one pass over the instance and ignores the budget. The others do a fixed amount of work. */
  readonly quick: boolean;
  appliesTo(instance: Instance): boolean;
  /** Undefined if the budget ran out before there was a first bound. */
  compute(instance: Instance, budget: Budget): Rational | undefined;
}

/** About two seconds. It is a fixed amount, so that an experiment's ratios do not depend on the machine. */
export const BOUND_WORK = 5e8;
