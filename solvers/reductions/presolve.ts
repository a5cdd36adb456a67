// Presolve splits an instance into connected components, which share no item and so can be priced independently. It
// also removes customers who can pay nothing and items that nobody wants. Of items that are always wanted together it
// keeps one, since only the sum of their prices matters. The optimum does not change. Cost: about linear in the total
// size of the bundles.
//
// Under limits it also removes customers who cannot afford the lower limits, and it merges no items. On a network, the
// links that it removes are contracted, and each component that is not a highway keeps its own part of the tree.

import { selectCustomers } from '../../model/build.js';
import { lowestTotals, project, restrictDomain } from '../../model/domain.js';
import { hashOf } from '../../model/hash.js';
import { type Instance, range } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Demand } from '../../model/problem.js';
import { lcm } from '../../model/rational.js';
import { group, groupBy } from '../../model/sort.js';
import { reorderedHighway } from '../../model/structure/highway.js';
import { incidence } from '../../model/structure/incidence.js';
import { contractedNetworks } from '../../model/structure/tree.js';

/** Marks an item that presolve has removed. */
const DROPPED = -1;

export interface Component {
  /** If it is a highway, its items stand in the highway's order. */
  readonly instance: Instance;
  /** For each of its items, that item in the whole instance. */
  readonly items: Int32Array;
}

/** The smallest component comes first. With more than `maxComponents` of them, the instance is left whole. */
export function presolve(instance: Instance, maxComponents = Infinity): Component[] {
  const whole = [{ instance, items: range(instance.items.length) }];
  if (maxComponents < 1) return whole;
  const paying = payingCustomers(instance);
  const componentOf = labelsOf(paying, !instance.domain.limits);
  return countOf(componentOf) > maxComponents ? whole : split(instance, paying, componentOf);
}

/** A certificate has no rule for merging items. With too many components, all items form one. */
export function presolveForCertificate(instance: Instance, maxComponents: number): Component[] {
  const paying = payingCustomers(instance);
  const componentOf = labelsOf(paying, false);
  return split(instance, paying, countOf(componentOf) > maxComponents ? componentOf.fill(0) : componentOf);
}

function payingCustomers(instance: Instance): Demand {
  const { values, counts } = instance;
  const lowest = lowestTotals(instance);
  return selectCustomers(
    { ...instance, network: undefined },
    range(values.length).filter((e) => values[e] * counts[e] > 0 && lowest[e] <= values[e]),
  );
}

function labelsOf(paying: Demand, merges: boolean): Int32Array {
  return paying.contiguous ? stretchesOf(paying, merges) : componentsOf(paying, merges);
}

function countOf(componentOf: Int32Array): number {
  return componentOf.reduce((components, label, item) => components + Number(label === item), 0);
}

function split(instance: Instance, paying: Demand, componentOf: Int32Array): Component[] {
  const itemGroups = groupBy(componentOf, componentOf.length);
  // The first item of a bundle is always one that is kept.
  const customerGroups = groupBy(
    paying.begin.map((from) => componentOf[paying.members[from]]),
    componentOf.length,
  );
  // For each item, how many kept items of its component come before it.
  const position = new Int32Array(componentOf.length).fill(DROPPED);
  const networkOf =
    instance.network && !paying.contiguous
      ? contractedNetworks(instance.network, (link) => componentOf[link] !== DROPPED)
      : undefined;
  const components: Component[] = [];
  for (let label = 0; label < componentOf.length; label++) {
    if (itemGroups.starts[label] === itemGroups.starts[label + 1]) continue;
    const items = group(itemGroups, label);
    for (const [k, item] of items.entries()) position[item] = k;
    const own: Instance = {
      ...renumbered(selectCustomers(paying, group(customerGroups, label)), items, position),
      ...(networkOf && { network: networkOf(items) }),
      model: instance.model,
      domain: restrictDomain(instance.domain, items),
    };
    components.push(inHighwayOrder({ items, instance: own }));
  }
  return components.sort((a, b) => a.instance.values.length - b.instance.values.length);
}

/** The prices of all components as one pricing. Dropped items are free, or at their lower limits. */
export function joinPricings(
  instance: Instance,
  components: readonly Component[],
  pricings: readonly Pricing[],
): Pricing {
  const denominator = pricings.reduce((common, pricing) => lcm(common, pricing.denominator), 1n);
  const numerators = instance.items.map(() => 0n);
  for (const [p, { items }] of components.entries()) {
    const factor = denominator / pricings[p].denominator;
    for (const [k, item] of items.entries()) numerators[item] = pricings[p].numerators[k] * factor;
  }
  return project(instance, { numerators, denominator });
}

/** For each segment, the first segment of its component, or `DROPPED`. */
function stretchesOf({ items, begin, end }: Demand, merges: boolean): Int32Array {
  const [starting, ending] = [new Int32Array(items.length + 1), new Int32Array(items.length + 1)];
  for (let e = 0; e < begin.length; e++) {
    starting[begin[e]]++;
    ending[end[e]]++;
  }
  let [travelling, first] = [0, 0];
  return range(items.length).map((segment) => {
    travelling -= ending[segment];
    if (travelling === 0) first = segment;
    travelling += starting[segment];
    return travelling > 0 && (!merges || starting[segment] + ending[segment] > 0) ? first : DROPPED;
  });
}

/** For each item, the first item of its component, or `DROPPED`. */
function componentsOf(customers: Demand, merges: boolean): Int32Array {
  const { items, members, begin, end } = customers;
  const customersOf = incidence(customers, items.length);
  const componentOf = new Int32Array(items.length).fill(DROPPED);
  const reached = new Uint8Array(begin.length);
  for (let root = 0; root < items.length; root++) {
    if (componentOf[root] !== DROPPED || customersOf.starts[root] === customersOf.starts[root + 1]) continue;
    componentOf[root] = root;
    const queue = [root];
    for (const item of queue) {
      for (const e of group(customersOf, item)) {
        for (let k = begin[e]; k < end[e] && !reached[e]; k++) {
          if (componentOf[members[k]] === DROPPED) queue.push(members[k]);
          componentOf[members[k]] = root;
        }
        reached[e] = 1;
      }
    }
  }
  if (!merges) return componentOf;
  const firstWithHash = new Map<number, number>();
  for (let item = 0; item < items.length; item++) {
    const wanting = group(customersOf, item);
    const hash = hashOf(wanting);
    const twin = firstWithHash.get(hash);
    if (twin === undefined) firstWithHash.set(hash, item);
    else if (group(customersOf, twin).join() === wanting.join()) componentOf[item] = DROPPED;
  }
  return componentOf;
}

/** Restricts the customers to these items, and renumbers the items in order. It reuses the customers' arrays. */
function renumbered(
  customers: Demand,
  items: Int32Array,
  position: Int32Array,
): Demand & Pick<Instance, 'rows'> {
  const { members, begin, end, counts, contiguous } = customers;
  for (let e = 0, next = 0; e < begin.length; e++) {
    const from = begin[e];
    if (contiguous) {
      // A trip ends where a kept segment starts, or with the component.
      begin[e] = position[from];
      end[e] = end[e] > items[items.length - 1] ? items.length : position[end[e]];
      continue;
    }
    begin[e] = next;
    for (let k = from; k < end[e]; k++)
      if (position[members[k]] !== DROPPED) members[next++] = position[members[k]];
    end[e] = next;
  }
  return {
    ...customers,
    items: Array.from(items, (item) => customers.items[item]),
    members: contiguous ? range(items.length) : members,
    rows: { customers: range(begin.length), counts },
  };
}

function inHighwayOrder(component: Component): Component {
  const highway = reorderedHighway(component.instance);
  return highway
    ? { instance: highway.instance, items: highway.order.map((k) => component.items[k]) }
    : component;
}
