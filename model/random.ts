import seedrandom from 'seedrandom';

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** The stream that belongs to these names. The same names give the same stream in every release. */
export function randomStream(...names: readonly (string | number)[]): Random {
  // Without a terminator, seedrandom gives '1' and '11' the same stream.
  return seedrandom(`${JSON.stringify(names)}\0`);
}

/** A whole number from `low` to `high`, both included. */
export function randomInteger(random: Random, low: number, high: number): number {
  return low + Math.floor(random() * (high - low + 1));
}

/** A plainer stream (xorshift) seeded from `source`, for inner loops: it is ten times as fast. */
export function quickRandom(source: Random): Random {
  let state = randomInteger(source, 1, 2 ** 31 - 1);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
