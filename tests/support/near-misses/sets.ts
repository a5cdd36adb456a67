// The algorithms of sections 3 and 4, which charge for a set of items and make the others free.
import {
  best,
  crowd,
  family,
  free,
  longest,
  mostProfitable,
  NO_COUNTS,
  NO_SINGLES,
  planted,
  range,
  scales,
  shortest,
  TOP_OF_BUNDLE,
  WHOLE_VALUES,
} from './common.js';

/** Each item's best price for the rows that `payers` assigns to it, and what that earns. */
function monopolies({ n, rows }, payers) {
  const [prices, demand, earned] = [free(n), free(n), free(n)];
  for (const { bundle, value, count } of rows) {
    for (const i of payers(bundle)) {
      demand[i] += count;
      if (demand[i] * value > earned[i]) [prices[i], earned[i]] = [value, demand[i] * value];
    }
  }
  return { prices, earned };
}

/** Prices the charged items for those who want only one of them. */
function priceSet(market, charged, fault) {
  return monopolies(market, (bundle) => {
    const own = bundle.filter((i) => charged[i]);
    return own.length === 1 && !(fault.directed && own[0] !== bundle[0]) ? own : [];
  }).prices;
}

const bestSet = (market, sets, fault) =>
  mostProfitable(
    market,
    sets.map((set) => priceSet(market, set, fault)),
    fault,
  );
const bothSides = (side) => [side, side.map((charged) => !charged)];
const rowsByItem = ({ n, rows }) => {
  const wanting = range(n).map(() => []);
  for (const row of rows) for (const i of row.bundle) wanting[i].push(row);
  return wanting;
};

function priceCut(market, side, fault) {
  const sides = bothSides(side);
  if (!fault.together) return bestSet(market, fault.sides?.(sides) ?? sides, fault);
  const [left, right] = sides.map((set) => priceSet(market, set, fault));
  return left.map((price, i) => price + right[i]);
}

function bipartite(market, fault) {
  const wanting = rowsByItem(market);
  const side = new Array(market.n).fill(undefined);
  for (const root of range(fault.connected ? 1 : market.n)) {
    if (side[root] !== undefined) continue;
    side[root] = true;
    const queue = [root];
    for (const i of queue) {
      for (const j of wanting[i].flatMap((row) => row.bundle)) {
        if (side[j] !== undefined) continue;
        side[j] = !side[i];
        queue.push(j);
      }
    }
  }
  return priceCut(market, fault.cut?.(market) ?? side, fault);
}

function graph(market, fault, context) {
  const coins = range(market.n).map(() => context.random() < (fault.coin ?? 1 / 2));
  return priceCut(market, fault.cut?.(market, coins) ?? coins, fault);
}

const isOdd = (bits) => bits !== 0 && !isOdd(bits & (bits - 1));
const bitsFor = (n) => Math.ceil(Math.log2(n));
const parityCuts = (n, masks = range(2 ** bitsFor(n))) =>
  masks.map((mask) => range(n).map((i) => isOdd(i & mask)));

function graphDerandomized(market, fault) {
  const cuts = fault.cuts?.(market) ?? parityCuts(market.n);
  return bestSet(market, fault.oneSide ? cuts : cuts.flatMap(bothSides), fault);
}

/** Puts each item opposite most of its earlier neighbours, whatever they would pay. */
function greedyCut(market) {
  const side = [];
  for (const [i, rows] of rowsByItem(market).entries()) {
    const earlier = rows.flatMap((row) => row.bundle).filter((j) => j < i);
    side.push(2 * earlier.filter((j) => side[j]).length < earlier.length);
  }
  return side;
}

function hypergraph(market, fault, context) {
  const coin = fault.coin?.(longest(market.rows), market) ?? 1 / longest(market.rows);
  const coins = range(market.n).map(() => context.random() < coin);
  return priceSet(market, fault.cut?.(market, coins) ?? coins, fault);
}

/**
 * Fixes the coins one by one, so that the expected revenue at each item's monopoly price never falls. It starts at
 * more than 1/(ek) of the monopoly revenues, whose sum is at least the optimum.
 */
function conditionalSet(market) {
  const { prices } = monopolies(market, (bundle) => bundle);
  const chance = new Array(market.n).fill(1 / longest(market.rows));
  const expected = ({ bundle, value, count }) => {
    let [none, paid] = [1, 0];
    for (const i of bundle) {
      paid = paid * (1 - chance[i]) + (prices[i] <= value ? none * chance[i] * Number(prices[i]) : 0);
      none *= 1 - chance[i];
    }
    return paid * Number(count);
  };
  for (const [i, rows] of rowsByItem(market).entries()) {
    chance[i] = best([1, 0], (coin) => {
      chance[i] = coin;
      return rows.reduce((sum, row) => sum + expected(row), 0);
    });
  }
  return chance;
}

const hypergraphDerandomized = (market, fault) =>
  bestSet(market, fault.space?.(market, longest(market.rows)) ?? [conditionalSet(market)], fault);

/** Takes the items by falling monopoly revenue, and charges for each that shares no bundle with a charged one. */
function greedySet(market) {
  const { earned } = monopolies(market, (bundle) => bundle);
  const wanting = rowsByItem(market);
  const charged = new Array(market.n).fill(false);
  for (const i of range(market.n).sort((a, b) => Number(earned[b] - earned[a])))
    charged[i] = wanting[i].every((row) => !row.bundle.some((j) => charged[j]));
  return charged;
}

/** Lines over the field of 13 elements, which cannot tell apart items whose indices differ by 13. */
const lines = ({ n }, k) =>
  range(169).map((line) => range(n).map((i) => (Math.floor(line / 13) * i + line) % 13 < Math.ceil(13 / k)));

const one =
  (bundle, value = 1) =>
  () =>
    planted([[bundle, value]]);
/** All bundles share the first k - 1 items, and the money is on their own items. */
const petals = (k, s = 40) => scales(s, (i) => [k - 1 + i, ...range(k - 1)]);
const sunflower = (k, s) => () => planted(petals(k, s));
const disjointPairs = () => planted(range(8).map((i) => [[2 * i, 2 * i + 1], 1]));
const singleAndBundle = (bundle) => () =>
  planted([
    [[0], 100],
    [bundle, 1],
  ]);
const byParity = ({ n }) => range(n).map((i) => i % 2 === 0);
const size = (side) => side.filter(Boolean).length;
const FULL_SIZE = {
  keep: (rows) => {
    const k = longest(rows);
    return rows.filter((row) => row.bundle.length === k);
  },
};

export const SETS = [
  family('bipartite', 'bipartite', bipartite, [
    ['charges only for the side of the first item', { sides: ([first]) => [first] }, sunflower(2, 8)],
    [
      'charges for the side with more items',
      { sides: (sides) => [best(sides, size)] },
      () => planted(range(9).flatMap((j) => scales(8, (i) => [i, 8 + j]))),
    ],
    [
      'takes the first half of the items for one side',
      { cut: ({ n }) => range(n).map((i) => i < n / 2) },
      disjointPairs,
    ],
    ['colours only the first component', { connected: true }, disjointPairs],
    ['posts the prices of both sides at once', { together: true }, one([0, 1])],
    [
      'picks the side that sells more',
      { bySales: true },
      () =>
        planted(
          [
            [[0], 1, 2],
            [[1], 100],
            [[0, 1], 0.5],
          ],
          [1, 100],
        ),
    ],
    ['drops single-item customers', NO_SINGLES, singleAndBundle([1, 2])],
    ['ignores counts', NO_COUNTS, () => crowd([0, 1])],
  ]),
  family('graph', 'theorem-3.1', graph, [
    ['cuts by parity', { cut: byParity }, one([0, 2])],
    ['drops single-item customers', NO_SINGLES, singleAndBundle([1, 2])],
    ['ignores counts', NO_COUNTS, () => crowd([0, 1])],
    [
      'charges for each item with probability 1/4',
      { coin: 1 / 4, sides: ([first]) => [first] },
      sunflower(2),
    ],
    ['cuts with a coin of 1/10', { coin: 1 / 10 }, one([0, 1])],
    [
      'reuses its coins after 32 items',
      { cut: (_, coins) => coins.map((_, i) => coins[i % 32]) },
      one([0, 32]),
    ],
    ['counts an edge only for its earlier item', { directed: true }, sunflower(2, 16)],
    ['rounds values down to whole numbers', WHOLE_VALUES, one([0, 1], 0.0625)],
  ]),
  family('graph-derandomized', 'theorem-3.1-derandomized', graphDerandomized, [
    [
      'tries only masks of one bit',
      { cuts: ({ n }) => parityCuts(n, [0, ...range(bitsFor(n)).map((bit) => 2 ** bit)]) },
      () => planted([0, 4, 8, 16, 2, 3].map((i, bit) => [[i, i + 2 ** bit], 1])),
    ],
    [
      'rounds the number of bits down',
      { cuts: ({ n }) => parityCuts(n, range(2 ** Math.floor(Math.log2(n)))) },
      one([0, 4]),
    ],
    ['tries only the first 16 masks', { cuts: ({ n }) => parityCuts(n, range(16)) }, one([1, 17])],
    ['never charges for the even side', { oneSide: true }, singleAndBundle([1, 2])],
    [
      'tries only cuts between a prefix and the rest',
      { cuts: ({ n }) => range(n).map((end) => range(n).map((i) => i < end)) },
      disjointPairs,
    ],
    [
      'takes a greedy cut of the unweighted graph',
      { cuts: (market) => [greedyCut(market)] },
      () =>
        planted(
          [
            [[0, 1], 1],
            [[1, 2], 1],
            [[2, 0], 100],
          ],
          { 2: 100 },
        ),
    ],
    ['keeps only the highest of parallel edges', TOP_OF_BUNDLE, () => crowd([0, 1])],
  ]),
  family('hypergraph', 'theorem-4.1', hypergraph, [
    ['samples with 1/2 in place of 1/k', { coin: () => 1 / 2 }, sunflower(6, 24)],
    ['samples with 2/k', { coin: (k) => Math.min(1, 2 / Math.max(k, 3)) }, sunflower(3, 24)],
    ['samples with 1/k squared', { coin: (k) => 1 / k ** 2 }, sunflower(5, 24)],
    ['samples with 1/(k - 1)', { coin: (k) => 1 / Math.max(1, k - 1) }, one([0, 1])],
    [
      'samples with 1/n',
      { coin: (_, { n }) => 1 / n },
      () => planted(range(20).map((i) => [[2 * i, 2 * i + 1], 1])),
    ],
    [
      'takes k from the mean bundle',
      { coin: (_, { rows }) => rows.length / rows.reduce((sum, row) => sum + row.bundle.length, 0) },
      () => planted([[range(5), 1000], ...range(20).map((i) => [[5 + i], 1])]),
    ],
    [
      'takes k from the smallest bundle',
      { coin: (_, { rows }) => 1 / shortest(rows) },
      () =>
        planted([
          [[0, 1, 2], 100],
          [[3], 1],
        ]),
    ],
    [
      'shares a coin among names with the same ending',
      {
        cut: ({ names }, coins) => {
          const ends = names.map((name) => name.at(-1));
          return ends.map((end) => coins[ends.indexOf(end)]);
        },
      },
      one([0, 10, 20]),
    ],
    ['drops bundles of fewer than k items', FULL_SIZE, singleAndBundle([1, 2, 3])],
    ['ignores counts', NO_COUNTS, () => crowd([0, 1, 2])],
  ]),
  family('hypergraph-derandomized', 'theorem-4.1-derandomized', hypergraphDerandomized, [
    [
      'tries the residues modulo k',
      { space: ({ n }, k) => range(k).map((r) => range(n).map((i) => i % k === r)) },
      one([0, 3, 6]),
    ],
    [
      'tries one item at a time',
      { space: ({ n }) => range(n).map((j) => range(n).map((i) => i === j)) },
      disjointPairs,
    ],
    [
      'uses the pairwise-independent cuts of a graph',
      { space: ({ n }) => parityCuts(n).flatMap(bothSides) },
      one(range(4)),
    ],
    ['uses a field with fewer elements than there are items', { space: lines }, one([0, 13, 26])],
    ['takes a greedy independent set', { space: (market) => [greedySet(market)] }, sunflower(3, 24)],
    ['drops bundles of fewer than k items', FULL_SIZE, singleAndBundle([1, 2, 3])],
    [
      'caps counts at 255',
      { count: (count) => Math.min(count, 255) },
      () =>
        planted([
          [range(3), 1000],
          [range(3), 1, 1e6],
        ]),
    ],
  ]),
];
