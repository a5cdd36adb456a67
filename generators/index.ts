import { buildInstance, selectCustomers } from '../model/build.js';
import { InputError } from '../model/errors.js';
import type { Instance } from '../model/instance.js';
import { randomStream } from '../model/random.js';
import { bipartite } from './bipartite.js';
import { equalLength } from './equal-length.js';
import { DEFAULTS, type Family, type FamilyParameters, type OwnValues } from './family.js';
import { graph } from './graph.js';
import { hierarchical } from './hierarchical.js';
import { highway } from './highway.js';
import { hypergraph } from './hypergraph.js';
import { multiMinded } from './multi-minded.js';
import { inOrder } from './orders.js';
import { positivityGap } from './positivity-gap.js';
import { rooted } from './rooted.js';
import { smbpp } from './smbpp.js';
import { tightHighway } from './tight-highway.js';
import { tightHypergraph } from './tight-hypergraph.js';
import { tollbooth } from './tollbooth.js';
import { unitDemand } from './unit-demand.js';

/** The list of all families. The help text, `list`, validation and the conformance tests all read it. */
export const FAMILIES: readonly Family[] = [
  graph,
  bipartite,
  hypergraph,
  highway,
  rooted,
  equalLength,
  hierarchical,
  tollbooth,
  positivityGap,
  smbpp,
  unitDemand,
  tightHypergraph,
  tightHighway,
  multiMinded,
];

/** Fills in the defaults for parameters that are not given. Throws if the family rejects the result. */
export function completeParameters(family: Family, given: Partial<FamilyParameters>): FamilyParameters {
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const parameters = { ...DEFAULTS, ...family.defaults, ...Object.fromEntries(defined) };
  const fault = family.reject?.(parameters);
  if (fault) throw new InputError(`family ${family.id}: ${fault}`);
  return parameters;
}

/** The same family, parameters and seed give the same instance in every release. */
export function generateInstance(
  family: Family,
  given: Partial<FamilyParameters>,
  seed: number,
  own: OwnValues = {},
): Instance {
  const parameters = completeParameters(family, given);
  return inOrder(drawn(family, parameters, seed, own, parameters), parameters.order);
}

/**
 * Further customers of an instance's law, and the instance's own beside them. The random streams go on where the
 * instance ends, so a tree, a hierarchy and the items' worths stay the same.
 */
export function generateMore(
  family: Family,
  given: Partial<FamilyParameters>,
  seed: number,
  own: OwnValues,
  more: number,
): Record<'first' | 'further', Instance> {
  const parameters = completeParameters(family, given);
  const { customers } = parameters;
  const all = drawn(
    family,
    completeParameters(family, { ...parameters, customers: customers + more }),
    seed,
    own,
    parameters,
  );
  const [first, further] = [[0, customers], [customers]].map((ends) =>
    buildInstance({
      ...selectCustomers(all, all.rows.customers.slice(...ends)),
      counts: all.rows.counts.slice(...ends),
      model: all.model,
    }),
  );
  return { first, further };
}

/** @param named the sizes that name the random streams */
function drawn(
  family: Family,
  parameters: FamilyParameters,
  seed: number,
  own: OwnValues,
  named: FamilyParameters,
): Instance {
  const names = [family.id, named.items, named.customers, seed];
  const streams = { bundles: randomStream('bundles', ...names), values: randomStream('values', ...names) };
  const listed = family.generate(parameters, streams, own);
  return 'rows' in listed ? listed : buildInstance(listed);
}
