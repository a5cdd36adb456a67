import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { solve } from '../../../harness/api/solve.js';
import { audit } from '../../../model/audit.js';
import { quickRandom, randomInteger, randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { SOLVERS } from '../../../solvers/index.js';
import { withDefaults } from '../../../solvers/parameters.js';
import { auto } from '../../../solvers/portfolio/auto.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { search } from '../../../solvers/portfolio/search.js';
import { Annealer } from '../../../solvers/search/annealer.js';
import { fromSteps, gridOf, naturalStep } from '../../../solvers/search/grid.js';
import { LineSearch } from '../../../solvers/search/line-search.js';
import { asNumber, difference, enumerateOptimum } from '../../support/enumerate.js';
import { sampleMarkets } from '../../support/markets.js';
import { run } from '../../support/solving.js';

const FAMILIES = ['graph', 'bipartite', 'hypergraph', 'highway', 'equal-length', 'hierarchical', 'smbpp'];

describe.each(FAMILIES)('on %s', (family) => {
  const instance = generate(family, { items: 12, customers: 36, seed: 5 });

  it("search does no worse than the paper's solvers with next to no work, and nears the optimum with more", async () => {
    const start = await run(search, instance, { work: 0.001 });
    for (const solver of SOLVERS.filter(
      (s) =>
        s.supports.includes('single-minded') &&
        s.guarantee &&
        !s.randomized &&
        !s.skip?.(instance, withDefaults(s.parameters)),
    )) {
      const ours = solver.id === 'hypergraph-derandomized' ? await run(search, instance, { work: 1 }) : start;
      expect(difference(ours.profit, (await run(solver, instance)).profit), solver.id).toBeGreaterThanOrEqual(
        0,
      );
    }
    const [found, best] = [await run(search, instance, { work: 10 }), await run(exact, instance)];
    expect(toNumber(found.profit)).toBeGreaterThan(0.99 * toNumber(best.profit));
  });

  it("the annealer's own count of its profit is the audit's", () => {
    const grid = gridOf(instance, naturalStep(instance));
    const clock = new DeterministicClock({ remaining: () => Infinity }, 1e6);
    const annealer = new Annealer(
      instance,
      grid,
      new Float64Array(12),
      quickRandom(randomStream('a')),
      clock,
    );
    annealer.run(Infinity);
    const { profit } = audit(instance, fromSteps(grid, annealer.best));
    expect(annealer.bestProfit * toNumber(grid.step)).toBeCloseTo(toNumber(profit), 6);
    expect(annealer.bestProfit).toBeGreaterThan(0);
  });
});

it('a line search at temperature 0 takes the best step, when each step has a bucket', () => {
  const random = randomStream('line');
  const line = new LineSearch(random);
  for (let trial = 0; trial < 500; trial++) {
    const draw = (min, max) => randomInteger(random, min, max);
    const customers = Array.from({ length: 8 }, () => [
      draw(0, 1) * 2 - 1,
      draw(-9, 9),
      draw(7, 20),
      draw(1, 3),
    ]);
    const profitAt = (t) =>
      customers.reduce(
        (sum, [sign, slack, margin, count]) => sum + (sign * t <= slack ? count * (margin + sign * t) : 0),
        0,
      );
    line.begin(-7, 7, customers.length);
    for (const customer of customers) line.add(...customer);
    expect(profitAt(line.choose(0))).toBe(Math.max(...Array.from({ length: 15 }, (_, k) => profitAt(k - 7))));
  }
});

it.each(['search', 'auto'])('a work budget makes %s repeatable, whatever the time limit', async (solver) => {
  const instance = generate('hypergraph', { items: 300, customers: 1200 });
  const [first, second] = [
    await solve(instance, { solver, work: 30, timeLimit: 100 }),
    await solve(instance, { solver, work: 30, timeLimit: 900 }),
  ];
  expect(second).toEqual({ ...first, seconds: second.seconds });
  expect(first.note).toBe('stopped at the work limit');
});

it.each(['search', 'auto', 'exact'])('%s ends soon after its work limit, with time left over', async (id) => {
  // Every long loop reads the budget, so the readings count the work that follows the limit too.
  let readings = 0;
  const budget = { remaining: () => (++readings < 2000 ? 1000 : 0) };
  const solver = SOLVERS.find((entry) => entry.id === id);
  await run(solver, generate('hypergraph', { items: 300, customers: 1200 }), { work: 30, budget });
  expect(readings).toBeLessThan(1500);
});

it('auto proves small instances', async () => {
  for (const data of sampleMarkets(200)) {
    const result = await run(auto, createInstance(data));
    expect(result.optimal, JSON.stringify(data)).toBe(true);
    expect(asNumber(result.profit)).toBeCloseTo(
      asNumber(enumerateOptimum(data)),
      -Math.log10(1e-9 * (1 + asNumber(result.profit))),
    );
  }
});

it('auto certifies a gap where it cannot prove', async () => {
  const result = await solve(generate('graph', { items: 250, customers: 1000, loops: 0 }), {
    work: 150,
    timeLimit: 100,
  });
  expect(result).toMatchObject({ solver: 'auto', status: 'feasible' });
  expect(result.gap).toBeLessThan(0.16);
});

it('charges long bundles nearly their whole value when there are far more items than customers', async () => {
  const instance = generate('smbpp', { items: 400, customers: 60, density: 0.05, values: 'noisy-additive' });
  const result = await solve(instance, { work: 100, timeLimit: 100 });
  expect(result.gap).toBeLessThan(0.001);
});

it('returns prices and a true bound with no time at all, and with more parts than it has time for', async () => {
  const instance = generate('graph', { items: 20_000, customers: 5000 });
  const { profit } = await run(exact, instance);
  for (const seconds of [0, 0.05]) {
    let readings = 0;
    const result = await run(auto, instance, {
      budget: { remaining: () => (readings++ < 200 ? seconds : 0) },
    });
    expect(toNumber(result.profit)).toBeGreaterThan(0);
    expect(difference(result.upperBound, profit)).toBeGreaterThanOrEqual(0);
  }
});

it('stalls and ends where rounding errors make the profit creep up', async () => {
  const creeping = [
    ['d', 84e9, 99e7],
    ['abcd', 980000, 54e6],
    ['abcd', 67000, 22e5],
    ['a', 34000, 52e4],
    ['d', 530, 8e4],
    ['ab', 260, 18e7],
  ].map(([items, value, count]) => ({ bundle: [...items], value, count }));
  const instances = [
    { items: [...'abcd'], customers: creeping },
    ...sampleMarkets(60, { numbers: ['scattered'] }),
  ];
  for (const data of instances)
    expect((await run(search, createInstance(data), { work: 30 })).stopped).toBeUndefined();
});

it('keeps a true bound under every combination of its parameters, and each of them changes the search', async () => {
  const instance = generate('hypergraph', { items: 12, customers: 36, seed: 5 });
  const optimum = (await run(exact, instance)).profit;
  for (const temperature of [0, 3])
    for (const neighbourhood of [0, 1, 2])
      for (const start of [0, 1]) {
        const result = await run(search, instance, {
          work: 1,
          own: { temperature, neighbourhood, start, patience: 1 },
        });
        expect(asNumber(result.profit)).toBeGreaterThan(0.7 * asNumber(optimum));
        expect(difference(result.upperBound, optimum)).toBeGreaterThanOrEqual(0);
      }

  const larger = generate('highway', { items: 30, customers: 300 });
  const pricesWith = async (work, param) =>
    (await solve(larger, { solver: 'search', work, param, rawPrices: true })).exactPrices;
  for (const change of ['temperature=0', 'neighbourhood=prices', 'neighbourhood=buyers', 'start=zero'])
    expect(await pricesWith(8, [`search.${change}`]), change).not.toEqual(await pricesWith(8, []));
  const stopped = async (patience) => (await run(search, instance, { work: 60, own: { patience } })).stopped;
  expect([await stopped(1), await stopped(1e9)]).toEqual([undefined, 'work-limit']);
});
