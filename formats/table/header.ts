// Finds the header of a table, and with it the delimiter or sheet, and hands out the rows below it.
import { InputError } from '../../model/errors.js';
import { faultAt, quote, quoteSome } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { type InputCell, type RowScanner, scannersOf, type TabularFile, type Visit } from './cells.js';

/** A column is recognised by its own name, by a synonym, or by a `loose` word if nothing better is there. */
export interface ColumnSpec {
  readonly name: string;
  readonly synonyms: readonly string[];
  readonly loose?: readonly string[];
  /** The last resort: a pattern for the words of a title, as `titleWords` gives them. */
  readonly pattern?: RegExp;
  /** A title that matches this is never the column's. */
  readonly unless?: RegExp;
  /** The title that the user gave. Then no other matches. */
  readonly title?: string;
}

/** The column with this title, which the user gave for a role. */
export function titled(name: string, title: string): ColumnSpec {
  return { name, synonyms: [], title };
}

/** Each entry is a set of columns that together make a header. */
export type HeaderLayouts = readonly (readonly ColumnSpec[])[];

/** The rows below a header. */
export interface InputTable extends RowScanner {
  readonly header: readonly string[];
  readonly headerLine: number;
  /** Like `scan`, but it allows cells beyond the header's last column. */
  scanWhole(visit: Visit): void;
}

/** How many rows of titles and notes may stand above the header. */
const MAX_ROWS_ABOVE_HEADER = 100;
/** A row wider than any spreadsheet cannot be a header, and would take long to test as one. */
const MAX_HEADER_COLUMNS = 16_384;

export function findTable(
  file: TabularFile,
  layouts: HeaderLayouts,
  options: ReadOptions,
): InputTable | undefined {
  const scanners = chosenScanners(file, options);
  const isHeader = (header: readonly string[]): boolean =>
    layouts.some((layout) => layout.every((column) => bestRank(header, column) < Infinity));
  const tables = scanners.flatMap((scanner) => tableIn(scanner, isHeader, options) ?? []);
  if ('sheets' in file && tables.length > 1) {
    const names = file.sheets.filter((_, s) => tables.some(({ name }) => name === scanners[s].name));
    const choices = quoteSome(names.map(({ name }) => name));
    throw faultAt(file.path, `the sheets ${choices} each hold a table. Choose one with --sheet`);
  }
  return tables.sort((a, b) => a.headerLine - b.headerLine)[0];
}

/** The file's scanners, or only that of the sheet which `--sheet` names. */
export function chosenScanners(file: TabularFile, options: ReadOptions): RowScanner[] {
  let scanners = scannersOf(file, options);
  if ('sheets' in file && options.sheet !== undefined) {
    scanners = [scanners[sheetIndex(file, options.sheet)]];
    if (!scanners[0]) {
      const names = quoteSome(file.sheets.map(({ name }) => name));
      throw faultAt(file.path, `there is no sheet ${quote(options.sheet)}. Give --sheet one of ${names}`);
    }
  }
  return scanners;
}

/**
 * Returns the options for a file that accompanies the instance. `--sheet` is dropped if this file has no such
 * sheet, because it may be meant for the instance alone.
 */
export function companionOptions(file: TabularFile, options: ReadOptions): ReadOptions {
  const applies = options.sheet !== undefined && sheetIndex(file, options.sheet) >= 0;
  return applies ? options : { ...options, sheet: undefined };
}

function sheetIndex(file: TabularFile, wanted: string): number {
  if (!('sheets' in file)) return -1;
  const named = file.sheets.findIndex(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  return named >= 0 ? named : file.sheets.findIndex((_, s) => String(s + 1) === wanted);
}

/** Visits the rows among which a header may stand. Returns the fault that ended the scan, if one did. */
export function scanTop(scanner: RowScanner, visit: Visit): InputError | undefined {
  let rows = 0;
  try {
    scanner.scan(
      (cells, line) =>
        (cells.length <= MAX_HEADER_COLUMNS && visit(cells, line) === true) ||
        rows++ >= MAX_ROWS_ABOVE_HEADER,
    );
    return undefined;
  } catch (error) {
    // With the wrong delimiter, correct quotes look broken, so the caller may still try another.
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** A title as words in lower case with single spaces between them: `itemPrice_2` is `item price 2`. */
export function titleWords(title: string): string {
  return title
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** The rank of a title that matches only a column's pattern. It is worse than that of any listed word. */
export const PATTERN_RANK = 6;

/** Returns 0 for the column's own name, a larger number for a worse match, and Infinity for no match. */
export function rank(title: string, column: ColumnSpec): number {
  const { name, synonyms, loose = [], pattern, unless } = column;
  if (column.title !== undefined) {
    if (title === column.title) return 0;
    return titleWords(title) !== '' && titleWords(title) === titleWords(column.title) ? 1 : Infinity;
  }
  if (unless?.test(title)) return Infinity;
  // A unit or remark, as in `Value (EUR)`, makes a slightly worse match.
  const bare = title.slice(0, 200).replace(/\(.*\)|\[.*\]|[\s_](in[\s_])?(usd|eur|gbp|chf)$/gis, '');
  const word = bare
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
  const tier = [[name.replaceAll('_', '')], synonyms, loose].findIndex((words) => words.includes(word));
  if (tier < 0) return pattern?.test(titleWords(bare)) ? PATTERN_RANK : Infinity;
  return 2 * tier + Number(bare !== title);
}

export function bestRank(header: readonly string[], column: ColumnSpec): number {
  return header.reduce((best, title) => Math.min(best, rank(title, column)), Infinity);
}

/** Returns the position of the column, or -1 if the table lacks it. */
export function columnOf({ header, headerLine, locate }: InputTable, column: ColumnSpec): number {
  const best = bestRank(header, column);
  if (best === Infinity) return -1;
  const matches = header.filter((title) => rank(title, column) === best);
  if (matches.length === 1) return header.indexOf(matches[0]);
  throw faultAt(
    locate(headerLine),
    `the columns ${quoteSome(matches)} could each be the ${column.name}. Name just one of them "${column.name}"`,
  );
}

export function tableIn(
  scanner: RowScanner,
  isHeader: (titles: readonly string[], line: number) => boolean,
  options: ReadOptions,
): InputTable | undefined {
  let table: InputTable | undefined;
  const above: [line: number, cells: readonly InputCell[]][] = [];
  scanTop(scanner, (cells, line) => {
    const header = cells.map(String);
    if (!isHeader(header, line)) {
      above.push([line, cells]);
      return false;
    }
    const skipped = above.filter(([, row]) => row.length > 1 && row.some(isNumeric)).map(([at]) => at);
    const body = bodyOf(scanner, header, line, skipped, options);
    table = {
      ...scanner,
      header,
      headerLine: line,
      scan: (visit) => body(visit, false),
      scanWhole: (visit) => body(visit, true),
    };
    return true;
  });
  return table;
}

/** The first rows of a table. */
export function firstRows(table: InputTable, count: number): (readonly InputCell[])[] {
  const rows: (readonly InputCell[])[] = [];
  table.scanWhole((cells) => rows.push(cells) >= count);
  return rows;
}

function isNumeric(cell: InputCell): boolean {
  return /^[\d.,]+$/.test(String(cell));
}

function bodyOf(
  scanner: RowScanner,
  header: readonly string[],
  headerLine: number,
  skipped: readonly number[],
  options: ReadOptions,
): (visit: Visit, whole: boolean) => void {
  const width = header.findLastIndex((title) => title !== '') + 1;
  // A table may be scanned twice, but each line should cause only one warning.
  let warned = 0;
  const warn = (line: number, message: string): void => {
    if (line > warned) options.warn?.(`${scanner.locate(line)}: ${message}`);
    warned = Math.max(warned, line);
  };
  return (visit, whole) => {
    for (const line of skipped)
      warn(line, 'not read, as it is above the header. If it is data, move it below');
    scanner.scan((cells, line) => {
      if (line <= headerLine) return false;
      if (cells[width - 1] === header[width - 1] && header.every((title, c) => title === (cells[c] ?? ''))) {
        return warn(
          line,
          'the header is repeated here. The rows below it are read as part of the same table',
        );
      }
      for (let c = width; c < cells.length && !whole; c++) {
        // A remark in the margin is harmless, but a number there is likely half of `1,5`.
        if (cells[c] === '' || (c < header.length && !isNumeric(cells[c]))) continue;
        throw faultAt(
          scanner.locate(line),
          `${quote(cells[c])} stands beyond the header's last column. Put double quotes around a cell that holds the delimiter, or give the column a name`,
        );
      }
      return visit(cells, line);
    });
  };
}
