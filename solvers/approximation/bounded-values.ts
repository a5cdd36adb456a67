// The dynamic program of Guruswami et al. (2005) finds the optimum on a highway with whole values up to h. Whole prices are
// then enough. It goes along the highway, and remembers only where the last h + 1 units of price were placed. That tells
// the price so far of every trip that is under way, or that it is above h. Only the places where such trips start can be
// told apart. So with s of them, a state says for each u from 1 to h + 1 how many starts have a price of u or more.
// Cost: n h^2 C(s + h + 1, h + 1), with h in the common unit of the values.
import { type Instance, perInstance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group, groupBy } from '../../model/sort.js';
import { byItem, type Highway, highwayOf } from '../../model/structure/highway.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { commonUnit } from '../units.js';
import { skipUnlessHighway } from './one-way.js';

/** The states of all segments take 6 bytes each, and those of the widest 16 more. */
const MAX_BYTES = 3e8;
/** This many steps take a few seconds. */
const MAX_STEPS = 1e9;

export const boundedValues: Solver = {
  id: 'bounded-values',
  summary: 'the optimum for small whole values and trips of any length, by a dynamic program (section 6)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  runsByDefault: false,
  skip: (instance) => skipUnlessHighway(instance) ?? whyTooLarge(instance),
  guarantee: () => always(1),
  solve(instance) {
    const road = roadOf(instance);
    const prices = bestPrices(instance, road).map((price) => price * road.unit);
    return { pricing: scaledPricing(instance, byItem(road.highway, prices)), optimal: true };
  },
};

interface Road {
  readonly highway: Highway;
  readonly unit: number;
  /** h + 1. */
  readonly levels: number;
  /** For each segment, where the longest trip that starts on it ends, or 0. */
  readonly reach: Int32Array;
  /** For each segment, the number of starts whose trips run on beyond it. */
  readonly open: Int32Array;
}

const roadOf = perInstance((instance): Road => {
  const highway = required(highwayOf(instance));
  const unit = commonUnit(instance.values);
  const [reach, open] = [new Int32Array(instance.items.length), new Int32Array(instance.items.length)];
  for (const [e, from] of highway.begin.entries()) reach[from] = Math.max(reach[from], highway.end[e]);
  for (const [from, to] of reach.entries()) {
    if (to === 0) continue;
    open[from]++;
    open[to - 1]--;
  }
  for (let segment = 1; segment < open.length; segment++) open[segment] += open[segment - 1];
  return { highway, unit, levels: instance.values[0] / unit + 1, reach, open };
});

/** The number of falling sequences of this length with entries from 0 to `top`, or Infinity if that is huge. */
function sequences(length: number, top: number): number {
  let count = 1;
  for (let k = 1; k <= Math.min(length, top) && count < Infinity; k++)
    count = (count * (Math.max(length, top) + k)) / k;
  return count;
}

function whyTooLarge(instance: Instance): string | undefined {
  const { levels, open } = roadOf(instance);
  const most = open.reduce((a, b) => Math.max(a, b));
  const states = open.reduce((sum, starts) => sum + sequences(levels, starts), 0);
  const shape = `with ${levels} prices and ${most} starts of trips under way at once`;
  if (6 * states + 16 * sequences(levels, most) > MAX_BYTES)
    return `${shape}, its states would not fit into memory`;
  if (states * levels ** 2 > MAX_STEPS) return `${shape}, it would take too many steps`;
  const people = instance.counts.reduce((sum, count) => sum + count, 0);
  return people * levels > Number.MAX_SAFE_INTEGER ? 'its sums would not be exact' : undefined;
}

/** `state[u]` of the starts, the oldest first, have a price above u. States are numbered in lexicographic order. */
function bestPrices(instance: Instance, road: Road): Float64Array {
  const { highway, levels, reach, open } = road;
  const most = open.reduce((a, b) => Math.max(a, b));
  const before = Array.from({ length: levels }, (_, u) =>
    Int32Array.from({ length: most + 1 }, (__, entry) =>
      entry === 0 ? 0 : sequences(levels - u, entry - 1),
    ),
  );
  const ending = groupBy(
    highway.end.map((end) => end - 1),
    open.length,
  );
  const steps: { origins: Int32Array; prices: Uint16Array }[] = [];
  let [best, starts] = [Float64Array.of(0), [] as number[]];
  for (let segment = 0; segment < open.length; segment++) {
    if (reach[segment] > 0) starts.push(segment);
    const earnings = earningsOf(instance, road, starts, group(ending, segment));
    // How many of the oldest starts go on.
    const staying = [0];
    for (const [k, start] of starts.entries()) staying.push(staying[k] + Number(reach[start] > segment + 1));
    const next = new Float64Array(sequences(levels, open[segment])).fill(-1);
    const step = { origins: new Int32Array(next.length), prices: new Uint16Array(next.length) };
    const state = new Int32Array(levels);
    for (let number = 0; number < best.length; number++, advance(state)) {
      for (let price = 0; price < levels && best[number] >= 0; price++) {
        let [earned, reached, dearer] = [best[number], 0, 0];
        for (let u = levels - 1; u >= 0; u--) {
          const above = u < price ? starts.length : state[u - price];
          if (u + 1 < levels) earned += earnings[u + 1][above] - earnings[u + 1][dearer];
          reached += before[u][staying[above]];
          dearer = above;
        }
        if (earned <= next[reached]) continue;
        next[reached] = earned;
        step.origins[reached] = number;
        step.prices[reached] = price;
      }
    }
    steps.push(step);
    [best, starts] = [next, starts.filter((start) => reach[start] > segment + 1)];
  }
  const prices = new Float64Array(open.length);
  for (let [segment, number] = [open.length - 1, 0]; segment >= 0; segment--) {
    prices[segment] = steps[segment].prices[number];
    number = steps[segment].origins[number];
  }
  return prices;
}

/** Moves on to the next falling sequence. */
function advance(state: Int32Array): void {
  let u = state.length - 1;
  while (u > 0 && state[u] === state[u - 1]) u--;
  state[u]++;
  state.fill(0, u + 1);
}

/** For each price and each k: what these customers pay at that price, if their trips begin at one of the k oldest starts. */
function earningsOf(
  { values, counts }: Instance,
  { highway, unit, levels }: Road,
  starts: readonly number[],
  customers: Int32Array,
): Float64Array[] {
  const places = new Map(starts.map((start, k) => [start, k + 1]));
  const table = Array.from({ length: levels }, () => new Float64Array(starts.length + 1));
  for (const e of customers)
    for (let price = 1; price <= values[e] / unit; price++)
      table[price][places.get(highway.begin[e]) ?? 0] += price * counts[e];
  for (const sums of table) for (let k = 1; k < sums.length; k++) sums[k] += sums[k - 1];
  return table;
}
