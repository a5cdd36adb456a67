// The dual decomposition behind the cycle bound. Its variables are the items, which take a level, and pairs of items,
// which take a pair of intervals. Its factors are the edges and the triangles. Each variable takes a message out of its
// reward for each of its factors. For any messages, the profit is at most the sum of what each variable and each factor
// can earn alone. Star updates with smoothed maxima lower that sum, and `bound` uses only the messages themselves.
import type { Instance } from '../../../model/instance.js';
import { type Groups, groupBy } from '../../../model/sort.js';
import type { DeterministicClock } from '../../clock.js';
import { paddedSum, SINGLE_EPSILON } from '../rounding.js';
import { Pacer } from '../work-account.js';
import { type LevelGraph, singleRevenue } from './level-graph.js';
import { BYTES, CycleMemory, type KernelLoader, rowLength } from './memory.js';
import { quantileCuts } from './quantiles.js';
import type { Triangulation } from './triangulation.js';

/** An entry of an edge's max-marginal has been rounded at most this many times, the count of a piece included. */
const EDGE_ROUNDINGS = 8;
/** The temperature of an item's belief, as a multiple of the smoothing of all its edges. */
const BELIEF_TEMPERATURE = 0.6;

/** The work of one max-marginal: of an edge for each of its pieces, without and with a table, and of a triangle. */
export function workOf(top: number, intervals: number): Record<'piece' | 'tabled' | 'triangle', number> {
  const row = rowLength(top, intervals);
  return {
    piece: Math.ceil(20 + 1.4 * row),
    tabled: Math.ceil(20 + 1.8 * row + 0.2 * intervals ** 2),
    triangle: Math.ceil(20 + (intervals ** 2 * (intervals + 16)) / 25),
  };
}

/** All generators of this class yield Infinity as a pause. */
export class CycleDual {
  private readonly memory: CycleMemory;
  private readonly pacer: Pacer;
  private readonly work: ReturnType<typeof workOf>;
  /** For each pair, its places in the triangles. The first pairs are the edges, and the others are chords. */
  private sidesOf: Groups;

  constructor(
    private readonly instance: Instance,
    private readonly graph: LevelGraph,
    intervals: number,
    maxTriangles: number,
    clock: DeterministicClock,
    load?: KernelLoader,
  ) {
    this.memory = new CycleMemory(instance, graph, intervals, maxTriangles, load);
    this.pacer = new Pacer(clock);
    this.work = workOf(graph.top, intervals);
    this.sidesOf = groupBy(new Int32Array(0), 0);
  }

  *start(): Generator<number, void> {
    for (let item = 0; item < this.instance.items.length; item++) {
      this.memory.setStates(item, []);
      if (this.pacer.charge(4 * this.work.piece)) yield Infinity;
    }
  }

  /**
   * Updates each pair once, and then each item.
   * @param smoothing maxima are smoothed where their terms differ by less than this, in levels
   * @param relaxation the length of a step, where 1 is plain coordinate descent
   */
  *sweep(smoothing: number, relaxation: number): Generator<number, void> {
    const { memory, graph, work } = this;
    const { starts } = this.sidesOf;
    const edges = graph.ends.length / 2;
    for (let pair = starts.length - 2; pair >= 0; pair--) {
      const [first, end] = [starts[pair], starts[pair + 1]];
      if (first === end) continue;
      const [edge, lists] = [pair < edges ? memory.edge(pair) : 0, memory.triangleLists];
      memory.functions.updatePair(
        BYTES * edge,
        BYTES * (lists + first),
        BYTES * (lists + end),
        smoothing,
        relaxation,
      );
      if (this.pacer.charge((end - first) * work.triangle + (edge ? 2 * this.edgeWork(pair) : 0)))
        yield Infinity;
    }
    for (let item = 0; item < this.instance.items.length; item++)
      if (this.pacer.charge(this.updateItem(item, smoothing, relaxation))) yield Infinity;
  }

  /** Cuts each item's levels into intervals at the quantiles of its belief, which is the wider the more smoothing there is. */
  *cutIntoIntervals(smoothing: number): Generator<number, void> {
    const { memory, graph } = this;
    const { floats, intervals } = memory;
    const cuts: number[][] = [];
    for (let item = 0; item < this.instance.items.length; item++) {
      const work = this.updateItem(item, smoothing, 1);
      const degree = graph.endsOf.starts[item + 1] - graph.endsOf.starts[item];
      const lowest = graph.lowest[item];
      const belief = floats.subarray(memory.total, memory.total + graph.highest[item] - lowest + 1);
      const own = degree > 0 ? quantileCuts(belief, BELIEF_TEMPERATURE * degree * smoothing, intervals) : [];
      cuts.push(own.map((cut) => lowest + cut));
      if (this.pacer.charge(work + 8 * this.work.piece)) yield Infinity;
    }
    for (const [item, own] of cuts.entries()) {
      memory.setStates(item, own);
      if (this.pacer.charge(4 * this.work.piece)) yield Infinity;
    }
  }

  addTriangles({ pairs, sides }: Triangulation): void {
    const { memory } = this;
    this.sidesOf = groupBy(sides, pairs);
    const { starts, indices } = this.sidesOf;
    for (const [k, side] of indices.entries())
      memory.integers[memory.triangleLists + k] =
        BYTES * memory.triangleTable(side - (side % 3)) + (side % 3);
    for (let edge = 0, tables = 0; 2 * edge < this.graph.ends.length; edge++)
      if (starts[edge] < starts[edge + 1]) memory.setTable(edge, tables++);
  }

  /** Returns an upper bound on the profit, in levels. All rounding errors are allowed for. */
  *bound(): Generator<number, number> {
    const { memory, graph, sidesOf, instance, work } = this;
    const { floats, cells, marginal } = memory;
    const edges = graph.ends.length / 2;
    const residual = new Float64Array(Math.max(cells, rowLength(graph.top, memory.intervals)));
    let [total, size] = [0, 0];
    /** Takes a message out of the residual, and returns its greatest magnitude. */
    const take = (message: number, length: number): number => {
      let largest = 0;
      for (let k = 0; k < length; k++) {
        residual[k] -= floats[message + k];
        largest = Math.max(largest, Math.abs(floats[message + k]));
      }
      size += largest;
      return largest;
    };
    const add = (length: number, amountAt: (k: number) => number): void => {
      let best = -Infinity;
      for (let k = 0; k < length; k++) best = Math.max(best, amountAt(k));
      total += best;
      size += Math.abs(best);
    };
    // For each edge, the sizes of the terms that the kernel adds in single precision.
    const magnitudes = new Float64Array(edges);
    for (let item = 0; item < instance.items.length; item++) {
      const [levels, revenue] = [memory.levelsOf(item), singleRevenue(instance, graph, item)];
      for (const [state, level] of levels.entries()) residual[state] = revenue[level];
      const [first, end] = graph.endsOf.starts.subarray(item, item + 2);
      for (const own of graph.endsOf.indices.subarray(first, end))
        magnitudes[own >> 1] += take(memory.message(own), levels.length);
      add(levels.length, (state) => residual[state]);
      if (this.pacer.charge((end - first + 4) * levels.length)) yield Infinity;
    }
    for (let pair = 0; pair + 1 < sidesOf.starts.length; pair++) {
      const [first, end] = [sidesOf.starts[pair], sidesOf.starts[pair + 1]];
      if (first === end) continue;
      residual.fill(0);
      if (pair < edges) magnitudes[pair] += take(memory.table(pair), cells);
      for (let k = first; k < end; k++) take(memory.triangleTable(sidesOf.indices[k]), cells);
      add(cells, (cell) => residual[cell]);
      if (this.pacer.charge((end - first + 2) * cells)) yield Infinity;
    }
    for (let edge = 0; edge < edges; edge++) {
      memory.functions.itemMarginal(BYTES * memory.edge(edge), 0);
      const message = memory.message(2 * edge);
      add(
        memory.levelsOf(graph.ends[2 * edge]).length,
        (state) => floats[marginal + state] + floats[message + state],
      );
      const revenue =
        graph.pieces.counts[graph.pieces.starts[edge + 1] - 1] *
        graph.pieces.values[graph.pieces.starts[edge]];
      total += EDGE_ROUNDINGS * SINGLE_EPSILON * (magnitudes[edge] + revenue);
      if (this.pacer.charge(this.edgeWork(edge) + work.piece)) yield Infinity;
    }
    for (let side = 0; side < sidesOf.indices.length; side += 3) {
      memory.functions.triangleMarginal(BYTES * memory.triangleTable(side));
      const third = memory.triangleTable(side + 2);
      add(
        cells,
        (cell) =>
          floats[marginal + cell] + Math.abs(floats[marginal + cell]) * SINGLE_EPSILON + floats[third + cell],
      );
      if (this.pacer.charge(work.triangle + cells)) yield Infinity;
    }
    // A message enters the total twice, and the sums of counts may have been rounded too.
    return paddedSum(
      total,
      2 * size + Math.abs(total),
      2 * (instance.values.length + sidesOf.indices.length) + instance.items.length,
    );
  }

  /** Returns the work. */
  private updateItem(item: number, smoothing: number, relaxation: number): number {
    const { memory, graph } = this;
    const [first, end] = [graph.endsOf.starts[item], graph.endsOf.starts[item + 1]];
    if (first === end) return 1;
    const lists = memory.edgeLists;
    memory.functions.updateItem(
      BYTES * memory.item(item),
      BYTES * (lists + first),
      BYTES * (lists + end),
      smoothing,
      relaxation,
    );
    let work = 0;
    for (let k = first; k < end; k++) work += this.edgeWork(graph.endsOf.indices[k] >> 1);
    return work;
  }

  private edgeWork(edge: number): number {
    const { starts } = this.graph.pieces;
    return (
      (1 + starts[edge + 1] - starts[edge]) * (this.memory.table(edge) ? this.work.tabled : this.work.piece)
    );
  }
}
