// Derandomises Theorem 3.1 of Balcan and Blum (2007) by pairwise independence (Luby and Wigderson, 1995). The proof
// only needs each pair of items to be cut half of the time. Put item i on the side given by the parity of (i AND s).
// Two items differ in some bit, so half of all masks s cut them. With both sides tried, this is a
// pairwise-independent sample space of fewer than 4n points. Its best point earns at least its mean, which is 1/4 of
// the optimum. Cost: O(n (n + m)).
import type { Instance } from '../../model/instance.js';
import { always, SINGLE_MINDED, type Solver } from '../solver.js';
import { skipUnlessGraph } from './graph.js';
import { bestPoint } from './sample-space.js';

export const graphDerandomized: Solver = {
  id: 'graph-derandomized',
  summary: 'the best cut in a pairwise-independent space (Theorem 3.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: skipUnlessGraph,
  guarantee: () => always(1 / 4),
  solve: (instance: Instance, { budget }) => bestPoint(instance, paritySpace(instance.items.length), budget),
};

export function* paritySpace(items: number): Generator<Uint8Array> {
  const masks = 2 ** Math.ceil(Math.log2(items));
  for (let mask = 0; mask < masks; mask++) {
    const side = new Uint8Array(items);
    // Item i has the bits of item i & (i - 1), and its own lowest bit.
    for (let i = 1; i < items; i++) side[i] = side[i & (i - 1)] ^ Number((i & -i & mask) !== 0);
    yield side;
    yield side.map((bit) => 1 - bit);
  }
}
