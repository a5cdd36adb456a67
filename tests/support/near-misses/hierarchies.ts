// The algorithms of section 7. A table gives the revenue at each whole total, as a list of lines from left to right.
import {
  best,
  crowd,
  family,
  free,
  grouped,
  larger,
  NO_COUNTS,
  NO_SINGLES,
  planted,
  range,
  smaller,
  TOP_OF_BUNDLE,
  total,
  unpriced,
  WHOLE_VALUES,
} from './common.js';

const on = (line, x) => line.base + line.slope * x;
const flat = (to) => [{ to, base: 0n, slope: 0n }];

function at(table, x) {
  let [low, high] = [0, table.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (table[middle].to < x) low = middle + 1;
    else high = middle;
  }
  return on(table[low], x);
}

/** Joins two tables as far as both reach. `join` gives the lines for a stretch on which both are linear. */
function combine(a, b, join) {
  const table = [];
  for (let [i, j, from] = [0, 0, 0n]; i < a.length && j < b.length; ) {
    const to = smaller(a[i].to, b[j].to);
    for (const line of join(a[i], b[j], from, to)) {
      if (table.at(-1)?.base === line.base && table.at(-1).slope === line.slope) table.pop();
      table.push(line);
    }
    from = to + 1n;
    if (a[i].to === to) i++;
    if (b[j].to === to) j++;
  }
  return table;
}

const added = (p, q, _, to) => [{ to, base: p.base + q.base, slope: p.slope + q.slope }];

function upper(p, q, from, to) {
  const [first, second] = on(p, from) >= on(q, from) ? [p, q] : [q, p];
  if (on(first, to) >= on(second, to)) return [{ ...first, to }];
  return [
    { ...first, to: (first.base - second.base) / (second.slope - first.slope) },
    { ...second, to },
  ];
}

/** The ends of a table and the totals at which it bends down. A best split has one of its parts at such a total. */
function corners(table) {
  const end = table.at(-1).to;
  const bends = (x) => x > 0n && x < end && 2n * at(table, x) > at(table, x - 1n) + at(table, x + 1n);
  return [...new Set([0n, ...table.flatMap(({ to }) => [to, to + 1n]).filter(bends), end])];
}

/** The most that two tables earn together at each total up to `limit`. A negative entry is a total out of reach. */
function convolve(a, b, limit) {
  let table = [{ to: limit, base: -1n, slope: 0n }];
  for (const [fixed, moving] of [
    [a, b],
    [b, a],
  ]) {
    for (const x of corners(fixed).filter((corner) => corner <= limit)) {
      const height = at(fixed, x);
      const moved = moving.map(({ to, base, slope }) => ({
        to: to + x,
        base: base + height - slope * x,
        slope,
      }));
      const gap = (to) => ({ to, base: -1n, slope: 0n });
      const padded = [...(x > 0n ? [gap(x - 1n)] : []), ...moved, gap(moved.at(-1).to + limit + 1n)];
      table = combine(table, padded, upper);
    }
  }
  return table;
}

/** What the rows of one bundle pay at each total. */
function ownTable(rows, limit) {
  let demand = 0n;
  const lines = grouped(rows, (row) => row.value).map((same) => {
    demand += total(same.map((row) => row.count));
    return { to: same[0].value, base: 0n, slope: demand };
  });
  return [...lines.reverse(), ...(limit > rows[0].value ? flat(limit) : [])];
}

/** The outermost bundles, each with its rows, the bundles directly within it, and its items that are in none of those. */
function forest(rows, fault) {
  const [roots, nodes, holder] = [[], [], new Map()];
  for (const own of grouped(rows, (row) => row.bundle.join()).sort(
    ([a], [b]) => b.bundle.length - a.bundle.length,
  )) {
    const parent = holder.get(own[0].bundle[0]);
    const node = { rows: own, children: [], depth: (parent?.depth ?? 0) + 1 };
    if (node.depth > fault.depth || parent?.children.length >= fault.children) continue;
    (parent?.children ?? roots).push(node);
    nodes.push(node);
    for (const i of own[0].bundle) holder.set(i, node);
  }
  for (const node of nodes) node.spare = node.rows[0].bundle.find((i) => holder.get(i) === node);
  return roots;
}

function laminar({ n, rows }, fault) {
  const prices = free(n);
  // A solved part has its table, its best revenue, and functions that set the prices for a total or for that best.
  const solve = (node, above) => {
    const limit = larger(node.rows[0].value, fault.ownLimit ? 0n : above);
    const children = node.children.map((child) => solve(child, limit));
    const parts = [...children];
    if (node.spare !== undefined && !(fault.noSpare && parts.length > 0))
      parts.push({
        table: flat(limit),
        charge: (sum) => {
          prices[node.spare] = sum;
        },
      });
    const inner = parts.reduce((a, b) => ({
      table: convolve(a.table, b.table, limit),
      charge(sum) {
        const splits = [...corners(a.table), ...corners(b.table).map((y) => sum - y)].filter(
          (x) => x >= 0n && x <= sum,
        );
        const x = fault.evenSplit
          ? sum / 2n
          : best(splits, (own) => at(a.table, own) + at(b.table, sum - own));
        a.charge(x);
        b.charge(sum - x);
      },
    }));
    const table = combine(ownTable(node.rows, limit), inner.table, added);
    const sum = best(corners(table), (x) => at(table, x));
    const apart = fault.neverApart ? 0n : total(children.map((child) => child.revenue));
    const settle = () => {
      if (at(table, sum) >= apart) inner.charge(sum);
      else for (const child of children) child.settle();
    };
    return { table, charge: inner.charge, revenue: larger(at(table, sum), apart), settle };
  };
  // The greedy way fixes the children first, and then adds to one item whatever pays best.
  const greedy = (node) => {
    for (const child of node.children) greedy(child);
    if (node.spare === undefined) return;
    const spent = total(node.rows[0].bundle.map((i) => prices[i]));
    const table = ownTable(node.rows, 0n);
    const sums = node.rows.map((row) => row.value).filter((value) => value >= spent);
    prices[node.spare] = (best(sums, (x) => at(table, x)) ?? spent) - spent;
  };
  for (const root of forest(rows, fault)) {
    if (fault.greedy) greedy(root);
    else solve(root, 0n).settle();
  }
  return prices;
}

/** Rounds the values down to multiples of epsilon h / (n m), and solves that instance exactly. */
function laminarFptas(market, fault, context) {
  const { n, rows, person, scale } = market;
  const epsilon = fault.epsilon ?? context.epsilon;
  const people = Number(total(rows.map((row) => row.count))) / Number(smaller(rows[0].count, person));
  const steps = Math.max(1, Math.ceil((fault.divisor?.(n, people, rows.length) ?? n * people) / epsilon));
  const unit = larger(rows[0].value / BigInt(steps), fault.wholeUnit ? scale : 1n);
  const rounded = rows
    .filter(({ value }) => !fault.dropSmall || Number(value) >= epsilon * Number(rows[0].value))
    .map((row) => ({ ...row, value: (row.value + (fault.nearest ? unit / 2n : 0n)) / unit }));
  return laminar({ n, rows: rounded }, fault).map((price) => price * unit);
}

const tree =
  (...rows) =>
  () =>
    unpriced(rows);
const richAndCrowd = (value, count) => () =>
  planted([
    [[0], 1000],
    [[1], value, count],
  ]);
const undercut = tree([[0], 10], [[0, 1], 4, 5]);

export const HIERARCHIES = [
  family('laminar', 'laminar', laminar, [
    ['fixes the inner bundles greedily', { greedy: true }, undercut],
    [
      'never gives up the customers of an outer bundle',
      { neverApart: true },
      tree([[0], 10], [[1], 10], [[0, 1], 1]),
    ],
    [
      'ends each table at the values of its own bundle',
      { ownLimit: true },
      tree([[0], 3], [[1], 3], [[2], 3], [[0, 1], 4], [[0, 1, 2], 100, 5], [[0, 1, 2], 1]),
    ],
    ['leaves free the items beside the inner bundles', { noSpare: true }, tree([[0], 2], [[0, 1], 5])],
    ['splits a total evenly', { evenSplit: true }, tree([[0], 2], [[1], 6], [[0, 1], 8])],
    [
      'reads only three bundles within each',
      { children: 3 },
      tree(...range(4).map((i) => [[i], 2]), [range(4), 1]),
    ],
    [
      'reads only five levels of the hierarchy',
      { depth: 5 },
      tree(...range(6).map((i) => [range(i + 1), i + 1]), [[6], 1], [[0], 1, 9], [[0], 0.5, 90]),
    ],
    ['caps values at a million', { value: (value) => Math.min(value, 1e6) }, tree([[0, 1], 2e6])],
    ['rounds values down to whole numbers', WHOLE_VALUES, tree([[0, 1], 2.5])],
    ['keeps only the highest value of each bundle', TOP_OF_BUNDLE, () => crowd([0, 1])],
  ]),
  family('laminar-fptas', 'theorem-7.1', laminarFptas, [
    ['rounds to multiples of epsilon h', { divisor: () => 1 }, richAndCrowd(99, 20), { epsilon: 0.1 }],
    ['leaves m out of the unit', { divisor: (n) => n }, richAndCrowd(49, 20), { epsilon: 0.1 }],
    [
      'takes m for the number of rows',
      { divisor: (n, _, rows) => n * rows },
      richAndCrowd(24, 100),
      { epsilon: 0.1 },
    ],
    ['always uses an epsilon of 1/2', { epsilon: 0.5 }, richAndCrowd(49, 4), { epsilon: 0.02 }],
    ['rounds values to the nearest unit', { nearest: true }, richAndCrowd(995, 1), { epsilon: 0.2 }],
    ['never uses a unit below 1', { wholeUnit: true }, tree([[0, 1], 0.0625]), { epsilon: 0.5 }],
    ['drops values below epsilon h', { dropSmall: true }, richAndCrowd(150, 10), { epsilon: 0.2 }],
    ['fixes the inner bundles greedily', { greedy: true }, undercut, { epsilon: 0.2 }],
    ['drops single-item customers', NO_SINGLES, tree([[0], 100], [[0, 1], 1]), { epsilon: 0.5 }],
    ['ignores counts', NO_COUNTS, () => crowd([0, 1]), { epsilon: 0.5 }],
  ]),
];
