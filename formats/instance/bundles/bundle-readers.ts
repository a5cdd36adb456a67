// Reads what the customer of a row wants, in each layout of table.
import { type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { checkNames, doubtName } from '../../table/doubtful-names.js';
import { filled, growing, push } from '../../table/growing.js';
import type { InputTable } from '../../table/header.js';
import { cleanName, foldName, MISSING, nameIndex } from '../../table/name-index.js';
import {
  addNumber,
  type NumberColumn,
  numberColumn,
  type Scaled,
  truncateColumn,
} from '../../table/number-column.js';
import { RowFault } from '../../table/row-faults.js';
import { NO, YES } from '../common/columns.js';
import {
  bundleList,
  checkEnds,
  type ItemsAndBundles,
  inNaturalOrder,
  numberedIntervals,
  withoutUnwanted,
} from '../common/listing.js';
import { findRoute, tripBundles } from '../trips/stations.js';
import { findSplit } from './bundle-cells.js';
import type { ColumnPlan } from './column-plan.js';
import { checkJoinedNames } from './odd-names.js';
import { quantityIn, withMarkedQuantities } from './quantities.js';

export interface BundleReader {
  /** Reads one row, or throws its fault. */
  read(cells: readonly InputCell[], line: number): void;
  /** Takes back what a faulty row has left behind the first `rows`. */
  discard?(rows: number): void;
  /** The number of rows that held several items. */
  splitRows?(): number;
  /** What the summary should say of other files that `finish` has read. */
  readonly clauses?: readonly string[];
  finish(
    locateRow: Locate,
    scale: (column: NumberColumn) => Scaled,
  ): ItemsAndBundles | Promise<ItemsAndBundles>;
}

export const READERS = { bundle: bundleReader, segments: segmentReader, stations: stationReader };

type NamesOf = (cells: readonly InputCell[], line: number) => readonly string[];

function bundleReader(
  table: InputTable,
  { wants, roles, quantity }: ColumnPlan,
  options: ReadOptions,
): BundleReader {
  const { shape, at, open } = wants;
  const whole = shape !== 'cell' || (roles.item !== undefined && options.bundleSeparator === undefined);
  const splitting = whole ? undefined : findSplit(table, at[0], options);
  const across: NamesOf = (cells) =>
    (open ? cells.slice(at[0]) : at.map((c) => cells[c] ?? ''))
      .map(String)
      .filter((name) => !MISSING.test(name));
  const namesOf: NamesOf = splitting
    ? (cells) => splitting.split(String(cells[at[0]] ?? ''))
    : shape === 'one-hot'
      ? markedNames(table, at, options)
      : across;
  const items = nameIndex('item', table.locate, options.names);
  const list = bundleList(table.locate, (item) => items.names[item]);
  let [splitRows, discarded] = [0, false];
  return {
    read(cells, line) {
      const names = namesOf(cells, line);
      if (splitting && !splitting.separator && names.some((name) => /^\.\.\.( |$)/.test(name))) {
        throw new RowFault(
          table.locate(line),
          'shortened list',
          'the list has been shortened with "...". Export it in full',
        );
      }
      const units = quantity < 0 ? 1 : quantityIn(cells[quantity], table.locate, line);
      for (const name of names) list.add(items.idOf(name, line), line, units);
      list.close(line);
      if (names.length > 1) splitRows++;
    },
    discard() {
      list.discard();
      discarded = true;
    },
    splitRows: () => splitRows,
    finish(locateRow) {
      const written = list.finish(items.names);
      const mayMark = shape !== 'one-hot' && roles.item === undefined && roles.quantity === undefined;
      const marked = mayMark
        ? withMarkedQuantities(written, items, table.locate, locateRow, options)
        : undefined;
      const { bundles, items: named } = marked ?? { bundles: written, items };
      checkNames(named, table.locate, options);
      if (splitting) checkJoinedNames(table, named, splitting.separator, splitRows, options);
      else if (shape === 'across') checkUnsplit(table, named.names, named.lines, options);
      return inNaturalOrder(discarded ? withoutUnwanted(bundles) : bundles);
    },
  };
}

/** Items that stand across columns are not split any further, so none may hold the usual separator. */
function checkUnsplit(
  table: InputTable,
  names: readonly string[],
  lines: readonly number[],
  options: ReadOptions,
): void {
  const id = names.findIndex((name) => name.includes('|'));
  if (id < 0) return;
  doubtName(
    table.locate(lines[id]),
    `${quote(names[id])} joins items, though others stand in columns of their own`,
    'Keep to one way, or give --names exact if it is one item',
    options,
  );
}

function markedNames({ header, locate }: InputTable, at: readonly number[], { warn }: ReadOptions): NamesOf {
  let hasWarned = false;
  return (cells, line) => {
    const names: string[] = [];
    for (const c of at) {
      const cell = String(cells[c] ?? '');
      if (cell === '0' || NO.test(cell)) continue;
      if (!YES.test(cell) && !(Number(cell) >= 1)) {
        throw new RowFault(
          locate(line),
          'unclear mark',
          `${quote(cell)} under ${quote(header[c])} is neither yes nor no. Write 1 or 0`,
        );
      }
      if (Number(cell) > 1 && !hasWarned) {
        hasWarned = true;
        warn?.(
          `${locate(line)}: ${quote(cell)} under ${quote(header[c])} is read as one unit, like every number above 1 there. To price quantities, give each item of an order its own line`,
        );
      }
      names.push(header[c]);
    }
    return names;
  };
}

function segmentReader(table: InputTable, { wants: { at } }: ColumnPlan): BundleReader {
  const ends = [numberColumn('first segment', table.locate), numberColumn('last segment', table.locate)];
  return {
    read(cells, line) {
      for (let side = 0; side < 2; side++) addNumber(ends[side], cells[at[side]] ?? '', line);
      const row = ends[0].lines.length - 1;
      // A number with a decimal mark is checked at the end, when the mark is known.
      if (ends[0].places.data[row] === 0 && ends[1].places.data[row] === 0)
        checkEnds(ends[0].digits.data[row], ends[1].digits.data[row], line, table.locate);
    },
    discard(rows) {
      for (const column of ends) truncateColumn(column, rows);
    },
    finish(locateRow, scale) {
      const [first, last] = ends
        .map(scale)
        .map(({ numbers, scale: unit }) => numbers.map((end) => end / unit));
      return numberedIntervals(first, last, locateRow);
    },
  };
}

function stationReader(table: InputTable, { wants: { at } }: ColumnPlan, options: ReadOptions): BundleReader {
  // The station list, not the trips, says whether two spellings are two stations.
  const used = nameIndex('station', table.locate, 'exact');
  const ends = [growing(Int32Array), growing(Int32Array)];
  const isUnlisted = options.stations === undefined && options.network === undefined;
  const clauses: string[] = [];
  const keys = new Map<InputCell, string | number>();
  const keyOf = (cell: InputCell): string | number => {
    let key = keys.get(cell);
    if (key !== undefined) return key;
    key = cleanName(String(cell));
    if (options.names === 'fold-case') key = foldName(key);
    if (isUnlisted && /^-?\d+(\.\d+)?$/.test(key)) key = Number(key);
    keys.set(cell, key);
    return key;
  };
  return {
    read(cells, line) {
      const [entry, exit] = [cells[at[0]] ?? '', cells[at[1]] ?? ''];
      const [from, to] = [keyOf(entry), keyOf(exit)];
      if (from === '' || to === '') {
        throw new RowFault(
          table.locate(line),
          'missing station',
          'the name of one station is missing. Fill it in, or remove it',
        );
      }
      if (from === to) {
        throw new RowFault(
          table.locate(line),
          'same-station trip',
          `the trip starts and ends at ${quote(entry)}, so its bundle is empty. Correct or delete the row`,
        );
      }
      push(ends[0], used.idOf(String(entry), line));
      push(ends[1], used.idOf(String(exit), line));
    },
    clauses,
    async finish(locateRow) {
      const route = await findRoute(used, table.locate, options);
      if (route.links) clauses.push(route.links.clause);
      return tripBundles(route, filled(ends[0]), filled(ends[1]), locateRow);
    },
  };
}
