// A survey with a row for each respondent and a column of values for each item, as a table with a row for each value.
import { range } from '../../../model/instance.js';
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { TabularFile, Visit } from '../../table/cells.js';
import { columnOf, firstRows, type InputTable, rank, titleWords } from '../../table/header.js';
import { partsOf } from '../../table/joined-columns.js';
import { MISSING } from '../../table/name-index.js';
import { namedColumn } from '../../table/named-columns.js';
import { parseNumeral } from '../../table/numerals.js';
import { columnList, likelyTable } from '../../table/unknown-header.js';
import { BUNDLE_COLUMNS, isIdTitle, NO, VALUE, YES } from '../common/columns.js';
import { givenRoles, RANGE } from '../common/roles.js';
import { counted } from '../common/summary.js';
import { withConditions } from '../common/where.js';
import { COLUMNS, type ValueTable } from './unit-demand-table.js';

const SAMPLED_ROWS = 2000;
/** Numbers under such a title describe the respondent or the interview. */
const ATTRIBUTE =
  /\b(age|income|salary|gender|sex|zip|postcode|year|birth|children|household|size|duration|seconds|minutes|progress|score|rating|satisfaction|nps|likelihood|wave|group|segment|region|latitude|longitude|id|no|number|index|unnamed)\b/;
/** A table with such a title has a row for each value or for each bundle. */
const OF_OTHER_TABLES = [
  COLUMNS.item,
  { ...VALUE, pattern: undefined },
  COLUMNS.value,
  ...Object.values(BUNDLE_COLUMNS)
    .flat()
    .map((column) => ({ ...column, pattern: undefined })),
];

export function findWideSurvey(file: TabularFile, options: ReadOptions): ValueTable | undefined {
  const roles = givenRoles(options);
  const found =
    roles.value || (roles.item && !roles.item.includes(RANGE)) ? undefined : likelyTable(file, options);
  if (!found) return undefined;
  const { header } = found;
  if (!roles.item && header.some((title) => OF_OTHER_TABLES.some((column) => rank(title, column) < Infinity)))
    return undefined;
  const ignored = partsOf(found, roles.ignore);
  const named = (title: string): number => namedColumn(found, title, '--columns');
  const customer = roles.customer ? named(roles.customer) : header.findIndex(isIdTitle);
  const count = roles.count ? named(roles.count) : roles.count === '' ? -1 : columnOf(found, COLUMNS.count);
  const free = [...header.keys()].filter(
    (c) => header[c] !== '' && ![customer, count, ...ignored].includes(c),
  );
  const [from, to] =
    roles.item?.split(RANGE).map((title, end) => (title ? named(title) : end * header.length)) ?? [];
  const items = roles.item ? free.filter((c) => (c - from) * (c - to) <= 0) : valueColumns(found, free);
  if (items.length < (roles.item ? 1 : 2)) return undefined;
  const { table, clauses } = withConditions(found, -1, options);
  const others = free.filter((c) => !items.includes(c));
  let silent = 0;
  table.scan((cells) => {
    if (items.every((c) => MISSING.test(String(cells[c] ?? '')))) silent++;
  });
  const scan = (visit: Visit): void =>
    table.scan((cells, line) =>
      items.some((c) => {
        if (MISSING.test(String(cells[c] ?? ''))) return false;
        const own = [
          customer < 0 ? line : cells[customer],
          header[c],
          cells[c],
          count < 0 ? 1 : cells[count],
        ];
        return visit([...own, ...others.map((other) => cells[other] ?? '')], line) === true;
      }),
    );
  const titles = ['customer', 'item', 'value', 'count'];
  const sources = [
    customer < 0 ? 'one customer on each line' : `customer from ${quote(header[customer])}`,
    `values for the items ${quoteSome(items.map((c) => header[c]))}`,
    ...(count < 0 ? [] : [`count from ${quote(header[count])}`]),
  ];
  return {
    table: {
      ...table,
      header: [...titles, ...others.map((c) => header[c]), ...ignored.map((c) => header[c])],
      scan,
      scanWhole: scan,
    },
    at: { customer: 0, item: 1, value: 2, count: 3 },
    leftOut: Array.from(range(others.length), (k) => titles.length + k),
    clauses: [
      sources.join(', '),
      ...clauses,
      ...(silent > 0 ? [`left out ${counted(silent, 'row')} without a value`] : []),
    ],
    isWide: true,
  };
}

/** The columns that hold mostly numbers. Stops if one of them may hold something other than values. */
function valueColumns(table: InputTable, free: readonly number[]): number[] {
  const rows = firstRows(table, SAMPLED_ROWS);
  const cellsOf = (c: number): string[] =>
    rows.map((row) => String(row[c] ?? '')).filter((cell) => !MISSING.test(cell));
  const numeric = free.filter(
    (c) => 2 * cellsOf(c).filter((cell) => parseNumeral(cell)).length > cellsOf(c).length,
  );
  const isNumbering = (c: number): boolean =>
    c === 0 && cellsOf(c).every((cell, row) => Number(cell) === Number(rows[0][c]) + row);
  const odd = numeric.find(
    (c) =>
      ATTRIBUTE.test(titleWords(table.header[c])) ||
      isIdTitle(table.header[c]) ||
      (rows.length > 2 && (isNumbering(c) || cellsOf(c).every((cell) => YES.test(cell) || NO.test(cell)))),
  );
  if (odd === undefined || numeric.length < 2) return numeric;
  throw faultAt(
    table.locate(table.headerLine),
    `the table seems to have a column of values for each item, but it is unclear whether ${quote(table.header[odd])} is one. Name the first and the last of them with --columns item=FIRST..LAST. ${columnList(table)}`,
  );
}
