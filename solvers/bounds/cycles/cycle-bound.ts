// The cycle bound for graphs. Message passing between items and edges alone lets every item be cheap and dear at once,
// opposite to all its neighbours. Short cycles rule much of that out. A round first passes messages without them. It then
// cuts each item's levels into a few intervals, and makes the triangles of the cycles agree on those (Sontag, Globerson
// and Jaakkola 2008). All the while the smoothing falls, and the last sweeps have none.
//
// Optimal prices on a graph need not be whole, but whole levels still give a valid bound, because neighbouring intervals
// share their boundary. Take any prices, in steps. Each lies in one interval, and so do both of its roundings. Give each
// triangle and each pair those intervals. Round each price p up with probability p - floor(p), and otherwise down. The
// roundings on one edge can be coupled so that their sum is at most the ceiling of the true sum: for one uniform u in
// [0, 1), take floor(p + u) and ceil(q - u). Values and limits are whole, so no buyer is lost and no limit is broken.
// Each term of the dual is thus at least its expected value, the messages cancel, and what is left is the profit.
import type { Instance } from '../../../model/instance.js';
import type { DeterministicClock } from '../../clock.js';
import { levelsFor, totalValue } from '../levels.js';
import { inRounds, type Plan, roundOf } from '../rounds.js';
import { workOf } from './dual.js';
import { entriesFor } from './memory.js';
import { type RoundPlan, runRound } from './round.js';

/**
 * A round takes the first size that fits into memory, and for which it has time to make so many sweeps. More intervals
 * gain more than more triangles, since many triangles on one edge slow the descent.
 */
const SIZES = [
  { maxTop: 255, intervals: 48, trianglesPerEdge: 4, sweeps: 70 },
  { maxTop: 255, intervals: 40, trianglesPerEdge: 2, sweeps: 40 },
  { maxTop: 127, intervals: 32, trianglesPerEdge: 2, sweeps: 40 },
  { maxTop: 127, intervals: 24, trianglesPerEdge: 2.5, sweeps: 45 },
  { maxTop: 127, intervals: 16, trianglesPerEdge: 3, sweeps: 35 },
  { maxTop: 127, intervals: 16, trianglesPerEdge: 1, sweeps: 15 },
];
/** Failing those, it has no triangles. */
const PLAIN = { intervals: 8, trianglesPerEdge: 0, sweeps: 6 };
/** The top levels that it may then have, from the highest. */
const TOPS = [1023, 511, 255, 127, 63, 35];
/** More levels come before triangles while rounding would raise the bound by this fraction of all value. */
const MAX_ROUNDING_LOSS = 0.02;
/** The kernel needs a number of intervals that is a multiple of this. */
const INTERVAL_MULTIPLE = 8;
/** The memory limit, in entries of 4 bytes. */
const MAX_ENTRIES = 6e7;
/** More sweeps than this gain next to nothing. */
const MAX_SWEEPS = 400;
/** A round keeps the work of this many sweeps in reserve to evaluate the bound, even if the machine slows down. */
const CLOSING_SWEEPS = 2;
/** The triangles are added after this many sweeps without them, or after this fraction of the round if that is sooner. */
const FIRST_SWEEPS = 15;
const MAX_FIRST_SHARE = 0.15;
/** The search for cycles takes at most this fraction of a round. */
const SEARCH_SHARE = 0.04;

/** Yields Infinity as a pause, and a bound in the instance's units after each round. Bundles have at most two items. */
export function cycleBound(instance: Instance, clock: DeterministicClock): Generator<number> {
  return inRounds(instance, clock, (work) =>
    roundOf(planRound(instance, work), (plan, progress) => runRound(instance, plan, clock, progress)),
  );
}

/** Undefined if the work is too little, or the graph too large. */
export function planRound(instance: Instance, work: number): (RoundPlan & Plan) | undefined {
  const { items, begin, end } = instance;
  // These are upper limits, since customers of the same two items are one edge, and with the same value one piece.
  const customers = begin.reduce((count, from, e) => count + end[e] - from - 1, 0);
  const edges = Math.min(customers, (items.length * (items.length - 1)) / 2);
  for (const size of sizesFor(instance)) {
    const levels = levelsFor(instance, size.maxTop);
    const intervals = Math.min(size.intervals, INTERVAL_MULTIPLE * Math.ceil(levels.top / INTERVAL_MULTIPLE));
    const triangles = Math.ceil(size.trianglesPerEdge * edges);
    const each = workOf(levels.top, intervals);
    const marginals = 2 * (edges + Math.min(customers, edges * levels.top));
    const plainSweep = (marginals + items.length) * each.piece;
    const sweep = triangles > 0 ? 2 * marginals * each.tabled + 3 * triangles * each.triangle : plainSweep;
    const entries = entriesFor({ items: items.length, edges, triangles }, levels.top, intervals);
    if (size.sweeps * sweep > work || entries > MAX_ENTRIES) continue;
    const used = Math.min(work, MAX_SWEEPS * sweep);
    return {
      levels,
      intervals,
      triangles,
      cutAt: Math.min(MAX_FIRST_SHARE, (FIRST_SWEEPS * plainSweep) / used),
      searchWork: SEARCH_SHARE * used,
      maxWork: MAX_SWEEPS * sweep,
      closingWork: CLOSING_SWEEPS * sweep,
      // With this many sweeps, a larger size was passed over for its memory, or there is none.
      isFinest: used < work,
    };
  }
  return undefined;
}

function sizesFor(instance: Instance): typeof SIZES {
  const allowed = MAX_ROUNDING_LOSS * totalValue(instance);
  const usual = SIZES[SIZES.length - 1].maxTop;
  const needed = TOPS.findLast((top) => top >= usual && levelsFor(instance, top).loss <= allowed) ?? TOPS[0];
  return [
    ...SIZES.map((size) => ({ ...size, maxTop: Math.max(size.maxTop, needed) })),
    ...TOPS.filter((maxTop) => maxTop <= needed).map((maxTop) => ({ ...PLAIN, maxTop })),
  ];
}
