// Lays out the records of the cycle bound in the kernel's memory. kernels/cycles/layout.ts describes them. Addresses
// here count entries of four bytes.
import type { Instance } from '../../../model/instance.js';
import { kernel } from '../../generated/cycles.js';
import { instantiate } from '../../wasm.js';
import { type LevelGraph, singleRevenue } from './level-graph.js';

export const BYTES = 4;
const LANES = 4;
const ITEM_HEADER = 4;
const EDGE_HEADER = 8;
const ROWS = {
  reward: 0,
  price: 1,
  level: 2,
  interval: 3,
  rank: 4,
  rankInInterval: 5,
  lastOfLevel: 6,
  lastOfInterval: 7,
};
const ITEM_ROWS = 8;
const SCRATCH_PARTS = 8;
/** The place of a table's address in its edge's record. */
const TABLE = 4;

interface Functions {
  configure(rowBytes: number, intervalBytes: number, scratch: number): void;
  scratchPart(part: number): number;
  updateItem(item: number, first: number, end: number, smoothing: number, relaxation: number): void;
  updatePair(edge: number, first: number, end: number, smoothing: number, relaxation: number): void;
  itemMarginal(edge: number, smoothing: number): void;
  pairMarginal(edge: number, smoothing: number): void;
  triangleMarginal(block: number): void;
}

export type KernelLoader = typeof instantiate<Functions>;

/** The entries in a row. Neighbouring intervals share a level, so an item has a state more for each boundary. */
export function rowLength(top: number, intervals: number): number {
  return LANES * Math.ceil((top + intervals) / LANES);
}

/** About the entries that the records of so many items, edges and triangles take. */
export function entriesFor(
  { items, edges, triangles }: Record<'items' | 'edges' | 'triangles', number>,
  top: number,
  intervals: number,
): number {
  const row = rowLength(top, intervals);
  const tables = 3 * triangles + 2 * Math.min(edges, 3 * triangles);
  return items * itemLength(row) + edges * edgeLength(row) + tables * intervals ** 2;
}

function itemLength(row: number): number {
  return ITEM_HEADER + ITEM_ROWS * row;
}

function edgeLength(row: number): number {
  return EDGE_HEADER + 2 * row;
}

export class CycleMemory {
  readonly functions: Functions;
  readonly floats: Float32Array;
  readonly integers: Int32Array;
  /** The entries in a table. */
  readonly cells: number;
  /** Where the kernel leaves a max-marginal, and the total of a star. */
  readonly marginal: number;
  readonly total: number;
  /** The lists of the items' edges, in the order of `endsOf`, and those of the pairs' triangles. */
  readonly edgeLists: number;
  readonly triangleLists: number;
  private readonly row: number;
  private readonly at: Record<'items' | 'edges' | 'triangles' | 'tables', number>;

  constructor(
    private readonly instance: Instance,
    private readonly graph: LevelGraph,
    readonly intervals: number,
    maxTriangles: number,
    load: KernelLoader = instantiate,
  ) {
    const { ends, endsOf, pieces } = graph;
    const [items, edges] = [instance.items.length, ends.length / 2];
    [this.row, this.cells] = [rowLength(graph.top, intervals), intervals ** 2];
    let size = SCRATCH_PARTS * (this.row + this.cells + intervals + 32) + 16;
    const reserve = (entries: number): number => {
      size += LANES * Math.ceil(entries / LANES);
      return size - LANES * Math.ceil(entries / LANES);
    };
    this.edgeLists = reserve(ends.length);
    this.triangleLists = reserve(3 * maxTriangles);
    const firstPiece = reserve(2 * pieces.values.length);
    this.at = {
      items: reserve(items * itemLength(this.row)),
      edges: reserve(edges * edgeLength(this.row)),
      triangles: reserve(3 * maxTriangles * this.cells),
      tables: reserve(2 * Math.min(edges, 3 * maxTriangles) * this.cells),
    };
    const { functions, buffer } = load(kernel, BYTES * size);
    [this.functions, this.floats, this.integers] = [
      functions,
      new Float32Array(buffer),
      new Int32Array(buffer),
    ];
    functions.configure(BYTES * this.row, BYTES * intervals, 0);
    [this.marginal, this.total] = [0, 1].map((part) => functions.scratchPart(part) / BYTES);

    for (let piece = 0; piece < pieces.values.length; piece++) {
      this.floats[firstPiece + 2 * piece] = pieces.counts[piece];
      this.integers[firstPiece + 2 * piece + 1] = BYTES * pieces.values[piece];
    }
    for (let k = 0; k < ends.length; k++) {
      const [edge, side] = [k >> 1, k & 1];
      this.integers[this.edge(edge) + side] = BYTES * this.item(ends[k]);
      this.integers[this.edge(edge) + 2 + side] = BYTES * (firstPiece + 2 * pieces.starts[edge + side]);
      this.integers[this.edgeLists + k] = BYTES * this.edge(endsOf.indices[k] >> 1) + (endsOf.indices[k] & 1);
    }
  }

  item(item: number): number {
    return this.at.items + item * itemLength(this.row);
  }

  edge(edge: number): number {
    return this.at.edges + edge * edgeLength(this.row);
  }

  /** @param end a place in the graph's `ends` */
  message(end: number): number {
    return this.edge(end >> 1) + EDGE_HEADER + (end & 1) * this.row;
  }

  /** @param side three times the number of a triangle, plus the position of a pair in it */
  triangleTable(side: number): number {
    return this.at.triangles + side * this.cells;
  }

  /** The edge's table, or 0 if it is in no triangle. */
  table(edge: number): number {
    return this.integers[this.edge(edge) + TABLE] / BYTES;
  }

  /** Gives the edge the table with this number. */
  setTable(edge: number, table: number): void {
    this.integers[this.edge(edge) + TABLE] = BYTES * (this.at.tables + 2 * table * this.cells);
  }

  /** The level of each of the item's states. */
  levelsOf(item: number): Float32Array {
    const from = this.item(item) + ITEM_HEADER + ROWS.price * this.row;
    return this.floats.subarray(from, from + this.integers[this.item(item)] / BYTES);
  }

  /**
   * Gives the item its states, and each of them the messages of its level.
   * @param cuts the levels at which one interval ends and the next begins. With none, all levels are one interval
   */
  setStates(item: number, cuts: readonly number[]): void {
    const { floats, integers, graph } = this;
    const [lowest, highest] = [graph.lowest[item], graph.highest[item]];
    const record = this.item(item);
    const at = (row: keyof typeof ROWS): number => record + ITEM_HEADER + ROWS[row] * this.row;
    const [reward, price, levels, intervals, rank, rankInInterval] = [
      at('reward'),
      at('price'),
      at('level'),
      at('interval'),
      at('rank'),
      at('rankInInterval'),
    ];
    const [lastOfLevel, lastOfInterval] = [at('lastOfLevel') - lowest, at('lastOfInterval')];
    const revenue = singleRevenue(this.instance, graph, item);
    const states = LANES * Math.ceil((highest - lowest + 1 + cuts.length) / LANES);
    for (let state = 0, level = lowest, interval = 0, since = 0; state < states; state++) {
      floats[reward + state] = revenue[level];
      floats[price + state] = level;
      floats[rank + state] = state;
      floats[rankInInterval + state] = since++;
      integers[levels + state] = BYTES * level;
      integers[intervals + state] = BYTES * interval;
      integers[lastOfLevel + level] = integers[lastOfInterval + interval] = BYTES * state;
      if (level === cuts[interval]) [interval, since] = [interval + 1, 0];
      // The last state is repeated up to a whole number of vectors.
      else level = Math.min(highest, level + 1);
    }
    integers.set([BYTES * states, BYTES * lowest, BYTES * highest], record);
    for (let k = graph.endsOf.starts[item]; cuts.length > 0 && k < graph.endsOf.starts[item + 1]; k++) {
      const message = this.message(graph.endsOf.indices[k]);
      for (let state = states - 1; state >= 0; state--)
        floats[message + state] = floats[message + floats[price + state] - lowest];
    }
  }
}
