import { restrictDomain } from '../domain.js';
import { hashOf } from '../hash.js';
import { bundleOf, type Instance, perInstance, range } from '../instance.js';
import { consecutivePositions } from './consecutive.js';
import type { Bundles } from './incidence.js';

/** The instance as a highway: customer `e` wants the segments from `begin[e]` up to, but without, `end[e]`. */
export interface Highway {
  /** The segment of each item. */
  readonly positions: Int32Array;
  readonly begin: Int32Array;
  readonly end: Int32Array;
}

/** The instance as a highway, whatever its items are called, or undefined if no order makes it one. */
export const highwayOf = perInstance((instance): Highway | undefined => {
  const { items, begin, end } = instance;
  if (instance.contiguous) return { positions: range(items.length), begin, end };
  const bundles = instance.hasQuantities || instance.joinsPrevious ? undefined : distinctBundles(instance);
  const positions = bundles && consecutivePositions(bundles, items.length);
  if (!positions) return undefined;
  const first = begin.map((_, e) =>
    bundleOf(instance, e).reduce((min, item) => Math.min(min, positions[item]), items.length),
  );
  return { positions, begin: first, end: first.map((from, e) => from + end[e] - begin[e]) };
});

/**
 * A highway with its items in the order of the road, and for each of them its index in the given instance. Undefined
 * if they are in that order already, or if there is none. The network is left out.
 */
export function reorderedHighway(instance: Instance): { instance: Instance; order: Int32Array } | undefined {
  const highway = instance.contiguous ? undefined : highwayOf(instance);
  if (!highway) return undefined;
  const order = range(instance.items.length).sort((a, b) => highway.positions[a] - highway.positions[b]);
  return {
    order,
    instance: {
      ...instance,
      items: Array.from(order, (k) => instance.items[k]),
      members: range(order.length),
      begin: highway.begin,
      end: highway.end,
      contiguous: true,
      costs: instance.costs && Float64Array.from(order, (k) => instance.costs?.[k] ?? 0),
      domain: restrictDomain(instance.domain, order),
      network: undefined,
    },
  };
}

/** Prices by segment as prices by item. */
export function byItem(highway: Highway, prices: Float64Array): Float64Array {
  return Float64Array.from(highway.positions, (segment) => prices[segment]);
}

/** Gives up early, which is the usual case, once there are more bundles of one size than a highway has room for. */
function distinctBundles({ items, members, begin, end }: Instance): Bundles | undefined {
  const isSame = (a: number, b: number): boolean =>
    end[a] - begin[a] === end[b] - begin[b] &&
    members.subarray(begin[a], end[a]).every((item, k) => item === members[begin[b] + k]);
  const byHash = new Map<number, number>();
  const ofSize = new Int32Array(items.length + 1);
  for (let e = 0; e < begin.length; e++) {
    let hash = hashOf(members, begin[e], end[e]);
    while (byHash.has(hash) && !isSame(byHash.get(hash) as number, e)) hash++;
    if (byHash.has(hash)) continue;
    byHash.set(hash, e);
    const size = end[e] - begin[e];
    if (++ofSize[size] > items.length - size + 1) return undefined;
  }
  const distinct = Int32Array.from(byHash.values());
  return { members, begin: distinct.map((e) => begin[e]), end: distinct.map((e) => end[e]) };
}

/**
 * The first midpoint that a trip crosses when the highway is halved again and again (Theorem 6.1). Counting from 1,
 * that is its segment with the most trailing zero bits.
 */
export function midpointOf(begin: number, end: number): number {
  const level = 31 - Math.clz32(begin ^ end);
  return ((end >> level) << level) - 1;
}
