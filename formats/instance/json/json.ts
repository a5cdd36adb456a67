// Instances as plain data: the JSON format, and the way to make an instance in a program.

import { hasSeveralBundles, isUnitDemand, withModel } from '../../../model/customers/index.js';
import type { Instance } from '../../../model/instance.js';
import type { CustomerModel } from '../../../model/problem.js';
import { MODELS } from '../../../model/problem.js';
import { faultAt, type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { type NameIndex, nameIndex } from '../../table/name-index.js';
import { addNumber, numberColumn, scaleColumn } from '../../table/number-column.js';
import { parsePlain } from '../../table/numerals.js';
import { isRecord } from '../../table/records.js';
import { fromAlternatives } from '../common/alternatives.js';
import {
  assemble,
  bundleList,
  checkEnds,
  type ItemsAndBundles,
  inNaturalOrder,
  intervals,
  numberedIntervals,
} from '../common/listing.js';
import { itemIndex, undeclaredItem } from './json-items.js';
import { type LinkData, withLinks } from './json-network.js';
import { unitDemandFromData } from './json-unit-demand.js';

/** The newest version. A file is written in the oldest one that can hold its instance. */
const INSTANCE_FORMAT = 4;

/** A customer who wants a set of items, or an interval of them. Amounts are numbers or decimal strings. */
export type CustomerData = (
  | {
      /** Item names. A number is the name that it spells, never a position. An object gives each item's quantity. */
      bundle: readonly (string | number)[] | Readonly<Record<string, number>>;
    }
  | {
      /** Both ends are included. They are positions in `items`, from 1; without `items`, item numbers. */
      first: number;
      last: number;
    }
) & {
  value: number | string;
  /** How many such customers there are. The default is 1. */
  count?: number | string;
};

/** A customer who buys at most one of some items, with a value for each by name. */
export interface UnitDemandData {
  values: Readonly<Record<string, number | string>>;
  count?: number | string;
}

/** A customer who buys at most one of some bundles. */
export interface MultiMindedData {
  alternatives: readonly CustomerData[];
  count?: number | string;
}

export interface InstanceData<Customer = CustomerData> {
  formatVersion?: 1 | 2 | 3 | 4;
  /** By default `single-minded`. Customers with `values` need `min-buying` or `envy-free`, and those with `alternatives` are `multi-minded`. */
  model?: CustomerModel;
  /** Fixes the order of the items, and keeps those that nobody wants. */
  items?: readonly string[];
  /** For each of the `items`, the stations that it joins in a tree. Every bundle must be a path. */
  links?: readonly LinkData[];
  customers: readonly Customer[];
}

export type AnyInstanceData = InstanceData<CustomerData | UnitDemandData | MultiMindedData>;

type Fields = Readonly<Record<string, unknown>>;

/** These keys are allowed as labels and ignored. Any other unknown key is probably a typing error. */
const IGNORED_KEYS = ['id', 'name', 'description', 'comment', 'note', '$schema'];

/** Checks the data, and throws an `InputError` that names the faulty customer. */
export function createInstance(data: AnyInstanceData): Instance {
  return instanceFromData(data, 'instance', {});
}

export function instanceFromData(data: unknown, name: string, options: ReadOptions): Instance {
  // The version comes first, since a later one may well have other keys.
  const version = (data as Fields | null | undefined)?.formatVersion ?? INSTANCE_FORMAT;
  if (!Number.isInteger(version) || Number(version) < 1 || Number(version) > INSTANCE_FORMAT) {
    const newer = typeof version === 'number' && version > INSTANCE_FORMAT;
    throw faultAt(
      name,
      newer
        ? `formatVersion ${version} is newer than ${INSTANCE_FORMAT}, which this release reads. Upgrade pricebench`
        : `formatVersion must be a whole number from 1 to ${INSTANCE_FORMAT}`,
    );
  }
  const keys = ['customers', 'items', 'links', 'model', 'formatVersion'];
  const { items, links, customers, model: named } = fieldsOf(data, keys, name);
  const own = MODELS.find((id) => id === named);
  if (named !== undefined && !own) throw faultAt(name, `"model" must be one of ${MODELS.join(', ')}`);
  if (links !== undefined && items === undefined)
    throw faultAt(name, '"links" needs the list "items", which names the links in the same order');
  if (!Array.isArray(customers)) {
    throw faultAt(name, '"customers" must be a list, such as [{ "bundle": ["A", "B"], "value": 10 }]');
  }
  const locateCustomer: Locate = (row) => `${name}, customer ${row + 1}`;
  if (isUnitDemand(own) || customers[0]?.values !== undefined) {
    const model = [options.model, own].find((id) => isUnitDemand(id) || hasSeveralBundles(id));
    if (!model || links !== undefined)
      throw faultAt(
        name,
        'customers with "values" buy at most one item. Give "model" or --model as min-buying or envy-free, and no "links"',
      );
    const rows = Array.from(customers, (customer, row) =>
      fieldsOf(customer, ['values', 'count'], locateCustomer(row)),
    );
    const declared = items === undefined ? undefined : declareItems(items, name, options);
    return unitDemandFromData(name, model, rows, declared, locateCustomer, options);
  }
  const choosers = customers.some((customer) => customer?.alternatives !== undefined)
    ? unpacked(customers, locateCustomer)
    : undefined;
  const locate = choosers?.locate ?? locateCustomer;
  const [values, counts] = ['value', 'count'].map((what) =>
    numberColumn(what, locate, options.round, (cell) => parsePlain(String(cell).trim())),
  );
  const rows = Array.from(choosers?.rows ?? customers, (customer, row) => {
    const fields = fieldsOf(customer, ['bundle', 'first', 'last', 'value', 'count'], locate(row));
    if (hasBundle(fields) === (fields.first !== undefined || fields.last !== undefined)) {
      throw faultAt(locate(row), 'give either "bundle", or "first" and "last"');
    }
    addNumber(values, scalar(fields.value ?? '', 'the value', locate, row), row);
    addNumber(
      counts,
      scalar(fields.count === undefined ? 1 : (fields.count ?? ''), 'the count', locate, row),
      row,
    );
    return fields;
  });
  const declared = items === undefined ? undefined : declareItems(items, name, options);
  const read = rows.every(hasBundle) ? readBundles : readIntervals;
  const bundles = read(rows, declared, locate, options);
  const amounts = { values: scaleColumn(values), counts: scaleColumn(counts) };
  if (choosers && links !== undefined)
    throw faultAt(name, '"links" does not go with "alternatives". Leave it out');
  const instance = choosers
    ? fromAlternatives(name, 'multi-minded', bundles, { ...choosers, ...amounts })
    : assemble(name, bundles, amounts.values, amounts.counts);
  return withModel(links === undefined ? instance : withLinks(instance, links, name), own, name);
}

/** Each alternative as a row with its customer's count. A customer without the key has just one. */
function unpacked(
  all: readonly unknown[],
  locateCustomer: Locate,
): { rows: unknown[]; customers: number[]; locate: Locate } {
  const listed = Array.from(all).flatMap((customer, c) => {
    if (!isRecord(customer) || customer.alternatives === undefined)
      return [{ row: customer, c, place: locateCustomer(c) }];
    const { alternatives, count } = fieldsOf(customer, ['alternatives', 'count'], locateCustomer(c));
    if (!Array.isArray(alternatives) || alternatives.length === 0)
      throw faultAt(
        locateCustomer(c),
        '"alternatives" must list at least one, as in [{ "bundle": ["A", "B"], "value": 10 }]',
      );
    return Array.from(alternatives, (own, a) => {
      const place = `${locateCustomer(c)}, alternative ${a + 1}`;
      return { row: { ...fieldsOf(own, ['bundle', 'first', 'last', 'value'], place), count }, c, place };
    });
  });
  return {
    rows: listed.map(({ row }) => row),
    customers: listed.map(({ c }) => c),
    locate: (row) => listed[row].place,
  };
}

function fieldsOf(data: unknown, keys: readonly string[], place: string): Fields {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    throw faultAt(place, `an object is needed here, with keys from: ${keys.join(', ')}`);
  }
  const unknown = Object.keys(data).find((key) => !keys.includes(key) && !IGNORED_KEYS.includes(key));
  if (unknown === undefined) return data as Fields;
  throw faultAt(place, `unknown key ${quote(unknown)}. Choose from: ${keys.join(', ')}`);
}

function hasBundle(fields: Fields): boolean {
  return fields.bundle !== undefined;
}

function scalar(data: unknown, what: string, locate: Locate, row: number): string | number {
  if (typeof data === 'string' || typeof data === 'number') return data;
  throw faultAt(locate(row), `${what} must be a number or a string`);
}

function declareItems(items: unknown, name: string, options: ReadOptions): NameIndex {
  if (!Array.isArray(items)) throw faultAt(name, '"items" must be a list of names');
  const locate: Locate = (position) => `${name}, item ${position + 1}`;
  const index = nameIndex('item', locate, options.names ?? 'exact');
  for (const [position, item] of items.entries()) {
    const spelling = String(scalar(item, 'a name', locate, position));
    if (index.idOf(spelling, position) === position) continue;
    throw faultAt(locate(position), `${quote(spelling)} is repeated in "items". List it once`);
  }
  return index;
}

function readBundles(
  rows: readonly Fields[],
  declared: NameIndex | undefined,
  locate: Locate,
  options: ReadOptions,
): ItemsAndBundles {
  const index = itemIndex(declared, locate, options);
  const list = bundleList(locate, (item) => index.names[item]);
  for (const [row, { bundle }] of rows.entries()) {
    if (!Array.isArray(bundle) && !isRecord(bundle))
      throw faultAt(
        locate(row),
        '"bundle" must be a list of names, such as ["A", "B"], or quantities by name, such as { "A": 3 }',
      );
    for (const [item, quantity] of isRecord(bundle)
      ? Object.entries(bundle)
      : bundle.map((own) => [own, 1])) {
      if (!Number.isInteger(quantity) || quantity < 1)
        throw faultAt(locate(row), `the quantity of ${quote(item)} must be a whole number from 1 up`);
      const spelling = String(scalar(item, 'an item', locate, row));
      if (declared && spelling.trim() === '') throw undeclaredItem(locate(row), spelling);
      list.add(index.idOf(spelling, row), row, quantity);
    }
    list.close(row);
  }
  return declared ? list.finish(index.names) : inNaturalOrder(list.finish(index.names));
}

/**
 * Reads customers given as intervals. A listed bundle among them must be an interval too, because otherwise
 * every interval would have to be expanded into a list.
 */
function readIntervals(
  rows: readonly Fields[],
  declared: NameIndex | undefined,
  locate: Locate,
  options: ReadOptions,
): ItemsAndBundles {
  const [first, last] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (const [row, fields] of rows.entries()) {
    const ends = hasBundle(fields)
      ? endsOfInterval(fields, declared, locate(row), options)
      : [fields.first, fields.last];
    if (!ends.every((end) => Number.isSafeInteger(end) && Number(end) >= 0)) {
      throw faultAt(locate(row), '"first" and "last" must both be whole numbers, 0 or more');
    }
    [first[row], last[row]] = ends.map(Number);
    checkEnds(first[row], last[row], row, locate);
    if (declared && (first[row] < 1 || last[row] > declared.names.length)) {
      throw faultAt(
        locate(row),
        `"first" and "last" are positions in "items", from 1 to ${declared.names.length}`,
      );
    }
  }
  if (!declared) return numberedIntervals(first, last, locate);
  return intervals(
    declared.names,
    Int32Array.from(first, (end) => end - 1),
    Int32Array.from(last),
  );
}

function endsOfInterval(
  fields: Fields,
  declared: NameIndex | undefined,
  place: string,
  options: ReadOptions,
): number[] {
  const { items, members } = readBundles([fields], declared, () => place, options);
  const numberOf = (item: number): number => (/^(0|[1-9]\d*)$/.test(items[item]) ? Number(items[item]) : NaN);
  const numbers = Float64Array.from(members, (item) => (declared ? item + 1 : numberOf(item))).sort();
  const [first, last] = [numbers[0], numbers[numbers.length - 1]];
  if (numbers.every((number, k) => number === first + k)) return [first, last];
  throw faultAt(
    place,
    'other customers have "first" and "last", so this bundle must be a run of neighbouring items too. Otherwise give every customer a "bundle"',
  );
}
