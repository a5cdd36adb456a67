// What each pair of junctions earns at each price level. Whole levels are enough on a highway: once the buyers are
// chosen, all constraints and all kinks of the objective are on differences of two junctions, so some optimum is
// integral. station-pairs.ts shows why they are enough on a tree.
//
// A customer with value v earns the outer pair min(price, v), and costs the inner pair v if its price is above v. That
// is at least what the customer pays, and exactly that where the two pairs are the same.
import type { Instance } from '../../../model/instance.js';
import type { DeterministicClock } from '../../clock.js';
import { stepsUp } from '../../units.js';
import type { Levels } from '../levels.js';
import { paddedSum } from '../rounding.js';
import type { Rewards } from './dual.js';
import { type LimitedPair, NO_PAIR, type Pairs } from './pairs.js';

/** A customer's second differences add up to at most this multiple of their count times their value. */
const MAGNITUDE_FACTOR = 4;
/** The work that is counted for each customer. */
const WORK_PER_CUSTOMER = 10;
/** The loop pauses after this many customers, so that the caller can check its limits. */
const CUSTOMERS_PER_YIELD = 8192;

export interface RoundedRewards extends Rewards {
  /** The rounding errors of the table change the total reward by at most this. */
  readonly error: number;
}

/** Yields Infinity as a pause. */
export function* rewardsOf(
  instance: Instance,
  grid: Pairs,
  { step, top }: Levels,
  clock: DeterministicClock,
): Generator<number, RoundedRewards> {
  const { values, counts } = instance;
  const { limits } = instance.domain;
  // The table first holds the second differences of the rewards.
  const table = new Float64Array(grid.pairs * (top + 1));
  let size = 0;
  for (let e = 0; e < values.length; e++) {
    const [value, count] = [stepsUp(values[e], step), counts[e]];
    const outer = (top + 1) * grid.outerPair(e);
    const innerPair = grid.innerPair(e);
    table[outer + 1] += count;
    if (value < top) table[outer + value + 1] -= count;
    else table[outer + top] += count * (value - top);
    if (value < top && innerPair !== NO_PAIR) {
      const inner = (top + 1) * innerPair;
      table[inner + value + 1] -= count * value;
      if (value + 1 < top) table[inner + value + 2] += count * value;
    }
    size += MAGNITUDE_FACTOR * count * (value + 1);
    clock.spent += WORK_PER_CUSTOMER;
    if (e % CUSTOMERS_PER_YIELD === 0) yield Infinity;
  }
  for (let row = 0; row < table.length; row += top + 1) {
    for (let level = 1, slope = 0; level <= top; level++) {
      slope += table[row + level];
      table[row + level] = table[row + level - 1] + slope;
    }
  }
  clock.spent += table.length;
  const rewards = { step, top, table, error: paddedSum(0, top * size, values.length + 2 * top) };
  if (limits) for (const pair of grid.limitedPairs(limits)) penalize(rewards, pair);
  return rewards;
}

/**
 * Lowers the rewards of a pair of neighbours outside its limits, which are rounded outwards. Any penalty is valid. This
 * one is what the pair's traffic would pay for the excess, so nothing is gained above an upper limit.
 */
function penalize({ step, top, table }: Rewards, { pair, lowest, highest, traffic }: LimitedPair): void {
  // Beyond 2^53 the sums of the limits may have been rounded the wrong way, so they are not relied on.
  const exact = Math.min(lowest, Number.MAX_SAFE_INTEGER);
  const floor = Math.min(top, (exact - (exact % step)) / step);
  const ceiling = highest <= Number.MAX_SAFE_INTEGER ? stepsUp(highest, step) : top;
  for (let level = 0; level <= top; level++)
    table[(top + 1) * pair + level] -= traffic * Math.max(0, floor - level, level - ceiling);
}
