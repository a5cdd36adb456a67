// Reads an instance from a table whose rows say which bundles customers want.
import type { Instance } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { filled, growing, push } from '../../table/growing.js';
import type { InputTable } from '../../table/header.js';
import { faultCounts, type RowFault } from '../../table/row-faults.js';
import { BUNDLE_COLUMNS } from '../common/columns.js';
import { assemble } from '../common/listing.js';
import { lineAmountOf } from '../common/roles.js';
import { moneyOf, summaryOf } from '../common/summary.js';
import { noTrips } from '../trips/network.js';
import { READERS } from './bundle-readers.js';
import { type ColumnPlan, planColumns } from './column-plan.js';
import { grouping, type Rows } from './grouping.js';
import { watchForOrders } from './order-signs.js';
import { quantityIn } from './quantities.js';
import { type LateFaults, readRows } from './rows.js';
import { sourceRows } from './source-rows.js';
import { unlabelledTotal } from './totals.js';
import { watchUntitled } from './untitled-cells.js';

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
  return readBundles(table, plan, { ...options, warn }, new Map());
}

async function readBundles(
  table: InputTable,
  plan: ColumnPlan,
  options: ReadOptions,
  late: LateFaults,
): Promise<Instance> {
  const reader = READERS[plan.layout](table, plan, options);
  const groups = plan.customer >= 0 && plan.layout === 'bundle' ? grouping(table, plan, options) : undefined;
  const watch = watchForOrders(table, plan, options);
  const untitled = watchUntitled(table, plan, options);
  const [isPerUnit, units] = [
    plan.quantity >= 0 && plan.roles['unit-price'] !== undefined,
    growing(Float64Array),
  ];
  const sound = readRows(
    table,
    {
      value: plan.value,
      count: plan.count,
      labels: [...new Set([0, plan.wants.at[0], plan.customer])].filter((c) => c >= 0 && c !== plan.value),
      // The value of a whole bundle may stand on just one of its lines.
      blankValue: groups && !lineAmountOf(plan.roles) ? 0 : undefined,
      open: plan.wants.open,
      check: groups?.check,
      read: reader.read,
      discard: reader.discard,
      keep(cells, line) {
        groups?.add(cells, line);
        if (isPerUnit) push(units, quantityIn(cells[plan.quantity], table.locate, line));
        watch.see(cells);
        untitled.see(cells, line);
      },
      checkTable: () => watch.check(reader.splitRows?.() ?? 0),
    },
    options,
    late,
  );
  const { values, counts, faults, locate } = sound;
  const again = (found: readonly [number, RowFault][]): Promise<Instance> =>
    readBundles(table, plan, options, new Map([...late, ...found]));
  // A total that includes rows which were left out no longer adds up.
  const totals = sound.totals.length === 0 && faults.total > 0 ? sound.namedTotals : sound.totals;
  if (totals.length > 0) return again(totals.map((row) => sound.totalFault(row)));
  const unvalued = (groups?.unvalued() ?? []).map((row) =>
    sound.lateFault(row, 'missing value', 'the value is missing. Fill it in, or delete the row'),
  );
  if (unvalued.length > 0) return again(unvalued);

  for (const [row, quantity] of filled(units).entries()) {
    values.numbers[row] *= quantity;
    if (values.numbers[row] >= 10 ** MAX_SIZES.digits)
      throw faultAt(
        locate(row),
        `the line adds up to more than ${MAX_SIZES.digits} digits. Round the prices with --round`,
      );
  }
  const read: Rows = { bundles: await reader.finish(locate, sound.scale), values, counts };
  const findsTotal = !options.keepTotals && plan.layout === 'bundle' && !groups && late.size === 0;
  const total = findsTotal ? unlabelledTotal(read) : undefined;
  if (total) return again([sound.totalFault(total.row, total.label)]);
  sound.warnOfTotal("a customer's item");
  untitled.check(read.bundles.items);

  const merged = groups?.merge(read, locate);
  const rows = merged?.rows ?? read;
  const instance = assemble(table.name, rows.bundles, rows.values, rows.counts);
  const clauses = [...roleClauses(table, plan), ...(reader.clauses ?? []), ...(merged?.clauses ?? [])];
  if (faults.total > 0) clauses.push(`skipped ${faultCounts(faults)}`);
  options.onRead?.({
    summary: summaryOf(table.name, instance, clauses),
    ...moneyOf(sound.valueColumn, table.header[plan.value]),
    source: sourceRows(table, plan, sound.lines, merged?.customerOf),
  });
  return instance;
}

function ignoredTitles(
  { header }: InputTable,
  { wants, value, count, customer, quantity }: ColumnPlan,
): string[] {
  const used = new Set([...wants.at, value, count, customer, quantity]);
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
    'one-hot': () => [`one item for each of ${quoteSome(titles)}`],
  }[wants.shape]();
  const value = from(
    lineAmountOf(roles) && plan.customer >= 0 && layout === 'bundle' ? 'value summed' : 'value',
    plan.value,
  );
  const ignored = ignoredTitles(table, plan);
  return [
    [
      ...from('customer', plan.customer),
      ...wanted,
      ...from('quantity', plan.quantity),
      ...value,
      ...from('count', plan.count),
    ].join(', '),
    ...(ignored.length > 0 ? [`ignored ${quoteSome(ignored)}`] : []),
  ];
}
