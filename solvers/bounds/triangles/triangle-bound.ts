// The triangle bound for highways and trees. Each pair of junctions gets a price of its own, and earns what its customers
// pay at it. For three junctions along a path, the prices of the two parts must add up to that of the whole. Dual
// decomposition over such triples bounds the profit (dual.ts). The junctions of a tree are its stations.
import type { Instance } from '../../../model/instance.js';
import type { DeterministicClock } from '../../clock.js';
import type { ConcurrentSolve } from '../../solver.js';
import { type Allowance, inRounds, type Round, roundOf } from '../rounds.js';
import { BlockBounds } from './block-bounds.js';
import { blocksOf } from './blocks.js';
import { planRound } from './plan.js';
import { runRound } from './round.js';

/** Yields Infinity as a pause, and bounds in the instance's units. It needs a highway in its order, or a network. */
export function triangleBound(
  instance: Instance,
  clock: DeterministicClock,
  concurrent?: ConcurrentSolve,
): Generator<number> {
  const road = blocksOf(instance);
  if (!road) return inRounds(instance, clock, (work) => wholeRound(instance, work, clock));
  const bounds = new BlockBounds(road, concurrent);
  return inRounds(instance, clock, (work) => roundByBlocks(road.blocks, bounds, work, clock));
}

function wholeRound(instance: Instance, work: number, clock: DeterministicClock): Round | undefined {
  return roundOf(planRound(instance, work), (plan, progress) => runRound(instance, plan, clock, progress));
}

/** Each of this thread's blocks gets an equal share of what is left of the round. The first stands for all in the plan. */
function roundByBlocks(
  blocks: readonly Instance[],
  bounds: BlockBounds,
  work: number,
  clock: DeterministicClock,
): Round | undefined {
  const { own } = bounds;
  const typical = own.length > 0 ? wholeRound(blocks[own[0]], work / own.length, clock) : undefined;
  if (!typical) return undefined;
  function* run({ spent, total }: Allowance): Generator<number, number> {
    for (const [k, block] of own.entries()) {
      const started = spent();
      const share = (total() - started) / (own.length - k);
      // A round that has fallen behind keeps its plan, and makes fewer sweeps.
      const round =
        wholeRound(blocks[block], share, clock) ?? wholeRound(blocks[block], work / own.length, clock);
      if (!round) continue;
      const allowance = { spent: () => spent() - started, total: () => Math.min(share, round.maxWork) };
      bounds.lower(block, yield* round.run(allowance));
      yield bounds.total();
    }
    return bounds.total();
  }
  return { maxWork: own.length * typical.maxWork, isFinest: typical.isFinest, run };
}
