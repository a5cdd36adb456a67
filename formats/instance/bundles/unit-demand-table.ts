// Reads a unit-demand instance from a table with the columns customer,item,value.
import type { Instance } from '../../../model/instance.js';
import type { CustomerModel } from '../../../model/purchase.js';
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { TabularFile } from '../../table/cells.js';
import { type ColumnSpec, columnOf, findTable, type InputTable } from '../../table/header.js';
import { nameIndex } from '../../table/name-index.js';
import { checkGivenMark, decimalMark } from '../../table/notation.js';
import { addNumber, numberColumn, scaleColumn, truncateColumn } from '../../table/number-column.js';
import { checkFaults, faultCounts, faultLog, logFault, RowFault } from '../../table/row-faults.js';
import { COUNT, QUANTITY } from '../common/columns.js';
import { givenRoles } from '../common/roles.js';
import { moneyOf, summaryOf } from '../common/summary.js';
import { fromEntries, sortedByName } from '../common/unit-demand.js';
import { addsUpOthers, isTotalLabel, labelledTotals, TOTAL } from './totals.js';

const COLUMNS = {
  customer: { name: 'customer', synonyms: ['customerid', 'buyer', 'bidder', 'client', 'consumer', 'user'] },
  item: { name: 'item', synonyms: ['itemid', 'itemname', 'product', 'good', 'sku'] },
  value: {
    name: 'value',
    synonyms: ['valuation', 'willingnesstopay', 'wtp', 'reservationprice', 'maxprice'],
  },
  // Beside an item, a quantity may count units and not people.
  count: { ...COUNT, loose: COUNT.loose?.filter((title) => !QUANTITY.test(title)) },
} satisfies Record<string, ColumnSpec>;
type Role = keyof typeof COLUMNS;
export const UNIT_DEMAND_LAYOUT = [COLUMNS.customer, COLUMNS.item, COLUMNS.value];

function columnsFor(options: ReadOptions): Partial<Record<Role, ColumnSpec>> {
  const roles = givenRoles(options);
  const foreign = Object.keys(roles).find((role) => !(role in COLUMNS));
  if (foreign || roles.customer === '')
    throw faultAt(
      '--columns',
      `a unit-demand table has the roles customer, item, value and count. ${foreign ? `Leave out ${foreign}` : 'Name the customer column'}`,
    );
  const used = (Object.keys(COLUMNS) as Role[]).filter((role) => roles[role] !== '');
  return Object.fromEntries(used.map((role) => [role, { ...COLUMNS[role], title: roles[role] }]));
}

export function findUnitDemandTable(file: TabularFile, options: ReadOptions): InputTable | undefined {
  const { count, ...required } = columnsFor(options);
  return findTable(file, [[...Object.values(required), ...(count?.title ? [count] : [])]], options);
}

/** Whether the name lists several items: with a bar, or as other items' names with another separator. */
function isBundle(name: string, items: ReadonlySet<string>): boolean {
  const parts = name.split(/[;,+]/).map((part) => part.trim());
  return name.includes('|') || (parts.length > 1 && parts.every((part) => items.has(part)));
}

/** @param late the faults that showed only when the whole table had been read, by line */
export function readUnitDemandTable(
  table: InputTable,
  model: CustomerModel,
  options: ReadOptions,
  late: ReadonlyMap<number, RowFault> = new Map(),
): Instance {
  const { locate, header, delimiter } = table;
  const used = Object.entries(columnsFor(options))
    .map(([role, column]) => [role, columnOf(table, column)] as const)
    .filter(([, position]) => position >= 0);
  const at: Partial<Record<string, number>> = Object.fromEntries(used);
  if (new Set(Object.values(at)).size < used.length)
    throw faultAt(locate(table.headerLine), 'one column has two roles. Give each its own with --columns');
  const [customerNames, itemNames] = ['customer', 'item'].map((what) =>
    nameIndex(what, locate, options.names),
  );
  const [values, counts] = ['value', 'count'].map((what) => numberColumn(what, locate, options.round));
  const [customers, items]: number[][] = [[], []];
  const faults = faultLog();
  const labels = new Map<number, string>();
  table.scan((cells, line) => {
    const cellOf = (role: Role): string | number => cells[at[role] ?? -1] ?? '';
    try {
      if (late.has(line)) throw late.get(line);
      addNumber(values, cellOf('value'), line);
      addNumber(counts, at.count === undefined ? '1' : cellOf('count'), line);
      const customer = customerNames.idOf(String(cellOf('customer')), line);
      items.push(itemNames.idOf(String(cellOf('item')), line));
      customers.push(customer);
      const label = [cellOf('customer'), cellOf('item')].find(isTotalLabel);
      if (label) labels.set(items.length - 1, String(label));
    } catch (error) {
      logFault(faults, error);
      for (const column of [values, counts]) truncateColumn(column, items.length);
    }
  });
  checkFaults(faults, items.length, options.skipInvalid);

  const [scaledValues, scaledCounts] = [values, counts].map((column, c, both) => {
    checkGivenMark(column, options.decimal);
    return scaleColumn(column, decimalMark(column, [both[1 - c]], delimiter, options.decimal));
  });
  const lineOf = (entry: number): number => values.lines.data[entry];
  if (options.names !== 'exact') {
    const known = new Set(itemNames.names);
    const bundled = itemNames.names.map((name) => isBundle(name, known));
    const totals = labelledTotals(
      [...labels.keys()],
      scaledValues.numbers,
      at.count === undefined ? undefined : scaledCounts.numbers,
      scaledCounts.scale,
    );
    const faultOf = (entry: number, kind: string, message: string): [number, RowFault] => [
      lineOf(entry),
      new RowFault(locate(lineOf(entry)), kind, message),
    ];
    const found = totals.map((entry) =>
      faultOf(entry, 'total of other rows', addsUpOthers(labels.get(entry) ?? '')),
    );
    for (const [entry, item] of items.entries()) {
      if (!bundled[item]) continue;
      const message = `${quote(itemNames.names[item])} looks like a bundle, and with --model ${model} a customer buys one item. Give each item its own row, or --names exact if this is one item`;
      found.push(faultOf(entry, 'bundle', message));
    }
    if (found.length > 0) return readUnitDemandTable(table, model, options, new Map([...late, ...found]));
    const doubtful = [...labels].find(([, label]) => TOTAL.test(label));
    if (doubtful)
      options.warn?.(
        `${locate(lineOf(doubtful[0]))}: ${quote(doubtful[1])} is read as a name. If the row is a total, delete it`,
      );
  }
  if (faults.total > 0) options.warn?.(`${table.name}: left out ${faultCounts(faults)}`);

  const named = sortedByName(itemNames.names, items);
  const instance = fromEntries(table.name, model, named.names, {
    customers,
    items: named.items,
    values: scaledValues,
    counts: scaledCounts,
    locate: (entry) => locate(lineOf(entry)),
  });
  const ignored = header.filter((title, c) => title !== '' && !Object.values(at).includes(c));
  if (at.count === undefined && givenRoles(options).count === undefined && ignored.length > 0)
    options.warn?.(
      `${table.name}: every customer counts once. If a column among ${quoteSome(ignored)} holds the number of customers, name it "count"`,
    );
  const listed = new Set(customers);
  const names = customerNames.names.filter((_, customer) => listed.has(customer));
  options.onRead?.({
    summary: summaryOf(table.name, instance, [
      used.map(([role, position]) => `${role} from ${quote(header[position])}`).join(', '),
      'each customer buys at most one item',
      ...(ignored.length > 0 ? [`ignored ${ignored.map((title) => quote(title)).join(', ')}`] : []),
    ]),
    ...moneyOf(values, header[at.value ?? 0]),
    source: {
      standard: [],
      scan(visit) {
        for (const name of ['customer', ...names]) visit([name]);
      },
    },
  });
  return instance;
}
