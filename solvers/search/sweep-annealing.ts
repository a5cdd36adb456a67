// The cooling schedule of the local searches for the other customer models: simulated annealing in sweeps over the
// items, restarted from the best prices with coolings that grow longer.
import type { Instance } from '../../model/instance.js';
import type { Random } from '../../model/random.js';
import type { DeterministicClock } from '../clock.js';

/** The first cooling has this many sweeps, and each later one is this many times as long. */
const FIRST_SWEEPS = 10;
const COOLING_GROWTH = 1.5;
/** The search never stalls before this many sweeps for each item and customer. */
const MIN_SWEEPS_PER_ELEMENT = 80;

export interface SweepSearch {
  /** A cooling begins and ends at these fractions of the best profit per customer. */
  readonly temperatures: { readonly first: number; readonly last: number };
  /** The current prices, as whole numbers in a unit of the search's choice. A sweep changes them in place. */
  readonly prices: Float64Array;
  /** Moves the prices. The temperature is given in the unit of the profit, and as such a fraction. */
  sweep(temperature: number, fraction: number): void;
  /** Returns the profit of the current prices, or of better ones near them. */
  evaluate(): { readonly profit: number; readonly prices: Float64Array };
}

export interface Cooling {
  readonly random: Random;
  readonly clock: DeterministicClock;
  /** A factor on all temperatures. */
  readonly temperature: number;
  /** The search ends once its sweeps are this multiple of those up to its last improvement. */
  readonly patience: number;
}

/** Returns the best prices that it has seen. It ends early if the profit reaches `ceiling`. */
export function annealInSweeps(
  { items, values }: Instance,
  search: SweepSearch,
  { clock, temperature, patience }: Cooling,
  ceiling: number,
): Float64Array {
  const minSweeps = MIN_SWEEPS_PER_ELEMENT * (items.length + values.length);
  const { first, last } = search.temperatures;
  let { profit, prices } = search.evaluate();
  prices = prices.slice();
  let [sweeps, improvedAt] = [0, 0];
  const goesOn = (): boolean => profit < ceiling && !clock.exhausted();
  for (
    let length = FIRST_SWEEPS;
    goesOn() && sweeps <= patience * improvedAt + minSweeps;
    length *= COOLING_GROWTH
  ) {
    // An interrupted cooling is wasted, so the last is shortened to fit the budget.
    const affordable = sweeps > 0 ? (clock.left() * sweeps) / clock.spent : Infinity;
    const planned = Math.max(FIRST_SWEEPS, Math.min(length, affordable || Infinity));
    search.prices.set(prices);
    for (let step = 0; step < planned && goesOn(); step++, sweeps++) {
      const isDescent = sweeps === 0 || step + 1 >= planned;
      const fraction = isDescent ? 0 : temperature * first * (last / first) ** (step / planned);
      search.sweep((fraction * profit) / values.length, fraction);
      const found = search.evaluate();
      if (found.profit > profit) [profit, prices, improvedAt] = [found.profit, found.prices.slice(), sweeps];
    }
  }
  return prices;
}

/** Adds Gumbel noise, so that the largest of several noisy gains is a draw from their Boltzmann distribution. */
export function noisy(gain: number, temperature: number, random: Random): number {
  return temperature > 0 ? gain - temperature * Math.log(-Math.log(random() || Number.MIN_VALUE)) : gain;
}
