// A table with a least and a greatest price for some of the items.

import { allowsNegativePrices } from '../../model/customers/index.js';
import type { PriceRange } from '../../model/domain.js';
import type { Problem } from '../../model/problem.js';
import type { Rational } from '../../model/rational.js';
import { faultAt, quote } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import type { ColumnSpec } from '../table/header.js';
import { cleanName } from '../table/name-index.js';
import { decimalMark, newNotation } from '../table/notation.js';
import type { Numeral } from '../table/numerals.js';
import { itemFinder, rationalOf, readAmount, warnOfUnsold } from './amounts.js';
import { readListTable } from './list-table.js';

const MIN: ColumnSpec = { name: 'min', synonyms: ['minimum', 'minprice', 'minimumprice', 'lower', 'floor'] };
const MAX: ColumnSpec = {
  name: 'max',
  synonyms: ['maximum', 'maxprice', 'maximumprice', 'upper', 'ceiling', 'cap'],
};

export interface LimitRow extends PriceRange {
  /** Where the user gave it, such as a file and a line. */
  readonly place: string;
}

/**
 * Reads `item,min,max`, and returns the row of each item that has one: by its index, or by its name if the instance
 * lacks it. An empty cell is no limit. Both columns must be there, unless `--list-columns` says that one is not, so that
 * a misspelt header cannot drop limits in silence.
 */
export async function readLimits(
  path: string,
  { items, model }: Problem,
  options: ReadOptions = {},
): Promise<Map<number | string, LimitRow>> {
  const {
    table,
    columns: [itemAt, minAt, maxAt],
  } = await readListTable(path, [MIN, MAX], options);

  const find = itemFinder(items, options);
  const notation = { ...newNotation('limit', table.locate), signed: allowsNegativePrices(model) };
  const rows = new Map<number | string, { line: number; ends: (Rational | Numeral | undefined)[] }>();
  table.scan((cells, line) => {
    const fault = (problem: string): Error => faultAt(table.locate(line), problem);
    const name = cleanName(String(cells[itemAt] ?? ''));
    if (name === '') throw fault('the item is missing. Fill it in, or delete the row');
    const item = find(name) ?? name;
    const earlier = rows.get(item)?.line;
    if (earlier !== undefined)
      throw fault(`the item ${quote(name)} is repeated from line ${earlier}. Give it one row`);
    const ends = [cells[minAt] ?? '', cells[maxAt] ?? ''].map((cell) =>
      cell === '' ? undefined : readAmount(notation, cell, line),
    );
    rows.set(item, { line, ends });
  });

  const unsold = [...rows].flatMap(([item, { line }]) =>
    typeof item === 'string' ? [[item, line] as const] : [],
  );
  warnOfUnsold(table, new Map(unsold), options);
  if (rows.size === 0) options.warn?.(`${table.name} has no rows, so it limits no price`);
  const mark = decimalMark(notation, [], table.delimiter, options.decimal);
  return new Map(
    Array.from(rows, ([item, { line, ends }]) => {
      const [min, max] = ends.map((end) => (end && 'digits' in end ? rationalOf(end, mark) : end));
      return [item, { min, max, place: table.locate(line) }];
    }),
  );
}
