// The construction of Theorem 5.1, on items l1..ln and r1..rn. For each d = 1, 2, 4, ..., n/2 and each i,
// n/d people value {l(i), r(i + d)} at d above cost. Margins of -i on l(i) and i on r(i) take all of that,
// n (n log2 n - n + 1), while margins of 0 or more earn only O(n^2).
import { numberedItems } from '../model/names.js';
import type { Family } from './family.js';

export const positivityGap: Family = {
  id: 'positivity-gap',
  summary: 'the bipartite graph of Theorem 5.1, with n = items / 2 on each side',
  parameters: [],
  grid: { items: [4, 8, 16, 32, 64, 128, 512, 2048] },
  deterministic: true,
  costOf: ({ items }) => items / 2,
  reject: ({ items }) =>
    items >= 4 && Number.isInteger(Math.log2(items))
      ? undefined
      : '--items must be a power of two from 4 up: it counts both sides',
  generate({ items }) {
    const n = items / 2;
    const members: number[] = [];
    const distances: number[] = [];
    for (let d = 1; d < n; d *= 2) {
      for (let i = 0; i + d < n; i++) {
        members.push(i, n + i + d);
        distances.push(d);
      }
    }
    return {
      items: ['l', 'r'].flatMap((side) => numberedItems(n).map((number) => side + number)),
      members: Int32Array.from(members),
      begin: Int32Array.from(distances, (_, e) => 2 * e),
      end: Int32Array.from(distances, (_, e) => 2 * e + 2),
      contiguous: false,
      values: Float64Array.from(distances),
      counts: Float64Array.from(distances, (d) => n / d),
      valueScale: 1,
      countScale: 1,
    };
  },
};
