// Finds an origin-destination matrix: a row of stations, and below it rows that begin with the same stations.
import { InputError } from '../../model/errors.js';
import { faultAt, type Locate, quote, quoteSome } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { type InputCell, type RowScanner, scannersOf, type TabularFile } from './cells.js';
import { chosenScanners, type InputTable } from './header.js';
import { cleanName, foldName } from './name-index.js';
import { approximateNumber } from './numerals.js';
import { checkReadable, isUnreadable } from './unreadable.js';

/** A row or a column of a matrix. */
export interface Heading {
  readonly name: string;
  /** The line on which the name stands. */
  readonly line: number;
}

export interface Matrix extends Pick<RowScanner, 'name' | 'locate' | 'delimiter'> {
  readonly rows: readonly Heading[];
  readonly columns: readonly Heading[];
  /** By row and then by column. A cell that stands for no trip is empty. */
  readonly cells: readonly (readonly InputCell[])[];
  /** What the rows are, if the corner or a title says so. */
  readonly rowsAre?: 'entries' | 'exits';
  /** How many rows and columns of totals were left out. */
  readonly totals: number;
}

interface MatrixRow {
  readonly cells: readonly InputCell[];
  readonly line: number;
}

/** Where a matrix begins. */
interface Corner {
  readonly scanner: RowScanner;
  /** The titles, and last the row of stations. */
  readonly top: readonly MatrixRow[];
  /** The column with the rows' stations. */
  readonly column: number;
  /** 1 if the row of stations lacks a cell for the corner, as R writes it. */
  readonly shift: number;
}

/** A matrix is recognised by this many rows at the top of the file, titles included. */
const TOP_ROWS = 200;
/** The rows' stations stand in one of the first so many columns. */
const MAX_LABEL_COLUMNS = 5;
const TOTAL =
  /^((grand|row|column|col)?[\s_]*(totals?|sum)|total\s+(entries|exits|trips|riders)|all|entries|exits|summe|gesamt(ergebnis)?):?$/i;
/** A dash or a cross marks a pair of stations with no trip. */
const NO_TRIP = /^([-–—]+|[x×.]|NA|NaN)$/i;
/** A total may differ from the sum of its cells by this share, as the cells may be rounded. */
const TOTAL_TOLERANCE = 1e-3;
const ENTRY_WORD = 'entry|entries|origins?|from|boarding';
const AXIS_WORD = new RegExp(
  `(?<![a-z])(?:(${ENTRY_WORD})|exits?|destinations?|dest|to|alighting)(?![a-z])`,
  'i',
);

/**
 * The names of the sheets, or of the text file, in which a matrix stands. Numbers in the rows of the `titled` table
 * that only happen to be arranged like one are left out.
 */
export function matrixPlaces(
  file: TabularFile,
  titled: InputTable | undefined,
  options: ReadOptions,
): string[] {
  const isRowOfTable = ({ scanner, top }: Corner): boolean => {
    const { line, cells } = top[top.length - 1];
    return (
      scanner.name === titled?.name &&
      line > titled.headerLine &&
      cells.every((cell, c) => cell === '' || titled.header[c])
    );
  };
  return cornersOf(file, options).flatMap((corner) => (isRowOfTable(corner) ? [] : [corner.scanner.name]));
}

export function findMatrix(file: TabularFile, options: ReadOptions): Matrix | undefined {
  const corners = cornersOf(file, options);
  if ('sheets' in file && corners.length > 1) {
    const scanners = scannersOf(file, options);
    const sheets = file.sheets.filter((_, s) =>
      corners.some(({ scanner }) => scanner.name === scanners[s].name),
    );
    throw faultAt(
      file.path,
      `the sheets ${quoteSome(sheets.map(({ name }) => name))} each hold a matrix. Choose one with --sheet`,
    );
  }
  return corners.length > 0 ? readMatrix(corners[0]) : undefined;
}

function cornersOf(file: TabularFile, options: ReadOptions): Corner[] {
  return chosenScanners(file, options).flatMap((scanner) => cornerIn(scanner) ?? []);
}

function labelOf(cell: InputCell | undefined): string {
  return cleanName(String(cell ?? ''));
}

function cornerIn(scanner: RowScanner): Corner | undefined {
  const rows: MatrixRow[] = [];
  try {
    scanner.scan((cells, line) => rows.push({ cells, line }) >= TOP_ROWS);
  } catch (error) {
    // With the wrong delimiter, correct quotes look broken.
    if (!(error instanceof InputError)) throw error;
  }
  for (const [h, { cells }] of rows.entries()) {
    const below = rows.slice(h + 1);
    const lacksCorner =
      cells[0] !== '' &&
      below[0]?.cells.length === cells.length + 1 &&
      labelOf(below[0].cells[0]) === labelOf(cells[0]);
    const shift = Number(lacksCorner);
    for (let column = 0; column < MAX_LABEL_COLUMNS; column++) {
      const across = cells
        .slice(column + 1 - shift)
        .map(labelOf)
        .filter(Boolean);
      if (across.length < 2) break;
      const down = below.map((row) => labelOf(row.cells[column])).filter(Boolean);
      if (sameStations(across, down)) return { scanner, top: rows.slice(0, h + 1), column, shift };
    }
  }
  return undefined;
}

/** Whether most names on the shorter side are on the other too. A triangle may lack one on each side. */
function sameStations(...sides: [across: string[], down: string[]]): boolean {
  const [across, down] = sides.map((names) => names.filter((name) => !TOTAL.test(name)).map(foldName));
  const [columns, rows] = [new Set(across), new Set(down)];
  // The rows of an ordinary table repeat their first cells, and its numbers match others by chance.
  if (columns.size < 2 || 2 * columns.size <= across.length + 1 || 3 * rows.size < down.length) return false;
  const shared = [...rows].filter((name) => columns.has(name)).length;
  const isSmallTriangle =
    across.length === 2 && down.length === 2 && (across[1] === down[0] || across[0] === down[1]);
  return isSmallTriangle || (shared >= 2 && 2 * shared > Math.min(columns.size, rows.size));
}

function readMatrix({ scanner, top, column, shift }: Corner): Matrix {
  const { name, locate, delimiter } = scanner;
  const header = top[top.length - 1];
  const labels = header.cells.slice(column + 1 - shift).map(labelOf);
  const rows: Heading[] = [];
  const body: InputCell[][] = [];
  const captions = top
    .toReversed()
    .flatMap(({ cells }) =>
      cells === header.cells ? cells.slice(0, column + 1 - shift) : cells.slice(0, column + 1),
    );
  const stations = new Set(labels.map(foldName));
  let width = labels.length;
  scanner.scan((row, line) => {
    if (line <= header.line) return;
    const cells = row.slice(column + 1).map((cell) => (NO_TRIP.test(String(cell)) ? '' : cell));
    const label = labelOf(row[column]);
    checkReadable(label, locate, line);
    // A line of text alone is a note, or the caption of the rows.
    const isBlank = cells.every((cell) => cell === '');
    if (label === '' ? cells.every(isRemark) : isBlank && !stations.has(foldName(label))) {
      if (rows.length === 0) captions.unshift(label);
      return;
    }
    rows.push({ name: label, line });
    body.push(cells);
    width = Math.max(width, cells.findLastIndex((cell) => cell !== '') + 1);
  });
  const columns = Array.from({ length: width }, (_, c) => ({ name: labels[c] ?? '', line: header.line }));
  const rowStations = new Set(rows.map((row) => foldName(row.name)));
  // A column of text that no row is named after holds remarks, or the stations' full names.
  const usedColumns = [...columns.keys()].filter((c) => {
    const filled = body.map((cells) => cells[c] ?? '').filter((cell) => cell !== '');
    if (rowStations.has(foldName(columns[c].name)) && columns[c].name !== '') return true;
    const isText = filled.every(isRemark) && (columns[c].name === '' || filled.length === rows.length);
    return !isText;
  });
  const [keptRows, keptColumns] = withoutTotals(rows, columns, [...rows.keys()], usedColumns, body);
  const matrix = {
    name,
    locate,
    delimiter,
    rows: keptRows.map((r) => rows[r]),
    columns: keptColumns.map((c) => columns[c]),
    cells: keptRows.map((r) => keptColumns.map((c) => body[r][c] ?? '')),
    rowsAre: captions.map((caption) => axisOf(String(caption))).find(Boolean),
    totals: rows.length + usedColumns.length - keptRows.length - keptColumns.length,
  };
  checkHeadings(matrix.columns, 'column', locate);
  checkHeadings(matrix.rows, 'row', locate);
  return matrix;
}

function isRemark(cell: InputCell): boolean {
  return Number.isNaN(approximateNumber(cell)) && !isUnreadable(cell);
}

/** In `From \ To` the first word is that of the rows. An arrow to the right points at the columns. */
function axisOf(caption: string): Matrix['rowsAre'] {
  const word = AXIS_WORD.exec(caption);
  if (!word) return undefined;
  const rest = caption.slice(word.index + word[0].length);
  const ofColumns = /^[\sa-z]*(->|→)/i.test(rest) && !/(->|→)\s*\w+\s*$/.test(rest);
  return (word[1] !== undefined) !== ofColumns ? 'entries' : 'exits';
}

/** A total is known by its name, or by standing last and adding up the others. Returns the other rows and columns. */
function withoutTotals(
  rows: readonly Heading[],
  columns: readonly Heading[],
  allRows: readonly number[],
  allColumns: readonly number[],
  body: readonly (readonly InputCell[])[],
): [rows: number[], columns: number[]] {
  const down = allRows.filter((r) => !TOTAL.test(rows[r].name));
  const across = allColumns.filter((c) => !TOTAL.test(columns[c].name));
  if (down.length === 0 || across.length === 0) return [down, across];
  const amount = (r: number, c: number): number => approximateNumber(body[r][c] ?? '') || 0;
  const rowAddsUp = endInSums(across.map((c) => down.map((r) => amount(r, c))));
  const columnAddsUp = endInSums(down.map((r) => across.map((c) => amount(r, c))));
  const [lastRow, lastColumn] = [rows[down[down.length - 1]].name, columns[across[across.length - 1]].name];
  const both = rowAddsUp && columnAddsUp;
  if (both || (rowAddsUp && (lastRow === '' || !columns.some(({ name }) => name === lastRow)))) down.pop();
  if (both || (columnAddsUp && (lastColumn === '' || !rows.some(({ name }) => name === lastColumn))))
    across.pop();
  return [down, across];
}

/** Whether each list ends in the sum of its other numbers, and some list really adds two. */
function endInSums(lists: readonly (readonly number[])[]): boolean {
  const addsUp = (list: readonly number[]): boolean => {
    const last = list[list.length - 1];
    return Math.abs(list.reduce((a, b) => a + b) - 2 * last) <= TOTAL_TOLERANCE * last;
  };
  // The corner in which two totals meet is often left empty.
  const checked = lists.filter((list, k) => k < lists.length - 1 || list[list.length - 1] !== 0);
  return (
    checked.length > 1 && checked.every(addsUp) && checked.some((list) => list.filter(Boolean).length > 2)
  );
}

function checkHeadings(headings: readonly Heading[], what: string, locate: Locate): void {
  const seen = new Set<string>();
  for (const { name, line } of headings) {
    checkReadable(name, locate, line);
    if (name === '')
      throw faultAt(locate(line), `a ${what} of the matrix has no station. Name it, or delete the ${what}`);
    if (seen.has(name)) {
      throw faultAt(
        locate(line),
        `the station ${quote(name)} heads a second ${what}. Keep one matrix in a file or sheet, with one ${what} for each station`,
      );
    }
    seen.add(name);
  }
}
