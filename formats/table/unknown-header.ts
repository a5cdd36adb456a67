// A table whose titles are not known: where its header stands, and the message that lists its columns.
import { InputError } from '../../model/errors.js';
import { quote } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import type { InputCell, TabularFile } from './cells.js';
import {
  bestRank,
  chosenScanners,
  firstRows,
  type HeaderLayouts,
  type InputTable,
  scanTop,
  tableIn,
} from './header.js';
import { parseNumeral } from './numerals.js';
import { isUnreadable } from './unreadable.js';

/** A message lists this many columns, each with a few of its values in the first rows. */
const [SHOWN_COLUMNS, SHOWN_VALUES, SHOWN_LENGTH, SAMPLED_ROWS] = [30, 3, 20, 50];
const FOLLOWING_ROWS = 20;

/** The table below the first row of words that is wider than the rows above it, and as wide as those that follow. */
export function likelyTable(file: TabularFile, options: ReadOptions): InputTable | undefined {
  const headers = chosenScanners(file, options).flatMap((scanner) => {
    const rows: { line: number; width: number; isTitles: boolean }[] = [];
    scanTop(scanner, (cells, line) => {
      const filled = cells.filter((cell) => cell !== '');
      const isTitles = new Set(filled).size > 1 && !filled.some((cell) => parseNumeral(cell));
      rows.push({ line, width: cells.findLastIndex((cell) => cell !== '') + 1, isTitles });
    });
    const header = rows.find(
      ({ width, isTitles }, r) =>
        isTitles &&
        rows[r + 1]?.width > 1 &&
        rows
          .slice(0, r + FOLLOWING_ROWS)
          .every((other, k) => (k < r ? other.width < width : other.width <= width)),
    );
    return header ? [{ scanner, ...header }] : [];
  });
  const [first] = headers.sort((a, b) => ('text' in file && a.line - b.line) || b.width - a.width);
  return first && tableIn(first.scanner, (_, line) => line === first.line, options);
}

/** Such as `The columns are "item" ("scone", "cocoa") and "price" ("3", "4")`. */
export function columnList(table: InputTable): string {
  const rows = firstRows(table, SAMPLED_ROWS);
  const brief = (cell: InputCell): string =>
    quote(String(cell).length > SHOWN_LENGTH ? `${String(cell).slice(0, SHOWN_LENGTH - 3)}...` : cell);
  const columns = [...table.header.entries()].filter(([, title]) => title !== '');
  const shown = columns.slice(0, SHOWN_COLUMNS).map(([c, title]) => {
    const values = new Set(
      rows.map((row) => row[c] ?? '').filter((cell) => cell !== '' && !isUnreadable(cell)),
    );
    return `${quote(title)} (${[...values].slice(0, SHOWN_VALUES).map(brief).join(', ') || 'empty'})`;
  });
  const more = columns.length > shown.length ? ` and ${columns.length - shown.length} more` : '';
  return `The columns, with their first values, are ${shown.join(', ')}${more}`;
}

/** The error for a file in which `findTable` found nothing. It points at the row most like a header. */
export function missingHeader(
  file: TabularFile,
  options: ReadOptions,
  expected: string,
  layouts: HeaderLayouts = [[]],
): InputError {
  const quiet = { ...options, warn: undefined };
  const remedy = `Name the columns ${expected}`;
  const unusual = 'text' in file ? '. An unusual delimiter needs --delimiter' : '';
  let message = `${file.path}: there is no header. ${remedy}`;
  let maxFound = -1;
  for (const scanner of chosenScanners(file, options)) {
    const fault = scanTop(scanner, (cells, line) => {
      const header = cells.map(String);
      for (const layout of layouts) {
        const lacking = layout.filter((column) => bestRank(header, column) === Infinity);
        const found = layout.length - lacking.length;
        if (found <= maxFound) continue;
        maxFound = found;
        const row = `${scanner.locate(line)}: ${quote(cells.join(scanner.delimiter ?? ','))}`;
        message =
          found > 0
            ? `${row} has no column ${lacking.map(({ name, title }) => quote(title ?? name)).join(' or ')}. ${remedy}`
            : `${row} is not a known header, and none follows. ${remedy}${unusual}`;
      }
    });
    if (fault && maxFound < 0) return fault;
  }
  const table = likelyTable(file, quiet);
  if (!table) return new InputError(message);
  if (maxFound < 1)
    message = `${table.locate(table.headerLine)}: the titles of this header are not known. ${remedy}`;
  return new InputError(`${message}. ${columnList(table)}`);
}
