// The lengths in a table of links. They are not money, so they are neither kept exactly nor rounded by `--round`.
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import type { ColumnSpec, InputTable } from '../../table/header.js';
import { decimalMark, newNotation, readNumeral } from '../../table/notation.js';
import { parseNumeral } from '../../table/numerals.js';

export const LENGTH: ColumnSpec = {
  name: 'length',
  synonyms: ['lengths', 'distance', 'dist', 'km', 'kilometres', 'kilometers', 'metres', 'meters', 'miles'],
  pattern: /^((link|segment) )?(length|distance|dist)( in)?( (k?m|mi|miles|(kilo)?met(re|er)s))?$/,
};

/** One length for each row, or undefined if the whole column is empty. */
export function readLengths(
  table: InputTable,
  column: number,
  options: ReadOptions,
): Float64Array | undefined {
  const rows: { cell: InputCell; line: number }[] = [];
  table.scan((cells, line) => void rows.push({ cell: cells[column] ?? '', line }));
  if (rows.every(({ cell }) => cell === '')) return undefined;
  const notation = newNotation('length', table.locate);
  const numerals = rows.map(({ cell, line }) => {
    if (cell === '') {
      throw faultAt(
        table.locate(line),
        'the length is missing, though other links have one. Give a length for all links, or for none',
      );
    }
    const numeral = parseNumeral(cell);
    const size =
      numeral && !numeral.negative && !numeral.currency ? sizeOf(numeral.digits, numeral.places) : 0;
    if (size > 0 && size < Infinity) return readNumeral(notation, cell, line);
    throw faultAt(
      table.locate(line),
      `the length ${quote(cell)} is not a number above 0. Write it like 12 or 12.5, without a unit`,
    );
  });
  const mark = decimalMark(notation, [], table.delimiter, options.decimal);
  return Float64Array.from(numerals, ({ digits, places, assumes }) =>
    sizeOf(digits, assumes ? (assumes === mark ? 3 : 0) : places),
  );
}

function sizeOf(digits: string, places: number): number {
  return Number(`0${digits}e${-places}`);
}
