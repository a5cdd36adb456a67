// Signs that a table which is read as one customer a row really holds the lines of orders.
import { InputError } from '../../../model/errors.js';
import { quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { firstRows, type InputTable, rank, titleWords } from '../../table/header.js';
import { approximateNumber } from '../../table/numerals.js';
import { CHOOSER, isIdTitle, isWillingnessTitle, LINE_PRICE, ORDER_ID, QUANTITY } from '../common/columns.js';
import type { ColumnPlan } from './column-plan.js';
import { amountsByUnits, SAMPLED_ROWS } from './line-arithmetic.js';

/** Such as `17`, `#1001` or `T-042`. */
const ID = /^[A-Za-z#]{0,4}[-_]?\d+$/;
/** Titles of numbers that repeat from one customer to the next. */
const NOT_AN_ID =
  /\b(year|month|week|day|date|hour|store|shop|region|zone|segment|group|age|size|count|price|cost|weight|items)\b/;

/** The message has the place and the sign. Advice on how to read the table is still to be added. */
export class OrderLines extends InputError {
  /** How to go on if the sign misleads. */
  readonly otherwise: string;

  constructor(place: string, sign: string, otherwise: string) {
    super(`${place}: ${sign}`);
    this.otherwise = otherwise;
  }
}

export interface OrderWatch {
  see(cells: readonly InputCell[]): void;
  /** `splitRows` is the number of rows that held several items. */
  check(splitRows: number): void;
}

export function watchForOrders(table: InputTable, plan: ColumnPlan, options: ReadOptions): OrderWatch {
  const applies = plan.layout === 'bundle' && plan.customer < 0;
  const ids =
    applies && plan.roles.customer === undefined
      ? table.header.flatMap((title, c) => (isIdTitle(title) && !plan.wants.at.includes(c) ? [c] : []))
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
      const isOrder = (c: number): boolean => ORDER_ID.test(titleWords(table.header[c]));
      for (const [k, id] of ids.entries()) {
        // One customer may well come back for another whole bundle, or with another order.
        const matters =
          isOrder(id) ||
          (!ids.some(isOrder) && (splitRows === 0 || rank(table.header[id], CHOOSER) < Infinity));
        if (!likeIds || rising[k] || !matters) continue;
        const repeat = firstRepeat(table, id);
        if (!repeat) continue;
        const sign = `the id ${quote(repeat.id)} in ${quote(table.header[id])} stands for several rows`;
        if (isOrder(id) || splitRows === 0)
          throw new OrderLines(
            table.locate(repeat.line),
            `${sign}, so they seem to be the lines of one order`,
            'If every row is a customer of its own, give the role customer an empty header. If each customer buys at most one of their items, choose the model envy-free or min-buying with --model',
          );
        options.warn?.(
          `${table.locate(repeat.line)}: ${sign}, and each is read as a customer of its own. If a customer buys at most one of their bundles, give --model multi-minded`,
        );
      }
      if (plan.layout === 'bundle' && plan.roles.count === undefined) checkQuantities(table, plan);
      if (plan.quantity >= 0) checkLineAmounts(table, plan, options);
    },
  };
}

function firstRepeat(table: InputTable, column: number): { id: InputCell; line: number } | undefined {
  const seen = new Set<InputCell>();
  let previous: InputCell = '';
  let repeat: { id: InputCell; line: number } | undefined;
  table.scanWhole((cells, line) => {
    // An order's id may be written on its first line only.
    const id = cells[column] === '' ? previous : (cells[column] ?? '');
    previous = id;
    if (id !== '' && seen.has(id)) repeat = { id, line };
    seen.add(id);
    return repeat !== undefined;
  });
  return repeat;
}

/** Stops if the count may be a quantity, and the value the total for that quantity. */
function checkQuantities(table: InputTable, { wants, value, count, roles }: ColumnPlan): void {
  const { header } = table;
  const title = titleWords(header[value]);
  if (count < 0 || /\b(unit|each|per)\b/.test(title) || isWillingnessTitle(header[value])) return;
  const isQuantity = QUANTITY.test(titleWords(header[count]));
  const isTotal = /\b(total|amount|sales|revenue)\b/.test(title) || roles['line-total'] !== undefined;
  const ofOrders = header.some(
    (other, c) =>
      c !== value &&
      (ORDER_ID.test(titleWords(other)) ||
        (/^unit ?price/.test(titleWords(other)) && !LINE_PRICE.test(title))),
  );
  if (!isQuantity && !ofOrders && roles['unit-price'] === undefined && !isTotal) return;
  const { perLine, perUnit, neither } = amountsByUnits(
    firstRows(table, SAMPLED_ROWS),
    wants.at,
    count,
    value,
  );
  const isDoubtful = isQuantity ? isTotal || ofOrders : isTotal && ofOrders;
  let several = false;
  if (isDoubtful)
    table.scanWhole((cells) => {
      several = approximateNumber(cells[count] ?? '') > 1;
      return several;
    });
  if (!several && perLine <= perUnit + neither) return;
  throw new OrderLines(
    table.locate(table.headerLine),
    `${quote(header[value])} may be the total for the quantity in ${quote(header[count])}, and would then be counted once for every unit`,
    `If it is the value of one unit for each of so many customers, give ${quote(header[count])} the role count in --columns`,
  );
}

/** Warns if the amounts do not behave as their role says. */
function checkLineAmounts(
  table: InputTable,
  { wants, quantity, value, roles }: ColumnPlan,
  { warn }: ReadOptions,
): void {
  const { perLine, perUnit } = amountsByUnits(firstRows(table, SAMPLED_ROWS), wants.at, quantity, value);
  const title = quote(table.header[value]);
  if (roles['unit-price'] && perLine > perUnit)
    warn?.(
      `${table.name}: ${title} grows with the quantity, but is read as the price of one unit. If it is for the whole line, give it the role line-total`,
    );
  if (roles['line-total'] && perUnit > perLine)
    warn?.(
      `${table.name}: ${title} does not grow with the quantity, but is read as the amount of a whole line. If it is for one unit, give it the role unit-price`,
    );
}
