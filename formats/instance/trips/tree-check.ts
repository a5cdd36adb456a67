// Checks that the links of a file form one tree, and names the line that keeps them from it.
import { range } from '../../../model/instance.js';
import { faultAt, type Locate, quote } from '../../io/messages.js';
import { counted } from '../common/summary.js';

/** The ends are indices into the stations. */
export interface ListedLink {
  readonly from: number;
  readonly to: number;
  readonly line: number;
}

/** Joins the links in the order of the file, by union-find. */
export function checkTree(links: readonly ListedLink[], stations: readonly string[], locate: Locate): void {
  const parent = range(stations.length);
  const size = new Int32Array(stations.length).fill(1);
  const find = (station: number): number => (parent[station] === station ? station : find(parent[station]));
  const named = ({ from, to }: ListedLink): string =>
    `the link between ${quote(stations[from])} and ${quote(stations[to])}`;
  let largest = 0;
  for (const link of links) {
    const { from, to, line } = link;
    if (from === to) {
      throw faultAt(
        locate(line),
        `the link starts and ends at ${quote(stations[from])}. Correct or delete the row`,
      );
    }
    const [small, large] = [find(from), find(to)].sort((a, b) => size[a] - size[b]);
    if (small === large) {
      const first = links.find((other) => [from, to].every((end) => end === other.from || end === other.to));
      throw faultAt(
        locate(line),
        first && first !== link
          ? `${named(link)} is listed before (${locate(first.line)}). List each link once, as it serves both directions`
          : `${named(link)} closes a cycle, so some trips would have two routes. Delete one link of the cycle, as the network must be a tree`,
      );
    }
    parent[small] = large;
    size[large] += size[small];
    if (size[large] > size[largest]) largest = large;
  }
  const apart = links.find(({ from }) => find(from) !== find(largest));
  if (!apart) return;
  throw faultAt(
    locate(apart.line),
    `the network has a gap: ${named(apart)} is in a part of ${counted(size[find(apart.from)], 'station')} that no link joins to ${quote(stations[largest])}. Add the missing link, or correct a station that is spelled in two ways`,
  );
}
