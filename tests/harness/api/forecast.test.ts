import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { FAMILIES, generateMore } from '../../../generators/index.js';
import { createInstance, evaluate, generate, solve } from '../../../index.js';
import { randomStream } from '../../../model/random.js';
import { splitIntoFolds } from '../../../model/split.js';
import { pricebench, scratch } from '../../support/cli.js';

const path = scratch();
const ofOneItem = (values) =>
  createInstance({ customers: values.map((value) => ({ bundle: ['a'], value })) });

it.each([[[3, 1, 2500, 7]], [[0.5, 1.25, 2, 3.5]]])('the folds part the counts %j among them', (counts) => {
  const instance = createInstance({
    customers: counts.map((count, e) => ({ bundle: ['a'], value: e + 1, count })),
  });
  const total = new Map();
  for (const { sample, rest } of splitIntoFolds(instance, 3, randomStream('test'))) {
    for (const [e, value] of sample.values.entries())
      total.set(value, (total.get(value) ?? 0) + sample.counts[e]);
    expect([...sample.counts, ...rest.counts].reduce((a, b) => a + b)).toBe(
      instance.counts.reduce((a, b) => a + b),
    );
  }
  expect(counts.map((_, e) => total.get(e + 1) / instance.countScale)).toEqual(counts);
});

it('leaves one customer out at a time as a calculation by hand does', async () => {
  // Without 4 the price is 6, without 6 it is 10, and without 10 it is 4, which that customer pays.
  const { forecast } = await solve(ofOneItem([4, 6, 10]), {
    folds: 3,
    current: { a: 5 },
    costs: 1,
    solver: 'exact',
  });
  const fitted = await Promise.all(
    [
      [6, 10],
      [4, 10],
      [4, 6],
    ].map((rest) => solve(ofOneItem(rest), { costs: 1, solver: 'exact' })),
  );
  const earned = [4, 6, 10].map((value, k) => (fitted[k].prices.a <= value ? fitted[k].prices.a - 1 : 0));
  const perCustomer = earned.reduce((a, b) => a + b) / 3;
  expect(forecast).toMatchObject({
    perCustomer,
    current: { perCustomer: 8 / 3, difference: expect.closeTo(perCustomer - 8 / 3, 9) },
  });
  expect(forecast.uniform).toMatchObject({ difference: 0, interval: [0, 0] });
});

it("gives an item that a fold has not seen today's price, or else the uniform one", async () => {
  const instance = createInstance({
    customers: ['a', 'b', 'c'].map((item) => ({ bundle: [item], value: 5 })),
  });
  const forecastWith = async (current) => (await solve(instance, { folds: 3, current })).forecast;
  expect(await forecastWith()).toMatchObject({ perCustomer: 5, withUnseenItems: 3 });
  expect(await forecastWith({ a: 2, b: 4, c: 6 })).toMatchObject({ perCustomer: 2 });
});

it("keeps every rival within the price domain, and shows today's own prices beside them", async () => {
  const options = { folds: 2, current: { a: 9 }, limits: { a: { max: 6 } } };
  const { forecast, holdout } = await solve(ofOneItem([10, 10, 10, 10]), { ...options, holdout: 0.5 });
  expect(forecast).toMatchObject({
    uniform: { perCustomer: 6 },
    current: { difference: 0 },
    currentAsGiven: { difference: -3 },
  });
  expect(holdout.current).toEqual({ fitted: 9, heldOut: 9 });
});

it.each(['envy-free', 'min-buying', 'coupon'])(
  'scores customers of the %s model as the audit does',
  async (model) => {
    const instance = generate(model === 'coupon' ? 'highway' : 'unit-demand', { items: 4, customers: 12 });
    const current = Object.fromEntries(
      instance.items.map((item, k) => [item, model === 'coupon' ? 30 - 25 * k : 20 + 9 * k]),
    );
    const result = await solve(instance, { model, current, costs: 3, folds: 2, solver: 'search', work: 0.2 });
    expect(result.forecast.current.perCustomer).toBeCloseTo(result.current.profit / 12, 9);
  },
);

it('covers what new customers pay, where the fitted profit lies above its interval', async () => {
  const graph = FAMILIES.find(({ id }) => id === 'graph');
  let [covered, fittedCovered] = [0, 0];
  for (let seed = 1; seed <= 20; seed++) {
    const { first, further } = generateMore(graph, { items: 25, customers: 80 }, seed, {}, 3000);
    const { forecast, exactPrices, profit } = await solve(first, {
      solver: 'search',
      work: 0.3,
      rawPrices: true,
      folds: 5,
    });
    const covers = (amount) => Number(forecast.interval[0] <= amount && amount <= forecast.interval[1]);
    covered += covers(evaluate(further, exactPrices).profit / 3000);
    fittedCovered += covers(profit / 80);
  }
  expect(covered).toBeGreaterThanOrEqual(17);
  expect(fittedCovered).toBeLessThanOrEqual(3);
});

it('refuses more folds than customers', async () => {
  await expect(solve(ofOneItem([1, 2]), { folds: 3 })).rejects.toThrow(
    /--folds 3 would leave a fold without/,
  );
});

describe('the terminal and the page', () => {
  const run = async (today, ...flags) => {
    writeFileSync(
      path('shop.csv'),
      `bundle,value\n${Array.from({ length: 200 }, (_, k) => `a,${1 + (k % 20)}\n`).join('')}`,
    );
    writeFileSync(path('today.csv'), `item,price\na,${today}\n`);
    const given = ['--current', path('today.csv'), '--costs', '0.5', '--report', path('page.html'), ...flags];
    const { stdout } = await pricebench('solve', path('shop.csv'), ...given);
    return { text: stdout.replace(/\s+/g, ' '), page: readFileSync(path('page.html'), 'utf8') };
  };

  it.each([
    [2, /^New customers are expected to bring more profit than at today's prices/, '<strong>+'],
    [10, /^There is no evidence of a gain over today's prices/, '<strong>No evidence of a gain'],
  ])('lead with the forecast against a price of %d', async (today, opening, figure) => {
    const { text, page } = await run(today, '--folds', '5');
    expect(text).toMatch(opening);
    expect(page).toContain(`<div id="headlines"><section><h2>Expected from new customers</h2>${figure}`);
  });

  it('otherwise call a gain fitted, name the command that tests it, and show costs and limits', async () => {
    const { text, page } = await run(2, '--max-change', '50%');
    for (const shown of [text, page])
      expect(shown).toMatch(
        /fitted to this file.*pricebench solve \S+ --current \S+ --costs 0.5 --max-change 50% --folds 5/s,
      );
    for (const title of ['cost', 'margin', 'lower limit', 'upper limit'])
      expect(page).toContain(`>${title}<`);
  });
});
