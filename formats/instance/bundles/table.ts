// Reads an instance from a table whose rows say which bundles customers want.

import { hasSeveralBundles } from '../../../model/customers/index.js';
import type { Instance } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { faultAt, once, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { warnOfAlikeNames } from '../../table/doubtful-names.js';
import { filled, growing, push } from '../../table/growing.js';
import { columnOf, type InputTable, titleWords } from '../../table/header.js';
import { withJoinedColumns } from '../../table/joined-columns.js';
import { nameIndex } from '../../table/name-index.js';
import { formatScaled } from '../../table/numerals.js';
import { faultCounts, type RowFault } from '../../table/row-faults.js';
import { fromAlternatives } from '../common/alternatives.js';
import { BUNDLE_COLUMNS, CHOOSER, ORDER_ID } from '../common/columns.js';
import { assemble } from '../common/listing.js';
import { isPaidTitle, PAID } from '../common/paid.js';
import { givenRoles, lineAmountOf } from '../common/roles.js';
import { moneyOf, summaryOf } from '../common/summary.js';
import { withConditions } from '../common/where.js';
import { watchLeftOut } from '../left-out/index.js';
import { noTrips } from '../trips/network.js';
import { READERS } from './bundle-readers.js';
import { type ColumnPlan, planColumns } from './column-plan.js';
import { grouping, type Rows } from './grouping.js';
import { watchForOrders } from './order-signs.js';
import { quantityIn, unitNames } from './quantities.js';
import { type LateFaults, readRows } from './rows.js';
import { withAmounts } from './second-table.js';
import { sourceRows } from './source-rows.js';
import { unlabelledTotal } from './totals.js';
import { unitPricesOf } from './unit-prices.js';
import { watchUntitled } from './untitled-cells.js';

export async function readInstanceTable(found: InputTable, options: ReadOptions): Promise<Instance> {
  const joined = withJoinedColumns(found, givenRoles(options), (title) => ORDER_ID.test(titleWords(title)));
  const { table: whole, implied, where = options.where } = await withAmounts(joined.table, options);
  const chooser = hasSeveralBundles(options.model) ? whole.header[columnOf(whole, CHOOSER)] : undefined;
  const plan = planColumns(whole, { ...implied, ...(chooser && { customer: chooser }) }, options);
  if (hasSeveralBundles(options.model) && plan.customer >= 0 && lineAmountOf(plan.roles) !== undefined)
    throw faultAt(
      whole.locate(whole.headerLine),
      `with --model ${options.model} the rows of a customer are alternatives, so their amounts are not added up. Give the value of each whole bundle the role value, or leave out --model for order lines`,
    );
  const { table, clauses } = withConditions(whole, plan.customer, { ...options, where });
  if (options.network !== undefined && plan.layout !== 'stations')
    throw noTrips(table.locate(table.headerLine));
  const used = new Set([
    ...plan.wants.at,
    plan.value,
    plan.count,
    plan.customer,
    plan.quantity,
    ...joined.parts,
  ]);
  const leftOut = table.header.flatMap((title, c) => (title !== '' && !used.has(c) ? [c] : []));
  if (options.stations !== undefined && plan.layout !== 'stations') {
    options.warn?.(`${table.name}: --stations is not used, as there are no columns entry and exit`);
  }
  // The rows may be read more than once, but each warning is given once.
  const warn = once(options.warn);
  return readBundles(
    { table, plan, leftOut, clauses, width: found.header.length },
    { ...options, warn },
    new Map(),
  );
}

interface PlannedTable {
  readonly table: InputTable;
  readonly plan: ColumnPlan;
  /** The titled columns that have no role. */
  readonly leftOut: readonly number[];
  /** What the summary says of the rows that were kept. */
  readonly clauses: readonly string[];
  /** The number of the file's own columns. */
  readonly width: number;
}

async function readBundles(planned: PlannedTable, options: ReadOptions, late: LateFaults): Promise<Instance> {
  const { table, plan } = planned;
  const reader = READERS[plan.layout](table, plan, options);
  // The rows of one customer are their alternatives, or else the lines of one order.
  const model = plan.customer >= 0 && hasSeveralBundles(options.model) ? options.model : undefined;
  const people = model && nameIndex('customer', table.locate, options.names);
  const customers =
    plan.customer >= 0 && (model || plan.layout === 'bundle')
      ? grouping(table, plan, options, people)
      : undefined;
  const groups = model ? undefined : customers;
  const watch = watchForOrders(table, plan, options);
  const isSummed = lineAmountOf(plan.roles) !== undefined;
  const leftOut = watchLeftOut(
    {
      table,
      roles: plan.roles,
      columns: planned.leftOut,
      wants: plan.wants.at,
      amount: customers && !isSummed ? -1 : plan.value,
      order: customers ? plan.customer : -1,
      hasAlternatives: model !== undefined,
      units: plan.roles['unit-price'] ? -1 : plan.quantity,
    },
    plan.count < 0 && plan.customer < 0 && plan.roles.count === undefined,
    options,
  );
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
      blankValue: groups && !isSummed ? 0 : undefined,
      open: plan.wants.open,
      check: customers?.check,
      read: reader.read,
      discard: reader.discard,
      keep(cells, line) {
        leftOut.see(cells, line, customers?.add(cells, line) ?? -1);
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
    readBundles(planned, options, new Map([...late, ...found]));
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
  leftOut.check();

  const isPaid = isSummed || isPaidTitle(table.header[plan.value]);
  const unitPrices = isSummed ? unitPricesOf(read.bundles, values) : undefined;
  const merged = groups?.merge(read, locate);
  const rows = merged?.rows ?? read;
  const instance =
    model && customers
      ? fromAlternatives(table.name, model, read.bundles, {
          ...read,
          customers: customers.customers(),
          locate,
        })
      : assemble(table.name, rows.bundles, rows.values, rows.counts);
  if (people) warnOfAlikeNames(people, table.locate, options);
  if (isPaid && !model) PAID.set(instance, { unitPrices });
  const clauses = [
    ...roleClauses(planned),
    ...planned.clauses,
    ...(reader.clauses ?? []),
    ...(merged?.clauses ?? []),
  ];
  if (faults.total > 0) clauses.push(`skipped ${faultCounts(faults)}`);
  if (model) clauses.push('each customer buys at most one of their bundles');
  else if (merged || plan.quantity >= 0) clauses.push(firstOrder(instance, groups?.firstId()));
  options.onRead?.({
    summary: summaryOf(table.name, instance, clauses),
    ...moneyOf(sound.valueColumn, table.header[plan.value]),
    source: sourceRows(
      { ...table, header: table.header.slice(0, planned.width) },
      plan,
      sound.lines,
      customers?.customers(),
    ),
  });
  return instance;
}

/** Shows how order lines were understood. */
function firstOrder(instance: Instance, id?: string): string {
  const [customer] = instance.rows.customers;
  const value = formatScaled(instance.values[customer], instance.valueScale);
  return `the first order${id === undefined ? '' : `, ${quote(id)},`} is ${quoteSome(unitNames(instance, customer))} for ${value}`;
}

/** Says which column was taken for what, and which were ignored. */
function roleClauses({ table, plan, leftOut }: PlannedTable): string[] {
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
  const ignored = leftOut.map((c) => table.header[c]);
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
