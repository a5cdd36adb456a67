// Finds the table of an instance and gives each of its columns a role, from `--columns` or else from the header.
import type { InputError } from '../../../model/errors.js';
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { TabularFile } from '../../table/cells.js';
import {
  bestRank,
  type ColumnSpec,
  findTable,
  type HeaderLayouts,
  type InputTable,
  PATTERN_RANK,
  rank,
  titled,
  titleWords,
} from '../../table/header.js';
import { partsOf, unjoinedRoles } from '../../table/joined-columns.js';
import { missingHeader } from '../../table/unknown-header.js';
import { BUNDLE, BUNDLE_COLUMNS, COUNT, QUANTITY, type TableLayout, VALUE } from '../common/columns.js';
import { columnsFlag, givenRoles, lineAmountOf, RANGE, type Role, type Roles } from '../common/roles.js';
import {
  type BundleColumns,
  givenRange,
  inferOneHot,
  inferShape,
  numberedColumns,
} from './bundle-columns.js';
import { hasSecondTable } from './second-table.js';

/** The positions of the columns. One that the table lacks is at -1. */
export interface ColumnPlan {
  readonly layout: TableLayout;
  /** The columns that say what a customer wants. */
  readonly wants: BundleColumns;
  readonly value: number;
  readonly count: number;
  readonly customer: number;
  readonly quantity: number;
  readonly roles: Roles;
}

/** Titles such as `item count` count something other than customers. */
const COUNTS_GOODS =
  /\b(items?|products?|skus?|lines?|units?|stock|segments?|stops?|stations?|bundle|basket|pack)\b/;
const FURTHER_ITEM = /^(second|third|fourth|2nd|3rd|other|extra|additional) (item|product|sku)s?$/;

function specOf(column: ColumnSpec, roles: Roles): ColumnSpec {
  const alias = column === VALUE ? lineAmountOf(roles) : column === BUNDLE ? roles.item : undefined;
  const title = alias ?? roles[column.name as Role];
  return title ? titled(column.name, title) : column;
}

/** The layouts that `--columns` leaves possible. */
function layoutsFor(roles: Roles): TableLayout[] {
  const all = Object.keys(BUNDLE_COLUMNS) as TableLayout[];
  if (roles.quantity) return ['bundle'];
  const named = all.filter((layout) =>
    BUNDLE_COLUMNS[layout].some((column) => specOf(column, roles) !== column),
  );
  return named.length > 0 ? named : all;
}

function headersFor(given: Roles, amounts = [VALUE]): HeaderLayouts {
  return unjoinedRoles(given).flatMap((roles) => {
    const wants = layoutsFor(roles).map((layout) =>
      BUNDLE_COLUMNS[layout].map((column) => specOf(column, roles)),
    );
    if (roles.bundle?.includes(RANGE)) wants.push([titled('bundle', roles.bundle.split(RANGE)[0])]);
    return wants.map((columns) => [...columns, ...amounts.map((column) => specOf(column, roles))]);
  });
}

/** The table whose header names what customers want, and their values unless another file has those. */
export function findInstanceTable(file: TabularFile, options: ReadOptions): InputTable | undefined {
  const roles = givenRoles(options);
  const table = findTable(file, headersFor(roles), options);
  return table ?? (hasSecondTable(options) ? findTable(file, headersFor(roles, []), options) : undefined);
}

/** The table that has a column of values and a column for each item. */
export function findOneHotTable(file: TabularFile, options: ReadOptions): InputTable | undefined {
  const roles = givenRoles(options);
  const table = layoutsFor(roles).length > 1 ? findTable(file, [[specOf(VALUE, roles)]], options) : undefined;
  return table && inferOneHot(table, Object.values(amountColumns(table, roles, options)), options) && table;
}

/** The error for a file without a known header. */
export function unknownHeader(file: TabularFile, options: ReadOptions): InputError {
  const expected =
    '"bundle,value,count", "first,last,value,count" or "entry,exit,value,count", where count is optional, or give their roles with --columns ROLE=HEADER. Order lines have the roles customer, item, quantity, and unit-price or line-total';
  return missingHeader(file, options, expected, headersFor(givenRoles(options)));
}

/** `implied` are the roles that follow from other flags than `--columns`. */
export function planColumns(table: InputTable, implied: Roles, options: ReadOptions): ColumnPlan {
  const { header } = table;
  const roles = { ...implied, ...givenRoles(options) };
  const amounts = amountColumns(table, roles, options);
  const taken = Object.values(amounts);
  const plan = (layout: TableLayout, wants: BundleColumns): ColumnPlan => {
    const used = [...taken, ...wants.at].filter((c) => c >= 0);
    const twice = used.find((c, k) => used.indexOf(c) < k);
    if (twice !== undefined) {
      throw faultAt(
        table.locate(table.headerLine),
        `the column ${quote(header[twice])} has two roles. Give each role its own column with --columns`,
      );
    }
    checkRivals(table, amounts, used, roles, options);
    return { layout, wants, roles, ...amounts };
  };
  const position = (column: ColumnSpec): number => positionOf(table, column, taken, options);
  if (roles.bundle?.includes(RANGE) && !header.includes(roles.bundle)) {
    const [from, to] = roles.bundle
      .split(RANGE)
      .map((title) => (title ? position(titled('bundle', title)) : undefined));
    return plan('bundle', givenRange(table, from ?? 0, to, taken));
  }
  const layout = layoutOf(table, roles, options);
  const oneHot = layout ? undefined : inferOneHot(table, taken, options);
  if (oneHot) return plan('bundle', oneHot);
  if (layout && layout !== 'bundle') {
    return plan(layout, {
      shape: 'cell',
      at: BUNDLE_COLUMNS[layout].map((column) => position(specOf(column, roles))),
    });
  }
  const column = position(specOf(BUNDLE, roles));
  const further = header.findLast((title) => FURTHER_ITEM.test(titleWords(title)));
  if (further && column >= 0 && !roles.bundle && !roles.item) {
    throw faultAt(
      table.locate(table.headerLine),
      `${quote(further)} may hold further items of each bundle. Give ${columnsFlag(options, { bundle: header[column] + RANGE + further })} if so, or else ${columnsFlag(options, { bundle: header[column] })}`,
    );
  }
  if (column < 0)
    throw faultAt(
      table.locate(table.headerLine),
      'no column holds the items. Name it with --columns item=HEADER',
    );
  return plan(
    'bundle',
    roles.bundle || roles.item ? { shape: 'cell', at: [column] } : inferShape(table, column, options),
  );
}

function amountColumns(
  table: InputTable,
  roles: Roles,
  options: ReadOptions,
): Pick<ColumnPlan, 'value' | 'count' | 'customer' | 'quantity'> {
  const { header } = table;
  const given = Object.values(roles).filter(Boolean);
  const taken = header.flatMap((title, c) =>
    given.some((own) => rank(title, titled('', own)) < Infinity) ? [c] : [],
  );
  taken.push(...partsOf(table, roles.ignore));
  // The quantity on an order line counts units, and not customers.
  const quantities = header.flatMap((title, c) =>
    roles.customer && QUANTITY.test(titleWords(title)) ? [c] : [],
  );
  return {
    customer: roles.customer ? positionOf(table, titled('customer', roles.customer), [], options) : -1,
    quantity: roles.quantity ? positionOf(table, titled('quantity', roles.quantity), [], options) : -1,
    value: positionOf(table, specOf(VALUE, roles), taken, options),
    count:
      roles.count === '' ? -1 : positionOf(table, specOf(COUNT, roles), [...taken, ...quantities], options),
  };
}

/** The column that fits best, or -1. Only a title that the user gave may be among the `taken`. */
function positionOf(
  table: InputTable,
  column: ColumnSpec,
  taken: readonly number[],
  options: ReadOptions,
): number {
  const place = table.locate(table.headerLine);
  const header = table.header.map((title, c) =>
    column.title === undefined && taken.includes(c) ? '' : title,
  );
  const best = bestRank(header, column);
  if (best === Infinity) {
    if (column.title === undefined && column !== VALUE) return -1;
    throw faultAt(
      place,
      `there is no column ${quote(column.title ?? column.name)}. Give --columns one of ${quoteSome(table.header.filter(Boolean))}`,
    );
  }
  const matches = header.flatMap((title, c) => (rank(title, column) === best ? [c] : []));
  if (matches.length === 1) return matches[0];
  if (
    column.name === 'bundle' &&
    matches.every((c) => numberedColumns(table, matches[0]).includes(c)) &&
    column.title === undefined
  )
    return matches[0];
  const flag =
    column.title === undefined
      ? `, or choose one as in ${columnsFlag(options, { [column.name]: header[matches[0]] })}`
      : '';
  throw faultAt(
    place,
    `the columns ${quoteSome(matches.map((c) => header[c]))} could each be the ${column.name}. Name just one of them "${column.name}"${flag}`,
  );
}

/** The layout whose columns the header names most exactly, if it names those of any. */
function layoutOf(
  { header, headerLine, locate }: InputTable,
  roles: Roles,
  options: ReadOptions,
): TableLayout | undefined {
  const misfit = (layout: TableLayout): number =>
    Math.max(...BUNDLE_COLUMNS[layout].map((column) => bestRank(header, specOf(column, roles))));
  const [best, next] = layoutsFor(roles).sort(
    (a, b) => Number(misfit(a) > misfit(b)) - Number(misfit(a) < misfit(b)),
  );
  if (misfit(best) === Infinity) return undefined;
  if (next === undefined || misfit(best) < misfit(next)) return best;
  const [one, other] = [best, next].map((layout) =>
    BUNDLE_COLUMNS[layout].map(({ name }) => name).join(' and '),
  );
  const [column] = BUNDLE_COLUMNS[best];
  const title = header.find((own) => rank(own, column) === bestRank(header, column));
  throw faultAt(
    locate(headerLine),
    `the header has columns both for ${one} and for ${other}. Delete or rename those that do not say what customers want, or choose as in ${columnsFlag(options, { [column.name]: title })}`,
  );
}

/** Stops where an ignored column has as good a claim to be the value or the count as the one that was taken. */
function checkRivals(
  table: InputTable,
  { value, count }: Pick<ColumnPlan, 'value' | 'count'>,
  used: readonly number[],
  roles: Roles,
  options: ReadOptions,
): void {
  const { header } = table;
  const settled = [...used, ...partsOf(table, roles.ignore)];
  const ignored = header.filter((_, c) => !settled.includes(c));
  const stop = (role: Role, cause: string, likely: string, other: string): never => {
    throw faultAt(
      table.locate(table.headerLine),
      `${cause}. Give ${columnsFlag(options, { [role]: likely })} if so, or else ${columnsFlag(options, { [role]: other })}`,
    );
  };
  const wordOf = (c: number): string => titleWords(header[c] ?? '').split(' ')[0];
  const willing = ignored.find(
    (title) =>
      rank(title, VALUE) === PATTERN_RANK ||
      /^(customer|buyer|perceived|stated) value\b/.test(titleWords(title)),
  );
  if (willing && !roles.value && !lineAmountOf(roles) && VALUE.loose?.includes(wordOf(value))) {
    stop(
      'value',
      `${quote(header[value])} may be today's price, and ${quote(willing)} what customers are willing to pay`,
      willing,
      header[value],
    );
  }
  if (roles.count !== undefined) return;
  const people = ignored.find((title) => rank(title, COUNT) < Infinity);
  if (people && !roles.customer && /^(weights?|volume)$/.test(wordOf(count))) {
    stop(
      'count',
      `${quote(header[count])} may describe the goods, and ${quote(people)} count the customers`,
      people,
      header[count],
    );
  }
  const unit = ignored.find((title) => /^(weight )?(unit|uom)$/.test(titleWords(title)));
  if (unit && /^weights?$/.test(wordOf(count))) {
    stop(
      'count',
      `${quote(header[count])} beside ${quote(unit)} may describe the goods, and not count the customers`,
      '',
      header[count],
    );
  }
  const counting = ignored.find(
    (title) => /\b(count|cnt)\b/.test(titleWords(title)) && !COUNTS_GOODS.test(titleWords(title)),
  );
  if (counting && count < 0)
    stop('count', `${quote(counting)} may count the customers of each row`, counting, '');
}
