import { readFileSync } from 'node:fs';
import { solve } from '../../index.js';
import { readers } from './reading.js';
import { fixture } from './solving.js';

/** The content of a small file in one of the shapes that other programs export. */
export const shape = (name) => readFileSync(fixture(`shapes/${name}`));

/** The readers, with the proved optimum of some content. */
export function solvingReaders() {
  const all = readers();
  const optimum = async (content, options) => {
    const instance = await all.instance(content, options);
    const result = await solve(instance, { solver: instance.hasQuantities ? 'milp-highs' : 'exact' });
    return result.profit;
  };
  return { ...all, optimum };
}
