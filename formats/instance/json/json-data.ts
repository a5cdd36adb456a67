// An instance as the plain data of the JSON format.
import { alternativesFor, alternativesOf } from '../../../model/alternatives.js';
import { hasSeveralBundles, unusualModel } from '../../../model/customers/index.js';
import { bundleOf, type Instance, unitsOf } from '../../../model/instance.js';
import { valuesByItem } from '../../../model/unit-demand.js';
import type { AnyInstanceData, CustomerData, InstanceData } from './json.js';
import { linksOf } from './json-network.js';

/** Returns the rows as they were given. `createInstance` turns them back into the same instance. */
export function instanceData(instance: Instance): AnyInstanceData {
  const customers = Array.from(instance.rows.customers, (_, row) => customerData(instance, row));
  return { ...headData(instance), customers };
}

/** Everything but the customers. */
export function headData(instance: Instance): Omit<InstanceData, 'customers'> {
  const { items, network } = instance;
  const model = unusualModel(instance);
  return {
    formatVersion: hasSeveralBundles(model) ? 4 : instance.hasQuantities ? 3 : network || model ? 2 : 1,
    ...(model && { model }),
    items: [...items],
    ...(network && { links: linksOf(network) }),
  };
}

export function customerData(instance: Instance, row: number): AnyInstanceData['customers'][number] {
  const e = instance.rows.customers[row];
  const count = instance.rows.counts[row] / instance.countScale;
  if (hasSeveralBundles(instance.model)) {
    const all = alternativesOf(instance);
    return { alternatives: alternativesFor(all, e).map((a) => bundleData(all.bundles, a)), count };
  }
  return instance.itemValues
    ? { values: Object.fromEntries(valuesByItem(instance, e)), count }
    : { ...bundleData(instance, e), count };
}

function bundleData(instance: Instance, e: number): CustomerData {
  // A decimal of up to 15 digits is the shortest spelling of its nearest float, so nothing is lost.
  const value = instance.values[e] / instance.valueScale;
  if (instance.contiguous) return { first: instance.begin[e] + 1, last: instance.end[e], value };
  const units = instance.hasQuantities ? unitsOf(instance, e) : [];
  if (units.some(([, quantity]) => quantity > 1))
    return {
      bundle: Object.fromEntries(units.map(([item, quantity]) => [instance.items[item], quantity])),
      value,
    };
  return { bundle: Array.from(bundleOf(instance, e), (item) => instance.items[item]), value };
}
