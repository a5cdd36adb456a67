// One round of the cycle bound.
import type { Instance } from '../../../model/instance.js';
import type { DeterministicClock } from '../../clock.js';
import type { Levels } from '../levels.js';
import { paddedSum } from '../rounding.js';
import { sweepAt } from '../rounds.js';
import { CycleDual } from './dual.js';
import { type LevelGraph, levelGraph } from './level-graph.js';
import type { KernelLoader } from './memory.js';
import { triangulate } from './triangulation.js';

/**
 * The smoothing falls geometrically from the first to the second of these fractions of an edge's mean revenue: before
 * triangles are added, or in a round that has none. With triangles it is a fraction of the mean over edges and triangles.
 */
const SMOOTHING = {
  beforeTriangles: [0.17, 0.06],
  withoutTriangles: [0.17, 0.01],
  withTriangles: [0.09, 0.005],
};

export interface RoundPlan {
  readonly levels: Levels;
  /** A multiple of 8. */
  readonly intervals: number;
  readonly triangles: number;
  /** The fraction of the round after which the triangles are added. */
  readonly cutAt: number;
  /** The work that the search for cycles may take. */
  readonly searchWork: number;
}

/**
 * Yields Infinity as a pause, and returns a bound in the instance's units.
 * @param progress the fraction of the round that is over
 */
export function* runRound(
  instance: Instance,
  { levels, intervals, triangles, cutAt, searchWork }: RoundPlan,
  clock: DeterministicClock,
  progress: () => number,
  load?: KernelLoader,
): Generator<number, number> {
  const graph = levelGraph(instance, levels);
  const [edges, revenue] = [graph.ends.length / 2, greatestRevenue(graph)];
  const dual = new CycleDual(instance, graph, intervals, triangles, clock, load);
  function* descend(until: number, [first, last]: number[], factors: number): Generator<number, void> {
    const from = progress();
    for (let done = from; edges > 0 && done < until; done = progress())
      yield* sweepAt(
        dual,
        done,
        (revenue / factors) * first * (last / first) ** ((done - from) / (until - from)),
        progress,
      );
  }
  yield* dual.start();
  if (triangles > 0 && edges > 0) {
    yield* descend(cutAt, SMOOTHING.beforeTriangles, edges);
    yield* dual.cutIntoIntervals((revenue / edges) * SMOOTHING.beforeTriangles[1]);
    const triangulation = yield* triangulate(graph, triangles, searchWork, clock);
    dual.addTriangles(triangulation);
    yield* descend(1, SMOOTHING.withTriangles, edges + triangulation.sides.length / 3);
  } else yield* descend(1, SMOOTHING.withoutTriangles, edges);
  const bound = (yield* dual.bound()) * graph.step;
  return paddedSum(bound + graph.outliers, Math.abs(bound) + graph.outliers, 2);
}

/** The sum of the most that each edge can earn, in levels. */
function greatestRevenue({ pieces: { starts, values, counts } }: LevelGraph): number {
  let total = 0;
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    let best = 0;
    for (let piece = starts[edge]; piece < starts[edge + 1]; piece++)
      best = Math.max(best, values[piece] * counts[piece]);
    total += best;
  }
  return total;
}
