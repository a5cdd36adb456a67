import { range } from '../model/instance.js';
import { numberedItems } from '../model/names.js';
import { COMMON, distinctItems } from './draw.js';
import type { Family } from './family.js';
import { hypergraph } from './hypergraph.js';
import { drawValues } from './values.js';

/** The default. The same instances serve for `min-buying`. */
const MODEL = 'envy-free';

export const unitDemand: Family = {
  id: 'unit-demand',
  summary: 'each customer would take one of k random items, and has a value for each',
  parameters: [...COMMON, 'k'],
  model: MODEL,
  grid: { items: [6, 10], customers: [12, 18, 24] },
  sweep: { items: [6], customers: [12], k: [2, 4, 6] },
  theorem: { solver: 'unit-demand', parameter: 'k' },
  reject: hypergraph.reject,
  generate(parameters, streams) {
    const { items, customers, k } = parameters;
    const members = new Int32Array(customers * k);
    for (let e = 0; e < customers; e++)
      members.set(
        distinctItems(streams.bundles, items, k).sort((a, b) => a - b),
        e * k,
      );
    // Each value is drawn as that of a bundle of one item.
    const entries = range(members.length);
    const singles = { members, begin: entries, end: entries.map((entry) => entry + 1), contiguous: false };
    const itemValues = drawValues(parameters, streams.values, singles);
    const begin = range(customers).map((e) => e * k);
    return {
      model: MODEL,
      items: numberedItems(items),
      members,
      itemValues,
      begin,
      end: begin.map((from) => from + k),
      contiguous: false,
      values: Float64Array.from(begin, (from) =>
        itemValues.subarray(from, from + k).reduce((a, b) => Math.max(a, b)),
      ),
      counts: new Float64Array(customers).fill(1),
      valueScale: 1,
      countScale: 1,
    };
  },
};
