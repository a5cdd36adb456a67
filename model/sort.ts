import { range } from './instance.js';

/** Indices grouped by key: those with key `g` are `indices[starts[g]]` up to `indices[starts[g + 1]]`. */
export interface Groups {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

/** A stable counting sort of indices by keys from 0 to `size - 1`. An index with a negative key is left out. */
export function groupBy(keys: Int32Array, size: number): Groups {
  const starts = new Int32Array(size + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i] + 1]++;
  for (let g = 0; g < size; g++) starts[g + 1] += starts[g];
  const indices = new Int32Array(starts[size]);
  // Each start moves up to the next one as its group fills, and is then moved back.
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) indices[starts[keys[i]]++] = i;
  for (let g = size; g > 0; g--) starts[g] = starts[g - 1];
  starts[0] = 0;
  return { starts, indices };
}

export function group({ starts, indices }: Groups, key: number): Int32Array {
  return indices.subarray(starts[key], starts[key + 1]);
}

/** Short arrays are sorted by digits of one byte, which keeps the table of counts small. */
const SMALL_RADIX = 256;
/** Long arrays are sorted by digits of two bytes, which halves the number of passes. */
const LARGE_RADIX = 65_536;
/** An array with more numbers than this counts as long. */
const MAX_SHORT_LENGTH = 10_000;

/** Up to this many numbers are sorted by insertion, which takes less time than a table of counts. */
const MAX_INSERTED = 64;

/** The indices of non-negative whole numbers, from the largest number down: a stable radix sort. */
export function fallingOrder(numbers: Float64Array): Int32Array {
  if (numbers.length <= MAX_INSERTED) return byInsertion(numbers);
  const radix = numbers.length > MAX_SHORT_LENGTH ? LARGE_RADIX : SMALL_RADIX;
  const largest = numbers.reduce((a, b) => Math.max(a, b), 0);
  const digits = new Int32Array(numbers.length);
  let order = range(numbers.length);
  for (let unit = 1; unit <= largest; unit *= radix) {
    for (let k = 0; k < order.length; k++)
      digits[k] = radix - 1 - (Math.floor(numbers[order[k]] / unit) % radix);
    const { indices } = groupBy(digits, radix);
    for (let k = 0; k < order.length; k++) indices[k] = order[indices[k]];
    order = indices;
  }
  return order;
}

function byInsertion(numbers: Float64Array): Int32Array {
  const order = new Int32Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    let place = i;
    for (; place > 0 && numbers[order[place - 1]] < numbers[i]; place--) order[place] = order[place - 1];
    order[place] = i;
  }
  return order;
}
