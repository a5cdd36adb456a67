import { expect, it } from 'vitest';
import { FAMILIES, generateMore } from '../../generators/index.js';
import { createInstance, evaluate, solve } from '../../index.js';
import { randomStream } from '../../model/random.js';
import { minimize } from '../../solvers/regularized/lbfgs.js';

const solver = 'regularized';
const market = (id, parameters, seed) =>
  generateMore(
    FAMILIES.find((family) => family.id === id),
    parameters,
    seed,
    {},
    5000,
  );
/** Values spread evenly from 0 to the top, for which the best price is halfway between the cost and the top. */
const linear = (item, top, size = 400) =>
  Array.from({ length: size }, (_, k) => ({ bundle: [item], value: ((top * (k + 0.5)) / size).toFixed(3) }));

it('finds the prices that calculus gives for linear demand, with costs too', async () => {
  const instance = createInstance({ customers: [...linear('a', 10), ...linear('b', 40)] });
  for (const [costs, a, b] of [
    [undefined, 5, 20],
    [{ a: 4, b: 2 }, 7, 21],
  ]) {
    const { prices } = await solve(instance, { solver, costs });
    expect([prices.a / a, prices.b / b]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  }
});

it('moves both prices of a rule that binds, and the free one beside a limit', async () => {
  const instance = createInstance({ customers: [...linear('a', 10), ...linear('b', 10)] });
  const { prices } = await solve(instance, { solver, rules: ['a + 4 <= b'] });
  expect([prices.a, prices.b]).toEqual([expect.closeTo(3, 0), expect.closeTo(7, 0)]);
  const pairs = createInstance({ customers: linear('a', 20).map((one) => ({ ...one, bundle: ['a', 'b'] })) });
  const limited = await solve(pairs, { solver, limits: { a: { max: 1 } } });
  expect(limited.prices.a + limited.prices.b).toBeCloseTo(10, 0);
});

it.each([
  ['graph', { items: 30, customers: 200, values: 'noisy-additive' }],
  ['highway', { items: 20, customers: 200, values: 'noisy-additive' }],
  ['hypergraph', { items: 30, customers: 200 }],
])(
  'earns more from new customers of %s than the optimiser, and hardly less than one price',
  async (id, parameters) => {
    const earned = { regularized: 0, search: 0, uniform: 0 };
    for (const seed of [1, 2, 3]) {
      const { first, further } = market(id, parameters, seed);
      for (const own of Object.keys(earned)) {
        const { exactPrices } = await solve(first, {
          solver: own,
          rawPrices: true,
          ...(own === 'search' && { work: 3 }),
        });
        earned[own] += evaluate(further, exactPrices).profit;
      }
    }
    expect(earned.regularized).toBeGreaterThan(1.05 * earned.search);
    expect(earned.regularized).toBeGreaterThan(0.98 * earned.uniform);
  },
);

it("keeps today's prices where the customers paid exactly those", async () => {
  const [current, random] = [{ a: 2.49, b: 3.99, c: 7.5 }, randomStream('paid')];
  const customers = Array.from({ length: 200 }, () => {
    const bundle = ['a', 'b', 'c'].filter((_, k) => k === 0 || random() < 0.5);
    return { bundle, value: bundle.reduce((sum, item) => sum + current[item], 0).toFixed(2) };
  });
  expect((await solve(createInstance({ customers }), { solver, current })).prices).toEqual(current);
});

it('sets no price for an outlier', async () => {
  const customers = [...linear('a', 10, 100), ...linear('b', 20, 100), { bundle: ['fee'], value: 50_000 }];
  const { prices } = await solve(createInstance({ customers }), { solver });
  expect([prices.a, prices.b / 2]).toEqual([expect.closeTo(5, 0), expect.closeTo(5, 0)]);
});

it('does not depend on the seed, or on whether equal customers are rows or counts', async () => {
  const customers = [...linear('a', 10, 30), ...linear('b', 7, 20)];
  const counted = await solve(createInstance({ customers: customers.map((one) => ({ ...one, count: 2 })) }), {
    solver,
  });
  const listed = await solve(createInstance({ customers: [...customers, ...customers] }), {
    solver,
    seed: 9,
  });
  expect(listed.exactPrices).toEqual(counted.exactPrices);
});

it('tunes on a part of a large sample, and fits all of it', async () => {
  const { prices } = await solve(
    createInstance({ customers: [...linear('a', 100, 15_000), ...linear('b', 60, 15_000)] }),
    { solver },
  );
  expect([prices.a / 50, prices.b / 30]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
});

it("minimises Rosenbrock's function, and a quadratic against its bounds", () => {
  const budget = { remaining: () => Infinity };
  const settings = { curvatures: Float64Array.of(1, 1), tolerance: 1e-14, maxSteps: 300 };
  const rosenbrock = ([x, y], gradient) => {
    gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
    return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
  };
  const near = (point) => point.map((x) => expect.closeTo(x, 4));
  expect([...minimize({ ...settings, evaluate: rosenbrock }, Float64Array.of(-1.2, 1), budget)]).toEqual(
    near([1, 1]),
  );
  const upper = Float64Array.of(0.5, Infinity);
  expect([...minimize({ ...settings, evaluate: rosenbrock, upper }, Float64Array.of(3, 1), budget)]).toEqual(
    near([0.5, 0.25]),
  );
});
