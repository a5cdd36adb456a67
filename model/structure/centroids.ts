// The centroid decomposition of a tree. A centroid is a station whose removal leaves branches of at most half the
// stations each. The branches are decomposed in turn, so a station lies in logarithmically many of them.
import type { Network } from '../problem.js';

/** One part of the tree that hangs from a centroid. Its stations are in postorder, with the largest subtree first. */
export interface CentroidBranch {
  readonly stations: Int32Array;
  /** For each of them, the position of the next station towards the centroid. The centroid itself is one past the last. */
  readonly parent: Int32Array;
  /** The link that leads there. */
  readonly link: Int32Array;
}

/** A station with the way to it from where a walk began. */
interface Visit {
  readonly station: number;
  readonly link: number;
  readonly parent?: Visit;
  /** The number of stations in its subtree. */
  size: number;
  /** The first position in its subtree that has not been given to a child. */
  next: number;
}

/** Marks the missing link of the station where a walk begins. */
const NO_LINK = -1;

/** The decomposition of a tree with so many links has at most this many levels: floor(log2(stations)). */
export function centroidLevels(links: number): number {
  return 31 - Math.clz32(links + 1);
}

/** Yields, for each level, the branches of each of its centroids. No two branches of a level share a station or a link. */
export function* centroidDecomposition({ stations, from, to }: Network): Generator<CentroidBranch[][]> {
  const linksAt = stations.map((): number[] => []);
  for (let link = 0; link < from.length; link++)
    for (const ends of [from, to]) linksAt[ends[link]].push(link);
  const removed = new Uint8Array(stations.length);
  const across = (link: number, station: number): number => from[link] + to[link] - station;
  const openLinks = (station: number): number[] =>
    linksAt[station].filter((link) => !removed[across(link, station)]);

  /** All that can be reached without a removed station, with the largest subtrees first. */
  function walk(start: number, entry: number): Visit[] {
    const visits: Visit[] = [{ station: start, link: entry, size: 1, next: 0 }];
    for (const parent of visits)
      for (const link of openLinks(parent.station))
        if (link !== parent.link)
          visits.push({ station: across(link, parent.station), link, parent, size: 1, next: 0 });
    for (const { parent, size } of reversed(visits)) if (parent) parent.size += size;
    return visits.sort((a, b) => b.size - a.size);
  }

  for (let parts = [walk(0, NO_LINK)]; parts.length > 0; ) {
    const level = parts.map((visits) => {
      // The smallest subtree with more than half of the stations has a centroid at its top.
      const centroid = visits[visits.filter(({ size }) => 2 * size > visits.length).length - 1].station;
      removed[centroid] = 1;
      return openLinks(centroid).map((link) => walk(across(link, centroid), link));
    });
    yield level.map((branches) => branches.map(inPostorder));
    parts = level.flat().filter((visits) => visits.length > 1);
  }
}

function* reversed(visits: readonly Visit[]): Generator<Visit> {
  for (let k = visits.length - 1; k >= 0; k--) yield visits[k];
}

function inPostorder(visits: readonly Visit[]): CentroidBranch {
  const [stations, parent, link] = [0, 1, 2].map(() => new Int32Array(visits.length));
  const positions = new Map<Visit | undefined, number>();
  for (const visit of visits) {
    if (visit.parent) {
      visit.next = visit.parent.next;
      visit.parent.next += visit.size;
    }
    const position = visit.next + visit.size - 1;
    positions.set(visit, position);
    stations[position] = visit.station;
    parent[position] = positions.get(visit.parent) ?? visits.length;
    link[position] = visit.link;
  }
  return { stations, parent, link };
}
