// Algorithm A (Guruswami et al., 2005; section 6 of the paper) finds the optimum for trips that all start at one
// root. The price of a trip rises with its length, and each such prefix price can be raised to some customer's value
// without losing a buyer. A dynamic program therefore runs over the lengths and the distinct values.
// Cost: the number of lengths times the number of distinct values.
import type { Demand } from '../../model/problem.js';

export interface RootedOptimum {
  /** The price of each step away from the root, in the unit of the values. */
  readonly steps: Float64Array;
  readonly revenue: number;
}

/**
 * @param customers in falling order of value
 * @param lastStep for each of them, the last step of the trip: 0 for the first segment, below `length`
 */
export function algorithmA(
  { values, counts }: Pick<Demand, 'values' | 'counts'>,
  customers: Int32Array,
  lastStep: Int32Array,
  length: number,
): RootedOptimum {
  if (customers.length === 0) return { steps: new Float64Array(length), revenue: 0 };
  const { levels, levelOf } = priceLevels(values, customers);
  const demand = demandByStep(counts, customers, levelOf, lastStep, length);

  // best[j]: the most that the steps so far earn with a prefix price of at most levels[j].
  const best = new Float64Array(levels.length + 1);
  const choices = new Array<Int32Array | undefined>(length);
  for (let step = 0; step < length; step++)
    if (demand.starts[step + 1] - demand.starts[step] > 1) choices[step] = extend(best, levels, demand, step);

  const steps = new Float64Array(length);
  let level = 0;
  for (let step = length - 1; step >= 0; step--) {
    const chosen = choices[step];
    while (chosen && (chosen[level >> 5] & (1 << (level & 31))) === 0) level++;
    if (chosen) steps[step] = levels[level];
  }
  // From prefix prices to the price of each step. A step that nobody ends on stays free.
  for (let step = 0, prefix = 0; step < length; step++) {
    if (choices[step]) [steps[step], prefix] = [steps[step] - prefix, steps[step]];
  }
  return { steps, revenue: best[0] };
}

/** The distinct values, falling, and which of them each customer has. */
export function priceLevels(
  values: Float64Array,
  customers: Int32Array,
): { levels: Float64Array; levelOf: Int32Array } {
  const levels = new Float64Array(customers.length);
  const levelOf = new Int32Array(customers.length);
  let size = 0;
  for (let k = 0; k < customers.length; k++) {
    if (size === 0 || values[customers[k]] !== levels[size - 1]) levels[size++] = values[customers[k]];
    levelOf[k] = size - 1;
  }
  return { levels: size < levels.length ? levels.slice(0, size) : levels, levelOf };
}

/**
 * The demand curve of each step's customers, as points in falling order of price. From the level `tops[k]` down to that of
 * the next point, `buyers[k]` of them buy. A curve begins at `starts[step]`, with no buyers at the highest level.
 */
interface DemandCurves {
  readonly starts: Int32Array;
  readonly tops: Int32Array;
  readonly buyers: Float64Array;
}

/** A counting sort that writes the points in place. Sorted indices would lead to a cache miss for each customer. */
function demandByStep(
  counts: Float64Array,
  customers: Int32Array,
  levelOf: Int32Array,
  lastStep: Int32Array,
  length: number,
): DemandCurves {
  const starts = new Int32Array(length + 1);
  for (let k = 0; k < customers.length; k++) starts[lastStep[k] + 1]++;
  for (let step = 0; step < length; step++) starts[step + 1] += starts[step] + 1;
  const [tops, buyers] = [new Int32Array(starts[length]), new Float64Array(starts[length])];
  const latest = starts.slice();
  for (let k = 0; k < customers.length; k++) {
    const point = ++latest[lastStep[k]];
    tops[point] = levelOf[k];
    buyers[point] = buyers[point - 1] + counts[customers[k]];
  }
  return { starts, tops, buyers };
}

/** Adds one step's customers to `best`. Returns a bit for each level, set if it beats every lower one. */
function extend(
  best: Float64Array,
  levels: Float64Array,
  { starts, tops, buyers }: DemandCurves,
  step: number,
): Int32Array {
  const chosen = new Int32Array((levels.length + 31) >> 5);
  let runningMax = -1;
  for (let k = starts[step + 1] - 1, j = levels.length - 1; k >= starts[step]; k--) {
    const top = tops[k];
    const demand = buyers[k];
    // At one demand the revenue rises with the price, so no level of this point beats the maximum unless its highest does.
    if (best[top] + levels[top] * demand <= runningMax) for (; j >= top; j--) best[j] = runningMax;
    while (j >= top) {
      const word = j >> 5;
      let bits = 0;
      for (const last = Math.max(top, word << 5); j >= last; j--) {
        const revenue = best[j] + levels[j] * demand;
        if (revenue > runningMax) {
          runningMax = revenue;
          bits |= 1 << (j & 31);
        }
        best[j] = runningMax;
      }
      chosen[word] |= bits;
    }
  }
  return chosen;
}
