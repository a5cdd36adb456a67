// Reads an instance from a table: its rows, their faults, and the customers that they make.
import type { Instance } from '../../../model/instance.js';
import { type Locate, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { filled } from '../../table/growing.js';
import type { InputTable } from '../../table/header.js';
import { checkGivenMark, decimalMark } from '../../table/notation.js';
import {
  addNumber,
  type NumberColumn,
  numberColumn,
  type Scaled,
  scaleColumn,
  truncateColumn,
} from '../../table/number-column.js';
import { checkFaults, faultCounts, faultLog, logFault, RowFault } from '../../table/row-faults.js';
import { BUNDLE_COLUMNS } from '../common/columns.js';
import { assemble } from '../common/listing.js';
import { moneyOf, summaryOf } from '../common/summary.js';
import { noTrips } from '../trips/network.js';
import { READERS } from './bundle-readers.js';
import { type ColumnPlan, planColumns } from './column-plan.js';
import { grouping, type Rows } from './grouping.js';
import { watchForOrders } from './order-signs.js';
import { sourceRows } from './source-rows.js';
import { addsUpOthers, isTotalLabel, labelledTotals, TOTAL, unlabelledTotal } from './totals.js';
import { watchUntitled } from './untitled-cells.js';

/** The faults that show only when the whole table has been read, by line. */
type LateFaults = ReadonlyMap<number, RowFault>;

export async function readInstanceTable(table: InputTable, options: ReadOptions): Promise<Instance> {
  const plan = planColumns(table, options);
  if (options.network !== undefined && plan.layout !== 'stations')
    throw noTrips(table.locate(table.headerLine));
  const ignored = ignoredTitles(table, plan);
  if (plan.count < 0 && plan.customer < 0 && plan.roles.count === undefined && ignored.length > 0) {
    options.warn?.(
      `${table.name}: every row counts as one customer. If a column among ${quoteSome(ignored)} holds the number of customers, name it "count"`,
    );
  }
  if (options.stations !== undefined && plan.layout !== 'stations') {
    options.warn?.(`${table.name}: --stations is not used, as there are no columns entry and exit`);
  }
  // The rows may be read more than once, but each warning is given once.
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message)) options.warn?.(message);
    warned.add(message);
  };
  return readRows(table, plan, { ...options, warn }, new Map());
}

async function readRows(
  table: InputTable,
  plan: ColumnPlan,
  options: ReadOptions,
  late: LateFaults,
): Promise<Instance> {
  const reader = READERS[plan.layout](table, plan, options);
  const groups = plan.customer >= 0 && plan.layout === 'bundle' ? grouping(table, plan, options) : undefined;
  const watch = watchForOrders(table, plan, options);
  const values = numberColumn('value', table.locate, options.round);
  const counts = numberColumn('count', table.locate, options.round);
  const faults = faultLog();
  const labels = new Map<number, string>();
  const labelAt = [...new Set([0, plan.wants.at[0], plan.customer])].filter(
    (c) => c >= 0 && c !== plan.value,
  );
  // The value of a whole bundle may stand on just one of its lines.
  const blank = groups && !plan.roles['unit-price'] ? 0 : '';
  const untitled = watchUntitled(table, plan, options);
  table[plan.wants.open ? 'scanWhole' : 'scan']((cells, line) => {
    const row = values.lines.length;
    try {
      if (late.size > 0 && late.has(line)) throw late.get(line);
      groups?.check(cells, line);
      const value = cells[plan.value] ?? '';
      addNumber(values, value === '' ? blank : value, line);
      if (plan.count >= 0) addNumber(counts, cells[plan.count] ?? '', line);
      reader.read(cells, line);
    } catch (error) {
      logFault(faults, error);
      truncateColumn(values, row);
      if (plan.count >= 0) truncateColumn(counts, row);
      reader.discard?.(row);
      return;
    }
    groups?.add(cells, line);
    watch.see(cells);
    for (const c of labelAt) if (isTotalLabel(cells[c])) labels.set(row, String(cells[c]));
    untitled.see(cells, line);
  });
  watch.check(reader.splitRows?.() ?? 0);
  const lines = filled(values.lines);
  checkFaults(faults, lines.length, options.skipInvalid);

  const scale = (column: NumberColumn): Scaled => {
    checkGivenMark(column, options.decimal);
    return scaleColumn(column, decimalMark(column, [values, counts], table.delimiter, options.decimal));
  };
  const locateRow: Locate = (row) => table.locate(lines[row]);
  const again = (
    rows: readonly number[],
    kind: string,
    message: (row: number) => string,
  ): Promise<Instance> => {
    const found = rows.map((row) => [lines[row], new RowFault(locateRow(row), kind, message(row))] as const);
    return readRows(table, plan, options, new Map([...late, ...found]));
  };
  const amounts = { values: scale(values), counts: plan.count < 0 ? undefined : scale(counts) };
  const findsTotals = options.names !== 'exact';
  const totals = findsTotals
    ? labelledTotals(
        [...labels.keys()],
        amounts.values.numbers,
        amounts.counts?.numbers,
        amounts.counts?.scale,
      )
    : [];
  // A total that includes rows which were left out no longer adds up.
  if (findsTotals && totals.length === 0 && faults.total > 0)
    totals.push(...[...labels].flatMap(([row, label]) => (TOTAL.test(label) ? [row] : [])));
  if (totals.length > 0)
    return again(totals, 'total of other rows', (row) => addsUpOthers(labels.get(row) ?? ''));
  const unvalued = groups?.unvalued() ?? [];
  if (unvalued.length > 0)
    return again(unvalued, 'missing value', () => 'the value is missing. Fill it in, or delete the row');

  const read: Rows = { bundles: await reader.finish(locateRow, scale), ...amounts };
  const total =
    findsTotals && plan.layout === 'bundle' && !groups && late.size === 0 ? unlabelledTotal(read) : undefined;
  if (total) return again([total.row], 'total of other rows', () => addsUpOthers(total.label));
  const doubtful = findsTotals ? [...labels].find(([, label]) => TOTAL.test(label)) : undefined;
  if (doubtful) {
    options.warn?.(
      `${locateRow(doubtful[0])}: ${quote(doubtful[1])} is read as a customer's item. If the row is a total, delete it`,
    );
  }
  untitled.check(read.bundles.items);

  const merged = groups?.merge(read, locateRow);
  const rows = merged?.rows ?? read;
  const instance = assemble(table.name, rows.bundles, rows.values, rows.counts);
  const clauses = [...roleClauses(table, plan), ...(reader.clauses ?? []), ...(merged?.clauses ?? [])];
  if (faults.total > 0) clauses.push(`skipped ${faultCounts(faults)}`);
  options.onRead?.({
    summary: summaryOf(table.name, instance, clauses),
    ...moneyOf(values, table.header[plan.value]),
    source: sourceRows(table, plan, lines, merged?.customerOf),
  });
  return instance;
}

function ignoredTitles({ header }: InputTable, { wants, value, count, customer }: ColumnPlan): string[] {
  const used = new Set([...wants.at, value, count, customer]);
  return header.filter((title, c) => title !== '' && !used.has(c));
}

/** Says which column was taken for what, and which were ignored. */
function roleClauses(table: InputTable, plan: ColumnPlan): string[] {
  const { layout, wants, roles } = plan;
  const titles = wants.at.map((c) => table.header[c]);
  const from = (role: string, c: number): string[] =>
    c < 0 ? [] : [`${role} from ${quote(table.header[c])}`];
  const wanted = {
    cell: () =>
      BUNDLE_COLUMNS[layout].flatMap(({ name }, k) => from(roles.item ? 'item' : name, wants.at[k])),
    across: () => [
      `items across ${quoteSome(titles.filter(Boolean))}${wants.open || titles.includes('') ? ' and the untitled columns beside it' : ''}`,
    ],
    'one-hot': () => [`one item for each of ${quoteSome(titles)} (quantities are not modelled)`],
  }[wants.shape]();
  const value = from(
    roles['unit-price'] && plan.customer >= 0 && layout === 'bundle' ? 'value summed' : 'value',
    plan.value,
  );
  const ignored = ignoredTitles(table, plan);
  return [
    [...from('customer', plan.customer), ...wanted, ...value, ...from('count', plan.count)].join(', '),
    ...(ignored.length > 0 ? [`ignored ${quoteSome(ignored)}`] : []),
  ];
}
