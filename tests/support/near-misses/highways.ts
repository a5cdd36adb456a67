// The algorithms of section 6, which price trips from a root by a dynamic program.
import {
  best,
  crowd,
  family,
  free,
  grouped,
  larger,
  longest,
  mostProfitable,
  NO_COUNTS,
  NO_SINGLES,
  planted,
  range,
  scales,
  shortest,
  TOP_OF_BUNDLE,
  unpriced,
  WHOLE_VALUES,
} from './common.js';

/** Algorithm A. Each row has the `step` on which it ends. It returns the toll of each such step, and the revenue. */
function fromRoot(rows, fault) {
  const groups = grouped(rows, (row) => row.step).sort(([a], [b]) => a.step - b.step);
  const levels = [...new Set(rows.map((row) => row.value))].slice(0, fault.levels);
  let before = levels.map(() => ({ revenue: 0n }));
  for (const group of groups) {
    let [next, demand] = [0, 0n];
    const states = levels.map((level, j) => {
      while (next < group.length && group[next].value >= level) demand += group[next++].count;
      const previous = fault.unordered ? before[0] : before[j];
      const barred = fault.ownValues && group[next - 1]?.value !== level;
      return {
        revenue: barred ? previous.revenue : previous.revenue + level * demand,
        level,
        previous,
        step: group[0].step,
      };
    });
    for (let j = states.length - 2; j >= 0; j--)
      if (states[j + 1].revenue >= states[j].revenue) states[j] = states[j + 1];
    before = fault.greedy
      ? states.map((state, j) =>
          levels[j] < states[0].level ? { ...state, revenue: -(10n ** 60n) } : states[0],
        )
      : states;
  }
  const tolls = [];
  for (let state = before[0]; state?.previous; state = state.previous)
    tolls.push([state.step, larger(0n, state.level - (state.previous.level ?? 0n))]);
  return { tolls, revenue: before[0]?.revenue ?? 0n };
}

function rooted({ n, rows }, fault) {
  const wanted = new Array(n).fill(0);
  for (const row of rows) for (const i of row.bundle) wanted[i]++;
  const outwards = (bundle) => (fault.listed ? bundle : bundle.toSorted((a, b) => wanted[b] - wanted[a]));
  const prices = free(n);
  for (const chain of grouped(rows, (row) => outwards(row.bundle)[0]).slice(0, fault.chains)) {
    const road = outwards(best(chain, (row) => row.bundle.length).bundle);
    const trips = chain.map((row) => ({ ...row, step: row.bundle.length - 1 }));
    for (const [step, toll] of fromRoot(trips, fault).tolls) prices[road[step]] = toll;
  }
  return prices;
}

/** Splits the ordered classes of items so that a bundle which overlaps an earlier one is a run of them. */
function refine(classes, bundle) {
  const inside = (i) => bundle.has(i);
  const placed = new Set(classes.flat());
  const fresh = [...bundle].filter((i) => !placed.has(i));
  const start = (list) => list.findIndex((own) => own.some(inside));
  const endsRight =
    classes.at(-1).some(inside) &&
    classes
      .slice(start(classes) + 1)
      .flat()
      .every(inside);
  const ordered = fresh.length === 0 || endsRight ? classes : classes.toReversed();
  const first = start(ordered);
  const split = ordered.flatMap((own, c) => {
    const parts = [own.filter(inside), own.filter((i) => !inside(i))];
    return c === first ? parts.reverse() : parts;
  });
  return [...split, fresh].filter((own) => own.length > 0);
}

/** An order of the items in which all bundles are intervals. Each set of overlapping bundles fixes its own part. */
function roadOf({ n, rows }) {
  if (rows.every(({ bundle }) => bundle.at(-1) - bundle[0] < bundle.length)) return range(n);
  const left = new Set(grouped(rows, (row) => row.bundle.join()).map(([row]) => new Set(row.bundle)));
  const parts = [];
  for (const seed of left) {
    left.delete(seed);
    let classes = [[...seed]];
    const queue = [seed];
    for (const bundle of queue) {
      const members = [...bundle];
      for (const other of left) {
        const shared = members.filter((i) => other.has(i)).length;
        if (shared === 0 || shared === bundle.size || shared === other.size) continue;
        left.delete(other);
        queue.push(other);
        classes = refine(classes, other);
      }
    }
    parts.push(classes);
  }
  parts.sort((a, b) => b.flat().length - a.flat().length || a.length - b.length);
  const keys = range(n).map(() => '');
  for (const [rank, own] of parts.flat().entries())
    for (const i of own) keys[i] += String(rank).padStart(8, '0');
  return range(n).sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
}

/** The best candidate of `plan`, which lists blocks for each. A block lists stretches, of which the best is charged. */
function onRoad(market, fault, plan) {
  const road = fault.road?.(market) ?? roadOf(market);
  const place = [];
  for (const [segment, i] of road.entries()) place[i] = segment;
  const trips = market.rows.map((row) => {
    const segments = row.bundle.map((i) => place[i]).sort((a, b) => a - b);
    return { ...row, from: segments[0], to: segments.at(-1) };
  });
  const priceStretch = ({ riders, root, way, length }) => {
    const stepOf = ({ from, to }) => Math.min(way > 0 ? to - root : root - from, length - 1);
    const { tolls, revenue } = fromRoot(
      riders.map((trip) => ({ ...trip, step: fault.rootOnly ? 0 : stepOf(trip) })),
      fault,
    );
    return { revenue, tolls: tolls.map(([step, toll]) => [road[root + way * step], toll]) };
  };
  const richest = (stretches) => (stretches.length > 0 ? [best(stretches, (own) => own.revenue)] : []);
  const plans = plan(trips);
  const candidates = (fault.together ? [plans.flat()] : plans).map((blocks) => {
    const chosen = blocks.flatMap((block) => {
      const stretches = block.filter(({ way }) => way !== fault.without).map(priceStretch);
      return fault.bothWays ? stretches : richest(stretches);
    });
    const prices = free(market.n);
    for (const { tolls } of fault.oneBlock ? richest(chosen) : chosen)
      for (const [i, toll] of tolls) prices[i] += toll;
    return prices;
  });
  return mostProfitable(market, candidates, fault);
}

function highway(market, fault) {
  const { n } = market;
  const levels = Math.ceil(Math.log2(fault.unpadded ? n : n + 1));
  return onRoad(market, fault, (trips) => {
    let left = trips;
    return range(Math.min(levels, fault.depth ?? levels)).map((level) => {
      const half = 2 ** (levels - 1 - level);
      const rootOf = ({ from }) => Math.floor(from / (2 * half)) * 2 * half + half - 1;
      const crosses = (trip) => trip.from <= rootOf(trip) && rootOf(trip) <= trip.to;
      const blocks = grouped(left.filter(crosses), rootOf);
      left = left.filter((trip) => !crosses(trip));
      return blocks.map((riders) =>
        [1, -1].map((way) => ({ riders, root: rootOf(riders[0]), way, length: half })),
      );
    });
  });
}

/**
 * Charges for groups of a segments, which lie so far apart that no trip of up to b segments meets two. Where whole
 * classes of groups would charge for less than a/(2b) of the road, it tries every shift of the closest spacing.
 */
function equalLength(market, fault) {
  const { n, rows } = market;
  const b = longest(rows);
  const a = fault.wide ? b : shortest(rows);
  const classes = fault.classes ?? Math.ceil((b - 1) / a) + 1;
  const [period, stride] = classes * a <= 2 * b ? [classes * a, a] : [a + b - 1, 1];
  return onRoad(market, fault, (trips) =>
    range(fault.shifts ?? period / stride).map((shift) =>
      range(Math.ceil(n / period) + 1).flatMap((g) => {
        const start = shift * stride + (g - 1) * period;
        const [first, last] = [Math.max(0, start), Math.min(n, start + a) - 1];
        const length = last - first + 1;
        if (length < (fault.wholeGroups ? a : 1)) return [];
        const holding = (root, way) => ({
          riders: trips.filter(({ from, to }) => from <= root && root <= to),
          root,
          way,
          length,
        });
        return [[holding(first, 1), holding(last, -1)]];
      }),
    ),
  );
}

const span = (from, to) => range(to - from + 1).map((i) => from + i);
const chain =
  (...trips) =>
  () =>
    unpriced(trips.map(([length, value, count]) => [range(length), value, count]));

/** Trips on s scales of value, with the tolls that take all of it when trip i is the first to reach `segmentOf(i)`. */
const staircase = (s, tripOf, segmentOf) => () =>
  planted(
    scales(s, tripOf),
    Object.fromEntries(range(s).map((i) => [segmentOf(i), Math.ceil(2 ** (i - 1))])),
  );
const rightwards = staircase(
  32,
  (i) => span(31, 31 + i),
  (i) => 31 + i,
);
const leftwards = staircase(
  32,
  (i) => span(31 - i, 31),
  (i) => 31 - i,
);
const slidingRight = staircase(
  16,
  (i) => span(i, i + 15),
  (i) => 15 + i,
);
const slidingLeft = staircase(
  16,
  (i) => span(16 - i, 31 - i),
  (i) => 16 - i,
);
const LISTED = { road: ({ n }) => range(n) };
const RANGE = { claim: 'section-6.1-range' };

export const HIGHWAYS = [
  family('rooted', 'algorithm-a', rooted, [
    ['fixes each step greedily', { greedy: true }, chain([1, 10], [2, 4, 5])],
    ['lets a longer trip cost less and clips the tolls', { unordered: true }, chain([1, 10], [2, 4, 5])],
    [
      'credits a length only at the values of its own customers',
      { ownValues: true },
      chain([1, 6, 3], [2, 5], [2, 1, 1], [3, 4, 2], [3, 6]),
    ],
    ['keeps only the 16 highest values', { levels: 16 }, chain(...range(17).map((i) => [i + 1, i + 1]))],
    [
      'takes the first listed item for the root',
      { listed: true },
      () =>
        unpriced([
          [[1], 2],
          [[0, 1], 5],
        ]),
    ],
    [
      'prices only one chain',
      { chains: 1 },
      () =>
        unpriced([
          [[0], 2],
          [[1, 2], 5],
        ]),
    ],
    ['keeps values in single precision', { value: Math.fround }, chain([1, 2 ** 24 + 3])],
    ['rounds values down to cents', { value: (value) => Math.floor(value * 100) / 100 }, chain([2, 0.0625])],
    ['ignores counts', NO_COUNTS, () => crowd([0, 1])],
  ]),
  family('highway', 'theorem-6.1', highway, [
    ['prices only to the right of a midpoint', { without: -1 }, leftwards],
    ['prices only to the left of a midpoint', { without: 1 }, rightwards],
    ['charges only on the midpoints', { rootOnly: true }, rightwards],
    ['charges on both sides of a midpoint at once', { bothWays: true }, () => planted([[span(0, 2), 1]])],
    [
      'adds up the prices of all levels',
      { together: true },
      () =>
        planted([
          [[0], 1],
          [span(0, 2), 1, 100],
        ]),
    ],
    ['stops after four levels', { depth: 4 }, () => planted([[[16], 1]])],
    ['has no level for the last of 2^L segments', { unpadded: true }, () => planted([[[7], 1]])],
    [
      'charges for only the best block of a level',
      { oneBlock: true },
      () => planted(range(16).map((i) => [[2 * i], 1])),
    ],
    [
      'takes the listed order for the road',
      LISTED,
      () =>
        planted([
          [[1], 1],
          [[0, 2], 1, 100],
        ]),
    ],
    [
      'drops single-item customers',
      NO_SINGLES,
      () =>
        planted([
          [[0], 100],
          [[1, 2], 1],
        ]),
    ],
    ['ignores counts', NO_COUNTS, () => crowd([0, 1])],
  ]),
  family('equal-length', 'section-6.1-equal', equalLength, [
    ['tries only the first class of groups', { shifts: 1 }, () => planted([[[2, 3], 1]])],
    ['charges for all groups at once', { together: true }, () => planted([[[1, 2], 1]])],
    ['prices a group only from its first segment', { without: -1 }, slidingLeft],
    ['leaves out a last group that is not full', { wholeGroups: true }, slidingRight],
    [
      'charges for only the best group of a class',
      { oneBlock: true },
      () => planted(range(8).map((i) => [span(2 * i, 2 * i + 1), 1])),
    ],
    ['keeps only the highest value of each trip', TOP_OF_BUNDLE, () => crowd([0, 1])],
    ['rounds values down to whole numbers', WHOLE_VALUES, () => planted([[[0, 1], 0.0625]])],
    [
      'uses two classes for any range of lengths',
      { classes: 2 },
      () =>
        planted([
          [span(0, 3), 100],
          [[4], 1],
        ]),
      RANGE,
    ],
    [
      'makes the groups as wide as the longest trip',
      { wide: true },
      () =>
        planted([
          [[1], 100],
          [span(3, 5), 1],
        ]),
      RANGE,
    ],
  ]),
];
