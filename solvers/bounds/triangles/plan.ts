// Chooses the pairs, the levels and the number of triples for a round of the triangle bound. Memory is limited, whatever
// the length of the highway and the largest value.
import { bundleSizes, type Instance } from '../../../model/instance.js';
import { type Levels, levelsFor } from '../levels.js';
import { MAX_ROUND, type Plan } from '../rounds.js';
import { convolutionWork, rowLength } from './dual.js';
import { JunctionGrid, pairsUpTo } from './junction-grid.js';
import { MAX_PAIRS, type Pairs } from './pairs.js';
import type { RoundPlan } from './round.js';
import { stationPairsOf } from './station-pairs.js';
import { countTriples } from './triples.js';

/** More sweeps than this gain next to nothing. */
const MAX_SWEEPS = 2000;
/** A round keeps the work of this many sweeps in reserve to evaluate the bound, even if the machine slows down. */
const CLOSING_SWEEPS = 2;
/** A trip counts as short if its length is less than this many times the spacing of the kept junctions. */
const MIN_TRIP_SPACINGS = 2;
/** Junctions are dropped only if short trips then have at most this share of all value. */
const MAX_SHORT_SHARE = 0.25;
/**
 * A round takes the first of these choices for which it has time: so many convolutions for each pair. A highway may drop
 * junctions until it has, but only if most of its trips are longer than the spacing of the others.
 */
const CHOICES = [
  { maxTop: 127, convolutions: 150 },
  { maxTop: 63, convolutions: 150 },
  { maxTop: 63, convolutions: 400, dropsJunctions: true },
  { maxTop: 63, convolutions: 90 },
  { maxTop: 35, convolutions: 55 },
  { maxTop: 23, convolutions: 40 },
];
/** With work to spare, the top level is at most this. */
const MAX_TOP = 511;
/** There is work to spare if every triple can be swept this many times with twice as many levels. */
const AMPLE_SWEEPS = 200;
/** The number of triples is this fraction of the geometric mean of the numbers of pairs and of convolutions. */
const TRIPLE_FACTOR = 0.18;
/** The memory limit on the entries of all messages, at 4 bytes each. */
const MAX_MESSAGE_CELLS = 4e7;

/** Undefined if the work is too little for the pairs that cannot be dropped. */
export function planRound(instance: Instance, allowed: number): (RoundPlan & Plan) | undefined {
  const work = Math.min(allowed, MAX_ROUND);
  const choice = choosePairs(instance, work);
  if (!choice) return undefined;
  const { grid } = choice;
  const all = countTriples(grid);
  let { maxTop, levels } = choice;
  while (
    maxTop < MAX_TOP &&
    work / convolutionWork(2 * maxTop) > 3 * AMPLE_SWEEPS * Math.max(all, grid.pairs)
  ) {
    maxTop = 2 * maxTop + 1;
    levels = levelsFor(instance, maxTop);
  }
  const triples = Math.min(
    all,
    TRIPLE_FACTOR * Math.sqrt((grid.pairs * work) / convolutionWork(levels.top)),
    MAX_MESSAGE_CELLS / (3 * rowLength(levels.top)),
  );
  const sweepWork = 3 * triples * convolutionWork(levels.top);
  return {
    grid,
    levels,
    triples,
    sweeps: Math.min(MAX_SWEEPS, work / sweepWork),
    maxWork: MAX_SWEEPS * sweepWork,
    closingWork: CLOSING_SWEEPS * sweepWork,
    isFinest: grid.keepsAll && levels.step === levelsFor(instance, MAX_TOP).step,
  };
}

function choosePairs(
  instance: Instance,
  work: number,
): { grid: Pairs; levels: Levels; maxTop: number } | undefined {
  const { contiguous, items } = instance;
  const tree = contiguous ? undefined : stationPairsOf(instance);
  if (!contiguous && !tree) return undefined;
  const pairs = tree?.pairs ?? pairsUpTo(bundleSizes(instance).largest, items.length);
  for (const { maxTop, convolutions, dropsJunctions } of CHOICES) {
    const levels = levelsFor(instance, maxTop);
    const affordable = Math.min(MAX_PAIRS, work / convolutionWork(levels.top) / convolutions);
    if (pairs <= affordable) return { grid: tree ?? new JunctionGrid(instance, pairs), levels, maxTop };
    if (tree || !dropsJunctions) continue;
    const grid = new JunctionGrid(instance, affordable);
    if (separatesTrips(instance, grid)) return { grid, levels, maxTop };
  }
  return undefined;
}

/** Whether the grid keeps enough junctions to tell apart the prices of most trips. */
function separatesTrips({ items, begin, end, values, counts }: Instance, grid: JunctionGrid): boolean {
  const minLength = (MIN_TRIP_SPACINGS * items.length) / grid.segments;
  let [short, total] = [0, 0];
  for (let e = 0; e < values.length; e++) {
    total += counts[e] * values[e];
    if (end[e] - begin[e] < minLength) short += counts[e] * values[e];
  }
  return short <= MAX_SHORT_SHARE * total;
}
