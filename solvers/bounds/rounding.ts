/** The relative error of one operation in single precision is less than this. */
export const SINGLE_EPSILON = 2 ** -23;
/** `roundedUp` allows for this many more rounding errors than it is told of, which covers its own. */
const EXTRA_ROUNDINGS = 4;
/** `paddedSum` allows for this many more, which also covers the error in the size that it is given. */
const EXTRA_SIGNED_ROUNDINGS = 16;

/**
 * Returns an upper bound on the true result of a float computation which adds and multiplies integral,
 * non-negative numbers, with at most `steps` operations between any input and the result. Up to 2^53 such
 * a computation is exact; beyond, each step can lose one part in 2^53.
 */
export function roundedUp(result: number, steps: number): number {
  return result <= Number.MAX_SAFE_INTEGER
    ? result
    : result * (1 + (steps + EXTRA_ROUNDINGS) * Number.EPSILON);
}

/**
 * Returns an upper bound on the true result of a float computation with amounts of either sign, whose
 * sizes add up to at most `size`, and with at most `steps` operations between any input and the result.
 */
export function paddedSum(result: number, size: number, steps: number): number {
  const padded = result + size * (steps + EXTRA_SIGNED_ROUNDINGS) * Number.EPSILON;
  return Number.isNaN(padded) ? Infinity : padded;
}
