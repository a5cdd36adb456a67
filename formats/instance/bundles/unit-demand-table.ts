// Reads a unit-demand instance from a table with the columns customer,item,value.
import type { Instance } from '../../../model/instance.js';
import type { CustomerModel } from '../../../model/problem.js';
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell, TabularFile } from '../../table/cells.js';
import { checkNames, doubtName, warnOfAlikeNames } from '../../table/doubtful-names.js';
import { type ColumnSpec, columnOf, findTable, type InputTable } from '../../table/header.js';
import { partsOf, unjoinedRoles, withJoinedColumns } from '../../table/joined-columns.js';
import { nameIndex } from '../../table/name-index.js';
import { faultCounts } from '../../table/row-faults.js';
import { CHOOSER, COUNT, QUANTITY } from '../common/columns.js';
import { givenRoles, type Roles } from '../common/roles.js';
import { moneyOf, summaryOf } from '../common/summary.js';
import { fromEntries, sortedByName } from '../common/unit-demand.js';
import { withConditions } from '../common/where.js';
import { watchLeftOut } from '../left-out/index.js';
import { type LateFaults, readRows } from './rows.js';

export const COLUMNS = {
  customer: CHOOSER,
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

function columnsFor(roles: Roles): Partial<Record<Role, ColumnSpec>> {
  const foreign = Object.keys(roles).find((role) => !(role in COLUMNS) && role !== 'ignore');
  if (foreign || roles.customer === '')
    throw faultAt(
      '--columns',
      `a unit-demand table has the roles customer, item, value and count. ${foreign ? `Leave out ${foreign}` : 'Name the customer column'}`,
    );
  const used = (Object.keys(COLUMNS) as Role[]).filter((role) => roles[role] !== '');
  return Object.fromEntries(used.map((role) => [role, { ...COLUMNS[role], title: roles[role] }]));
}

/** A table with a row for each value of a customer. */
export interface ValueTable {
  readonly table: InputTable;
  /** The positions of its columns. */
  readonly at: Partial<Record<Role, number>>;
  /** The titled columns that have no role. */
  readonly leftOut: readonly number[];
  /** What the summary says of the columns and the rows. */
  readonly clauses: readonly string[];
  /** Whether each line of the file has become several rows. */
  readonly isWide?: boolean;
}

export function findUnitDemandTable(file: TabularFile, options: ReadOptions): ValueTable | undefined {
  const roles = givenRoles(options);
  const layouts = unjoinedRoles(roles).map((own) => {
    const { count, ...required } = columnsFor(own);
    return [...Object.values(required), ...(count?.title ? [count] : [])];
  });
  const found = findTable(file, layouts, options);
  if (!found) return undefined;
  const { table: whole, parts } = withJoinedColumns(found, roles);
  const ignored = partsOf(whole, roles.ignore);
  const header = whole.header.map((title, c) => (ignored.includes(c) ? '' : title));
  const used = Object.entries(columnsFor(roles))
    .map(([role, column]) => [role, columnOf({ ...whole, header }, column)] as const)
    .filter(([, position]) => position >= 0);
  const at: ValueTable['at'] = Object.fromEntries(used);
  if (new Set(Object.values(at)).size < used.length)
    throw faultAt(
      whole.locate(whole.headerLine),
      'one column has two roles. Give each its own with --columns',
    );
  const { table, clauses } = withConditions(whole, at.customer ?? -1, options);
  const leftOut = table.header.flatMap((title, c) =>
    title === '' || [...Object.values(at), ...parts].includes(c) ? [] : [c],
  );
  const sources = used.map(([role, position]) => `${role} from ${quote(header[position])}`);
  return { table, at, leftOut, clauses: [sources.join(', '), ...clauses] };
}

/** Whether the name lists several items: with a bar, or as other items' names with another separator. */
function isBundle(name: string, items: ReadonlySet<string>): boolean {
  const parts = name.split(/[;,+]/).map((part) => part.trim());
  return name.includes('|') || (parts.length > 1 && parts.every((part) => items.has(part)));
}

export function readUnitDemandTable(
  given: ValueTable,
  model: CustomerModel,
  options: ReadOptions,
  late: LateFaults = new Map(),
): Instance {
  const { table, at, leftOut: columns } = given;
  const { locate, header } = table;
  const [customerNames, itemNames] = ['customer', 'item'].map((what) =>
    nameIndex(what, locate, options.names),
  );
  const { customer = -1, item = -1, value = -1, count = -1 } = at;
  const [customers, items]: number[][] = [[], []];
  const read = (cells: readonly InputCell[], line: number): void => {
    const id = customerNames.idOf(String(cells[customer] ?? ''), line);
    items.push(itemNames.idOf(String(cells[item] ?? ''), line));
    customers.push(id);
  };
  const roles = givenRoles(options);
  // Customers differ in their values for an item, so no column is suspected of splitting it.
  const leftOut = watchLeftOut(
    { table, roles, columns, wants: [item], amount: -1, order: -1, units: -1 },
    count < 0 && roles.count === undefined,
    options,
  );
  const keep = (cells: readonly InputCell[], line: number): void => leftOut.see(cells, line, -1);
  const sound = readRows(table, { value, count, labels: [item, customer], read, keep }, options, late);

  const known = new Set(itemNames.names);
  const bundled = itemNames.names.map((name) => isBundle(name, known));
  const found = (given.isWide ? sound.namedTotals : sound.totals).map((row) => sound.totalFault(row));
  for (const [row, id] of items.entries()) {
    if (!bundled[id]) continue;
    const cause = `${quote(itemNames.names[id])} looks like a bundle, and with --model ${model} a customer buys one item`;
    const remedy =
      'Give each item its own row, or --model multi-minded, or --names exact if this is one item';
    if (options.names === 'exact') {
      doubtName(sound.locate(row), cause, remedy, options);
      break;
    }
    found.push(sound.lateFault(row, 'bundle', `${cause}. ${remedy}`));
  }
  if (found.length > 0) return readUnitDemandTable(given, model, options, new Map([...late, ...found]));
  checkNames(itemNames, locate, options);
  warnOfAlikeNames(customerNames, locate, options);
  sound.warnOfTotal('a name');
  if (sound.faults.total > 0) options.warn?.(`${table.name}: left out ${faultCounts(sound.faults)}`);

  const named = sortedByName(itemNames.names, items);
  const instance = fromEntries(table.name, model, named.names, { ...sound, customers, items: named.items });
  leftOut.check();
  const ignored = columns.map((c) => header[c]);
  const listed = new Set(customers);
  const names = customerNames.names.filter((_, id) => listed.has(id));
  options.onRead?.({
    summary: summaryOf(table.name, instance, [
      ...given.clauses,
      'each customer buys at most one item',
      ...(ignored.length > 0 ? [`ignored ${ignored.map((title) => quote(title)).join(', ')}`] : []),
    ]),
    ...moneyOf(sound.valueColumn, header[value]),
    source: {
      standard: [],
      scan(visit) {
        for (const name of ['customer', ...names]) visit([name]);
      },
    },
  });
  return instance;
}
