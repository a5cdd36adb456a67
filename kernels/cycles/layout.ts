// The records in the memory of the cycle bound, which solvers/bounds/cycles/memory.ts writes. Lengths, states, levels
// and intervals are given in bytes, four for each. A row has an entry for each state of an item. A table has one for
// each pair of intervals, and its rows belong to the item with the lower number.

/** The value of a combination that cannot occur. It is finite, and so is a sum of a few. */
export const IMPOSSIBLE: f32 = -1e36;

export let rowBytes: i32 = 0;
export let intervalBytes: i32 = 0;
export let tableBytes: i32 = 0;
export let scratch: i32 = 0;

export function configure(row: i32, intervals: i32, scratchAt: i32): void {
  rowBytes = row;
  intervalBytes = intervals;
  tableBytes = (intervals * intervals) >> 2;
  scratch = scratchAt;
}

/** Each part of the scratch space holds a row or a table, with a margin on either side. */
export function scratchPart(part: i32): i32 {
  return scratch + 64 + part * (rowBytes + tableBytes + intervalBytes + 128);
}

// An item has three numbers, and then its rows.
export const STATES = 0;
export const LOWEST = 4;
export const HIGHEST = 8;
export const REWARD = 0;
/** The state's level, as a number and in bytes. */
export const PRICE = 1;
export const LEVEL = 2;
export const INTERVAL = 3;
/** The number of earlier states: of the item, and of the same interval. */
export const RANK = 4;
export const RANK_IN_INTERVAL = 5;
/** For each level from the lowest, its last state. */
export const LAST_OF_LEVEL = 6;
export const LAST_OF_INTERVAL = 7;

export function rowOf(item: i32, row: i32): i32 {
  return item + 16 + row * rowBytes;
}

/** The last state of an item that is not above this level, which is at least the item's lowest. */
export function lastUpTo(item: i32, level: i32): i32 {
  return load<i32>(
    rowOf(item, LAST_OF_LEVEL) + min(level, load<i32>(item, HIGHEST)) - load<i32>(item, LOWEST),
  );
}

// An edge has its two items, the range of its pieces, the address of its table or 0, and a message from each item.
// The table is followed by its transpose. A piece is a count as f32, and the highest sum of levels at which they buy.
export const FIRST_PIECE = 8;
export const END_OF_PIECES = 12;
export const TABLE = 16;

export function itemOf(edge: i32, side: i32): i32 {
  return load<i32>(edge + 4 * side);
}

export function messageOf(edge: i32, side: i32): i32 {
  return edge + 32 + side * rowBytes;
}
