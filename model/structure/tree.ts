// A network as a rooted tree, and the customers' bundles as paths in it.
import { bundleOf, type Instance, perInstance } from '../instance.js';
import type { Network } from '../problem.js';

/** Marks the root's missing parent and link. */
export const NO_PARENT = -1;

/** The arrays are indexed by station. The root is station 0, unless another was asked for. */
export interface RootedTree {
  readonly parent: Int32Array;
  /** The link that leads to the parent. */
  readonly link: Int32Array;
  /** The number of links up to the root. */
  readonly depth: Int32Array;
  /** The stations in depth-first preorder, so each subtree is a run. It is shorter if the network is not connected. */
  readonly order: Int32Array;
}

export function rootedTree({ stations, from, to }: Network, root = 0): RootedTree {
  const linksAt = stations.map((): number[] => []);
  for (let link = 0; link < from.length; link++)
    for (const station of [from[link], to[link]]) linksAt[station].push(link);
  const [parent, link, depth] = [0, 1, 2].map(() => new Int32Array(stations.length).fill(NO_PARENT));
  const order: number[] = [];
  depth[root] = 0;
  for (const stack = [root]; stack.length > 0; ) {
    const station = stack.pop() as number;
    order.push(station);
    for (const next of linksAt[station].reverse()) {
      const other = from[next] + to[next] - station;
      if (depth[other] >= 0) continue;
      [parent[other], link[other], depth[other]] = [station, next, depth[station] + 1];
      stack.push(other);
    }
  }
  return { parent, link, depth, order: Int32Array.from(order) };
}

/** The links between two stations, in no particular order. */
export function pathBetween({ parent, link, depth }: RootedTree, first: number, second: number): number[] {
  const links: number[] = [];
  for (let [a, b] = [first, second]; a !== b; ) {
    if (depth[a] < depth[b]) [a, b] = [b, a];
    links.push(link[a]);
    a = parent[a];
  }
  return links;
}

/** A bit for each station of a network. All are 0 between the calls of `oddStations`. */
const parities = new WeakMap<Network, Uint8Array>();

/** The stations at which an odd number of these links end. In a tree, the links form a path exactly if there are two. */
export function oddStations(network: Network, links: Int32Array): number[] {
  const { stations, from, to } = network;
  const isOdd = parities.get(network) ?? new Uint8Array(stations.length);
  parities.set(network, isOdd);
  for (let k = 0; k < links.length; k++) {
    isOdd[from[links[k]]] ^= 1;
    isOdd[to[links[k]]] ^= 1;
  }
  const odd: number[] = [];
  for (let k = 0; k < 2 * links.length; k++) {
    const station = (k & 1 ? to : from)[links[k >> 1]];
    if (isOdd[station]) odd.push(station);
    isOdd[station] = 0;
  }
  return odd.sort((a, b) => a - b);
}

/** The two ends of each customer's trip, with the lower number in `first`. Undefined without a network. */
export const tripsOf = perInstance(
  (instance: Instance): { first: Int32Array; second: Int32Array } | undefined => {
    const { network, values } = instance;
    if (!network) return undefined;
    const [first, second] = [new Int32Array(values.length), new Int32Array(values.length)];
    for (let e = 0; e < values.length; e++)
      [first[e], second[e]] = oddStations(network, bundleOf(instance, e));
    return { first, second };
  },
);

/**
 * Contracts the links that are not kept, so that their two stations become one. Returns a function that gives the
 * network of some kept links, which must be connected then. A path stays a path. Lengths are left out.
 */
export function contractedNetworks(
  network: Network,
  isKept: (link: number) => boolean,
): (links: Int32Array) => Network {
  const { parent, link, order } = rootedTree(network);
  const merged = new Int32Array(order.length);
  for (const station of order.subarray(1))
    merged[station] = isKept(link[station]) ? station : merged[parent[station]];
  return (links) => {
    const numbers = new Map<number, number>();
    const numberOf = (station: number): number => {
      if (!numbers.has(station)) numbers.set(station, numbers.size);
      return numbers.get(station) as number;
    };
    const [from, to] = [network.from, network.to].map((ends) => links.map((k) => numberOf(merged[ends[k]])));
    return { stations: Array.from(numbers.keys(), (station) => network.stations[station]), from, to };
  };
}
