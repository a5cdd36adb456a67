// Works out which columns hold a row's items: one column, several side by side, or one column for each item.
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { firstRows, type InputTable, rank, titleWords } from '../../table/header.js';
import { BUNDLE, isIdTitle, NO, YES } from '../common/columns.js';
import { columnsFlag, RANGE } from '../common/roles.js';

export interface BundleColumns {
  /** `across` has an item in each filled cell. `one-hot` has a mark under the title of each item that is wanted. */
  readonly shape: 'cell' | 'across' | 'one-hot';
  readonly at: readonly number[];
  /** Whether the items go on beyond the header's last title. */
  readonly open?: boolean;
}

/** The shape is inferred from this many rows. */
const SAMPLED_ROWS = 2000;
/** No basket is taken to have more items than this. */
const MAX_BASKET_SIZE = 100;
/** The titles that pandas and R make up for a column that has none. */
const UNTITLED = /^(|Unnamed: \d+|\.\.\.\d+)$/;
/** A column of yes and no under such a title describes the customer. */
const ATTRIBUTE =
  /^(is|has|was) |\b(member|loyalty|returning|weekend|student|male|female|gender|active|flag|promo|discount)\b/;

type Rows = readonly (readonly string[])[];

function sample(table: InputTable): Rows {
  return firstRows(table, SAMPLED_ROWS).map((cells) => cells.map(String));
}

const isMark = (cell: InputCell = ''): boolean => YES.test(String(cell)) || NO.test(String(cell));
const isWhole = (cell = ''): boolean => /^\d+([.,]0+)?$/.test(cell);
const between = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, k) => from + k);

/** The columns of a range that `--columns` names. Without `to`, it takes the untitled columns that follow. */
export function givenRange(
  table: InputTable,
  from: number,
  to: number | undefined,
  taken: readonly number[],
): BundleColumns {
  if (to === undefined) return spill(table, from);
  const at = between(Math.min(from, to), Math.max(from, to)).filter((c) => !taken.includes(c));
  const rows = sample(table);
  const cells = rows.flatMap((row) => at.map((c) => row[c] ?? ''));
  // Numbers are quantities under the names of items, but ids under titles such as `item1`.
  const named = at.every(
    (c) => rank(table.header[c], BUNDLE) === Infinity && !UNTITLED.test(table.header[c]),
  );
  const marked = cells.filter((cell) => isMark(cell) || (named && isWhole(cell))).length;
  return {
    shape: marked === cells.length || (named && 2 * marked > cells.length) ? 'one-hot' : 'across',
    at,
  };
}

function spill({ header }: InputTable, first: number): BundleColumns {
  const next = header.findIndex((title, c) => c > first && !UNTITLED.test(title));
  return { shape: 'across', at: between(first, (next < 0 ? header.length : next) - 1), open: next < 0 };
}

/** The columns whose titles differ from that of `column` only in a number or letter, such as `item1` and `item2`. */
export function numberedColumns({ header }: InputTable, column: number): number[] {
  const stem = (title: string): string => titleWords(title).replace(/s?( \d+| [a-z])?$/, '');
  return header.flatMap((title, c) => (stem(title) === stem(header[column]) ? [c] : []));
}

/** The shape of a table whose header names a bundle column. */
export function inferShape(table: InputTable, column: number, options: ReadOptions): BundleColumns {
  const rows = sample(table);
  const numbered = numberedColumns(table, column);
  if (
    numbered.length > 1 &&
    numbered.some(
      (c) =>
        /\d|\b[a-z]$/.test(titleWords(table.header[c])) ||
        (c !== column && table.header[c] === table.header[column]),
    )
  ) {
    const marks = rows.every((row) => numbered.every((c) => isMark(row[c])));
    return { shape: marks ? 'one-hot' : 'across', at: numbered };
  }
  checkIsBundle(table, column, rows, options);
  const across = spill(table, column);
  const further = (row: readonly string[]): string[] =>
    row.slice(column + 1, across.open ? undefined : column + across.at.length).filter(Boolean);
  let spilled = rows.filter((row) => further(row).length > 0);
  if (spilled.length === 0 && across.at.length > 1 && rows.length === SAMPLED_ROWS) {
    table.scanWhole((cells) => {
      if (further(cells.map(String)).length > 0) spilled = [cells.map(String)];
      return spilled.length > 0;
    });
  }
  if (spilled.length === 0) return { shape: 'cell', at: [column] };
  const firsts = new Set(rows.map((row) => row[column]));
  // A row that is too long and has a number where its bundle should be may have split at a decimal comma.
  const shifted = spilled.some((row) => row.length > table.header.length && isWhole(row[column]));
  if (!shifted && spilled.some((row) => further(row).some((cell) => firsts.has(cell)))) return across;
  const title = table.header[column];
  const otherwise =
    across.at.length > 1
      ? `${columnsFlag(options, { bundle: title })} if they are remarks`
      : 'put double quotes around a cell that holds the delimiter';
  throw faultAt(
    table.locate(table.headerLine),
    `cells such as ${quote(further(spilled[0])[0])} stand beyond the column ${quote(title)}, under no title. Give ${columnsFlag(options, { bundle: title + RANGE })} if they are further items, or ${otherwise}`,
  );
}

/** Stops if the column holds the sizes or the ids of bundles, and not their items. */
function checkIsBundle(table: InputTable, column: number, rows: Rows, options: ReadOptions): void {
  const { header } = table;
  const own = rows.map((row) => row[column] ?? '').filter(Boolean);
  if (own.length === 0 || own.some((cell) => /[|;+,]/.test(cell))) return;
  const numeric = own.every(isWhole);
  const size = (cell = ''): number => cell.split(/[|;+,]/).length;
  const better = header.findIndex((title, c) => {
    if (c === column || title === '' || rows.every((row) => /^[\d.,]*$/.test(row[c] ?? ''))) return false;
    const several = rows.some((row) => size(row[c]) > 1);
    if (numeric && several && rows.every((row) => size(row[c]) === Number(row[column]))) return true;
    const plural = !/^(item|product|sku)$/.test(titleWords(header[column]));
    return (
      rank(title, BUNDLE) < Infinity && ((numeric && plural) || rows.some((row) => row[c]?.includes('|')))
    );
  });
  const [place, title] = [table.locate(table.headerLine), header[column]];
  const keep = columnsFlag(options, { bundle: title });
  if (better >= 0) {
    throw faultAt(
      place,
      `the column ${quote(title)} seems to hold the sizes or ids of bundles, and ${quote(header[better])} their items. Give ${columnsFlag(options, { bundle: header[better] })} if so, or else ${keep}`,
    );
  }
  if (
    numeric &&
    /^(items|products|goods|skus)$/.test(titleWords(title)) &&
    own.every((cell) => Number(cell) > 0 && Number(cell) <= MAX_BASKET_SIZE)
  ) {
    throw faultAt(
      place,
      `the column ${quote(title)} holds only small numbers, which may be the sizes of bundles. Name the column that lists the items with --columns bundle=HEADER, or give ${keep} if each number is an item`,
    );
  }
}

/** The columns of a one-hot table, if the table is one. `taken` are the columns that have other roles. */
export function inferOneHot(
  table: InputTable,
  taken: readonly number[],
  options: ReadOptions,
): BundleColumns | undefined {
  const { header } = table;
  const rows = sample(table);
  const free = header.flatMap((title, c) =>
    taken.includes(c) || UNTITLED.test(title) || isIdTitle(title) ? [] : [c],
  );
  const marked = free.filter((c) => rows.every((row) => isMark(row[c])));
  // A column with a 2 among its noughts and ones may count an item.
  const counting = free.filter(
    (c) =>
      !marked.includes(c) &&
      rows.every((row) => isMark(row[c]) || isWhole(row[c])) &&
      rows.some((row) => isMark(row[c])),
  );
  const candidates = free.filter((c) => marked.includes(c) || counting.includes(c));
  if (candidates.length < 2 || !rows.some((row) => marked.some((c) => YES.test(row[c] ?? ''))))
    return undefined;
  const [from, to] = [candidates[0], candidates[candidates.length - 1]];
  const attribute = (c: number): boolean => ATTRIBUTE.test(titleWords(header[c]));
  const odd = free.find((c) => c >= from && c <= to && (!marked.includes(c) || attribute(c)));
  if (odd === undefined) return { shape: 'one-hot', at: marked };
  const items = candidates.filter((c) => !attribute(c));
  const range = [items[0] ?? from, items.at(-1) ?? to].map((c) => header[c]).join(RANGE);
  throw faultAt(
    table.locate(table.headerLine),
    `the table seems to have a column for each item, but it is unclear whether ${quote(header[odd])} is one. Name the first and the last of them, as in ${columnsFlag(options, { bundle: range })}`,
  );
}
