// Puts the stations of a matrix in their order along the line, or finds them in a network.
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { Matrix } from '../../table/matrix.js';
import { foldName } from '../../table/name-index.js';
import { approximateNumber } from '../../table/numerals.js';
import { isMonotone, type StationList } from './station-list.js';
import { givenStations, warnOfGaps } from './stations.js';
import { type TripCells, valuesByPosition } from './trip-values.js';

export interface StationLine extends StationList {
  /** Says for the summary where the order of the stations comes from. */
  readonly clause: string;
}

/**
 * A matrix may list its stations by the alphabet, or branch after branch. So without `--stations`, its order is
 * taken only if they are numbered in that order, or if the values bear it out.
 */
export async function lineOf(matrix: Matrix, values: TripCells, options: ReadOptions): Promise<StationLine> {
  const [rows, columns] = [matrix.rows, matrix.columns].map((side) => side.map(({ name }) => name));
  const names = [...new Set([...columns, ...rows])];
  const list = await givenStations(names, options);
  if (list) {
    for (const name of names.filter((other) => list.positionOf(other) === undefined)) {
      const near = list.stations.find((station) => foldName(station) === foldName(name));
      if (near === undefined) continue;
      throw faultAt(
        matrix.name,
        `the station ${quote(name)} is not in ${list.path}. If it is ${quote(near)}, give --names fold-case`,
      );
    }
    const reached = new Set(names.map(list.positionOf));
    const absent = list.stations.filter((_, position) => !reached.has(position));
    if (absent.length > 0) {
      options.warn?.(
        `${matrix.name}: the matrix lacks ${quoteSome(absent)} of ${list.path}. Check the spelling`,
      );
    }
    return { ...list, clause: list.links?.clause ?? `stations in the order of ${list.path}` };
  }
  const keyOf = options.names === 'fold-case' ? foldName : (name: string): string => name;
  const refuse = (cause: string): Error =>
    faultAt(
      matrix.name,
      `${cause}, so the order of the stations is unknown. Give --stations FILE, with the stations of one line in their order, or --network FILE, with the links "from,to" of lines that branch`,
    );
  const stations = mergeSides(rows, columns, keyOf);
  if (!stations && mergeSides(rows, columns, foldName)) {
    throw faultAt(
      matrix.name,
      'the rows and the columns spell the stations in different letter case or typography. Give --names fold-case',
    );
  }
  if (!stations) throw refuse('the rows and the columns do not name the same stations');
  const positions = new Map(stations.map((name, position) => [keyOf(name), position]));
  const line = {
    stations,
    positionOf: (name: string) => positions.get(keyOf(name)),
    clause: "stations in the matrix's own order",
  };
  if (stations.length === 2 || isMonotone(stations.map(Number))) {
    warnOfGaps(stations, matrix.name, options);
    return line;
  }
  const doubt = doubtOfOrder(line, values);
  if (doubt) throw refuse(doubt);
  options.warn?.(
    `${matrix.name}: the stations are taken as one line from ${quote(stations[0])} to ${quote(stations[stations.length - 1])}, in the order of the matrix. If they stand in another order, give --stations FILE, and if the line branches, --network FILE`,
  );
  return line;
}

/** All stations in the matrix's order. A triangle may lack the first on one side, and the last on the other. */
function mergeSides(
  rows: string[],
  columns: string[],
  keyOf: (name: string) => string,
): string[] | undefined {
  const sides = [
    [columns, rows],
    [rows, columns],
  ];
  for (const [one, other] of sides) {
    const known = new Set(one.map(keyOf));
    if (other.every((name) => known.has(keyOf(name)))) return one;
  }
  for (const [one, other] of sides) {
    const isShifted =
      one.length === other.length && one.slice(1).every((name, k) => keyOf(name) === keyOf(other[k]));
    if (isShifted) return [one[0], ...other];
  }
  return undefined;
}

/** Along a line, a trip is worth no less than a part of it. Says why the values do not show that, if they do not. */
function doubtOfOrder({ stations, positionOf }: StationList, values: TripCells): string | undefined {
  const lookUp = valuesByPosition(values, positionOf);
  const worth = (from: number, to: number): number =>
    approximateNumber((lookUp(from, to) ?? lookUp(to, from))?.cell ?? '');
  const trip = (from: number, to: number): string =>
    `from ${quote(stations[from])} to ${quote(stations[to])}`;
  let rises = false;
  for (let from = 0; from < stations.length; from++) {
    for (const step of [1, -1]) {
      let nearer: number | undefined;
      for (let to = from + step; to >= 0 && to < stations.length; to += step) {
        if (Number.isNaN(worth(from, to))) continue;
        const gain = nearer === undefined ? 0 : worth(from, to) - worth(from, nearer);
        if (nearer !== undefined && gain < 0) {
          return `the trip ${trip(from, to)} is worth less than the one ${trip(from, nearer)}, which in the matrix's order is a part of it`;
        }
        rises ||= gain > 0;
        nearer = to;
      }
    }
  }
  return rises ? undefined : "the values do not rise along the matrix's order";
}
