// The file that `--network` names: a table of the links between stations, which must form a tree.
import { InputError } from '../../../model/errors.js';
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { openTabularFile } from '../../table/cells.js';
import { type ColumnSpec, columnOf, companionOptions, findTable } from '../../table/header.js';
import { foldName, nameIndex } from '../../table/name-index.js';
import { missingHeader } from '../../table/unknown-header.js';
import { counted } from '../common/summary.js';
import { LENGTH, readLengths } from './link-lengths.js';
import type { StationList } from './station-list.js';
import { checkTree, type ListedLink } from './tree-check.js';

const FROM: ColumnSpec = {
  name: 'from',
  synonyms: ['fromstation', 'fromstop', 'fromstopid', 'fromnode', 'startstation', 'station1', 'stationa'],
  loose: ['origin', 'source', 'start'],
};
const TO: ColumnSpec = {
  name: 'to',
  synonyms: ['tostation', 'tostop', 'tostopid', 'tonode', 'endstation', 'station2', 'stationb'],
  loose: ['destination', 'target', 'end'],
};

export function checkNetworkFlags({ network, stations }: ReadOptions): void {
  if (network !== undefined && stations !== undefined) {
    throw new InputError(
      '--stations is for a single line, and --network for lines that branch. Give only one of them',
    );
  }
}

/** The error for an instance file that `--network` cannot apply to. */
export function noTrips(place: string): InputError {
  return faultAt(
    place,
    '--network needs a table of trips between stations, and this is none. Leave out --network, or give a table "entry,exit,value". If its columns have other titles, give --columns entry=HEADER,exit=HEADER',
  );
}

/** A station's position is its index in the network. */
export async function readNetwork(path: string, given: ReadOptions): Promise<StationList> {
  const file = await openTabularFile(path, given);
  const options = companionOptions(file, given);
  const table = findTable(file, [[FROM, TO]], options);
  if (!table) throw missingHeader(file, options, '"from,to,length", where length is optional', [[FROM, TO]]);
  const columns = [FROM, TO, LENGTH].map((column) => columnOf(table, column));
  const index = nameIndex('station', table.locate, options.names);
  const listedLengths = columns[2] < 0 ? undefined : readLengths(table, columns[2], options);
  // Lines that share a link each list it, and a timetable lists it in both directions.
  const byEnds = new Map<string, ListedLink & { readonly length?: number }>();
  let rows = 0;
  table.scan((cells, line) => {
    const [from, to] = [0, 1].map((end) => index.idOf(String(cells[columns[end]] ?? ''), line));
    const link = { from, to, line, length: listedLengths?.[rows] };
    rows++;
    const ends = `${Math.min(from, to)} ${Math.max(from, to)}`;
    const first = byEnds.get(ends) ?? link;
    if (first.length !== link.length)
      throw faultAt(
        table.locate(line),
        `this link is listed before with another length (${table.locate(first.line)}). Give it one length`,
      );
    byEnds.set(ends, first);
  });
  const links = [...byEnds.values()];
  if (links.length === 0) throw faultAt(table.name, 'there are no links. List at least one');
  const stations = index.names;
  checkTree(links, stations, table.locate);

  const items = links.map(({ from, to }) => `${stations[from]}-${stations[to]}`);
  const firstLines = new Map<string, number>();
  for (const [k, { line }] of links.entries()) {
    const first = firstLines.get(items[k]);
    if (first !== undefined) {
      throw faultAt(
        table.locate(line),
        `this link and another (${table.locate(first)}) would both be the item ${quote(items[k])}. Swap the two stations of one of them, or rename a station`,
      );
    }
    firstLines.set(items[k], line);
  }

  const lengths = listedLengths && Float64Array.from(links, ({ length = 0 }) => length);
  const network = {
    stations,
    from: Int32Array.from(links, ({ from }) => from),
    to: Int32Array.from(links, ({ to }) => to),
    ...(lengths && { lengths }),
  };
  const used = lengths ? columns : columns.slice(0, 2);
  const ignored = table.header.filter((title, c) => title !== '' && !used.includes(c));
  const clause = [
    `trips as paths among the ${counted(stations.length, 'station')} of ${table.name}`,
    lengths ? `with lengths from ${quote(table.header[columns[2]])}` : 'without lengths',
    ...(rows > links.length ? [`with each link once in ${rows} rows`] : []),
    ...(ignored.length > 0 ? [`ignoring ${quoteSome(ignored)} there`] : []),
  ].join(', ');
  const keyOf = options.names === 'fold-case' ? foldName : (name: string): string => name;
  const positions = new Map(stations.map((name, position) => [keyOf(name), position]));
  return { stations, positionOf: (name) => positions.get(keyOf(name)), links: { items, network, clause } };
}
