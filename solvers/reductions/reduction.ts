import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Solution, Solver } from '../solver.js';

/** Maps a problem to a simpler one before a solver sees it, and lifts the solver's answer back. */
export interface Reduction {
  /** Whether it is valid for this instance, and of use to this solver. */
  appliesTo(instance: Instance, solver: Solver): boolean;
  /** It remembers its result, as it is asked several times for one call. */
  reduce(instance: Instance): Instance;
  /** Turns prices for the instance into prices for the reduced one. By default they stay as they are. */
  lower?(instance: Instance, pricing: Pricing): Pricing;
  /** By default the answer stays as it is. */
  lift?(instance: Instance, solution: Solution): Solution;
  /** Lifting may lose profit, so the solver's guarantee does not carry over. */
  readonly losesProfit?: boolean;
}
