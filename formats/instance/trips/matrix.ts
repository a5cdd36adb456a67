// Reads an origin-destination matrix as trips along one line of stations, or in a network.
import { InputError } from '../../../model/errors.js';
import type { Instance } from '../../../model/instance.js';
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { TabularFile } from '../../table/cells.js';
import type { InputTable } from '../../table/header.js';
import { findMatrix, matrixPlaces } from '../../table/matrix.js';
import { checkGivenMark, decimalMark, newNotation, readNumeral } from '../../table/notation.js';
import {
  addNumber,
  type NumberColumn,
  numberColumn,
  type Scaled,
  scaleColumn,
} from '../../table/number-column.js';
import { approximateNumber } from '../../table/numerals.js';
import { assemble } from '../common/listing.js';
import { isPaidTitle, PAID } from '../common/paid.js';
import { counted, moneyOf, summaryOf } from '../common/summary.js';
import { conditionsOf, noRowsToChoose } from '../common/where.js';
import { lineOf, type StationLine } from './matrix-line.js';
import { tripBundles } from './stations.js';
import {
  differ,
  readTripValues,
  type TripCell,
  type TripCells,
  tripsOf,
  valuesByPosition,
  warnOfDirection,
} from './trip-values.js';

/** A trip that can be priced. Its ends are positions on the line. */
interface Trip {
  readonly from: number;
  readonly to: number;
  readonly own: TripCell;
  readonly value: TripCell;
}

/** The cells that cannot be priced for one cause, and a message about the first. */
type Faults = Map<string, { cells: number; readonly first: string }>;

/** Throws if the file, in which no table was found, is a matrix. */
export function refuseMatrix(file: TabularFile, titled: InputTable | undefined, options: ReadOptions): void {
  const places = matrixPlaces(file, titled, options);
  if (places.length === 0) return;
  const sheets =
    'sheets' in file && places.length > 1 ? '. Several sheets hold one, so give --sheet too' : '';
  throw faultAt(
    places[0],
    `this looks like an origin-destination matrix. Give --matrix values if its cells are what the trips are worth, or --matrix counts --trip-values FILE if they are numbers of customers${sheets}`,
  );
}

export function checkMatrixFlags({ matrix, tripValues, columns }: ReadOptions): void {
  if (matrix === 'counts' && tripValues === undefined) {
    throw new InputError(
      '--matrix counts needs the value of each trip. Give --trip-values FILE, with a matrix or a table "entry,exit,value"',
    );
  }
  if (matrix === 'values' && tripValues !== undefined) {
    throw new InputError(
      '--trip-values is for trips that have only counts. Give --matrix counts, or leave it out',
    );
  }
  if (matrix !== undefined && columns !== undefined) {
    throw new InputError('--columns is for a table, and --matrix for a matrix. Give only one of them');
  }
}

export async function readMatrixInstance(file: TabularFile, options: ReadOptions): Promise<Instance> {
  const matrix = findMatrix(file, options);
  if (!matrix) {
    throw faultAt(
      file.path,
      'there is no matrix. It needs a row of stations, and below it rows that begin with the same stations. For a table with a header, leave out --matrix',
    );
  }
  const own = tripsOf(matrix);
  const worth = options.tripValues === undefined ? own : await readTripValues(options.tripValues, options);
  if (conditionsOf(options).length > (worth.conditions?.length ?? 0)) throw noRowsToChoose(file.path);
  const line = await lineOf(matrix, worth, options);
  const { trips, faults } = sortOut(own, worth, line, options);
  reportFaults(faults, matrix.name, options);

  const values = numberColumn('value', worth.locate, options.round);
  const counts = numberColumn('count', own.locate, options.round);
  for (const trip of trips) {
    addNumber(values, trip.value.cell, trip.value.line);
    if (own !== worth) addNumber(counts, trip.own.cell, trip.own.line);
  }
  // The two files need not share a decimal mark.
  const scale = (column: NumberColumn, { delimiter }: TripCells): Scaled => {
    checkGivenMark(column, options.decimal);
    return scaleColumn(column, decimalMark(column, [], delimiter, options.decimal));
  };
  const bundles = tripBundles(
    { ...line, positions: [...line.stations.keys()] },
    Int32Array.from(trips, ({ from }) => from),
    Int32Array.from(trips, ({ to }) => to),
    (row) => own.locate(trips[row].own.line),
  );
  const instance = assemble(
    matrix.name,
    bundles,
    scale(values, worth),
    own === worth ? undefined : scale(counts, own),
  );
  if (isPaidTitle(worth.title ?? '')) PAID.set(instance, {});
  const parts = [
    own === worth
      ? 'a matrix of values, with one customer for each filled cell'
      : `a matrix of counts, with the values of ${worth.name}`,
    `rows as ${matrix.rowsAre ?? 'entries'}`,
    line.clause,
    ...(matrix.totals > 0 ? ['totals ignored'] : []),
    ...(faults.size > 0 ? [`left out ${tally(faults)}`] : []),
  ];
  options.onRead?.({
    summary: summaryOf(matrix.name, instance, parts),
    ...moneyOf(values, worth.title ?? ''),
  });
  return instance;
}

/** Parts the cells into trips and faults. A count of 0 is neither, and nor is a value of 0 that has no segment. */
function sortOut(
  own: TripCells,
  worth: TripCells,
  line: StationLine,
  options: ReadOptions,
): { trips: Trip[]; faults: Faults } {
  const trips: Trip[] = [];
  const faults: Faults = new Map();
  const note = (cause: string, first: () => string): void => {
    const fault = faults.get(cause) ?? { cells: 0, first: first() };
    fault.cells++;
    faults.set(cause, fault);
  };
  const isNumber = (what: string, { locate }: TripCells, { cell, line: at }: TripCell): boolean => {
    try {
      readNumeral(newNotation(what, locate), cell, at);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      note(`with a faulty ${what}`, () => error.message);
      return false;
    }
  };
  const lookUp = valuesByPosition(worth, line.positionOf);
  const strangers = [...new Set(own.trips.flatMap(({ entry, exit }) => [entry, exit]))].filter(
    (name) => line.positionOf(name) === undefined,
  );
  const whole = line.links ? 'the network' : 'the line';
  const offLine = `with a station off ${whole} (${quoteSome(strangers)})`;
  let directionMatters = false;
  for (const trip of own.trips) {
    const [from, to] = [line.positionOf(trip.entry), line.positionOf(trip.exit)];
    const place = (): string => own.locate(trip.line);
    const hasSegments = from !== undefined && to !== undefined && from !== to;
    if (approximateNumber(trip.cell) === 0 && (own !== worth || !hasSegments)) continue;
    if (from === undefined || to === undefined) {
      note(
        offLine,
        () => `${options.network ?? options.stations} lacks these stations. Add any that is on ${whole}`,
      );
    } else if (from === to) {
      note(
        'for same-station trips',
        () => `${place()}: the trip starts and ends at ${quote(trip.entry)}, so it uses no segment`,
      );
    } else if (isNumber(own === worth ? 'value' : 'count', own, trip)) {
      const back = lookUp(to, from);
      const value = lookUp(from, to) ?? back;
      if (!value) {
        note(
          'with no value',
          () =>
            `${worth.name} has no value for the trip between ${quote(trip.entry)} and ${quote(trip.exit)}. Add it there`,
        );
      } else if (isNumber('value', worth, value)) {
        trips.push({ from, to, own: trip, value });
        directionMatters ||= own !== worth && back !== undefined && differ(back, value);
      }
    }
  }
  const unlabelled = [own, worth].find(({ isDirected }) => !isDirected);
  if (directionMatters && unlabelled) warnOfDirection(unlabelled.name, options);
  return { trips, faults };
}

function tally(faults: Faults): string {
  return Array.from(faults, ([cause, { cells }]) => `${counted(cells, 'cell')} ${cause}`).join(' and ');
}

function reportFaults(faults: Faults, name: string, options: ReadOptions): void {
  if (faults.size === 0) return;
  if (options.skipInvalid) {
    options.warn?.(`${name}: left out ${tally(faults)}`);
    return;
  }
  const examples = Array.from(faults.values(), ({ first }) => first).join('. ');
  throw faultAt(
    name,
    `the matrix has ${tally(faults)}. ${examples}. Give --skip-invalid to leave these cells out`,
  );
}
