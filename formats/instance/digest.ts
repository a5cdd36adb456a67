// Hashes that identify an instance and a stream, whatever file they came from.

import { createHash } from 'node:crypto';
import { endianness } from 'node:os';
import { gapOf } from '../../model/costs.js';
import { unusualModel } from '../../model/customers/index.js';
import { perInstance } from '../../model/instance.js';

/**
 * Identifies the items and the merged customers, however the rows were ordered or split.
 * Stored results are matched by it, so what is hashed here must never change.
 */
export const instanceDigest = perInstance((instance): string => {
  const { items, contiguous, begin, end, members, values, valueScale } = instance;
  // Two rows with a count of 0.5 leave a scale that one row with a count of 1 does not.
  let { counts, countScale } = instance;
  while (countScale > 1 && counts.every((count) => count % 10 === 0)) {
    [counts, countScale] = [counts.map((count) => count / 10), countScale / 10];
  }
  const hash = createHash('sha256');
  hash.update(JSON.stringify([items, values.length, contiguous, valueScale, countScale]));
  if (instance.costs)
    hash.update(
      JSON.stringify([[...instance.costs], instance.domain.belowCost ? gapOf(instance) : undefined]),
    );
  if (instance.domain.limits)
    hash.update(littleEndian(instance.domain.limits.min)).update(littleEndian(instance.domain.limits.max));
  if (instance.domain.rules)
    hash.update(
      JSON.stringify(instance.domain.rules.map(({ lesser, greater, step }) => [lesser, greater, step])),
    );
  if (unusualModel(instance)) hash.update(instance.model);
  if (instance.itemValues) hash.update(littleEndian(instance.itemValues));
  if (instance.joinsPrevious) hash.update(littleEndian(instance.joinsPrevious));
  if (instance.network) {
    const { stations, from, to, lengths = [] } = instance.network;
    const ends = Array.from(from, (start, link) => [stations[start], stations[to[link]]]);
    hash.update(JSON.stringify([ends, [...lengths]]));
  }
  for (const numbers of [values, counts, end.map((to, e) => to - begin[e]), contiguous ? begin : members]) {
    hash.update(littleEndian(numbers));
  }
  // The letter keeps a spreadsheet from reading the digits as a number.
  return `h${hash.digest('hex').slice(0, 16)}`;
});

/** Identifies the order in which the customers of an instance arrive. It must never change either. */
export const streamDigest = perInstance(({ rows, countScale }): string => {
  const hash = createHash('sha256').update(littleEndian(rows.customers));
  return `h${hash
    .update(littleEndian(rows.counts.map((count) => count / countScale)))
    .digest('hex')
    .slice(0, 16)}`;
});

function littleEndian(numbers: Int32Array | Float64Array): Buffer {
  const bytes = Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  if (endianness() === 'LE') return bytes;
  return numbers.BYTES_PER_ELEMENT === 4 ? Buffer.from(bytes).swap32() : Buffer.from(bytes).swap64();
}
