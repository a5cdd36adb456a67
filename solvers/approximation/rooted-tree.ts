// The optimum for trips that all start at the root of a tree (Guruswami et al., 2005). The price from the root rises
// along every path, and it can be raised to some customer's value without losing a buyer. Let D(v, c) be the most that
// the trips into the subtree of station v earn if the price to v is at least c. It is the greatest, over the values
// c' >= c, of what those who end at v pay at c', plus D(w, c') for each child w.
// Cost: the number of stations times the number of distinct values.
import type { Demand } from '../../model/problem.js';
import { group, groupBy } from '../../model/sort.js';
import { priceLevels, type RootedOptimum } from './algorithm-a.js';

/**
 * The result has the price of the link from each station towards the root.
 * @param parent for each station but the root, a later station, or `parent.length` for the root. If the stations are in
 *   postorder with the largest subtree first, only logarithmically many rows of D are held at a time.
 * @param customers in falling order of value
 * @param destination for each of them, the station where the trip ends
 */
export function rootedTreeOptimum(
  { values, counts }: Pick<Demand, 'values' | 'counts'>,
  parent: Int32Array,
  customers: Int32Array,
  destination: Int32Array,
): RootedOptimum {
  const root = parent.length;
  const { levels, levelOf } = priceLevels(values, customers);
  const ending = groupBy(destination, root);
  const rows = new Array<Float64Array | undefined>(root + 1);
  const choices = new Array<Int32Array | undefined>(root);
  const demand = new Float64Array(levels.length);
  for (let station = 0; station < root; station++) {
    let row = rows[station];
    rows[station] = undefined;
    // The link to a station where no trip ends can be free, since the links beyond it can charge the same customers.
    if (ending.starts[station] < ending.starts[station + 1]) {
      demand.fill(0);
      for (const k of group(ending, station)) demand[levelOf[k]] += counts[customers[k]];
      row ??= new Float64Array(levels.length);
      choices[station] = addStation(row, levels, demand);
    }
    const sum = rows[parent[station]];
    if (!sum) rows[parent[station]] = row;
    else if (row) for (let j = 0; j < row.length; j++) sum[j] += row[j];
  }

  const steps = new Float64Array(root);
  const fromRoot = new Float64Array(root + 1);
  const levelAt = new Int32Array(root + 1).fill(levels.length - 1);
  for (let station = root - 1; station >= 0; station--) {
    const chosen = choices[station];
    let level = levelAt[parent[station]];
    while (chosen && (chosen[level >> 5] & (1 << (level & 31))) === 0) level--;
    levelAt[station] = level;
    fromRoot[station] = chosen ? levels[level] : fromRoot[parent[station]];
    steps[station] = fromRoot[station] - fromRoot[parent[station]];
  }
  return { steps, revenue: rows[root]?.at(-1) ?? 0 };
}

/** Turns the sum of the children's rows into the station's own. Returns a bit for each level that no higher price beats. */
function addStation(row: Float64Array, levels: Float64Array, demand: Float64Array): Int32Array {
  const chosen = new Int32Array((levels.length + 31) >> 5);
  for (let j = 0, buyers = 0, best = 0; j < levels.length; j++) {
    buyers += demand[j];
    const revenue = row[j] + levels[j] * buyers;
    if (revenue >= best) {
      best = revenue;
      chosen[j >> 5] |= 1 << (j & 31);
    }
    row[j] = best;
  }
  return chosen;
}
