// Advice on a table of order lines. A column is suggested for a role only if its title is a known name of that role,
// the table's arithmetic agrees, and the table then reads without fault. Otherwise the user is shown the columns.
import { InputError } from '../../../model/errors.js';
import { shellWord } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import {
  bestRank,
  type ColumnSpec,
  firstRows,
  type InputTable,
  rank,
  titleWords,
} from '../../table/header.js';
import { columnList } from '../../table/unknown-header.js';
import { BUNDLE, isIdTitle, isWillingnessTitle, ORDER_ID, UNITS, VALUE } from '../common/columns.js';
import { columnsWith, givenRoles, type Roles } from '../common/roles.js';
import { conditionsOf, whereFlags } from '../common/where.js';
import { LeftOutColumn } from '../left-out/watch.js';
import {
  agree,
  amountsByUnits,
  type Cells,
  isPerOrder,
  numberAt,
  ordersOf,
  SAMPLED_ROWS,
} from './line-arithmetic.js';
import { readInstanceTable } from './table.js';

const known = (name: string, synonyms: string, loose = ''): ColumnSpec => ({
  name,
  synonyms: synonyms.split(' '),
  loose: loose.split(' ').filter(Boolean),
});
const ITEM = known(
  'item',
  'itemname productname lineitemname product sku stockcode',
  'itemid productid itemcode productcode article itemdescription',
);
/** These names say that the price is for one unit, or that the amount is for one line. */
const UNIT_PRICE = known('unitprice', 'priceeach priceperunit priceperitem unitsellingprice lineitemprice');
const LINE_TOTAL = known('linetotal', 'lineamount linevalue extendedprice netsales', 'grosssales sales');
/** These leave it open: a price may be for the unit or the line, and a total for the line or the order. */
const PRICE = known('price', 'itemprice productprice');
const SUBTOTAL = known('subtotal', 'ordersubtotal');
const TOTAL: ColumnSpec = { ...VALUE, loose: ['total', 'totalprice', 'totalamount', 'amount'] };
/** A trial reading may be tried again with the flags that its error gives, up to this many times. */
const MAX_TRIALS = 4;
/** No quantity on an order line is taken to be greater. */
const MAX_QUANTITY = 100;

/** Whether the table has the titles of order lines. */
export function hasOrderLines({ header }: InputTable): boolean {
  return bestRank(header, ITEM) < Infinity && header.some(isIdTitle);
}

/** Says how to read the table. */
export async function adviceOn(table: InputTable, given: ReadOptions): Promise<string> {
  const roles = knownRoles(table, given);
  const choice = `With --columns, name as ROLE=HEADER the columns that have the roles customer, item and quantity, and the one that has the role unit-price, line-total, or value for a whole order. Lines without prices take them from --current. ${columnList(table)}`;
  let options: ReadOptions = {
    ...given,
    columns: roles && columnsWith(given, roles),
    warn: undefined,
    onRead: undefined,
  };
  const findings: string[] = [];
  for (let trial = 1; roles; trial++) {
    try {
      await readInstanceTable(table, options);
      const flags = [`--columns ${shellWord(options.columns ?? '')}`, whereFlags(conditionsOf(options))];
      return `${findings.map((finding) => `Also, ${finding}. `).join('')}Give ${flags.join(' ').trim()} to read it so`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof LeftOutColumn && error.remedy && trial < MAX_TRIALS))
        return `${choice}. With the likeliest roles, the reading stops at ${error.message}`;
      findings.push(error.finding);
      options = { ...options, ...error.remedy };
    }
  }
  return choice;
}

/** The roles that the titles give and the arithmetic bears out, if there are such. */
function knownRoles(table: InputTable, options: ReadOptions): Roles | undefined {
  const { header } = table;
  const given = givenRoles(options);
  const rows = firstRows(table, SAMPLED_ROWS);
  const all = [...header.keys()];
  const find = (column: ColumnSpec, title?: string): number => {
    const spec = { ...column, title };
    const best = all.filter((c) => rank(header[c], spec) === bestRank(header, spec));
    return best.length === 1 && rank(header[best[0]], spec) < Infinity ? best[0] : -1;
  };
  const single = find(ITEM, given.item);
  const item = single < 0 ? find(BUNDLE, given.bundle) : single;
  const ids = all.filter(
    (c) => (given.customer ? c === find(ITEM, given.customer) : isIdTitle(header[c])) && c !== item,
  );
  // An order's id goes before a customer's, and one that groups lines before one that numbers them.
  const orderIds = ids.filter((c) => ORDER_ID.test(titleWords(header[c])));
  const sizeOf = (c: number): number => new Set(rows.map((cells) => cells[c])).size;
  const candidates = orderIds.length > 0 ? orderIds : ids;
  const grouping = candidates.filter((c) => sizeOf(c) < rows.length);
  const [order = -1] = grouping.length > 0 ? grouping : candidates;
  if (item < 0 || new Set(grouping.map(sizeOf)).size > 1) return undefined;

  const units = find(UNITS, given.quantity);
  const quantity = units < 0 ? find(known('count', '')) : units;
  const amount = amountRole(header, rows, { order, item, quantity }, find);
  const isUnpriced = [UNIT_PRICE, LINE_TOTAL, PRICE, TOTAL].every(
    (column) => bestRank(header, column) === Infinity,
  );
  if (!amount && !(isUnpriced && options.current !== undefined)) return undefined;
  const isBorneOut =
    amount?.['line-total'] &&
    amountsByUnits(rows, [item], quantity, header.indexOf(amount['line-total'])).perLine > 0;
  // Small whole numbers under any other title may be the quantities.
  const doubtful = all.filter((c) => {
    if (c === quantity) return units < 0 && !isBorneOut && rows.some((cells) => numberAt(cells, c) > 1);
    if (quantity >= 0 || [order, item].includes(c) || Object.values(amount ?? {}).includes(header[c]))
      return false;
    const numbers = rows.map((cells) => numberAt(cells, c));
    const isSmall = numbers.every(
      (number) => Number.isInteger(number) && number >= 1 && number <= MAX_QUANTITY,
    );
    return (
      isSmall &&
      numbers.some((number) => number > 1) &&
      !/\b(id|no|number|line|day|month|hour)\b/.test(titleWords(header[c]))
    );
  });
  if (doubtful.length > 0) return undefined;
  const isSingle = single >= 0 && !given.bundle && !rows.some((cells) => String(cells[item]).includes('|'));
  const noAmounts = { value: undefined, 'unit-price': undefined, 'line-total': undefined };
  return {
    customer: header[order],
    item: isSingle ? header[item] : undefined,
    quantity: header[quantity],
    ...noAmounts,
    ...amount,
  };
}

function amountRole(
  header: readonly string[],
  rows: readonly Cells[],
  { order, item, quantity }: { order: number; item: number; quantity: number },
  find: (column: ColumnSpec) => number,
): Roles | undefined {
  const orders = ordersOf(rows, order);
  const [unit, price, total, subtotal] = [UNIT_PRICE, PRICE, TOTAL, SUBTOTAL].map((column) => find(column));
  const ofOrder = (c: number): boolean => c >= 0 && isPerOrder(orders, c);
  const line = [find(LINE_TOTAL), ...[subtotal, total].filter((c) => !ofOrder(c))].find((c) => c >= 0) ?? -1;
  const readings = [
    { role: 'unit-price', c: unit >= 0 || ofOrder(price) ? unit : price, per: quantity },
    { role: 'line-total', c: unit >= 0 || ofOrder(price) ? -1 : price, per: -1 },
  ].filter(({ c }) => c >= 0);
  // Different values within one customer's rows may as well be those of a unit-demand customer.
  const isOfPeople = order >= 0 && !ORDER_ID.test(titleWords(header[order]));
  const isWanted =
    line >= 0 && (isWillingnessTitle(header[line]) || (isOfPeople && rank(header[line], VALUE) < Infinity));
  if (readings.length === 0 && line >= 0 && !isWanted)
    readings.push({ role: 'line-total', c: line, per: -1 });
  if (readings.length === 0)
    return ofOrder(total) && rank(header[total], VALUE) < Infinity ? { value: header[total] } : undefined;
  const sound = readings.filter(({ c, per }) => {
    const paid = (cells: Cells): number => numberAt(cells, c) * numberAt(cells, per);
    const { perLine, perUnit } = amountsByUnits(rows, [item], quantity, c);
    const sums = orders.map((lines): [number, number] => [
      lines.reduce((sum, cells) => sum + paid(cells), 0),
      numberAt(lines.find((cells) => cells[subtotal]) ?? [], subtotal),
    ]);
    return (
      (per < 0 ? perUnit <= perLine : perLine <= perUnit) &&
      (line < 0 || agree(rows.map((cells) => [paid(cells), numberAt(cells, line)]))) &&
      (!ofOrder(subtotal) || agree(sums))
    );
  });
  const hasMultiples = rows.some((cells) => numberAt(cells, quantity) > 1);
  if (sound.length === 0 || (sound.length > 1 && hasMultiples)) return undefined;
  // Without quantities, only the role line-total counts an item that an order lists again.
  const isRepeated =
    quantity < 0 && orders.some((lines) => new Set(lines.map((cells) => cells[item])).size < lines.length);
  return { [isRepeated ? 'line-total' : sound[0].role]: header[sound[0].c] };
}
