// Every solver in every other customer model that it names, held against enumeration.
import { describe, expect, it } from 'vitest';
import { createInstance, evaluate, generate, solve } from '../../index.js';
import { audit } from '../../model/audit.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { bestBound } from '../../solvers/bounds/index.js';
import { SOLVERS } from '../../solvers/index.js';
import { search } from '../../solvers/portfolio/search.js';
import { whyUnsupported } from '../../solvers/reductions/index.js';
import { optimumIn, sampleModel, scaledProfit } from '../support/other-models.js';
import { budgetOf, run } from '../support/solving.js';
import { volume } from '../support/volume.js';

const INSTANCES = Number(process.env.INSTANCES ?? volume(10, 25));
const TOLERANCE = 1e-9;

describe.each(['min-buying', 'envy-free', 'discount', 'coupon'])('the %s model', (model) => {
  const cases = sampleModel(model, INSTANCES, process.env.SEED).map((data) => ({
    data,
    instance: createInstance(data),
    optimum: optimumIn(data),
    label: JSON.stringify(data),
  }));
  const solvers = SOLVERS.filter(({ supports }) => supports.includes(model));

  it('has prices to give from the first step of a search, and never worse ones later', async () => {
    for (const { instance, optimum, label } of cases.slice(0, 8))
      for (const calls of [0, 12, 200]) {
        const offered = [];
        const offer = (pricing) => offered.push(toNumber(audit(instance, pricing).profit));
        const { profit, upperBound } = await run(search, instance, { budget: budgetOf(calls), offer });
        expect(offered.length, label).toBeGreaterThan(0);
        expect(toNumber(profit), label).toBeGreaterThanOrEqual(offered.at(-1));
        expect(toNumber(upperBound), label).toBeGreaterThanOrEqual(optimum - TOLERANCE);
      }
  });

  it('is audited as enumeration counts it, at any prices', () => {
    const random = randomStream('prices');
    const lowest = cases[0].data.customers[0].bundle ? -20 : 0;
    for (const { data, instance, label } of cases)
      for (let trial = 0; trial < 10; trial++) {
        const halves = data.items.map(() => randomInteger(random, lowest, 14));
        const prices = Object.fromEntries(data.items.map((item, i) => [item, halves[i] / 2]));
        expect(evaluate(instance, prices).profit, label).toBe(scaledProfit(data, halves, 2) / 2 + 0);
      }
  });

  it.each(solvers.map((solver) => [solver.id, solver]))(
    '%s is truthful, and keeps its guarantee',
    async (id, solver) => {
      const fitting = cases.filter(({ instance }) => !solver.skip?.(instance, {}));
      expect(fitting.length).toBeGreaterThan(INSTANCES / 3);
      for (const [c, { instance, optimum, label }] of fitting.entries()) {
        const [full, hurried] = [
          await run(solver, instance),
          await run(solver, instance, { budget: budgetOf(c % 5) }),
        ];
        for (const { profit, optimal, upperBound } of [full, hurried]) {
          expect(toNumber(profit), label).toBeLessThanOrEqual(optimum + TOLERANCE);
          if (optimal) expect(toNumber(profit), label).toBeCloseTo(optimum, 8);
          if (upperBound) expect(toNumber(upperBound), label).toBeGreaterThanOrEqual(optimum - TOLERANCE);
        }
        if (['milp', 'milp-highs', 'auto'].includes(id)) expect(full.optimal, label).toBe(true);
        const { fraction = 0, kind } = solver.guarantee?.(instance, {}) ?? {};
        const earned = kind === 'expected' ? await expectedProfit(solver, instance) : toNumber(full.profit);
        expect(earned, label).toBeGreaterThanOrEqual(fraction * optimum - TOLERANCE);
      }
    },
  );

  it('has nearly all of its optima found by search', async () => {
    let found = 0;
    for (const { instance, optimum } of cases)
      found += Number(toNumber((await run(search, instance)).profit) >= optimum - TOLERANCE);
    expect(found).toBeGreaterThanOrEqual(0.9 * cases.length);
  });

  it('is refused by every other solver', () => {
    for (const solver of SOLVERS.filter((other) => !solvers.includes(other)))
      expect(whyUnsupported(solver, cases[0].instance)).toBe(`it does not support the ${model} model`);
  });
});

/** The exact mean over all outcomes of the solver's coins. */
async function expectedProfit(solver, instance) {
  const heads = solver.coin(instance);
  let mean = 0;
  for (let outcome = 0; outcome < 2 ** instance.items.length; outcome++) {
    const coins = instance.items.map((_, item) => (outcome >> item) & 1);
    const weight = coins.reduce((product, isHead) => product * (isHead ? heads : 1 - heads), 1);
    mean +=
      weight * toNumber((await run(solver, instance, { random: () => (coins.shift() ? 0 : 0.999) })).profit);
  }
  return mean;
}

it('orders the optima: negative prices can only help, and coupons more than discounts', async () => {
  const triangle = [['a'], ['a', 'b'], ['b', 'c'], ['c']];
  const markets = [
    ...sampleModel('discount', 30),
    {
      items: ['a', 'b', 'c'],
      customers: [...triangle, ['a', 'b', 'c'], ['b']].map((bundle, e) => ({
        bundle,
        value: [9, 1, 1, 9, 9, 1][e],
        count: 1,
      })),
    },
  ];
  const optima = [];
  for (const { items, customers } of markets) {
    const instance = createInstance({ items, customers });
    const own = { plain: (await solve(instance, { solver: 'exact' })).profit };
    for (const model of ['discount', 'coupon']) {
      const data = { model, items, customers };
      own[model] = (await solve(instance, { model, solver: 'milp' })).profit;
      expect(own[model], JSON.stringify(data)).toBeCloseTo(optimumIn(data), 8);
    }
    optima.push(own);
  }
  expect(optima.filter(({ plain, discount, coupon }) => plain > discount || discount > coupon)).toEqual([]);
  expect(optima.some(({ plain, discount }) => discount > plain)).toBe(true);
  expect(optima.some(({ discount, coupon }) => coupon > discount)).toBe(true);
});

it('bounds unit demand well below the sum of the values', async () => {
  const instance = generate('unit-demand', { items: 6, customers: 24 });
  const bound = toNumber(bestBound(instance, { remaining: () => Infinity }));
  const { profit, status } = await solve(instance, { model: 'min-buying', solver: 'milp-highs' });
  expect(status).toBe('optimal');
  expect(bound).toBeGreaterThanOrEqual(profit);
  expect(bound).toBeLessThan(0.9 * instance.values.reduce((sum, value) => sum + value));
});

it('withholds a proof where no small range is known to hold optimal prices', async () => {
  const instance = generate('hypergraph', { items: 14, customers: 17, k: 4 });
  const { status, note, gap } = await solve(instance, {
    model: 'discount',
    solver: 'milp-highs',
    timeLimit: 0.5,
  });
  expect([status, gap > 0]).toEqual(['feasible', true]);
  expect(note).toMatch(/no range that is small enough/);
});
