import { bundleSizes, perInstance } from '../instance.js';
import { group } from '../sort.js';
import { incidence } from './incidence.js';

/**
 * Returns 1 for each item on the left and 0 on the right, so that every bundle of two has one item on each side.
 * Single-item bundles (self-loops) are allowed. Undefined if the instance is no bipartite graph.
 */
export const sidesOf = perInstance((instance): Uint8Array | undefined => {
  if (instance.hasQuantities || bundleSizes(instance).largest > 2) return undefined;
  const { items, members, begin, end } = instance;
  const edges = incidence(instance, items.length);
  const left = new Uint8Array(items.length);
  const seen = new Uint8Array(items.length);
  for (let root = 0; root < items.length; root++) {
    if (seen[root]) continue;
    seen[root] = left[root] = 1;
    const queue = [root];
    for (const item of queue) {
      for (const e of group(edges, item)) {
        const other = members[begin[e]] + members[end[e] - 1] - item;
        if (other === item) continue;
        if (seen[other] && left[other] === left[item]) return undefined;
        if (!seen[other]) queue.push(other);
        seen[other] = 1;
        left[other] = 1 - left[item];
      }
    }
  }
  return left;
});
