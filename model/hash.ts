/** A prime near 2^32 divided by the golden ratio, the usual factor of multiplicative hashing. */
const MULTIPLIER = 0x9e3779b1;

/** A 32-bit hash of the numbers from position `from` up to, but without, `to`. */
export function hashOf(numbers: Int32Array, from = 0, to = numbers.length): number {
  let hash = to - from;
  for (let k = from; k < to; k++) {
    hash = Math.imul(hash ^ (hash >>> 15), MULTIPLIER);
    hash = Math.imul(hash ^ numbers[k], MULTIPLIER);
  }
  return hash;
}
