// Finds the table of prices, costs or limits in a file, and its columns, by `--list-columns` or else by the header.
import { quoteSome } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { openTabularFile } from '../table/cells.js';
import { type ColumnSpec, columnOf, companionOptions, findTable, type InputTable } from '../table/header.js';
import { unjoinedRoles, withJoinedColumns } from '../table/joined-columns.js';
import { parseRoles } from '../table/named-columns.js';
import { missingHeader } from '../table/unknown-header.js';

const ITEM: ColumnSpec = {
  name: 'item',
  synonyms: ['items', 'itemname', 'product', 'segment', 'good', 'sku'],
  loose: ['name', 'itemid', 'id'],
};

/** The position of the items comes first. A column that the flag says is not there is at -1. */
export async function readListTable(
  path: string,
  amounts: readonly ColumnSpec[],
  given: ReadOptions,
): Promise<{ table: InputTable; columns: number[] }> {
  const titles: Partial<Record<string, string>> = parseRoles(
    '--list-columns',
    given.listColumns,
    ['item', 'price', 'cost', 'min', 'max'],
    ['min', 'max'],
  );
  const file = await openTabularFile(path, given);
  const options = companionOptions(file, given);
  const usual = [ITEM, ...amounts];
  const named = usual.map((column) => ({ ...column, title: titles[column.name] }));
  const needed = named.filter(({ title }) => title !== '');
  const layouts = unjoinedRoles(titles).map(({ item }) => [{ ...ITEM, title: item }, ...needed.slice(1)]);
  const found = findTable(file, layouts, options);
  if (found) {
    const { table } = withJoinedColumns(found, titles);
    return { table, columns: named.map((column) => (column.title === '' ? -1 : columnOf(table, column))) };
  }
  // The flag may be meant for another of the tables.
  const plain = given.listColumns === undefined ? undefined : findTable(file, [usual], options);
  if (!plain) {
    const roles = usual.map(({ name }) => name);
    const flag = roles.map((role) => `${role}=HEADER`).join(',');
    throw missingHeader(file, options, `"${roles.join(',')}", or give --list-columns ${flag}`, [needed]);
  }
  const columns = usual.map((column) => columnOf(plain, column));
  options.warn?.(
    `${plain.name} lacks a column that --list-columns names, so ${quoteSome(columns.map((c) => plain.header[c]))} are read`,
  );
  return { table: plain, columns };
}
