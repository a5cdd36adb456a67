// The file that `--trip-values` names: what a trip is worth, as a matrix or as a table of entry, exit and value.
import { faultAt, type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { type InputCell, openTabularFile } from '../../table/cells.js';
import { columnOf, companionOptions, findTable } from '../../table/header.js';
import { findMatrix, type Matrix } from '../../table/matrix.js';
import { cleanName } from '../../table/name-index.js';
import { approximateNumber } from '../../table/numerals.js';
import { checkReadable } from '../../table/unreadable.js';
import { BUNDLE_COLUMNS, VALUE } from '../common/columns.js';
import { conditionsFor, withConditions } from '../common/where.js';

/** A cell that says something about the trip between two stations. */
export interface TripCell {
  readonly entry: string;
  readonly exit: string;
  readonly cell: InputCell;
  readonly line: number;
}

export interface TripCells extends Pick<Matrix, 'name' | 'locate' | 'delimiter'> {
  readonly trips: readonly TripCell[];
  /** Whether the file says which station of a trip is its entry. */
  readonly isDirected: boolean;
  /** Only for a table: the title of its amounts, and the conditions of `--where` that it has kept to. */
  readonly title?: string;
  readonly conditions?: readonly string[];
}

/** The filled cells of a matrix. Its rows are the entries, unless it says otherwise. */
export function tripsOf({ name, locate, delimiter, rows, columns, cells, rowsAre }: Matrix): TripCells {
  const trips = rows.flatMap((row, r) =>
    columns.flatMap((column, c) => {
      const [entry, exit] = rowsAre === 'exits' ? [column.name, row.name] : [row.name, column.name];
      return cells[r][c] === '' ? [] : [{ entry, exit, cell: cells[r][c], line: row.line }];
    }),
  );
  return { name, locate, delimiter, trips, isDirected: rowsAre !== undefined };
}

export async function readTripValues(path: string, given: ReadOptions): Promise<TripCells> {
  const file = await openTabularFile(path, given);
  const options = companionOptions(file, given);
  const specs = [...BUNDLE_COLUMNS.stations, VALUE];
  const whole = findTable(file, [specs], options);
  if (!whole) {
    const matrix = findMatrix(file, options);
    if (matrix) return tripsOf(matrix);
    throw faultAt(
      path,
      'this is neither a matrix nor a table of trips. Give --trip-values a matrix, or a table with the columns "entry,exit,value"',
    );
  }
  const conditions = conditionsFor(whole, options);
  const { table } = withConditions(whole, -1, { ...options, where: conditions });
  const columns = specs.map((spec) => columnOf(table, spec));
  const trips: TripCell[] = [];
  table.scan((cells, line) => {
    const [entry, exit, cell] = columns.map((c) => cells[c] ?? '');
    for (const station of [entry, exit]) checkReadable(station, table.locate, line);
    if (cell !== '')
      trips.push({ entry: cleanName(String(entry)), exit: cleanName(String(exit)), cell, line });
  });
  return { ...table, trips, isDirected: true, title: table.header[columns[2]], conditions };
}

/** Returns a look-up of the value from one position on the line to another, in that direction only. */
export function valuesByPosition(
  { trips, locate }: { readonly trips: readonly TripCell[]; readonly locate: Locate },
  positionOf: (station: string) => number | undefined,
): (from: number, to: number) => TripCell | undefined {
  const values = new Map<string, TripCell>();
  for (const trip of trips) {
    const [from, to] = [positionOf(trip.entry), positionOf(trip.exit)];
    if (from === undefined || to === undefined || from === to) continue;
    const other = values.get(`${from} ${to}`);
    if (other && differ(other, trip)) {
      throw faultAt(
        locate(trip.line),
        `the trip from ${quote(trip.entry)} to ${quote(trip.exit)} has the value ${quote(trip.cell)} here, but ${quote(other.cell)} before (${locate(other.line)}). Keep one of them, or choose rows with --where`,
      );
    }
    values.set(`${from} ${to}`, trip);
  }
  return (from, to) => values.get(`${from} ${to}`);
}

export function differ(a: TripCell, b: TripCell): boolean {
  return a.cell !== b.cell && approximateNumber(a.cell) !== approximateNumber(b.cell);
}

export function warnOfDirection(matrix: string, { warn }: ReadOptions): void {
  warn?.(
    `${matrix}: the values depend on the direction, and the rows are taken as the entries. If they are the exits, write "exit" in the corner`,
  );
}
