// Chooses the cycles that the cycle bound enforces, and cuts them into triangles. A cycle's score is the product of the
// strengths of its edges, so it is higher the shorter and the more valuable the cycle is. A cycle is cut by chords from
// one of its items, so that cycles through that item share chords and triangles.
import { group } from '../../../model/sort.js';
import type { DeterministicClock } from '../../clock.js';
import { Pacer } from '../work-account.js';
import type { LevelGraph } from './level-graph.js';

/** An edge with the greatest value has this strength. That of the others falls with this power of their value. */
const MAX_STRENGTH = 0.35;
const VALUE_EXPONENT = 0.3;
const MAX_LENGTH = 8;
/** The search ends when it has this many cycles for each triangle that is wanted, since many cycles add no new one. */
const CYCLES_PER_TRIANGLE = 2;
/** Each pass of the search lowers its threshold on the score by this factor, down to this least score. */
const THRESHOLD_FACTOR = 1.5;
const MIN_SCORE = 1e-5;
/** The work that is counted for a step along an edge, for a cycle that is found, and for each of its triangles. */
const WORK = { step: 4, cycle: 100, triangle: 200 };

export interface Triangulation {
  /** The number of pairs of items. The first are the graph's edges, and the others are chords. */
  readonly pairs: number;
  /** For each triangle u < v < w, the pairs uv, vw and uw. */
  readonly sides: Int32Array;
}

interface Cycle {
  readonly score: number;
  readonly items: readonly number[];
}

/** An item's neighbours stand from the strongest. */
interface Neighbour {
  readonly item: number;
  readonly strength: number;
}

/** Returns at most `wanted` triangles. Yields Infinity as a pause. */
export function* triangulate(
  graph: LevelGraph,
  wanted: number,
  searchWork: number,
  clock: DeterministicClock,
): Generator<number, Triangulation> {
  const { ends, lowest } = graph;
  const pacer = new Pacer(clock);
  const cycles = yield* bestCycles(neighboursOf(graph), CYCLES_PER_TRIANGLE * wanted, searchWork, pacer);
  const pairs = new Map<number, number>();
  const pairOf = (a: number, b: number): number => {
    const pair = pairs.get(a * lowest.length + b) ?? pairs.size;
    pairs.set(a * lowest.length + b, pair);
    return pair;
  };
  for (let end = 0; end < ends.length; end += 2) pairOf(ends[end], ends[end + 1]);
  const sides: number[] = [];
  const known = new Set<number>();
  for (const { items } of cycles) {
    if (known.size + items.length - 2 > wanted) break;
    for (let k = 2; k < items.length; k++) {
      const [u, v, w] = [items[0], items[k - 1], items[k]].sort((a, b) => a - b);
      const key = pairOf(u, v) * lowest.length + w;
      if (!known.has(key)) sides.push(pairOf(u, v), pairOf(v, w), pairOf(u, w));
      known.add(key);
    }
    if (pacer.charge(WORK.triangle * items.length)) yield Infinity;
  }
  return { pairs: pairs.size, sides: Int32Array.from(sides) };
}

function neighboursOf({ ends, endsOf, pieces, top, lowest }: LevelGraph): Neighbour[][] {
  return Array.from(lowest, (_, item) =>
    Array.from(group(endsOf, item), (end) => ({
      item: ends[end ^ 1],
      strength: MAX_STRENGTH * (pieces.values[pieces.starts[end >> 1]] / top) ** VALUE_EXPONENT,
    })).sort((a, b) => b.strength - a.strength),
  );
}

/** Lowers a threshold on the score until enough cycles reach it. Returns them from the best. */
function* bestCycles(
  neighbours: readonly Neighbour[][],
  wanted: number,
  maxWork: number,
  pacer: Pacer,
): Generator<number, Cycle[]> {
  const sums = neighbours.map((own) => own.reduce((sum, { strength }) => sum + strength, 0));
  const roots = [...sums.keys()].filter((item) => sums[item] > 0).sort((a, b) => sums[b] - sums[a]);
  const cycles: Cycle[] = [];
  const path: number[] = [];
  /** The strength of each item's edge to the start of the path, or 0. */
  const toRoot = new Float64Array(neighbours.length);
  /** An item is closed while it is on the path, and once all cycles through it have been found. */
  const closed = new Uint8Array(neighbours.length);
  let [work, threshold, previous] = [0, MAX_STRENGTH ** 3 / THRESHOLD_FACTOR, Infinity];

  function extend(from: number, product: number): void {
    closed[from] = 1;
    path.push(from);
    const closing = neighbours[path[0]][0].strength;
    for (const { item, strength } of neighbours[from]) {
      const longer = product * strength;
      if (longer * closing < threshold || work >= maxWork) break;
      work += WORK.step;
      if (closed[item]) continue;
      const score = longer * toRoot[item];
      // A cycle is met in both directions, and again in each later pass.
      if (score >= threshold && score < previous && path[1] < item) {
        cycles.push({ score, items: [...path, item] });
        work += WORK.cycle;
      }
      if (path.length + 1 < MAX_LENGTH && longer * neighbours[item][0].strength * closing >= threshold)
        extend(item, longer);
    }
    path.pop();
    closed[from] = 0;
  }

  while (cycles.length < wanted && work < maxWork && threshold > MIN_SCORE) {
    closed.fill(0);
    for (const root of roots) {
      const before = work;
      for (const { item, strength } of neighbours[root]) toRoot[item] = strength;
      extend(root, 1);
      for (const { item } of neighbours[root]) toRoot[item] = 0;
      closed[root] = 1;
      work += WORK.step * neighbours[root].length;
      if (pacer.charge(work - before)) yield Infinity;
    }
    [previous, threshold] = [threshold, threshold / THRESHOLD_FACTOR];
  }
  return cycles.sort((a, b) => b.score - a.score);
}
