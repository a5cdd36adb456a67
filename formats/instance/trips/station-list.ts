// The file that `--stations` names: a plain list, or a table with names, codes and a sequence.

import { MAX_SIZES } from '../../../model/max-sizes.js';
import type { Network } from '../../../model/problem.js';
import { faultAt, type Locate, pastLimit, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import {
  type InputCell,
  openTabularFile,
  type RowScanner,
  scannersOf,
  type TabularFile,
  textScanner,
} from '../../table/cells.js';
import {
  type ColumnSpec,
  columnOf,
  companionOptions,
  findTable,
  type InputTable,
  rank,
} from '../../table/header.js';
import { cleanName, foldName } from '../../table/name-index.js';
import { approximateNumber } from '../../table/numerals.js';
import { checkReadable } from '../../table/unreadable.js';
import { checkSingleLine, warnOfAlphabet } from './single-line.js';

const STATION: ColumnSpec = {
  name: 'station',
  synonyms: ['stations', 'stationname', 'stop', 'stops', 'stopname'],
  loose: ['name', 'names'],
};
const CODE: ColumnSpec = {
  name: 'code',
  synonyms: [
    'stationcode',
    'stopcode',
    'stationid',
    'stopid',
    'abbreviation',
    'abbr',
    'stationabbr',
    'shortname',
  ],
  loose: ['id'],
};
const SEQUENCE: ColumnSpec = {
  name: 'sequence',
  synonyms: [
    'seq',
    'stopsequence',
    'stationsequence',
    'stopseq',
    'seqno',
    'sequenceno',
    'sequencenumber',
    'order',
    'stoporder',
    'stationorder',
    'sortorder',
    'lineorder',
    'position',
    'pos',
  ],
  loose: ['milepost', 'kmpost', 'chainage'],
};
/** These may give the order, but may as well be a station's own number or the way from its neighbour. */
const MAYBE_SEQUENCE = /^(#|(stop|station)?[\s_]*(no|nr|number)\.?|index|rank|km|miles?|distance.*)$/i;

export interface Links {
  /** The names of the links, in the order of the file. */
  readonly items: readonly string[];
  readonly network: Network;
  /** Says for the summary how the file was read. */
  readonly clause: string;
}

export interface StationList {
  /** In their order along the line, unless there are `links`. */
  readonly stations: readonly string[];
  /** Finds a station by its name or its code. */
  positionOf(name: string): number | undefined;
  /** The tree that joins the stations, if they come from `--network`. */
  readonly links?: Links;
}

interface Listed {
  readonly name: string;
  readonly line: number;
  readonly cells: readonly InputCell[];
}

/** `used` holds the names in the trips. Of a station's name and its codes, the one that they use names it. */
export async function readStationList(
  path: string,
  used: readonly string[],
  given: ReadOptions,
): Promise<StationList> {
  const file = await openTabularFile(path, given);
  const options = companionOptions(file, given);
  const wanted = new Set(used.map(foldName));
  const found = findTable(file, [[STATION]], options) ?? findTable(file, [[CODE, SEQUENCE]], options);
  // A station that is really called "Stop" is no header.
  const table = found?.header.some((title) => wanted.has(foldName(title))) ? undefined : found;
  if (table) checkSingleLine(table, columnOf(table, SEQUENCE) >= 0);
  const single = table?.header.filter(Boolean).length === 1 && table.header[0] !== '' && 'text' in file;
  const scanner = table && !single ? table : plainList(file, options);
  const [column, ...others] = table && !single ? nameColumns(table, wanted) : [];

  const entries: Listed[] = [];
  scanner.scan((cells, line) => {
    if (table && line <= table.headerLine) return;
    const filled = column === undefined ? cells.filter((cell) => cell !== '') : [cells[column] ?? ''];
    checkReadable(filled[0], scanner.locate, line);
    const name = cleanName(String(filled[0]));
    if (name === '')
      throw faultAt(scanner.locate(line), 'the station is missing. Fill it in, or delete the row');
    if (filled.length > 1) {
      throw faultAt(scanner.locate(line), 'there are several columns. Head the one with the names "station"');
    }
    if (entries.length > MAX_SIZES.items) throw pastLimit(scanner.locate(line), MAX_SIZES.items, 'segments');
    entries.push({ name, line, cells });
  });

  // A title is set off by the first blank line, and no trip uses it or anything above it.
  const start = entries.findIndex(({ name }) => wanted.has(foldName(name)));
  const gaps = entries.flatMap(({ line }, k) => (k > 0 && line > entries[k - 1].line + 1 ? [k] : []));
  const titled = !table && gaps[0] <= start && gaps.length < entries.length - 1;
  for (const { name, line } of entries.splice(0, titled ? gaps[0] : 0)) {
    options.warn?.(
      `${scanner.locate(line)}: ${quote(name)} is read as a title. If it is a station, delete the blank line below it`,
    );
  }
  const ordered = table && !single ? inSequence(entries, table, options) : entries;
  const list = indexed(ordered, others, scanner.locate, options);
  warnOfAlphabet(list.stations, scanner.name, options);
  return list;
}

/** The columns of names and codes. The one that holds the most names of the trips comes first. */
function nameColumns(table: InputTable, wanted: ReadonlySet<string>): number[] {
  const matching = (spec: ColumnSpec): number[] =>
    table.header.flatMap((title, c) => (rank(title, spec) < Infinity ? [c] : []));
  const candidates = [...new Set([columnOf(table, STATION), ...matching(STATION), ...matching(CODE)])].filter(
    (c) => c >= 0,
  );
  const hits = table.header.map(() => 0);
  table.scan((cells) => {
    for (const c of candidates) hits[c] += Number(wanted.has(foldName(cleanName(String(cells[c] ?? '')))));
  });
  return candidates.sort((a, b) => hits[b] - hits[a]);
}

function inSequence(entries: Listed[], table: InputTable, options: ReadOptions): Listed[] {
  const numbersIn = (column: number): number[] =>
    entries.map(({ cells }) => approximateNumber(cells[column] ?? ''));
  const column = columnOf(table, SEQUENCE);
  if (column < 0) {
    const doubtful = table.header.find(
      (title, c) => MAYBE_SEQUENCE.test(title) && !numbersIn(c).includes(NaN) && !isMonotone(numbersIn(c)),
    );
    if (doubtful) {
      options.warn?.(
        `${table.name}: the stations are taken in the order of the rows. If the column ${quote(doubtful)} gives their order, name it "sequence"`,
      );
    }
    return entries;
  }
  const numbers = numbersIn(column);
  const seen = new Set<number>();
  for (const [k, number] of numbers.entries()) {
    const problem = Number.isNaN(number) ? 'is not a number' : seen.has(number) ? 'is repeated' : undefined;
    if (problem) {
      throw faultAt(
        table.locate(entries[k].line),
        `${quote(entries[k].cells[column] ?? '')} in the column ${quote(table.header[column])} ${problem}. List one line in one direction, and give each station a number of its own`,
      );
    }
    seen.add(number);
  }
  // A line is the same from either end, so rows that are in order stay as they are.
  if (isMonotone(numbers)) return entries;
  return [...entries.keys()].sort((a, b) => numbers[a] - numbers[b]).map((k) => entries[k]);
}

/** Whether the numbers only rise or only fall. */
export function isMonotone(numbers: readonly number[]): boolean {
  return [1, -1].some((sign) =>
    numbers.every((number, k) => k === 0 || sign * (number - numbers[k - 1]) > 0),
  );
}

function indexed(
  entries: readonly Listed[],
  otherColumns: readonly number[],
  locate: Locate,
  options: ReadOptions,
): StationList {
  const keyOf = options.names === 'fold-case' ? foldName : (name: string): string => name;
  const positions = new Map<string, number>();
  // A second name that two stations share stands for neither.
  const aliases = new Map<string, number | undefined>();
  for (const [position, { name, line, cells }] of entries.entries()) {
    if (positions.has(keyOf(name))) {
      throw faultAt(locate(line), `the station ${quote(name)} is listed twice. List each station once`);
    }
    positions.set(keyOf(name), position);
    for (const alias of new Set(otherColumns.map((c) => keyOf(cleanName(String(cells[c] ?? '')))))) {
      aliases.set(alias, aliases.has(alias) ? undefined : position);
    }
  }
  return {
    stations: entries.map(({ name }) => name),
    positionOf: (name) => positions.get(keyOf(name)) ?? aliases.get(keyOf(name)),
  };
}

/** Reads one name per line, commas included, and drops the empty cells that a spreadsheet appends. */
function plainList(file: TabularFile, options: ReadOptions): RowScanner {
  if ('text' in file) {
    const text = file.text.replace(/^"?sep=.*/i, '').replace(/(?<![,;\t])[,;\t]+$/gm, '');
    return textScanner(file.path, text, '\t');
  }
  const scanners = scannersOf(file, options).filter((_, s) => file.sheets[s].rows.length > 0);
  if (scanners.length === 1) return scanners[0];
  throw faultAt(file.path, 'no sheet has a column headed "station". Head the list of stations so');
}
