import { describe, expect, it } from 'vitest';
import { generate } from '../../../harness/api/generate.js';
import { solve } from '../../../harness/api/solve.js';
import { audit } from '../../../model/audit.js';
import { quickRandom, randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { suitsPrimalDual } from '../../../solvers/portfolio/primal-dual-turns.js';
import { search } from '../../../solvers/portfolio/search.js';
import { presolve } from '../../../solvers/reductions/presolve.js';
import { bundlePrice, formulate, levelAt } from '../../../solvers/relaxation/formulation.js';
import { Incumbent } from '../../../solvers/relaxation/incumbent.js';
import { Preconditioner } from '../../../solvers/search/preconditioner.js';
import { PrimalDualSearch } from '../../../solvers/search/primal-dual.js';
import { bestScaling } from '../../../solvers/search/scaling.js';
import { run } from '../../support/solving.js';

const UNLIMITED = { remaining: () => Infinity };
const newClock = (work?: number) => new DeterministicClock(UNLIMITED, work);
const newRandom = () => quickRandom(randomStream('primal-dual'));
const dense = (items, customers, seed = 1) => generate('smbpp', { items, customers, density: 0.5, seed });
const largestComponent = (instance) => presolve(instance).at(-1).instance;

function withLimits(instance, min, max) {
  const every = (step, limit, otherwise) =>
    Float64Array.from(instance.items, (_, item) => (item % step === 0 ? limit : otherwise));
  return { ...instance, domain: { limits: { min: every(3, min, 0), max: every(2, max, Infinity) } } };
}

describe.each([
  ['dense bundles', dense(20, 36)],
  ['limits', withLimits(dense(20, 36, 2), 10, 60)],
  ['many customers of each bundle', generate('hypergraph', { items: 5, customers: 200 })],
])('with %s', (_, whole) => {
  const instance = largestComponent(whole);
  const formulation = formulate(instance);
  const { items, bundles, demand, lowerBounds, upperBounds } = formulation;

  it('the primal-dual search alone nears the optimum, and its prices earn what it says', async () => {
    const primalDual = new PrimalDualSearch(formulation, newRandom(), newClock());
    const runs = Array.from({ length: 5 }, () => primalDual.run(Infinity));
    const best = runs.reduce((a, b) => (b.profit > a.profit ? b : a));
    expect(best.prices.every((price, i) => price >= lowerBounds[i] && price <= upperBounds[i])).toBe(true);
    const incumbent = new Incumbent(instance, formulation);
    incumbent.offer(best.prices);
    expect(incumbent.profit / best.profit).toBeCloseTo(1, 8);
    const optimum = toNumber((await run(exact, instance)).profit);
    expect(toNumber(incumbent.inMoney(best.profit))).toBeGreaterThan(0.98 * optimum);
  });

  it('no scaling of prices beats the best one', () => {
    const profitAt = (prices) => {
      let profit = 0;
      for (let bundle = 0; bundle < bundles; bundle++) {
        const price = bundlePrice(formulation, prices, bundle);
        profit += price * demand[levelAt(formulation, bundle, price * (1 - 1e-12))];
      }
      return profit;
    };
    const best = bestScaling(formulation, upperBounds);
    expect(profitAt(best.prices) / best.profit).toBeCloseTo(1, 9);
    for (let factor = 0; factor <= 1; factor += 0.005) {
      const scaled = lowerBounds.map((lowest, item) => lowest + factor * (upperBounds[item] - lowest));
      expect(profitAt(scaled)).toBeLessThanOrEqual(best.profit * (1 + 1e-9));
    }
  });

  it('a projection does not depend on the one before it', () => {
    const random = newRandom();
    const draw = () => Float64Array.from({ length: items }, (_, i) => upperBounds[i] * (3 * random() - 1));
    const used = new Preconditioner(formulation, newRandom(), newClock());
    for (let trial = 0; trial < 50; trial++) {
      const [origin, prices] = [draw(), draw()];
      const copy = prices.slice();
      used.project(origin, prices);
      new Preconditioner(formulation, newRandom(), newClock()).project(origin, copy);
      expect(Math.max(...prices.map((price, i) => Math.abs(price - copy[i]) / upperBounds[i]))).toBeLessThan(
        1e-9,
      );
    }
  });
});

it('pausing the primal-dual search does not change its prices', () => {
  const formulation = formulate(largestComponent(dense(20, 36)));
  const clock = newClock();
  const paused = new PrimalDualSearch(formulation, newRandom(), clock);
  expect(paused.run(clock.spent + 1000)).toBeUndefined();
  expect(paused.run(Infinity)).toEqual(
    new PrimalDualSearch(formulation, newRandom(), newClock()).run(Infinity),
  );
});

it('the primal-dual search is not begun where its first run would not end', () => {
  const instance = dense(100, 100);
  expect(suitsPrimalDual(instance, newClock())).toBe(true);
  expect(suitsPrimalDual(instance, newClock(1e5))).toBe(false);
  expect(suitsPrimalDual(instance, new DeterministicClock({ remaining: () => 0.001 }))).toBe(false);
});

// Without the primal-dual search, the same work earns about 93,000 and 173,000.
it.each([
  [500, 300, 110_000],
  [200, 600, 185_000],
])(
  'search finds good prices for %i items and %i dense bundles with little work',
  async (items, customers, floor) => {
    expect(toNumber((await run(search, dense(items, customers), { work: 40 })).profit)).toBeGreaterThan(
      floor,
    );
  },
);

it('search is repeatable on a dense instance, whatever the time limit', async () => {
  const options = { solver: 'search', work: 30, rawPrices: true };
  const first = await solve(dense(120, 120), { ...options, timeLimit: 100 });
  const second = await solve(dense(120, 120), { ...options, timeLimit: 900 });
  expect(second).toEqual({ ...first, seconds: second.seconds });
});

it.each([
  [2, 20],
  [0, 0],
])('search keeps the limits %i and %i on a dense instance', async (min, max) => {
  const instance = withLimits(dense(120, 120), min, max);
  const { pricing } = await run(search, instance, { work: 10 });
  for (const [item, numerator] of pricing.numerators.entries()) {
    const price = toNumber({ numerator, denominator: pricing.denominator });
    expect(price).toBeGreaterThanOrEqual(instance.domain.limits.min[item]);
    expect(price).toBeLessThanOrEqual(instance.domain.limits.max[item]);
  }
  expect(toNumber(audit(instance, pricing).profit)).toBeGreaterThan(30_000);
});
