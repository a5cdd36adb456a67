// The max-marginals of an edge. Its term is the revenue from its customers, plus a message from each item, plus its
// table. The revenue is the greatest of some pieces: nobody buys, or those with at least some value buy, which needs the
// sum of the levels to be at most that value. So prefix maxima give each marginal in time linear in the levels.
import { greater, loadSplat, minus, plus, splat, times } from '../shared/lanes';
import { curvatureOf, fill, smoothMax } from '../shared/star';
import {
  END_OF_PIECES,
  FIRST_PIECE,
  HIGHEST,
  IMPOSSIBLE,
  INTERVAL,
  intervalBytes,
  itemOf,
  LAST_OF_INTERVAL,
  LAST_OF_LEVEL,
  LEVEL,
  LOWEST,
  lastUpTo,
  messageOf,
  PRICE,
  RANK,
  RANK_IN_INTERVAL,
  rowOf,
  STATES,
  scratchPart,
  TABLE,
  tableBytes,
} from './layout';

/** The parts of the scratch space. The first two are the caller's. */
const PREFIXES = 2;
const OWN_PREFIXES = 3;
const CLASSES = 4;
const WHOLE = 5;
const CUT = 6;
const BELOW = 7;

/** Leaves in `into` the best that the edge can earn at each state of this side's item, without that item's message. */
export function marginalOfItem<V>(into: i32, edge: i32, side: i32, smoothing: f32): void {
  const lanes = sizeof<V>() as i32;
  const radius = splat<V>(smoothing);
  const curvature = splat<V>(curvatureOf(smoothing));
  const own = itemOf(edge, side);
  const other = itemOf(edge, 1 - side);
  const message = messageOf(edge, 1 - side);
  const hasTable = load<i32>(edge, TABLE) !== 0;
  // Its rows belong to the other item.
  const table = load<i32>(edge, TABLE) + (1 - side) * tableBytes;
  const prefixes = scratchPart(PREFIXES);
  const whole = scratchPart(WHOLE);
  const cut = scratchPart(CUT);
  const below = scratchPart(BELOW);
  const levels = rowOf(own, LEVEL);
  const prices = rowOf(own, PRICE);
  const intervals = rowOf(own, INTERVAL);
  const otherIntervals = rowOf(other, INTERVAL);
  const otherLowest = load<i32>(other, LOWEST);
  const otherHighest = load<i32>(other, HIGHEST);
  const lastOfLevel = rowOf(other, LAST_OF_LEVEL) - otherLowest;
  const size = intervalBytes >> 2;

  const states = load<i32>(own, STATES);
  prefixMaxima<V>(prefixes, other, message, 0, load<i32>(other, STATES), hasTable, smoothing);
  if (hasTable) {
    accumulate<V>(table, other, intervalBytes, smoothing);
    const all = below + tableBytes;
    for (let i = 0; i < states; i += 4) store<f32>(into + i, load<f32>(all + load<i32>(intervals + i)));
  } else fill<V>(into, states, load<f32>(prefixes + load<i32>(other, STATES) - 4));

  for (let piece = load<i32>(edge, FIRST_PIECE); piece < load<i32>(edge, END_OF_PIECES); piece += 8) {
    const limit = load<i32>(piece, 4);
    const end = lastUpTo(own, limit - otherLowest) + 4;
    const otherLast = lastUpTo(other, limit - load<i32>(own, LOWEST));
    prefixMaxima<V>(prefixes, other, message, load<f32>(piece), otherLast + 4, hasTable, smoothing);
    if (hasTable) {
      accumulate<V>(table, other, load<i32>(otherIntervals + otherLast), smoothing);
      for (let i = 0; i < end; i += 4) {
        const j = load<i32>(lastOfLevel + min(limit - load<i32>(levels + i), otherHighest));
        const cell = load<i32>(otherIntervals + j) * size + load<i32>(intervals + i);
        store<f32>(whole + i, load<f32>(below + cell));
        store<f32>(cut + i, load<f32>(table + cell) + load<f32>(prefixes + j));
      }
      fill<V>(whole + end, 16, IMPOSSIBLE);
    } else {
      for (let i = 0; i < end; i += 4) {
        const j = load<i32>(lastOfLevel + min(limit - load<i32>(levels + i), otherHighest));
        store<f32>(cut + i, load<f32>(prefixes + j));
      }
    }
    fill<V>(cut + end, 16, IMPOSSIBLE);
    const count = loadSplat<V>(piece);
    for (let i = 0; i < end; i += lanes) {
      const rest = hasTable
        ? smoothMax<V>(load<V>(whole + i), load<V>(cut + i), radius, curvature)
        : load<V>(cut + i);
      const sold = plus<V>(rest, times<V>(count, load<V>(prices + i)));
      store<V>(into + i, smoothMax<V>(load<V>(into + i), sold, radius, curvature));
    }
  }
}

/** Leaves in `into` the best that the edge can earn in each pair of intervals, without its table. */
export function marginalOfPair<V>(into: i32, edge: i32, smoothing: f32): void {
  const first = itemOf(edge, 0);
  const second = itemOf(edge, 1);
  const prefixes = scratchPart(PREFIXES);
  const ownPrefixes = scratchPart(OWN_PREFIXES);
  const row = scratchPart(WHOLE);
  const levels = rowOf(first, LEVEL);
  const prices = rowOf(first, PRICE);
  const intervals = rowOf(first, INTERVAL);
  const otherIntervals = rowOf(second, INTERVAL);
  const ends = rowOf(first, LAST_OF_INTERVAL);
  const otherEnds = rowOf(second, LAST_OF_INTERVAL);
  const message = messageOf(edge, 0);
  const size = intervalBytes >> 2;

  prefixMaxima<V>(ownPrefixes, first, message, 0, load<i32>(first, STATES), true, smoothing);
  prefixMaxima<V>(prefixes, second, messageOf(edge, 1), 0, load<i32>(second, STATES), true, smoothing);
  for (let k = 0; k < intervalBytes; k += 4)
    store<f32>(row + k, load<f32>(prefixes + load<i32>(otherEnds + k)));
  for (let interval = 0; interval < intervalBytes; interval += 4) {
    const best = loadSplat<V>(ownPrefixes + load<i32>(ends + interval));
    for (let k = 0; k < intervalBytes; k += sizeof<V>() as i32)
      store<V>(into + interval * size + k, plus<V>(best, load<V>(row + k)));
  }

  const radius = splat<V>(smoothing);
  const curvature = splat<V>(curvatureOf(smoothing));
  const oneCurvature = curvatureOf(smoothing);
  for (let piece = load<i32>(edge, FIRST_PIECE); piece < load<i32>(edge, END_OF_PIECES); piece += 8) {
    const count = load<f32>(piece);
    const limit = load<i32>(piece, 4);
    const last = lastUpTo(first, limit - load<i32>(second, LOWEST));
    const otherLast = lastUpTo(second, limit - load<i32>(first, LOWEST));
    prefixMaxima<V>(ownPrefixes, first, message, count, last + 4, true, smoothing);
    prefixMaxima<V>(prefixes, second, messageOf(edge, 1), count, otherLast + 4, true, smoothing);
    let filled = load<i32>(otherIntervals + otherLast);
    fill<V>(row, intervalBytes, IMPOSSIBLE);
    for (let k = 0; k < filled; k += 4) store<f32>(row + k, load<f32>(prefixes + load<i32>(otherEnds + k)));
    for (let i = 0; i <= last; i += 4) {
      const interval = load<i32>(intervals + i);
      const cells = into + interval * size;
      const j = lastUpTo(second, limit - load<i32>(levels + i));
      const cut = load<i32>(otherIntervals + j);
      // The intervals that the limit now cuts were whole for the earlier states of this interval.
      for (; filled > cut; filled -= 4) {
        if (i > 0 && load<i32>(intervals + i - 4) === interval) {
          const earlier = load<f32>(ownPrefixes + i - 4) + load<f32>(row + filled - 4);
          store<f32>(
            cells + filled - 4,
            smoothMax<f32>(load<f32>(cells + filled - 4), earlier, smoothing, oneCurvature),
          );
        }
        store<f32>(row + filled - 4, IMPOSSIBLE);
      }
      const sold = load<f32>(message + i) + count * load<f32>(prices + i) + load<f32>(prefixes + j);
      store<f32>(cells + cut, smoothMax<f32>(load<f32>(cells + cut), sold, smoothing, oneCurvature));
      if (i < last && i < load<i32>(ends + interval)) continue;
      const best = loadSplat<V>(ownPrefixes + i);
      for (let k = 0; k < filled; k += sizeof<V>() as i32)
        store<V>(
          cells + k,
          smoothMax<V>(load<V>(cells + k), plus<V>(best, load<V>(row + k)), radius, curvature),
        );
    }
  }
}

/**
 * into[j] is the greatest message + count * price over the states up to j: of the item, or of j's interval. The states
 * fall into four classes by their number modulo 4. The maximum is exact within a class, and smoothed between classes.
 */
function prefixMaxima<V>(
  into: i32,
  item: i32,
  message: i32,
  count: f32,
  end: i32,
  byInterval: bool,
  smoothing: f32,
): void {
  const lanes = sizeof<V>() as i32;
  const classes = scratchPart(CLASSES);
  const ranks = rowOf(item, byInterval ? RANK_IN_INTERVAL : RANK);
  const prices = rowOf(item, PRICE);
  const radius = splat<V>(smoothing);
  const curvature = splat<V>(curvatureOf(smoothing));
  for (let j = 0; j < end; j += lanes) {
    const own = plus<V>(load<V>(message + j), times<V>(splat<V>(count), load<V>(prices + j)));
    store<V>(classes + j, greater<V>(own, earlier<V>(classes + j, load<V>(ranks + j), 4)));
  }
  for (let j = 0; j < end; j += lanes) {
    const rank = load<V>(ranks + j);
    const near = smoothMax<V>(load<V>(classes + j), earlier<V>(classes + j, rank, 1), radius, curvature);
    const far = smoothMax<V>(
      earlier<V>(classes + j, rank, 2),
      earlier<V>(classes + j, rank, 3),
      radius,
      curvature,
    );
    store<V>(into + j, smoothMax<V>(near, far, radius, curvature));
  }
}

/** The entries so many states back, or impossible ones where there are not that many earlier states. */
function earlier<V>(at: i32, rank: V, back: i32): V {
  const missing = greater<V>(minus<V>(splat<V>(back as f32), rank), splat<V>(0));
  return plus<V>(load<V>(at - 4 * back), times<V>(missing, splat<V>(IMPOSSIBLE)));
}

/** Row J of BELOW gets the greatest table entry plus prefix maximum over the other item's intervals before J. */
function accumulate<V>(table: i32, other: i32, end: i32, smoothing: f32): void {
  const below = scratchPart(BELOW);
  const prefixes = scratchPart(PREFIXES);
  const ends = rowOf(other, LAST_OF_INTERVAL);
  const bytes = intervalBytes;
  const radius = splat<V>(smoothing);
  const curvature = splat<V>(curvatureOf(smoothing));
  fill<V>(below, bytes, IMPOSSIBLE);
  for (let interval = 0, row = 0; interval < end; interval += 4, row += bytes) {
    const best = loadSplat<V>(prefixes + load<i32>(ends + interval));
    for (let k = row; k < row + bytes; k += sizeof<V>() as i32)
      store<V>(
        below + k + bytes,
        smoothMax<V>(load<V>(below + k), plus<V>(best, load<V>(table + k)), radius, curvature),
      );
  }
}
