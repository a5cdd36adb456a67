import { readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { finish } from '../../../harness/simulation/simulate.js';
import { arrivalsOf } from '../../../model/arrivals.js';
import { randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { midpointOf } from '../../../model/structure/highway.js';
import { onlineHighway } from '../../../solvers/mechanisms/online-highway.js';
import { onlineHighwayPosted } from '../../../solvers/mechanisms/online-highway-posted.js';
import { onlineHighwayUniform } from '../../../solvers/mechanisms/online-highway-uniform.js';
import { PriceGrid } from '../../../solvers/mechanisms/price-grid.js';
import { Spanner } from '../../../solvers/mechanisms/spanner.js';
import { scratch, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { customersOf, playOn, start } from '../../support/streams.js';

const path = scratch();

it.each([0.0005, 0.013, 0.05, 0.1, 0.45, 0.99])(
  'price levels with the step %d are as far apart as they say',
  (step) => {
    const priceGrid = new PriceGrid(step);
    const prices = priceGrid.between(0.01, 1000);
    const steps = [...prices.slice(1)].map((price, j) => price / prices[j] - 1);
    expect(Math.max(...steps)).toBeLessThanOrEqual(step * (1 + 1e-9));
    expect(Math.min(...steps)).toBeCloseTo(priceGrid.minStep, 9);
    expect(priceGrid.minStep).toBeGreaterThan(step / 5);
    expect([prices[0], prices.at(-1), priceGrid.levelOf(0)]).toEqual([0.01, 1000, -1]);
  },
);

it.each([1, 2, 3, 4, 7, 12])(
  "on %d segments the spanner's earnings combine to those of each step and level",
  (segments) => {
    const random = randomStream('spanner', segments);
    const levels = Float64Array.of(1, 2, 5);
    const spanner = new Spanner(segments, levels, 6);
    const trips = Array.from({ length: 200 }, () => {
      const ends = [0, 1].map(() => Math.floor(random() * segments));
      return { first: Math.min(...ends), last: Math.max(...ends), value: 6 * random() };
    });
    const earnings = (j) => {
      const paid = trips.map(({ first, last }) =>
        spanner
          .pricing(j)
          .slice(first, last + 1)
          .reduce((a, b) => a + b),
      );
      return paid.filter((price, t) => price <= trips[t].value).reduce((a, b) => a + b, 0);
    };
    for (const [root, { sides }] of spanner.blocks.entries())
      for (const side of spanner.sidesOf(root))
        for (let step = 0; step < sides[side].length; step++)
          for (const [level, price] of levels.entries()) {
            const buyers = trips.filter(
              ({ first, last, value }) =>
                midpointOf(first, last + 1) === root &&
                (side ? root - first : last - root) === step &&
                value >= price,
            );
            expect(spanner.stepEarnings(root, side, step, level, earnings)).toBe(price * buyers.length);
          }
  },
);

it('the bandit overtakes Exp3 over uniform prices where two segments need different tolls', () => {
  const market = (times) => [
    { bundle: ['1'], value: 20, count: times },
    { bundle: ['3'], value: 4, count: 5 * times },
  ];
  const [short, long] = [1000, 40_000].map((times) =>
    [onlineHighwayPosted, onlineHighwayUniform].map((mechanism) => {
      const instance = createInstance({ items: ['1', '2', '3'], customers: market(times) });
      const settings = { epsilon: 0.1, stream: [1], maxValue: 20, shuffle: true };
      return toNumber(finish(start(mechanism, instance, settings)).profit) / (40 * times);
    }),
  );
  expect(short[0]).toBeLessThan(short[1]);
  // One uniform price earns at most 24 of every 40.
  expect([long[0] > 0.7, long[1] > 0.5, long[1] <= 0.6]).toEqual([true, true, true]);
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

it('finds the highway whatever its items are called', () => {
  const customers = customersOf(5000, 1, (bundle) => 5 * bundle.length + 10 * Number(bundle.includes('2')));
  const { earned, offline } = playOn(onlineHighway, customers, {}, onlineHighway.offline, ['2', '3', '1']);
  expect(earned).toBeGreaterThan(0.95 * offline);
});

it("simulate writes a transcript that adds up, and gives an experiment's row again", async () => {
  const shape = '--family graph --items 4 --customers 500 --order rising';
  await inProcess(
    `experiment ${shape} --seeds 2 --repeats 1 --mechanisms online-posted,online-highway --out`,
    path('run'),
  );
  const rows = await untimedRows(path('run'));
  expect(rows.map(({ status }) => status)).toEqual(['feasible', 'skipped', 'feasible', 'skipped']);
  await inProcess(`generate ${shape} --seed 2 --out`, path('stream.csv'));
  const result = (
    await inProcess(
      'simulate --mechanism online-posted --max-value 100 --seed 2 --json',
      path('stream.csv'),
      '--transcript',
      path('offers.csv'),
    )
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

it("keeps users' names as text in a transcript", async () => {
  writeFileSync(path('odd.csv'), 'bundle,value\n=SUM(A1),3\n');
  await inProcess('simulate', path('odd.csv'), '--transcript', path('odd-offers.csv'));
  expect(readFileSync(path('odd-offers.csv'), 'utf8')).toContain("1,1,'=SUM(A1),3,");
});
