// A graph whose values and limits are rounded outwards to whole price levels, which cannot lower the optimum. Customers
// of the same two items are one edge.
import type { Instance } from '../../../model/instance.js';
import { type Groups, groupBy } from '../../../model/sort.js';
import { stepsUp } from '../../units.js';
import type { Levels } from '../levels.js';
import { roundedUp } from '../rounding.js';

/** `groupBy` leaves out what has this key. */
const LEFT_OUT = -1;

export interface LevelGraph {
  /** Levels are this far apart, in the unit of the values. */
  readonly step: number;
  /** The level of the greatest value. */
  readonly top: number;
  /** At least the total value of the outliers, who are left out, in the instance's units. */
  readonly outliers: number;
  /** The range of each item's levels. No price above the values of all its customers is needed. */
  readonly lowest: Int32Array;
  readonly highest: Int32Array;
  /** Edge e joins the items `ends[2e]` and `ends[2e + 1]`, of which the first has the lower number. */
  readonly ends: Int32Array;
  /** For each item, the places in `ends` where it stands. */
  readonly endsOf: Groups;
  /**
   * An edge's pieces are those from `starts[e]` up to `starts[e + 1]`, one for each value that its customers have. A
   * piece has the count of those with at least that value.
   */
  readonly pieces: {
    readonly starts: Int32Array;
    readonly values: Int32Array;
    readonly counts: Float64Array;
  };
  /** For each item, the customers who want it alone. */
  readonly singlesOf: Groups;
}

export function levelGraph(instance: Instance, levels: Levels): LevelGraph {
  const { items, members, begin, end, values, counts } = instance;
  const { limits } = instance.domain;
  const [step, top] = [levels.step, levels.top - 1];
  let [firstKept, outliers] = [0, 0];
  for (; firstKept < values.length && stepsUp(values[firstKept], step) > top; firstKept++)
    outliers += values[firstKept] * counts[firstKept];
  const first = begin.map((from) => members[from]).fill(LEFT_OUT, 0, firstKept);
  const second = end.map((to) => members[to - 1]).fill(LEFT_OUT, 0, firstKept);
  const [lowest, highest] = [new Int32Array(items.length), new Int32Array(items.length)];
  // The values fall, so the last to be written is the greatest.
  for (let e = values.length - 1; e >= firstKept; e--)
    highest[first[e]] = highest[second[e]] = stepsUp(values[e], step);
  for (let item = 0; limits && item < items.length; item++) {
    const floor = Math.min(limits.min[item], step * top);
    lowest[item] = (floor - (floor % step)) / step;
    const ceiling = stepsUp(Math.min(limits.max[item], step * top), step);
    highest[item] = Math.max(lowest[item], Math.min(highest[item], ceiling));
  }

  // Two stable sorts bring the customers of an edge together, in falling order of value.
  const bySecond = groupBy(
    second.map((item, e) => (item === first[e] ? LEFT_OUT : item)),
    items.length,
  ).indices;
  const order = groupBy(
    bySecond.map((e) => first[e]),
    items.length,
  ).indices.map((k) => bySecond[k]);
  const [ends, starts, pieceValues] = [2, 1, 1].map((each) => new Int32Array(each * order.length + 1));
  const pieceCounts = new Float64Array(order.length);
  let [edges, size] = [0, 0];
  for (const e of order) {
    const value = stepsUp(values[e], step);
    if (value === 0 || value < lowest[first[e]] + lowest[second[e]]) continue;
    const isNewEdge = edges === 0 || ends[2 * edges - 2] !== first[e] || ends[2 * edges - 1] !== second[e];
    if (isNewEdge) [ends[2 * edges], ends[2 * edges + 1], starts[edges++]] = [first[e], second[e], size];
    const before = isNewEdge ? 0 : pieceCounts[size - 1];
    if (isNewEdge || pieceValues[size - 1] !== value) size++;
    [pieceValues[size - 1], pieceCounts[size - 1]] = [value, before + counts[e]];
  }
  starts[edges] = size;
  return {
    step,
    top,
    outliers: roundedUp(outliers, firstKept),
    lowest,
    highest,
    ends: ends.subarray(0, 2 * edges),
    endsOf: groupBy(ends.subarray(0, 2 * edges), items.length),
    pieces: {
      starts: starts.subarray(0, edges + 1),
      values: pieceValues.subarray(0, size),
      counts: pieceCounts.subarray(0, size),
    },
    singlesOf: groupBy(
      first.map((item, e) => (item === second[e] ? item : LEFT_OUT)),
      items.length,
    ),
  };
}

/** What the customers who want only this item pay at each level. */
export function singleRevenue(
  { values, counts }: Instance,
  { step, top, singlesOf }: LevelGraph,
  item: number,
): Float64Array {
  const revenue = new Float64Array(top + 1);
  for (let k = singlesOf.starts[item]; k < singlesOf.starts[item + 1]; k++)
    revenue[stepsUp(values[singlesOf.indices[k]], step)] += counts[singlesOf.indices[k]];
  for (let level = top, buyers = 0; level >= 0; level--) {
    buyers += revenue[level];
    revenue[level] = buyers * level;
  }
  return revenue;
}
