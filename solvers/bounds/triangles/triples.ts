// Chooses the triples that the triangle bound enforces. In the same time, a good sample gives a lower bound
// than all of them. It is drawn by priority sampling, which favours triples with a short part and with valuable pairs.
import type { Instance } from '../../../model/instance.js';
import { quickRandom, randomStream } from '../../../model/random.js';
import type { DeterministicClock } from '../../clock.js';
import { NO_PAIR, type Pairs, type TripleVisitor } from './pairs.js';

/** A triple's weight falls with this power of the length of its shorter part. */
const LENGTH_EXPONENT = 2;
/** It grows with this power of the value of each of its pairs, relative to the mean of those with customers. */
const VALUE_EXPONENT = 0.5;
/** A pair without customers has this weight in place of that. */
const EMPTY_WEIGHT = 0.01;
/** Priorities are compared by the leading bits of their single-precision form. This many bits are dropped. */
const DROPPED_BITS = 17;
/** The work that is counted for each triple that could be chosen, and for each customer. */
const WORK_PER_CANDIDATE = 6;

export function countTriples(grid: Pairs): number {
  let count = 0;
  for (let length = 2; length <= grid.span; length++) count += grid.countTriples(length);
  return count;
}

/** Returns at most `wanted` triples, each as its two parts and their sum. Yields Infinity as a pause. */
export function* sampleTriples(
  instance: Instance,
  grid: Pairs,
  wanted: number,
  clock: DeterministicClock,
): Generator<number, Int32Array> {
  const weights = pairWeights(instance, grid);
  const byShorterPart = new Float64Array(grid.span + 1).map((_, length) => length ** -LENGTH_EXPONENT);
  clock.spent += WORK_PER_CANDIDATE * instance.values.length;
  const random = quickRandom(randomStream('triples'));
  const priority = new Float32Array(1);
  const bits = new Uint32Array(priority.buffer);
  const ranks = new Uint16Array(countTriples(grid));
  const histogram = new Int32Array(2 ** (31 - DROPPED_BITS));
  let index = 0;
  yield* forEachTriple(grid, clock, (left, right, sum, shorter) => {
    priority[0] = (weights[left] * weights[right] * weights[sum] * byShorterPart[shorter]) / (1 - random());
    ranks[index] = bits[0] >>> DROPPED_BITS;
    histogram[ranks[index++]]++;
  });

  let [threshold, count] = [histogram.length, 0];
  while (threshold > 0 && count + histogram[threshold - 1] <= wanted) count += histogram[--threshold];
  const triples = new Int32Array(3 * count);
  let next = 0;
  index = 0;
  yield* forEachTriple(grid, clock, (left, right, sum) => {
    if (ranks[index++] < threshold) return;
    triples[next++] = left;
    triples[next++] = right;
    triples[next++] = sum;
  });
  return triples;
}

function* forEachTriple(
  grid: Pairs,
  clock: DeterministicClock,
  visit: TripleVisitor,
): Generator<number, void> {
  for (let length = 2; length <= grid.span; length++) {
    grid.visitTriples(length, visit);
    clock.spent += (WORK_PER_CANDIDATE / 2) * grid.countTriples(length);
    yield Infinity;
  }
}

function pairWeights({ values, counts }: Instance, grid: Pairs): Float64Array {
  const totals = new Float64Array(grid.pairs);
  for (let e = 0; e < values.length; e++) {
    const inner = grid.innerPair(e);
    totals[grid.outerPair(e)] += counts[e] * values[e];
    if (inner !== NO_PAIR) totals[inner] += counts[e] * values[e];
  }
  const occupied = totals.filter((total) => total > 0);
  const mean = occupied.reduce((sum, total) => sum + total, 0) / occupied.length;
  return totals.map((total) => Math.max(EMPTY_WEIGHT, total && (total / mean) ** VALUE_EXPONENT));
}
