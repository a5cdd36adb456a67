// Trips between stations. The items are the segments between neighbouring stations, or the links of a network.
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { pathBetween, rootedTree } from '../../../model/structure/tree.js';
import { faultAt, type Locate, pastLimit, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { foldName, type NameIndex } from '../../table/name-index.js';
import { type ItemsAndBundles, intervals } from '../common/listing.js';
import { readNetwork } from './network.js';
import { type Links, readStationList, type StationList } from './station-list.js';

/** The stations, and the position among them of each name that the trips use. */
export interface Route extends Omit<StationList, 'positionOf'> {
  readonly positions: readonly number[];
}

/** The stations of `--stations` or `--network`, and the path of that file. Undefined if neither is given. */
export async function givenStations(
  used: readonly string[],
  options: ReadOptions,
): Promise<(StationList & { readonly path: string }) | undefined> {
  const { network, stations } = options;
  if (network !== undefined) return { ...(await readNetwork(network, options)), path: network };
  if (stations !== undefined) return { ...(await readStationList(stations, used, options)), path: stations };
  return undefined;
}

export async function findRoute(used: NameIndex, locate: Locate, options: ReadOptions): Promise<Route> {
  const given = await givenStations(used.names, options);
  if (!given) return numberedRoute(used, locate, options);
  const { stations, positionOf, links, path } = given;
  const positions = used.names.map((name, id) => {
    const position = positionOf(name);
    if (position !== undefined) return position;
    const near = stations.find((station) => foldName(station) === foldName(name));
    const remedy = near ? `If it is ${quote(near)}, give --names fold-case` : 'Correct it, or add it there';
    throw faultAt(locate(used.lines[id]), `unknown station ${quote(name)}: it is not in ${path}. ${remedy}`);
  });
  return { stations, positions, links };
}

function numberedRoute({ names, lines }: NameIndex, locate: Locate, options: ReadOptions): Route {
  const spellings = new Map<number, string>();
  const numbers = names.map((name, id) => {
    if (!/^-?\d{1,15}(\.\d+)?$/.test(name)) {
      throw faultAt(
        locate(lines[id]),
        `the station ${quote(name)} is not a number, so the order of the stations is unknown. Give --stations FILE, with one name a line in their order, or --network FILE, with the links "from,to" of lines that branch`,
      );
    }
    // Of `7`, `07` and `7.0`, the shortest names the station.
    const other = spellings.get(Number(name)) ?? name;
    spellings.set(Number(name), (other.length - name.length || (other < name ? -1 : 1)) < 0 ? other : name);
    return Number(name);
  });
  const sorted = [...spellings].sort(([a], [b]) => a - b);
  const positionOf = new Map(sorted.map(([number], position) => [number, position]));
  const stations = sorted.map(([, name]) => name);
  warnOfGaps(stations, locate(lines[0]), options);
  return {
    stations,
    positions: numbers.map((number) => positionOf.get(number) ?? 0),
  };
}

/** Numbers with gaps may be ids, which say nothing of where a station lies. */
export function warnOfGaps(stations: readonly string[], place: string, { warn }: ReadOptions): void {
  const gap = stations.findIndex(
    (name, k) => k > 0 && Math.abs(Number(name) - Number(stations[k - 1])) !== 1,
  );
  if (gap < 0 || stations.length === 2) return;
  warn?.(
    `${place}: the stations are taken to lie in the order of their numbers, though these are not consecutive: ${quote(stations[gap])} follows ${quote(stations[gap - 1])}. If they are ids, list them in their order along the road in a file, and name it with --stations`,
  );
}

/** Turns trips into intervals, or into paths in a network. It overwrites `entries` and `exits`, which hold the ids of station names. */
export function tripBundles(
  route: Route,
  entries: Int32Array,
  exits: Int32Array,
  locateRow: Locate,
): ItemsAndBundles {
  for (let row = 0; row < entries.length; row++) {
    const [from, to] = [route.positions[entries[row]], route.positions[exits[row]]];
    if (from === to) {
      throw faultAt(
        locateRow(row),
        `the trip starts and ends at ${quote(route.stations[from])}, so its bundle is empty. Correct or delete the row`,
      );
    }
    [entries[row], exits[row]] = [Math.min(from, to), Math.max(from, to)];
  }
  if (route.links) return paths(route.links, entries, exits, locateRow);
  return intervals(segmentNames(route.stations), entries, exits);
}

function paths(
  { items, network }: Links,
  entries: Int32Array,
  exits: Int32Array,
  locateRow: Locate,
): ItemsAndBundles {
  const tree = rootedTree(network);
  const pathOf = (row: number): number[] => pathBetween(tree, entries[row], exits[row]);
  const [begin, end] = [new Int32Array(entries.length), new Int32Array(entries.length)];
  // A short file can stand for very many links, so they are counted before any is stored.
  let total = 0;
  for (let row = 0; row < entries.length; row++) {
    begin[row] = total;
    total += pathOf(row).length;
    if (total > MAX_SIZES.entries) throw pastLimit(locateRow(row), MAX_SIZES.entries, 'links in all trips');
    end[row] = total;
  }
  const members = new Int32Array(total);
  for (let row = 0; row < entries.length; row++) members.set(pathOf(row), begin[row]);
  return { items, members, begin, end, contiguous: false, network };
}

/** Names may hold hyphens themselves, so `A-B` to `C` and `A` to `B-C` have to be told apart. */
function segmentNames(stations: readonly string[]): string[] {
  const taken = new Set<string>();
  return stations.slice(1).map((to, k) => {
    let name = `${stations[k]}-${to}`;
    for (let copy = 2; taken.has(name); copy++) name = `${stations[k]}-${to} (${copy})`;
    taken.add(name);
    return name;
  });
}
