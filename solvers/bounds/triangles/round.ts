// One round of the triangle bound. It starts on coarse levels, where sweeps are cheap, and refines them. All the while
// the smoothing falls, and the last sweeps have none.
import type { Instance } from '../../../model/instance.js';
import type { DeterministicClock } from '../../clock.js';
import { coarsened, type Levels, totalValue } from '../levels.js';
import { paddedSum, roundedUp } from '../rounding.js';
import { sweepAt } from '../rounds.js';
import { TriangleDual } from './dual.js';
import type { Pairs } from './pairs.js';
import { rewardsOf } from './rewards.js';
import { sampleTriples } from './triples.js';

/** The stages of a round: the multiple of the finest step that each uses, and the part of the round at which it ends. */
const STAGES = [
  { factor: 4, until: 0.2 },
  { factor: 2, until: 0.5 },
  { factor: 1, until: 1 },
];
/** A coarse stage is skipped if its top level would be lower than this. */
const MIN_COARSE_TOP = 10;
/**
 * The smoothing at the start of a round, as a fraction of the customers' total value for each triple. It is divided by
 * the square root of the number of sweeps, since more smoothing converges faster, but to a higher bound.
 */
const INITIAL_SMOOTHING = 0.3;
/** In the course of a round, the smoothing falls geometrically towards this fraction of that. */
const SMOOTHING_DECAY = 0.1;

export interface RoundPlan {
  readonly grid: Pairs;
  /** The finest levels. */
  readonly levels: Levels;
  readonly triples: number;
  /** The number of sweeps at the finest levels that would fill the round. */
  readonly sweeps: number;
}

/**
 * Yields Infinity as a pause, and returns a bound in the instance's units.
 * @param progress the fraction of the round that is over
 */
export function* runRound(
  instance: Instance,
  { grid, levels, triples: wanted, sweeps }: RoundPlan,
  clock: DeterministicClock,
  progress: () => number,
): Generator<number, number> {
  const triples = yield* sampleTriples(instance, grid, wanted, clock);
  const dual = new TriangleDual({ pairs: grid.pairs, triples }, levels.top, clock);
  const valuePerTriple = totalValue(instance) / (triples.length / 3);
  let error = 0;
  for (const { factor, until } of STAGES) {
    const stage = coarsened(levels, factor);
    if (factor > 1 && stage.top < MIN_COARSE_TOP) continue;
    const rewards = yield* rewardsOf(instance, grid, stage, clock);
    error = rewards.error;
    yield* dual.refine(rewards);
    for (let done = progress(); triples.length > 0 && done < until; done = progress()) {
      const smoothing = (INITIAL_SMOOTHING / Math.sqrt(sweeps)) * SMOOTHING_DECAY ** done;
      yield* sweepAt(dual, done, (smoothing * valuePerTriple) / stage.step, progress);
    }
  }
  const bound = (yield* dual.bound()) + error;
  // Where some optimal prices are whole, so is the greatest total reward.
  if (grid.integral) return roundedUp(Math.floor(bound) * levels.step, 1);
  return paddedSum(bound * levels.step, Math.abs(bound) * levels.step, 2);
}
