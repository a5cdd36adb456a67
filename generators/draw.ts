// The steps that all random families share: first every customer draws a bundle, and then every customer draws a
// value.
import { range } from '../model/instance.js';
import { MAX_SIZES } from '../model/max-sizes.js';
import { numberedItems } from '../model/names.js';
import type { Demand } from '../model/problem.js';
import { type Random, randomInteger } from '../model/random.js';
import type { FamilyParameters, ParameterName, Streams } from './family.js';
import { type DrawnBundles, drawValues } from './values.js';

/** The parameters that every random family reads. */
export const COMMON: readonly ParameterName[] = ['customers', 'values', 'maxValue', 'order'];

/** Draws customers whose bundles are lists of items, counted from 0. */
export function drawSets(
  parameters: FamilyParameters,
  streams: Streams,
  bundle: (random: Random) => readonly number[],
): Demand {
  const starts = new Int32Array(parameters.customers + 1);
  const members: number[] = [];
  for (let e = 0; e < parameters.customers; e++) {
    for (const item of bundle(streams.bundles)) members.push(item);
    starts[e + 1] = members.length;
  }
  return withValues(parameters, streams, {
    members: Int32Array.from(members),
    begin: starts.slice(0, -1),
    end: starts.slice(1),
    contiguous: false,
  });
}

/** Draws customers whose bundles are intervals, each given by its first and last segment, counted from 0. */
export function drawIntervals(
  parameters: FamilyParameters,
  streams: Streams,
  trip: (random: Random) => readonly [number, number],
): Demand {
  const [begin, end] = [new Int32Array(parameters.customers), new Int32Array(parameters.customers)];
  for (let e = 0; e < parameters.customers; e++) {
    const [first, last] = trip(streams.bundles);
    [begin[e], end[e]] = [first, last + 1];
  }
  return withValues(parameters, streams, { members: range(parameters.items), begin, end, contiguous: true });
}

/** Draws a uniformly random set of `size` items by Floyd's method. */
export function distinctItems(random: Random, items: number, size: number): number[] {
  const chosen = new Set<number>();
  for (let top = items - size; top < items; top++) {
    const item = randomInteger(random, 0, top);
    chosen.add(chosen.has(item) ? top : item);
  }
  return [...chosen];
}

/** Returns an error message if the bundles together could hold more items than an instance may list. */
export function rejectEntries(entries: number, flag: string): string | undefined {
  if (entries <= MAX_SIZES.entries) return undefined;
  return `--customers times ${flag} may be at most ${MAX_SIZES.entries}. Lower one of them`;
}

function withValues(parameters: FamilyParameters, streams: Streams, bundles: DrawnBundles): Demand {
  return {
    ...bundles,
    items: numberedItems(parameters.items),
    values: drawValues(parameters, streams.values, bundles),
    counts: new Float64Array(parameters.customers).fill(1),
    valueScale: 1,
    countScale: 1,
  };
}
