// The flag --where, which keeps only some rows of a table.
import { InputError } from '../../../model/errors.js';
import { faultAt, quote, quoteSome, shellWord } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { withRows } from '../../table/derived.js';
import { bestRank, type InputTable, titled } from '../../table/header.js';
import { cleanName, foldName } from '../../table/name-index.js';
import { namedColumn } from '../../table/named-columns.js';
import { counted } from './summary.js';

/** The different cells of a column are remembered up to this number. */
const MAX_REMEMBERED = 10_000;

interface Condition {
  readonly column: number;
  readonly isEqual: boolean;
  readonly value: string;
}

export function whereFlags(conditions: readonly string[]): string {
  return conditions.map((condition) => `--where ${shellWord(condition)}`).join(' ');
}

export function conditionsOf({ where = [] }: ReadOptions): string[] {
  return [where].flat();
}

/** The conditions on the columns that the table has. */
export function conditionsFor({ header }: InputTable, options: ReadOptions): string[] {
  return conditionsOf(options).filter(
    (text) => bestRank(header, titled('', text.split(/!?=/)[0])) < Infinity,
  );
}

export function noRowsToChoose(place: string): InputError {
  return faultAt(
    place,
    '--where chooses among the rows of a table with a header, and this is none. Leave it out',
  );
}

/**
 * A row must meet one of a column's conditions with `=`, and all of those with `!=`.
 * @param order the column that names the orders, or -1
 * @returns the table, and what the summary says of it
 */
export function withConditions(
  table: InputTable,
  order: number,
  options: ReadOptions,
): { table: InputTable; clauses: string[] } {
  const conditions = conditionsOf(options).map((text): Condition => {
    const [, title, sign, value] = /^(.+?)(!=|==?)(.*)$/s.exec(text) ?? [];
    if (!title) throw new InputError(`--where cannot be ${quote(text)}. Write HEADER=VALUE or HEADER!=VALUE`);
    const bare = (word: string): string => word.trim().replace(/^"(.*)"$/s, '$1');
    return { column: namedColumn(table, bare(title), '--where'), isEqual: sign !== '!=', value: bare(value) };
  });
  if (conditions.length === 0) return { table, clauses: [] };
  const keyOf = (cell: InputCell): string =>
    options.names === 'exact' ? cleanName(String(cell)) : foldName(cleanName(String(cell)));
  const ofOrders = order < 0 ? [] : onFirstLines(table, order);
  const filters = [...new Set(conditions.map(({ column }) => column))].map((column) => {
    const own = conditions.filter((condition) => condition.column === column);
    const [wanted, unwanted] = [true, false].map((kind) =>
      own.flatMap(({ isEqual, value }) => (isEqual === kind ? [keyOf(value)] : [])),
    );
    const verdicts = new Map<InputCell, boolean>();
    const unmet = new Set([...wanted, ...unwanted]);
    const keeps = (cell: InputCell): boolean => {
      const known = verdicts.get(cell);
      if (known !== undefined) return known;
      const key = keyOf(cell);
      unmet.delete(key);
      const verdict = (wanted.length === 0 || wanted.includes(key)) && !unwanted.includes(key);
      if (verdicts.size < MAX_REMEMBERED) verdicts.set(cell, verdict);
      return verdict;
    };
    return {
      column,
      keeps,
      verdicts,
      unmet,
      isOfOrder: ofOrders.includes(column),
    };
  });
  const newFilter = (): ((cells: readonly InputCell[]) => boolean) => {
    let first: readonly InputCell[] = [];
    return (cells) => {
      if (order >= 0 && cells[order] !== first[order]) first = cells;
      // Every column sees every row, so that it knows which values occur.
      const refusals = filters.filter(
        ({ column, keeps, isOfOrder }) => !keeps((isOfOrder ? first : cells)[column] ?? ''),
      );
      return refusals.length === 0;
    };
  };
  let [rows, kept] = [0, 0];
  const isKept = newFilter();
  table.scanWhole((cells) => {
    rows++;
    if (isKept(cells)) kept++;
  });
  for (const { column, unmet, verdicts } of filters) {
    if (unmet.size === 0) continue;
    const problem = `no row has ${quoteSome([...unmet])} in the column ${quote(table.header[column])}, which holds ${quoteSome([...verdicts.keys()].map(String))}. Correct --where`;
    if (kept === 0) throw faultAt(table.name, problem);
    options.warn?.(`${table.name}: ${problem}`);
  }
  if (kept === 0) throw faultAt(table.name, 'no row meets all conditions of --where. Leave one out');
  const clause = `kept ${kept.toLocaleString('en-US')} of ${counted(rows, 'row')} by ${whereFlags(conditionsOf(options))}`;
  return { table: withRows(table, newFilter), clauses: [clause] };
}

/**
 * A web shop writes what concerns a whole order on its first line alone, and it holds for the other lines too. A table
 * is of that kind if some column is filled on every first line and on no other. Returns its columns that are empty on
 * all further lines.
 */
function onFirstLines(table: InputTable, order: number): number[] {
  let columns = [...table.header.keys()];
  let filled = columns;
  let previous: InputCell | undefined;
  table.scanWhole((cells) => {
    const isEmpty = (c: number): boolean => (cells[c] ?? '') === '';
    if (cells[order] === previous) columns = columns.filter(isEmpty);
    else filled = filled.filter((c) => !isEmpty(c));
    previous = cells[order];
    return columns.length === 0;
  });
  return columns.some((c) => filled.includes(c)) ? columns : [];
}
