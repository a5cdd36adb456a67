// Signs that a table which is read as one customer a row really holds the lines of orders.
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { type InputTable, rank, titleWords } from '../../table/header.js';
import { parseNumeral } from '../../table/numerals.js';
import { LINE_PRICE, ORDER_ID, QUANTITY, VALUE } from '../common/columns.js';
import { columnsFlag } from '../common/roles.js';
import { type ColumnPlan, idColumns } from './column-plan.js';

/** Quantities are set against values in this many rows. */
const SAMPLED_ROWS = 5000;
/** Two prices of one unit count as equal if they differ by less than this share, which allows for rounding. */
const PRICE_TOLERANCE = 0.005;
/** Such as `17`, `#1001` or `T-042`. */
const ID = /^[A-Za-z#]{0,4}[-_]?\d+$/;
/** Titles of numbers that repeat from one customer to the next. */
const NOT_AN_ID =
  /\b(year|month|week|day|date|hour|store|shop|region|zone|segment|group|age|size|count|price|cost|weight|items)\b/;

export interface OrderWatch {
  see(cells: readonly InputCell[]): void;
  /** `splitRows` is the number of rows that held several items. */
  check(splitRows: number): void;
}

export function watchForOrders(table: InputTable, plan: ColumnPlan, options: ReadOptions): OrderWatch {
  const applies = plan.layout === 'bundle' && plan.customer < 0;
  const ids =
    applies && plan.roles.customer === undefined
      ? idColumns(table.header).filter((c) => !plan.wants.at.includes(c))
      : [];
  // Under any other title, the first column may hold ids too, if all its cells look like them.
  const free =
    ![...plan.wants.at, plan.value, plan.count].includes(0) && !NOT_AN_ID.test(titleWords(table.header[0]));
  const guessed =
    applies && plan.roles.customer === undefined && ids.length === 0 && free && table.header[0] !== '';
  if (guessed) ids.push(0);
  let likeIds = true;
  // Ids that rise from row to row cannot repeat, and need neither memory nor a second scan.
  const [last, rising] = [ids.map(() => ''), ids.map(() => true)];
  return {
    see(cells) {
      for (let k = 0; k < ids.length; k++) {
        const id = String(cells[ids[k]] ?? '');
        rising[k] &&= id.length > last[k].length || (id.length === last[k].length && id > last[k]);
        last[k] = id;
        if (guessed) likeIds &&= ID.test(id);
      }
    },
    check(splitRows) {
      for (const [k, id] of ids.entries()) {
        const isOrder = ORDER_ID.test(titleWords(table.header[id]));
        // One customer may well come back for another whole bundle, or with another order.
        if (likeIds && !rising[k] && (isOrder || splitRows === 0))
          checkRepeats(table, plan, id, splitRows, options);
        if (isOrder) break;
      }
      if (applies && plan.roles.count === undefined) checkQuantities(table, plan, options);
    },
  };
}

function checkRepeats(
  table: InputTable,
  plan: ColumnPlan,
  column: number,
  splitRows: number,
  options: ReadOptions,
): void {
  const { header } = table;
  const valueOfId = new Map<InputCell, InputCell>();
  let repeat: { id: InputCell; line: number } | undefined;
  let agree = true;
  let previous: InputCell = '';
  table.scanWhole((cells, line) => {
    // An order's id may be written on its first line only.
    const id = cells[column] === '' ? previous : (cells[column] ?? '');
    previous = id;
    const earlier = valueOfId.get(id);
    if (id !== '' && earlier === undefined) valueOfId.set(id, cells[plan.value] ?? '');
    if (earlier === undefined) return false;
    repeat ??= { id, line };
    agree = earlier === cells[plan.value] || earlier === '' || cells[plan.value] === '';
    return !agree;
  });
  if (!repeat) return;
  const title = header[plan.value];
  const single = splitRows === 0 && plan.wants.shape === 'cell' && !plan.roles.bundle;
  const grouped = { customer: header[column], item: single ? header[plan.wants.at[0]] : plan.roles.item };
  const readings = [
    `${columnsFlag(options, { ...grouped, value: undefined, 'unit-price': title })} to add up each order's lines`,
    `${columnsFlag(options, { ...grouped, value: title, 'unit-price': undefined })} if ${quote(title)} is the whole bundle's`,
  ].slice(0, agree ? 2 : 1);
  if (!/price/.test(titleWords(title))) readings.reverse();
  throw faultAt(
    table.locate(repeat.line),
    `the id ${quote(repeat.id)} in ${quote(header[column])} stands for several rows, so they seem to be the lines of one order. Give ${readings.join(', or ')}, or ${columnsFlag(options, { customer: '' })} if every row is a customer of its own${/price/.test(titleWords(title)) ? '' : '. If each customer buys at most one of their items, give --model envy-free or min-buying'}`,
  );
}

function numberIn(cell: InputCell = ''): number {
  const numeral = parseNumeral(cell);
  return numeral ? Number(numeral.digits) / 10 ** numeral.places : Number.NaN;
}

/** Stops if the count is a quantity, and the value may be the total for that quantity. */
function checkQuantities(table: InputTable, { wants, value, count }: ColumnPlan, options: ReadOptions): void {
  const { header } = table;
  if (count < 0 || !QUANTITY.test(titleWords(header[count]))) return;
  const title = titleWords(header[value]);
  if (
    /\b(unit|each|per)\b/.test(title) ||
    VALUE.pattern?.test(title) ||
    rank(header[value], { ...VALUE, name: '', loose: [] }) < Infinity
  )
    return;
  const firstOf = new Map<string, readonly [units: number, amount: number]>();
  let [rows, several, perLine, perUnit] = [0, false, 0, 0];
  table.scanWhole((cells) => {
    const [units, amount] = [numberIn(cells[count]), numberIn(cells[value])];
    const bundle = wants.at.map((c) => cells[c]).join('|');
    const first = firstOf.get(bundle);
    several ||= units > 1;
    if (!first) {
      if (rows < SAMPLED_ROWS) firstOf.set(bundle, [units, amount]);
    } else if (first[0] !== units) {
      if (Math.abs((amount * first[0]) / (units * first[1]) - 1) < PRICE_TOLERANCE) perLine++;
      else perUnit++;
    }
    return ++rows >= SAMPLED_ROWS && several;
  });
  const ofOrders =
    /\b(total|amount|sales|revenue)\b/.test(title) ||
    header.some(
      (other, c) =>
        c !== value &&
        (ORDER_ID.test(titleWords(other)) ||
          (/^unit ?price/.test(titleWords(other)) && !LINE_PRICE.test(title))),
    );
  if (!several || !(ofOrders || perLine > perUnit)) return;
  throw faultAt(
    table.locate(table.headerLine),
    `${quote(header[value])} may be the total for the quantity in ${quote(header[count])}, and would then be counted once for every unit. Give ${columnsFlag(options, { count: '' })} to read each row as one customer who pays that total, or ${columnsFlag(options, { count: header[count] })} if it is the value of one unit`,
  );
}
