import type { Demand } from '../problem.js';
import type { Groups } from '../sort.js';

export type Bundles = Pick<Demand, 'members' | 'begin' | 'end'>;

/** For each item, the bundles that hold it, in rising order. Spells out intervals, so mind their total size. */
export function incidence({ members, begin, end }: Bundles, items: number): Groups {
  const starts = new Int32Array(items + 1);
  for (let e = 0; e < begin.length; e++) for (let k = begin[e]; k < end[e]; k++) starts[members[k] + 1]++;
  for (let item = 0; item < items; item++) starts[item + 1] += starts[item];
  const next = starts.slice();
  const indices = new Int32Array(starts[items]);
  for (let e = 0; e < begin.length; e++)
    for (let k = begin[e]; k < end[e]; k++) indices[next[members[k]]++] = e;
  return { starts, indices };
}
