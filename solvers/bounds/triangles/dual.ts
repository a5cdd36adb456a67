// The dual decomposition behind the triangle bound. It knows nothing of highways. A variable, called a pair, takes a
// level from 0 to `top` and earns a reward for it. A triple requires that two pairs add up to a third, where sums
// saturate at `top`. Each triple takes a message, which is an amount for every level, out of the reward of each of its
// pairs. For any messages, the total reward is at most the sum of what each triple and each pair can earn alone.
//
// A sweep lowers that sum by block coordinate descent with star updates. It costs three (max, +) convolutions for each
// triple. Coordinate descent stalls at the kinks of a maximum, so the maxima are smoothed, and it crawls where they are
// smooth, so the steps are over-relaxed. Neither affects validity: `bound` uses only the messages themselves.
import { type Groups, groupBy } from '../../../model/sort.js';
import type { DeterministicClock } from '../../clock.js';
import { kernel } from '../../generated/triangles.js';
import { instantiate } from '../../wasm.js';
import type { Levels } from '../levels.js';
import { paddedSum, SINGLE_EPSILON } from '../rounding.js';
import { Pacer } from '../work-account.js';

/** The size of a message's entry, and of the number of a row. */
const BYTES = 4;
/** The kernel needs rows whose length is a multiple of this. */
const LANES = 4;
/** The kernel reads and writes this many entries beyond either end of a scratch row. */
const MARGIN = 32;
/** A convolution over w levels counts as w (w + LINEAR_WORK) / CELLS_PER_STEP steps of work. */
const LINEAR_WORK = 200;
const CELLS_PER_STEP = 75;

interface Functions {
  configure(top: number, width: number, ...addresses: number[]): void;
  starUpdate(reward: number, first: number, end: number, smoothing: number, relaxation: number): void;
  sumMarginal(triple: number): void;
}

export interface TripleSystem {
  readonly pairs: number;
  /** Three pairs for each triple: the two parts, and then their sum. */
  readonly triples: Int32Array;
}

/** The top level stands for all prices from there on. */
export interface Rewards extends Levels {
  /** Pair p earns `step * table[p * (top + 1) + level]`. */
  readonly table: Float64Array;
}

/** The entries in a row of messages for the levels from 0 to `top`. */
export function rowLength(top: number): number {
  return LANES * Math.ceil((top + 1) / LANES);
}

export function convolutionWork(top: number): number {
  return Math.ceil((rowLength(top) * (rowLength(top) + LINEAR_WORK)) / CELLS_PER_STEP);
}

/** All generators of this class yield Infinity as a pause. */
export class TriangleDual {
  private readonly functions: Functions;
  private readonly memory: Float32Array;
  /** For each pair, the numbers of its rows of messages. A copy stands at the start of the memory. */
  private readonly rowsOf: Groups;
  /** Where the other parts of the memory start, in entries. */
  private readonly at: Record<'operand' | 'marginal' | 'belief' | 'floors' | 'rewards' | 'messages', number>;
  private rewards: Rewards = { top: 0, step: 1, table: new Float64Array(0) };
  private readonly pacer: Pacer;

  constructor(
    private readonly system: TripleSystem,
    maxTop: number,
    clock: DeterministicClock,
    load = instantiate<Functions>,
  ) {
    const [rows, width] = [system.triples.length, rowLength(maxTop)];
    const [operand, marginal, belief, floors, rewards] = [0, 1, 2, 3, 4].map(
      (k) => rowLength(rows) + MARGIN + k * (width + 2 * MARGIN),
    );
    this.at = { operand, marginal, belief, floors, rewards, messages: rewards + system.pairs * width };
    const { functions, buffer } = load(kernel, BYTES * (this.at.messages + rows * width + MARGIN));
    this.functions = functions;
    this.pacer = new Pacer(clock);
    this.memory = new Float32Array(buffer);
    this.rowsOf = groupBy(system.triples, system.pairs);
    new Int32Array(buffer).set(this.rowsOf.indices);
  }

  /** Takes rewards with at least as many levels as before, and interpolates the messages as a warm start. */
  *refine(rewards: Rewards): Generator<number, void> {
    const { memory, at, system } = this;
    const [coarse, { top, step, table }] = [this.rewards, rewards];
    const [width, coarseWidth] = [rowLength(top), rowLength(coarse.top)];
    const positions = new Float64Array(width).map((_, level) =>
      level < top ? Math.min(coarse.top, (level * step) / coarse.step) : coarse.top,
    );
    const [old, scale] = [new Float32Array(coarseWidth + 1), coarse.step / step];
    // The rows grow in place, so the last is moved first. Before the first rewards all messages are 0.
    for (let row = coarse.top > 0 ? system.triples.length - 1 : -1; row >= 0; row--) {
      const [from, to] = [at.messages + row * coarseWidth, at.messages + row * width];
      for (let level = 0; level < coarseWidth; level++) old[level] = scale * memory[from + level];
      for (let level = 0; level < width; level++) {
        const below = positions[level] | 0;
        memory[to + level] = old[below] + (positions[level] - below) * (old[below + 1] - old[below]);
      }
      if (this.pacer.charge(width)) yield Infinity;
    }
    for (let pair = 0; pair < system.pairs; pair++) {
      const [from, to] = [pair * (top + 1), at.rewards + pair * width];
      for (let level = 0; level < width; level++) memory[to + level] = table[from + Math.min(level, top)];
      if (this.pacer.charge(width)) yield Infinity;
    }
    this.rewards = rewards;
    const addresses = [at.messages, at.operand, at.marginal, at.belief, at.floors].map(
      (entry) => BYTES * entry,
    );
    this.functions.configure(BYTES * top, BYTES * width, ...addresses);
  }

  /**
   * Updates each pair once, in order.
   * @param smoothing maxima are smoothed where their terms differ by less than this, in the unit of the table
   * @param relaxation the length of a step, where 1 is plain coordinate descent
   */
  *sweep(smoothing: number, relaxation: number): Generator<number, void> {
    const { starts } = this.rowsOf;
    const [width, work] = [rowLength(this.rewards.top), convolutionWork(this.rewards.top)];
    for (let pair = 0; pair < this.system.pairs; pair++) {
      const [first, end] = [starts[pair], starts[pair + 1]];
      if (first === end) continue;
      const reward = BYTES * (this.at.rewards + pair * width);
      this.functions.starUpdate(reward, BYTES * first, BYTES * end, smoothing, relaxation);
      if (this.pacer.charge((end - first) * work)) yield Infinity;
    }
  }

  /** Returns an upper bound on the total reward, in the unit of the table. All rounding errors are allowed for. */
  *bound(): Generator<number, number> {
    const { memory, at, system, rowsOf } = this;
    const { top, table } = this.rewards;
    const [width, rows] = [rowLength(top), system.triples.length];
    const residual = new Float64Array(top + 1);
    let [total, size] = [0, 0];
    for (let triple = 0; 3 * triple < rows; triple++) {
      this.functions.sumMarginal(triple);
      const sum = at.messages + (3 * triple + 2) * width;
      let best = -Infinity;
      for (let level = 0; level <= top; level++) {
        const parts = memory[at.marginal + level];
        best = Math.max(best, parts + Math.abs(parts) * SINGLE_EPSILON + memory[sum + level]);
      }
      total += best;
      if (this.pacer.charge(convolutionWork(top) + width)) yield Infinity;
    }
    for (let pair = 0; pair < system.pairs; pair++) {
      residual.set(table.subarray(pair * (top + 1), (pair + 1) * (top + 1)));
      for (let k = rowsOf.starts[pair]; k < rowsOf.starts[pair + 1]; k++) {
        const row = at.messages + rowsOf.indices[k] * width;
        for (let level = 0; level <= top; level++) {
          residual[level] -= memory[row + level];
          // A message enters the total twice: here, and in its triple.
          size += 2 * Math.abs(memory[row + level]);
        }
      }
      let best = -Infinity;
      for (let level = 0; level <= top; level++) best = Math.max(best, residual[level]);
      total += best;
      size += Math.abs(best);
      if (this.pacer.charge((rowsOf.starts[pair + 1] - rowsOf.starts[pair] + 1) * width)) yield Infinity;
    }
    return paddedSum(total, size, 2 * rows + system.pairs);
  }
}
