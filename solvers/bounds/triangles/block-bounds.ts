// The least bound that is known for each block of a highway. In a concurrent solve, thread 0 is left to search for prices.
// The others divide the blocks among them, and read each other's bounds. Every stored number is a valid bound, so no lock
// is needed.
import { range } from '../../../model/instance.js';
import { type ConcurrentSolve, NODE_POOL_BYTES } from '../../solver.js';
import { totalValue } from '../levels.js';
import { roundedUp } from '../rounding.js';
import type { Blocks } from './blocks.js';

export class BlockBounds {
  /** The blocks that this thread works on. */
  readonly own: Int32Array;
  /** The bits of each block's bound, or 0 without one. Integers are written whole, which floats need not be. */
  private readonly shared: BigInt64Array;
  private readonly bits: BigInt64Array;
  private readonly floats: Float64Array;
  /** The sum of each block's values, which stands in until it has a bound. */
  private readonly totals: number[];

  constructor(
    private readonly road: Blocks,
    concurrent?: ConcurrentSolve,
  ) {
    const count = road.blocks.length;
    const team =
      concurrent && concurrent.size > 1 && agreesWithOthers(road, concurrent) ? concurrent : undefined;
    const firstOf = (rank: number, size: number): number =>
      Math.floor((count * Math.max(0, rank - 1)) / (size - 1));
    this.own = team
      ? range(count).subarray(firstOf(team.rank, team.size), firstOf(team.rank + 1, team.size))
      : range(count);
    this.shared = team
      ? new BigInt64Array(team.memory, NODE_POOL_BYTES).subarray(1)
      : new BigInt64Array(count);
    this.bits = new BigInt64Array(1);
    this.floats = new Float64Array(this.bits.buffer);
    this.totals = road.blocks.map((block) => roundedUp(totalValue(block), block.values.length));
  }

  /** Only one thread calls this for each block. */
  lower(block: number, bound: number): void {
    this.floats[0] = Math.min(bound, this.boundOf(block));
    Atomics.store(this.shared, block, this.bits[0]);
  }

  /** A bound for the whole highway, in the instance's units. */
  total(): number {
    const { blocks, rest } = this.road;
    return roundedUp(
      blocks.reduce((sum, _, block) => sum + this.boundOf(block), rest),
      blocks.length,
    );
  }

  private boundOf(block: number): number {
    this.bits[0] = Atomics.load(this.shared, block);
    return this.floats[0] || this.totals[block];
  }
}

/** A prime near 2^32 divided by the golden ratio, the usual factor of multiplicative hashing. */
const HASH_MULTIPLIER = 0x9e3779b1;

/** A thread that is short of time skips presolve, and then has other blocks. The first to come leaves their digest. */
function agreesWithOthers({ blocks }: Blocks, { memory }: ConcurrentSolve): boolean {
  let [low, high] = [0, 0];
  for (const { begin, end, values, counts, domain } of blocks) {
    for (const numbers of [begin, end, values, counts, ...Object.values(domain.limits ?? {})]) {
      for (const word of new Int32Array(numbers.buffer, numbers.byteOffset, numbers.byteLength / 4)) {
        low = Math.imul(low ^ word, HASH_MULTIPLIER) + 1;
        high = Math.imul(high ^ (low >>> 15), HASH_MULTIPLIER) + word;
      }
    }
  }
  const digest = (BigInt(high | 0) << 32n) | BigInt(low >>> 0) | 1n;
  const first = Atomics.compareExchange(new BigInt64Array(memory, NODE_POOL_BYTES), 0, 0n, digest);
  return first === 0n || first === digest;
}
