// The one place that turns a file, delimited text or a workbook, into rows of cells with line numbers.
import Papa from 'papaparse';
import { InputError } from '../../model/errors.js';
import { decode } from '../io/decode.js';
import { readBytes } from '../io/files.js';
import { faultAt, type Locate, linesOf, quote } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { unescapeCell } from './csv.js';
import { findGrid, type Grid, isRule, withoutFooter } from './printed.js';
import { isWorkbook, readWorkbook, type Sheet } from './workbook.js';

/** A cell is trimmed text, or a number from a workbook, whose decimal mark is never ambiguous. */
export type InputCell = string | number;

/** Receives one row, and returns true to stop the scan. */
export type Visit = (cells: readonly InputCell[], line: number) => unknown;

/** Reads the rows of one sheet, or of a text split at one delimiter. */
export interface RowScanner {
  /** The file, and the sheet if it is a workbook. */
  readonly name: string;
  readonly locate: Locate;
  /** A sheet has no delimiter. */
  readonly delimiter?: string;
  /** Visits every row that is not blank. No row is kept, so a table of any length needs little memory. */
  scan(visit: Visit): void;
}

export type TabularFile =
  | {
      readonly path: string;
      readonly text: string;
      /** The rows of a file that is not delimited text, such as JSON records. They take the place of `text`. */
      readonly rows?: RowScanner;
    }
  | { readonly path: string; readonly sheets: readonly Sheet[] };

const DELIMITERS = [',', ';', '\t', '|'];
/** The forms of other scripts are tried if they stand near the top of the text. */
const [WIDE_DELIMITERS, TOP_CHARACTERS] = [['，', '；', '،', '؛', '｜'], 10_000];
const SEP_LINE = /^"?sep=([^\n])"?[,;\t ]*(?=\n)/i;

export async function openTabularFile(path: string, options: ReadOptions): Promise<TabularFile> {
  const bytes = readBytes(path);
  if (isWorkbook(bytes)) return { path, sheets: await readWorkbook(bytes, path, options) };
  const text = decode(bytes, path, options);
  if (!/\S/.test(text)) throw new InputError(`${path} is empty. Check that it was saved in full`);
  return { path, text };
}

/** Returns one scanner for each sheet, or for each possible delimiter with the likeliest first. */
export function scannersOf(file: TabularFile, options: ReadOptions): RowScanner[] {
  const { path } = file;
  if ('sheets' in file) return file.sheets.map((sheet) => sheetScanner(path, sheet));
  if (file.rows) return [file.rows];
  const given = /^(tab|\\t)$/i.test(options.delimiter ?? '') ? '\t' : options.delimiter;
  if (given !== undefined && !/^[^"\r\n\ufeff]+$/.test(given)) {
    throw new InputError(`--delimiter cannot be ${quote(given)}. Give a character such as ";", or "tab"`);
  }
  const wide = WIDE_DELIMITERS.filter((sign) => file.text.slice(0, TOP_CHARACTERS).includes(sign));
  const delimiters = new Set([given, SEP_LINE.exec(file.text)?.[1], ...DELIMITERS, ...wide]);
  const scanners = [...delimiters].flatMap((delimiter) =>
    delimiter ? [textScanner(path, file.text, delimiter)] : [],
  );
  const grid = findGrid(file.text);
  return grid ? [gridScanner(path, file.text, grid), ...scanners] : scanners;
}

export function textScanner(path: string, whole: string, delimiter: string): RowScanner {
  let prepared: string | undefined;
  const locate = linesOf(path);
  const scan = (visit: Visit): void => {
    prepared ??= withoutSpaceAroundQuotes(withoutFooter(whole.replace(SEP_LINE, '')), delimiter);
    const text = prepared;
    let rows = 0;
    let [line, lineEnd] = [1, text.indexOf('\n')];
    Papa.parse<string[]>(text, {
      delimiter,
      newline: '\n',
      // The fast mode begins by splitting the whole text into an array of lines.
      fastMode: false,
      step: ({ data: cells, errors, meta }, parser) => {
        const first = line;
        for (; lineEnd >= 0 && lineEnd < meta.cursor; line++) lineEnd = text.indexOf('\n', lineEnd + 1);
        if (errors.length > 0) {
          throw faultAt(
            locate(first),
            'a cell opens with a double quote that does not close at its end. Close it, and double any quote inside the cell',
          );
        }
        for (let c = 0; c < cells.length; c++) cells[c] = cleanCell(cells[c]);
        if (!cells.some(isFilled)) return;
        // A rule under the header is no row.
        if (++rows === 2 && cells.every(isRule)) return;
        if (visit(cells, first) === true) parser.abort();
      },
    });
  };
  return { name: path, locate, delimiter, scan };
}

/** The CSV parser takes a quote after a space for part of the text, and would split the cell at a delimiter in it. */
function withoutSpaceAroundQuotes(text: string, delimiter: string): string {
  if (delimiter.includes(' ') || !text.includes(' "')) return text;
  const edge = delimiter.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  if (!new RegExp(`(?:^|${edge}) +"`, 'm').test(text)) return text;
  // Cells with no space before them are matched too, so that the search never starts inside one.
  const quoted = new RegExp(`(?<=^|${edge})( *)("[^"]*(?:""[^"]*)*") *(?=${edge}|$)`, 'gm');
  return text.replace(quoted, (whole, space: string, cell: string) =>
    space && cell.includes('\n') ? whole : cell,
  );
}

function gridScanner(path: string, whole: string, { headerLine, cut }: Grid): RowScanner {
  const text = withoutFooter(whole);
  const locate = linesOf(path);
  const scan = (visit: Visit): void => {
    for (let [line, start] = [1, 0]; start < text.length; line++) {
      const end = text.indexOf('\n', start) + 1 || text.length + 1;
      const row = text.slice(start, end - 1);
      start = end;
      if (line < headerLine || row.trim() === '' || isRule(row)) continue;
      const cells = cut(row)?.map(cleanCell);
      if (!cells) {
        throw faultAt(
          locate(line),
          `${quote(row)} does not fit the columns of the header. Line it up, or export the table as CSV`,
        );
      }
      if (cells.some(isFilled) && visit(cells, line) === true) return;
    }
  };
  return { name: path, locate, delimiter: '|', scan };
}

function sheetScanner(path: string, { name: sheet, rows }: Sheet): RowScanner {
  const name = `${path}, sheet ${quote(sheet)}`;
  const scan = (visit: Visit): void => {
    rows.some((row, r) => {
      const cells = row.map((cell) => (typeof cell === 'string' ? cleanCell(cell) : cell));
      return cells.some(isFilled) && visit(cells, r + 1) === true;
    });
  };
  return { name, locate: (line) => `${name}, row ${line}`, scan };
}

function isFilled(cell: InputCell): boolean {
  return cell !== '';
}

function cleanCell(raw: string): string {
  const text = raw.trim();
  // Some programs write ="007" to keep the zeros. The CSV parser also leaves quotes in place after a space.
  const wrapped = text[0] === '=' || (text[0] === '"' && raw[0] !== '"');
  return unescapeCell((wrapped ? /^=?"([^"]*)"$/.exec(text)?.[1].trim() : undefined) ?? text);
}
