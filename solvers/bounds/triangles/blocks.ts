// Cuts a long highway of short trips into blocks. Each trip belongs to the block in which it starts, and a block reaches as
// far as its trips do, so neighbours overlap. Since each block may price the overlap in its own way, their optima add up to
// at least that of the highway. The few trips that are much longer than the rest count as paying their full value.
import { selectCustomers } from '../../../model/build.js';
import { restrictDomain } from '../../../model/domain.js';
import { type Instance, perInstance, range } from '../../../model/instance.js';
import { group, groupBy } from '../../../model/sort.js';
import { NODE_POOL_BYTES, SHARED_MEMORY_BYTES } from '../../solver.js';
import { roundedUp } from '../rounding.js';
import { MAX_PAIRS } from './pairs.js';

/** The trips that are left out have at most this share of all value. */
const MAX_LONG_SHARE = 0.005;
/** A block is about this many times as long as its longest trip. */
const TRIPS_PER_BLOCK = 50;
/** It is shorter if it would have too many pairs, but at least this many times as long. */
const MIN_TRIPS_PER_BLOCK = 4;
/** The bounds of this many blocks fit into the memory that threads share. */
const MAX_BLOCKS = (SHARED_MEMORY_BYTES - NODE_POOL_BYTES) / BigInt64Array.BYTES_PER_ELEMENT - 1;

export interface Blocks {
  readonly blocks: readonly Instance[];
  /** At least the total value of the trips that are in no block, in the instance's units. */
  readonly rest: number;
}

/** Undefined unless the instance is a highway in its order that is long enough for two blocks. */
export const blocksOf = perInstance((instance): Blocks | undefined => {
  if (!instance.contiguous) return undefined;
  const { items } = instance;
  const longest = longestKeptTrip(instance);
  const length = Math.min(TRIPS_PER_BLOCK * longest, MAX_PAIRS / longest - longest);
  const count = Math.min(MAX_BLOCKS, Math.ceil(items.length / length));
  if (length < MIN_TRIPS_PER_BLOCK * longest || count < 2) return undefined;
  return cutIntoBlocks(instance, count, longest);
});

export function cutIntoBlocks(instance: Instance, count: number, longest: number): Blocks {
  const { items, begin, end, values, counts } = instance;
  const blockOf = begin.map((from, e) =>
    end[e] - from > longest ? -1 : Math.floor((from * count) / items.length),
  );
  const groups = groupBy(blockOf, count);
  const rest = values.reduce((sum, value, e) => (blockOf[e] < 0 ? sum + value * counts[e] : sum), 0);
  return {
    blocks: Array.from(range(count), (block) => group(groups, block))
      .filter((customers) => customers.length > 0)
      .map((customers) => stretchOf(instance, customers)),
    rest: roundedUp(rest, values.length),
  };
}

function longestKeptTrip({ items, begin, end, values, counts }: Instance): number {
  const valueByLength = new Float64Array(items.length + 1);
  for (let e = 0; e < values.length; e++) valueByLength[end[e] - begin[e]] += values[e] * counts[e];
  let allowed = MAX_LONG_SHARE * valueByLength.reduce((sum, value) => sum + value, 0);
  let longest = items.length;
  for (; longest > 1 && valueByLength[longest] <= allowed; longest--) allowed -= valueByLength[longest];
  return longest;
}

/** These customers on the stretch of the highway that they use. */
function stretchOf(instance: Instance, customers: Int32Array): Instance {
  const own = selectCustomers(instance, customers);
  const first = own.begin.reduce((a, b) => Math.min(a, b));
  const members = range(own.end.reduce((a, b) => Math.max(a, b)) - first);
  return {
    ...own,
    items: instance.items.slice(first, first + members.length),
    members,
    begin: own.begin.map((from) => from - first),
    end: own.end.map((to) => to - first),
    network: undefined,
    model: instance.model,
    domain: restrictDomain(
      instance.domain,
      members.map((item) => first + item),
    ),
    rows: { customers: range(customers.length), counts: own.counts },
  };
}
