// Derandomises Theorem 4.1 of Balcan and Blum (2007) by the method of conditional expectations (Motwani and Raghavan,
// 1995). Let q(i) be item i's price in the item bound, and give the pair (i, e) the weight q(i) if customer e's value
// reaches q(i). The weights add up to the item bound. A random set of charged items keeps the weight of (i, e) when i
// is e's only charged item, so it keeps (1/k)(1 - 1/k)^(k-1) of the bound in expectation. Deciding the items one at a
// time, each in the way that does not lower this expectation, keeps as much for certain, and pricing the set earns no
// less.
// Cost: linear in the total size of the bundles.
import { bundleSizes, type Instance } from '../../model/instance.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { scaledPricing } from '../../model/pricing.js';
import { incidence } from '../../model/structure/incidence.js';
import { itemBound } from '../bounds/item-bound.js';
import { always, SINGLE_MINDED, type Solver } from '../solver.js';
import { isolationProbability, priceSet } from './priced-set.js';

export const conditional: Solver = {
  id: 'conditional',
  summary: 'Theorem 4.1 by conditional expectations; certifies itself with the item bound',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: (instance) =>
    bundleSizes(instance).entries > MAX_SIZES.entries
      ? 'the trips are too long to list item by item; use "highway"'
      : undefined,
  guarantee: (instance) => always(isolationProbability(bundleSizes(instance).largest)),
  solve(instance) {
    const { prices, bound } = itemBound(instance);
    const pricing = scaledPricing(instance, priceSet(instance, chooseCharged(instance, prices)));
    return { pricing, upperBound: bound };
  },
};

// These are offsets into a customer's state, whose fields are adjacent so that one memory access fetches them.
const VALUE = 0;
const COUNT = 1;
/** The weight of all undecided items while none is charged, then that of the charged one, and 0 once two are. */
const WEIGHT = 2;
/** The number of items in the bundle that are not yet decided. */
const UNDECIDED = 3;
const FIELDS = 4;
/** Replaces the value once an item of the bundle is charged. */
const HAS_CHARGED_ITEM = -1;

function chooseCharged(instance: Instance, q: Float64Array): Uint8Array {
  const { items, members, begin, end, values, counts } = instance;
  const k = bundleSizes(instance).largest;
  const p = 1 / k;
  const allFree = Float64Array.from({ length: k + 1 }, (_, size) => (1 - p) ** size);

  const state = new Float64Array(FIELDS * values.length);
  for (let e = 0, at = 0; e < values.length; e++, at += FIELDS) {
    let totalWeight = 0;
    for (let j = begin[e]; j < end[e]; j++) if (q[members[j]] <= values[e]) totalWeight += q[members[j]];
    state[at + VALUE] = values[e];
    state[at + COUNT] = counts[e];
    state[at + WEIGHT] = totalWeight;
    state[at + UNDECIDED] = end[e] - begin[e];
  }

  const { starts, indices } = incidence(instance, items.length);
  const charged = new Uint8Array(items.length);
  for (let item = 0; item < items.length; item++) {
    // In a loop of its own, with no branch, the processor fetches many customers at once.
    for (let j = starts[item]; j < starts[item + 1]; j++) state[FIELDS * indices[j] + UNDECIDED]--;
    let advantage = 0;
    for (let j = starts[item]; j < starts[item + 1]; j++) {
      const at = FIELDS * indices[j];
      const others = state[at + UNDECIDED];
      const weight = q[item] <= state[at + VALUE] ? q[item] : 0;
      if (state[at + VALUE] === HAS_CHARGED_ITEM) {
        advantage -= state[at + COUNT] * state[at + WEIGHT] * allFree[others];
        continue;
      }
      state[at + WEIGHT] -= weight;
      const ifFree = others > 0 ? state[at + WEIGHT] * p * allFree[others - 1] : 0;
      advantage += state[at + COUNT] * (weight * allFree[others] - ifFree);
    }
    if (advantage <= 0) continue;
    charged[item] = 1;
    for (let j = starts[item]; j < starts[item + 1]; j++) {
      const at = FIELDS * indices[j];
      state[at + WEIGHT] = q[item] <= state[at + VALUE] ? q[item] : 0;
      state[at + VALUE] = HAS_CHARGED_ITEM;
    }
  }
  return charged;
}
