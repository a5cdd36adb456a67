// Checks that the links of a file form one tree, and names the line that keeps them from it.
import { DisjointSets } from '../../../model/structure/disjoint-sets.js';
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
  const parts = new DisjointSets(stations.length);
  const named = ({ from, to }: ListedLink): string =>
    `the link between ${quote(stations[from])} and ${quote(stations[to])}`;
  let [largest, largestSize] = [0, 1];
  for (const link of links) {
    const { from, to, line } = link;
    if (from === to) {
      throw faultAt(
        locate(line),
        `the link starts and ends at ${quote(stations[from])}. Correct or delete the row`,
      );
    }
    if (!parts.join(from, to)) {
      throw faultAt(
        locate(line),
        `${named(link)} closes a cycle, so some trips would have two routes. Delete one link of the cycle, as the network must be a tree`,
      );
    }
    if (parts.sizeOf(from) > largestSize) [largest, largestSize] = [parts.find(from), parts.sizeOf(from)];
  }
  const apart = links.find(({ from }) => parts.find(from) !== parts.find(largest));
  if (!apart) return;
  throw faultAt(
    locate(apart.line),
    `the network has a gap: ${named(apart)} is in a part of ${counted(parts.sizeOf(apart.from), 'station')} that no link joins to ${quote(stations[largest])}. Add the missing link, or correct a station that is spelled in two ways`,
  );
}
