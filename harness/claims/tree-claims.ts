// The claim about tolls on a tree. It is not in the paper, and its constant is proved in the header of the solver.

import { range } from '../../model/instance.js';
import { numberedItems } from '../../model/names.js';
import type { Network } from '../../model/problem.js';
import { always } from './checks.js';
import type { Claim } from './claim.js';
import { disjointBundles, rootedTrips, type SeparatingInstance, sunflower } from './separating.js';

/** One price earns about 2/46 of the optimum on so many scales of values, and the bound for their trees is 1/20. */
const SCALES = 46;

/** @param parentOf link k joins station k + 1 to this earlier station */
function onTree(
  shape: string,
  { name, load }: SeparatingInstance,
  parentOf: (link: number) => number,
): SeparatingInstance {
  return {
    name: `${name}-in-a-${shape}`,
    async load() {
      const instance = await load();
      const links = range(instance.items.length);
      const network: Network = {
        stations: numberedItems(links.length + 1).map((number) => `S${number}`),
        from: links.map(parentOf),
        to: links.map((link) => link + 1),
      };
      return { ...instance, network };
    },
  };
}

export const TREE_CLAIMS: readonly Claim[] = [
  {
    id: 'tollbooth',
    source: 'Tolls on a tree',
    quick: { solvers: 'tollbooth', seeds: 1, items: 12, customers: 20 },
    cases: [
      {
        solver: 'tollbooth',
        claim: 'A tree allows an O(log n)-approximation (Elbassioni et al.).',
        check: always(({ items }) => 1 / (4 * Math.floor(Math.log2(items + 1)))),
        separating: [
          onTree('binary-tree', disjointBundles(1, SCALES), (link) => link >> 1),
          onTree('star', sunflower(2, 1, SCALES), () => 0),
          onTree('line', rootedTrips(SCALES), (link) => link),
        ],
        search: { family: 'tollbooth', passes: 12 },
        controls: ['uniform'],
        constant:
          'The bound tested is 1/(4 floor(log2(n + 1))): a quarter of the best level of the centroid decomposition.',
        ownConstant: true,
      },
    ],
  },
];
