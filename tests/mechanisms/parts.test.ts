import { readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { createInstance } from '../../formats/json.js';
import { arrivalsOf } from '../../model/arrivals.js';
import { randomStream } from '../../model/random.js';
import { ChainWeights } from '../../solvers/mechanisms/chain-weights.js';
import { Ladder } from '../../solvers/mechanisms/ladder.js';
import { LONGEST_MARKED_ROAD, Markers } from '../../solvers/mechanisms/markers.js';
import { onlineHighway } from '../../solvers/mechanisms/online-highway.js';
import { pricebench, scratch, untimedRows } from '../support/cli.js';
import { customersOf, playOn } from './streams.js';

const path = scratch();

it.each([0.0005, 0.013, 0.05, 0.1, 0.45, 0.99])(
  'price levels with the step %d are as far apart as they say',
  (step) => {
    const ladder = new Ladder(step);
    const prices = ladder.between(0.01, 1000);
    const steps = [...prices.slice(1)].map((price, j) => price / prices[j] - 1);
    expect(Math.max(...steps)).toBeLessThanOrEqual(step * (1 + 1e-9));
    expect(Math.min(...steps)).toBeCloseTo(ladder.leastStep, 9);
    expect(ladder.leastStep).toBeGreaterThan(step / 5);
    expect([prices[0], prices.at(-1), ladder.levelOf(0)]).toEqual([0.01, 1000, -1]);
  },
);

it.each([0.03, 1, 100, 7e9])('every trip can be read off what it paid, with values up to %d', (maxValue) => {
  const markers = new Markers(LONGEST_MARKED_ROAD, maxValue);
  const prices = new Float64Array(LONGEST_MARKED_ROAD).map((_, i) => i * 77 * markers.grain);
  markers.addTo(prices);
  for (let first = 0; first < prices.length; first++)
    for (let last = first, paid = 0; last < prices.length; last++) {
      paid += prices[last];
      expect(markers.tripOf(paid)).toEqual([first, last]);
    }
  expect(markers.tripOf(0)).toBeUndefined();
});

it('weighs and draws chains as an enumeration of them does', () => {
  const random = randomStream('chains');
  const weights = new ChainWeights(3, 4);
  for (const gains of weights.gains) gains.set(gains.map(() => 3 * random()));
  weights.reweigh(0.7);
  const chains = Array.from({ length: 64 }, (_, c) => [c & 3, (c >> 2) & 3, c >> 4]).filter(
    ([a, b, c]) => a <= b && b <= c,
  );
  const weightOf = (chain, rate) =>
    4 ** (1 - new Set(chain).size) *
    Math.exp(rate * chain.reduce((sum, level, step) => sum + weights.gains[step][level], 0));
  const total = (some, rate = 0.7) => some.reduce((sum, chain) => sum + weightOf(chain, rate), 0);
  expect(weights.weight).toBeCloseTo(Math.log(total(chains) / total(chains, 0)), 9);
  const draws = Array.from({ length: 20_000 }, () => weights.draw(random));
  for (const step of [0, 1, 2])
    for (const level of [0, 1, 2, 3]) {
      const passing = (chain) => chain[step] === level;
      expect(weights.chances[step][level]).toBeCloseTo(total(chains.filter(passing)) / total(chains), 9);
      expect(
        Math.abs(draws.filter(passing).length / draws.length - weights.chances[step][level]),
      ).toBeLessThan(0.015);
    }
});

it('shuffles people, and not rows, into every order equally often', () => {
  const instance = createInstance({
    customers: [2, 0, 1, 1, 0].map((count, value) => ({ bundle: ['A'], value, count })),
  });
  const random = randomStream('orders');
  const seen = new Map();
  for (let trial = 0; trial < 6000; trial++) {
    const order = Array.from({ length: 5 }, arrivalsOf(instance, random)).join();
    seen.set(order, (seen.get(order) ?? 0) + 1);
  }
  expect([...seen.keys()].map((order) => order.split(',').sort().join())).toEqual(
    Array(12).fill('-1,0,0,2,3'),
  );
  expect(Math.max(...[...seen.values()].map((count) => Math.abs(count - 500)))).toBeLessThan(80);
});

it('finds the road whatever its items are called', () => {
  const customers = customersOf(5000, 1, (bundle) => 5 * bundle.length + 10 * Number(bundle.includes('2')));
  const { earned, offline } = playOn(onlineHighway, customers, {}, onlineHighway.offline, ['2', '3', '1']);
  expect(earned).toBeGreaterThan(0.95 * offline);
});

it("simulate writes a transcript that adds up, and gives an experiment's row again", async () => {
  const shape = '--family graph --items 4 --customers 500 --order rising';
  pricebench(
    `experiment ${shape} --seeds 2 --repeats 1 --mechanisms online-posted,online-highway --out`,
    path('run'),
  );
  const rows = await untimedRows(path('run'));
  expect(rows.map(({ status }) => status)).toEqual(['feasible', 'skipped', 'feasible', 'skipped']);
  pricebench(`generate ${shape} --seed 2 --out`, path('stream.csv'));
  const result = pricebench(
    'simulate --mechanism online-posted --max-value 100 --seed 2 --json',
    path('stream.csv'),
    '--transcript',
    path('offers.csv'),
  ).json();
  expect(result).toMatchObject({
    exactProfit: rows[2].exactProfit,
    offline: { profit: rows[2].offlineProfit },
    best: { status: 'optimal', profit: rows[2].optimum },
  });
  const offers = Papa.parse(readFileSync(path('offers.csv'), 'utf8').trim(), {
    header: true,
    dynamicTyping: true,
  }).data;
  expect(offers.map(({ arrival, bought }) => [arrival, bought])).toEqual(
    offers.map(({ price, value }, t) => [t + 1, Number(price <= value)]),
  );
  expect(offers.reduce((sum, { price, bought }) => sum + price * bought, 0)).toBeCloseTo(result.profit, 6);
});

it("keeps users' names as text in a transcript", () => {
  writeFileSync(path('odd.csv'), 'bundle,value\n=SUM(A1),3\n');
  pricebench('simulate', path('odd.csv'), '--transcript', path('odd-offers.csv'));
  expect(readFileSync(path('odd-offers.csv'), 'utf8')).toContain("1,1,'=SUM(A1),3,");
});
