// Cuts a network into branches for drawing: the long-path decomposition of the tree, rooted at one end of a longest path.
import type { Network } from '../../model/problem.js';
import { type RootedTree, rootedTree } from '../../model/structure/tree.js';

/** A path that leads away from the root and ends at a terminus. */
export interface NetworkBranch {
  /** The first is the root, or the junction at which the branch leaves an earlier one. */
  readonly stations: readonly number[];
  /** Link `k` joins the stations `k` and `k + 1`. */
  readonly links: readonly number[];
  /** The number of links from the root to the first station. */
  readonly start: number;
  /** The index of the branch that this one leaves. The first branch has its own. */
  readonly parent: number;
}

/** Every link is in one branch. Drawn one below the other in this order, no two branches cross. */
export function branchesOf(network: Network): NetworkBranch[] {
  const { parent, link, depth, order } = treeFromTerminus(network);
  const height = new Int32Array(order.length);
  const children = network.stations.map((): number[] => []);
  for (const station of order.slice(1).reverse()) {
    height[parent[station]] = Math.max(height[parent[station]], height[station] + 1);
    children[parent[station]].unshift(station);
  }
  const branches: NetworkBranch[] = [];
  const pending = children[order[0]].map((second) => ({ second, leaves: 0 }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const stations = [parent[next.second]];
    for (let station: number | undefined = next.second; station !== undefined; ) {
      stations.push(station);
      const [tallest, ...others]: number[] = children[station].toSorted((a, b) => height[b] - height[a]);
      for (const second of others.reverse()) pending.push({ second, leaves: branches.length });
      station = tallest;
    }
    const links = stations.slice(1).map((station) => link[station]);
    branches.push({ stations, links, start: depth[stations[0]], parent: next.leaves });
  }
  return branches;
}

/** Of the two ends of a longest path, the root is the one that is listed first. */
function treeFromTerminus(network: Network): RootedTree {
  const farthestFrom = (root: number): number => {
    const { depth } = rootedTree(network, root);
    return depth.indexOf(depth.reduce((a, b) => Math.max(a, b)));
  };
  const end = farthestFrom(0);
  return rootedTree(network, Math.min(end, farthestFrom(end)));
}
