// The class of instances that a solver is hunted on: the bundles of a family that it applies to.

import { DEFAULTS, type Family } from '../../generators/family.js';
import { generateInstance } from '../../generators/index.js';
import { hasSeveralBundles, unusualModel } from '../../model/customers/index.js';
import { choose, InputError } from '../../model/errors.js';
import { bundleOf, type Instance } from '../../model/instance.js';
import type { CustomerModel } from '../../model/problem.js';
import { MODELS } from '../../model/problem.js';
import { relaxationOf } from '../../solvers/reductions/relaxation.js';
import { instanceOf, type SearchSpace } from './candidate.js';
import type { Evaluator } from './evaluator.js';

/** Widest first. A solver with a family of its own name starts from that. */
const CLASSES = ['hypergraph', 'highway', 'graph', 'equal-length', 'bipartite', 'hierarchical', 'rooted'];
/** The default number of items, for bundles of any kind and for trips on a highway. */
const SET_ITEMS = 6;
const HIGHWAY_ITEMS = 15;
/** So many customers are drawn to collect the family's bundles. */
const SAMPLE = 3000;

export interface SearchSpaceOptions {
  /** A family's id. */
  readonly family?: string;
  readonly items?: number;
  readonly customers?: number;
  readonly k?: number;
  /** By default the first that the solver supports. */
  readonly model?: CustomerModel;
}

export function searchSpaceFor(
  evaluator: Evaluator,
  families: readonly Family[],
  options: SearchSpaceOptions,
): SearchSpace & { family: string } {
  const { id, supports } = evaluator.solver;
  const chosen = options.model ?? MODELS.find((own) => supports.includes(own));
  const model = chosen === 'single-minded' ? undefined : chosen;
  const candidates = options.family
    ? [choose('family', families, options.family)]
    : [id, ...CLASSES].flatMap((name) => families.find((family) => family.id === name) ?? []);
  let reason = 'no family fits';
  for (const fewer of options.items ? [1] : [1, 2 / 3]) {
    for (const family of candidates) {
      const usual = generateInstance(family, {}, 1).contiguous ? HIGHWAY_ITEMS : SET_ITEMS;
      const items = options.items ?? Math.round(fewer * usual);
      const customers = options.customers ?? 4 * items;
      const samples = (size: number): Instance[] => samplesOf(family, items, size, options.k);
      const unfit = samples(customers)
        .map((sample) => evaluator.call.skip(inModel(sample, model)))
        .find(Boolean);
      if (!unfit) {
        const large = samples(SAMPLE);
        return {
          family: family.id,
          items,
          customers,
          bundles: bundlesOf(large),
          model,
          network: large[0].network,
        };
      }
      reason = unfit;
    }
  }
  throw new InputError(
    `solver ${id} does not apply to these instances: ${reason}. Choose another --family, or fewer --items`,
  );
}

/** The same bundles and values as the search would pose them. */
function inModel(sample: Instance, model: SearchSpace['model']): Instance {
  if (!model && !unusualModel(sample)) return sample;
  const customers = Array.from(sample.values, (value, e) => ({
    bundle: [...bundleOf(sample, e)],
    value,
    count: 1,
  }));
  return instanceOf({ items: sample.items.length, customers }, { model, network: sample.network });
}

/** Of a family with a k, one for each bundle size up to k. */
function samplesOf(family: Family, items: number, customers: number, k = DEFAULTS.k): Instance[] {
  const sizes = family.parameters.includes('k')
    ? Array.from({ length: Math.min(k, items) }, (_, s) => s + 1)
    : [k];
  return sizes.map((size) => {
    const parameters = { items, customers, k: size, maxValue: 10, length: Math.min(DEFAULTS.length, items) };
    const sample = generateInstance(family, parameters, 1);
    return hasSeveralBundles(sample.model) ? relaxationOf(sample).instance : sample;
  });
}

export function bundlesOf(samples: readonly Instance[]): number[][] {
  const all = samples.flatMap((sample) => Array.from(sample.values, (_, e) => [...bundleOf(sample, e)]));
  return [...new Map(all.map((bundle) => [bundle.join(), bundle])).values()];
}
