import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { withCosts } from '../../../model/costs.js';
import { quickRandom, randomStream } from '../../../model/random.js';
import { rational, toNumber } from '../../../model/rational.js';
import { advanceBounds, dualBounds } from '../../../solvers/bounds/dual-bounds.js';
import { bestBound } from '../../../solvers/bounds/index.js';
import { NO_BOUND } from '../../../solvers/bounds/rounds.js';
import { blocksOf } from '../../../solvers/bounds/triangles/blocks.js';
import { rowLength, TriangleDual } from '../../../solvers/bounds/triangles/dual.js';
import { planRound } from '../../../solvers/bounds/triangles/plan.js';
import { triangleBound } from '../../../solvers/bounds/triangles/triangle-bound.js';
import { countTriples } from '../../../solvers/bounds/triangles/triples.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { instantiate, instantiateFallback } from '../../../solvers/wasm.js';
import { budgetOf, finish, run } from '../../support/solving.js';

const UNLIMITED = { remaining: () => Infinity };

describe('message passing over triples', () => {
  // Three segments, their two sums of two, and the sum of all.
  const triples = Int32Array.of(0, 1, 3, 1, 2, 4, 3, 2, 5, 0, 4, 5);

  function boundAfterSweeps(rewards, load) {
    const clock = new DeterministicClock(UNLIMITED);
    const dual = new TriangleDual({ pairs: 6, triples }, rewards.top, clock, load);
    finish(dual.refine(rewards));
    for (const smoothing of [0.2, 0.1, 0.05, 0.02, 0, 0]) finish(dual.sweep(smoothing, 1.3));
    return finish(dual.bound());
  }

  /** The best total reward. */
  function enumerate({ top, table }) {
    let best = -Infinity;
    for (let code = 0; code < (top + 1) ** 3; code++) {
      const [a, b, c] = [0, 1, 2].map((digit) => Math.floor(code / (top + 1) ** digit) % (top + 1));
      const levels = [a, b, c, a + b, b + c, a + b + c].map((level) => Math.min(top, level));
      best = Math.max(
        best,
        levels.reduce((sum, level, pair) => sum + table[pair * (top + 1) + level], 0),
      );
    }
    return best;
  }

  it.each([1, 3, 4, 15, 16, 21])(
    'gives the same valid bound with and without WebAssembly up to level %i',
    (top) => {
      const table = new Float64Array(6 * (top + 1)).map(quickRandom(randomStream('rewards', top)));
      const rewards = { top, step: 1, table };
      const bound = boundAfterSweeps(rewards, instantiate);
      expect(bound).toBeGreaterThanOrEqual(enumerate(rewards));
      expect(boundAfterSweeps(rewards, instantiateFallback)).toBe(bound);
    },
  );
});

describe('the triangle bound', () => {
  it.each([
    ['highway', { items: 40, maxValue: 1e8 }],
    ['highway', { items: 110, maxValue: 1e8 }],
    ['highway', { items: 200, maxValue: 1e6 }],
    ['highway', { items: 100_000, maxValue: 1e8 }],
    ['highway', { items: 100_000, maxValue: 1 }],
    ['equal-length', { items: 100_000, length: 3, maxValue: 1e8 }],
  ])('plans on less than 300 MB for %s %j, however much work is allowed', (family, options) => {
    const road = generate(family, { ...options, customers: 500 });
    const { grid, levels, triples } = planRound(blocksOf(road)?.blocks[0] ?? road, Infinity);
    const rewards = 12 * grid.pairs * rowLength(levels.top);
    const messages = 3 * triples * (4 * rowLength(levels.top) + 12);
    expect(rewards + messages + 2 * countTriples(grid)).toBeLessThan(300e6);
  });

  it('holds whenever a limit on work or on time stops it', async () => {
    const instance = generate('highway', { items: 10, customers: 40 });
    const optimum = toNumber((await run(exact, instance)).profit);
    const clocks = [
      ...[1, 1e4, 1e5, 1e6, 1e7].map((work) => new DeterministicClock(UNLIMITED, work)),
      ...[1, 3, 10, 30, 100].map((calls) => new DeterministicClock(budgetOf(calls), 1e7)),
    ];
    const lowest = clocks.map(
      (clock) => advanceBounds(lowestOf(triangleBound(instance, clock)), clock, Infinity).bound,
    );
    expect(Math.min(...lowest)).toBeGreaterThanOrEqual(optimum);
    // A round that knows its limit ends in time to give a bound.
    expect(lowest[4]).toBeLessThan(1.05 * optimum);
  });

  it('ends by itself when a round gains nothing', () => {
    const clock = new DeterministicClock(UNLIMITED);
    finish(triangleBound(generate('highway', { items: 3, customers: 10, maxValue: 10 }), clock));
    expect(clock.spent).toBeLessThan(2e7);
  });

  it('pauses often, and gives the first bound on a long highway with many customers', () => {
    const instance = generate('highway', { items: 1000, customers: 50_000 });
    const clock = new DeterministicClock(UNLIMITED);
    const bounds = dualBounds(instance, clock);
    let [bound, longest] = [Infinity, 0];
    while (bound === Infinity) {
      const before = clock.spent;
      bound = bounds.next().value;
      longest = Math.max(longest, clock.spent - before);
    }
    expect(longest).toBeLessThan(1e6);
    expect(bound).toBeLessThan(
      0.6 * instance.values.reduce((sum, value, e) => sum + value * instance.counts[e], 0),
    );
  });

  it('leaves the first bound to the Lagrangian method if its own first round would be too short', () => {
    const instance = generate('equal-length', { items: 10_000, customers: 15_000, length: 1, maxLength: 8 });
    const clock = new DeterministicClock(UNLIMITED, 5e6);
    expect(Math.min(...triangleBound(instance, clock))).toBe(NO_BOUND);
    expect(advanceBounds(dualBounds(instance, clock), clock, 5e6).bound).toBeLessThan(
      instance.values.reduce((sum, value, e) => sum + value * instance.counts[e], 0),
    );
  });
});

describe('the bound of an experiment', () => {
  const road = generate('highway', { items: 6, customers: 20, maxValue: 20 });

  /** The same highway with its items listed out of order, and each value raised by `cost` for each item. */
  function shuffled(cost) {
    const customers = Array.from(road.values, (value, e) => ({
      bundle: road.items.slice(road.begin[e], road.end[e]),
      value: value + cost * (road.end[e] - road.begin[e]),
      count: road.counts[e],
    }));
    return createInstance({ items: [3, 0, 5, 1, 4, 2].map((item) => road.items[item]), customers });
  }

  it('is as tight with costs and with items out of order', async () => {
    const optimum = toNumber((await run(exact, road)).profit);
    const costly = withCosts(
      shuffled(7),
      road.items.map(() => rational(7n)),
    );
    for (const instance of [road, costly]) {
      const bound = toNumber(bestBound(instance, UNLIMITED));
      expect(bound).toBeGreaterThanOrEqual(optimum);
      expect(bound).toBeLessThan(1.01 * optimum);
    }
    expect(costly.contiguous).toBe(false);
  });
});

function* lowestOf(bounds) {
  let lowest = Infinity;
  for (const bound of bounds) {
    lowest = Math.min(lowest, bound);
    yield lowest;
  }
  return lowest;
}
