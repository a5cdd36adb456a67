// The key `links` of the JSON format, which says how the items form a tree.
import { bundleOf, type Instance } from '../../../model/instance.js';
import type { Network } from '../../../model/problem.js';
import { oddStations, rootedTree } from '../../../model/structure/tree.js';
import { faultAt, quote } from '../../io/messages.js';
import { isRecord } from '../../table/records.js';

/** The two stations that an item joins. */
export interface LinkData {
  from: string;
  to: string;
  length?: number;
}

const KEYS = ['from', 'to', 'length'];

/** Checks that the links form a tree, and that every bundle is a path in it. */
export function withLinks(instance: Instance, links: unknown, name: string): Instance {
  if (!Array.isArray(links) || links.length !== instance.items.length)
    throw faultAt(name, '"links" must be a list with one entry for each of the "items", in their order');
  if (instance.hasQuantities)
    throw faultAt(name, 'a trip uses each link once. Leave out "links", or the quantities');
  const checked = links.map((link, k) => checkedLink(link, `${name}, link ${k + 1}`));
  const stations = [...new Set(checked.flatMap(({ from, to }) => [from, to]))];
  const numbers = new Map(stations.map((station, s) => [station, s]));
  const [from, to] = (['from', 'to'] as const).map((end) =>
    Int32Array.from(checked, (link) => numbers.get(link[end]) as number),
  );
  const lengths = checked.flatMap(({ length }) => length ?? []);
  if (lengths.length > 0 && lengths.length < checked.length)
    throw faultAt(name, 'only some of the links have a "length". Give one for all, or for none');
  const network = { stations, from, to, ...(lengths.length > 0 && { lengths: Float64Array.from(lengths) }) };
  if (stations.length !== links.length + 1 || rootedTree(network).order.length < stations.length)
    throw faultAt(name, 'the links have a cycle or a gap. They must form one tree');
  for (const [row, e] of instance.rows.customers.entries())
    if (oddStations(network, bundleOf(instance, e)).length !== 2)
      throw faultAt(
        `${name}, customer ${row + 1}`,
        'the bundle is not a path along the links. Correct either',
      );
  return { ...instance, network };
}

function checkedLink(link: unknown, place: string): LinkData {
  const { from, to, length } = isRecord(link) ? link : ({} as Record<string, unknown>);
  if (typeof from !== 'string' || typeof to !== 'string' || !from || !to)
    throw faultAt(place, 'a link names two stations, as in { "from": "A", "to": "B" }');
  const unknown = Object.keys(link as object).find((key) => !KEYS.includes(key));
  if (unknown !== undefined)
    throw faultAt(place, `unknown key ${quote(unknown)}. Choose from: ${KEYS.join(', ')}`);
  if (length === undefined || (typeof length === 'number' && length > 0 && length < Infinity))
    return { from, to, length };
  throw faultAt(place, '"length" must be a number above 0');
}

export function linksOf({ stations, from, to, lengths }: Network): LinkData[] {
  return Array.from(from, (start, link) => ({
    from: stations[start],
    to: stations[to[link]],
    ...(lengths && { length: lengths[link] }),
  }));
}
