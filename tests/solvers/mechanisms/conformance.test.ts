// What every mechanism must do.
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { randomInteger, randomStream } from '../../../model/random.js';
import { add, compare, parseRational, toNumber, ZERO } from '../../../model/rational.js';
import { MECHANISMS } from '../../../solvers/mechanisms/index.js';
import { needsMaxValue } from '../../../solvers/mechanisms/mechanism.js';
import { customersOf, playOn, refusal } from '../../support/streams.js';

const cases = (mechanisms) => mechanisms.map((mechanism) => [mechanism.id, mechanism]);
const ONLINE = MECHANISMS.filter(({ sees }) => sees !== 'bids');
const SEEDS = [1, 2, 3, 4];

describe.each(cases(MECHANISMS))('%s', (_, mechanism) => {
  it('sells exactly when the price is within the value, and earns the sum of those prices', () => {
    const customers = customersOf(300, 1, (_bundle, random) =>
      (randomInteger(random, 0, 30) / 10).toFixed(1),
    ).map((customer, t) => ({ ...customer, count: t % 3 }));
    const { sales, profit, buyers, arrivals, curve, offline, earned } = playOn(mechanism, customers, {
      stream: [1],
      maxValue: 3,
    });
    expect(sales.map(({ row }) => row)).toEqual(
      customers.flatMap(({ count }, row) => Array(count).fill(row)),
    );
    for (const { price, bought, row } of sales)
      expect(bought).toBe(compare(price, parseRational(customers[row].value)) <= 0);
    const paid = sales.filter(({ bought }) => bought).map(({ price }) => price);
    expect([profit, buyers, arrivals]).toEqual([paid.reduce(add, ZERO), paid.length, 300]);
    expect(earned).toBeGreaterThan(0);
    expect(curve.at(-1)).toBeCloseTo(offline - earned, 9);
  });

  it('does the same with the same seed, and something else with another', () => {
    const [first, again, ...others] = [1, 1, 2, 3].map(
      (seed) => playOn(mechanism, customersOf(200, 1), { stream: [seed] }).sales,
    );
    expect(again).toEqual(first);
    expect(others).not.toEqual([first, first]);
  });

  it('refuses what it cannot serve, with the remedy', () => {
    const why = (instance, settings) => refusal(mechanism, instance, settings);
    const single = (cells) => createInstance({ customers: [{ bundle: ['A'], value: 5, ...cells }] });
    expect(why(single({}))).toBeUndefined();
    expect(why(single({ count: 0.5 }))).toMatch(/row 1 has the count 0.5/);
    expect(why(single({ count: 1e12 }))).toMatch(/at most 100000000/);
    expect(why(single({ count: 0 }))).toMatch(/nobody arrives/);
    expect(/exceeds --max-value 4/.test(why(single({}), { maxValue: 4 }))).toBe(needsMaxValue(mechanism));
    const { longestRoad = 300 } = mechanism;
    expect(why(generate('highway', { items: longestRoad }))).toBeUndefined();
    expect(/highways of up to/.test(why(generate('highway', { items: longestRoad + 1 })))).toBe(
      'longestRoad' in mechanism,
    );
  });
});

describe.each(cases(ONLINE))('%s, online', (_, mechanism) => {
  it('makes the same offers whoever comes later: other values, finer decimals, more or fewer of them', () => {
    for (const seed of SEEDS) {
      const past = customersOf(150, seed);
      const futures = [
        [],
        customersOf(400, 99, () => 100),
        customersOf(30, 98, () => '0.0125'),
        customersOf(3, 97, () => (needsMaxValue(mechanism) ? 1 : 2e14)),
      ];
      const [alone, ...others] = futures.map((future) =>
        playOn(mechanism, [...past, ...future], { stream: [seed] }).sales.slice(0, past.length),
      );
      expect(others).toEqual([alone, alone, alone]);
    }
  });

  it("makes its offer before it knows the customer's value", () => {
    const past = customersOf(200, 5);
    const offers = [0, 7, 100].map(
      (value) => playOn(mechanism, [...past, { bundle: ['2'], value }], { stream: [2] }).sales.at(-1).price,
    );
    expect(offers).toEqual([offers[0], offers[0], offers[0]]);
  });

  it('is told only what its kind may know', () => {
    const told = [];
    const spy = {
      ...mechanism,
      open: (info) => told.push(info) && { post: () => [1, 1, 1], learn: (feedback) => told.push(feedback) },
    };
    playOn(spy, [
      { bundle: ['1', '2'], value: 9 },
      { bundle: ['3'], value: 0.5 },
    ]);
    const info = { items: ['1', '2', '3'], largestBundle: 2 };
    expect(told).toEqual(
      {
        customer: [info, { bundle: [0, 1], value: 9 }, { bundle: [2], value: 0.5 }],
        purchase: [{ ...info, maxValue: 100 }, [0, 1], undefined],
        earnings: [{ ...info, maxValue: 100 }, 2, 0],
      }[mechanism.sees],
    );
  });
});

it.each(cases(MECHANISMS.filter(needsMaxValue)))(
  '%s notices no change of values that keeps the purchases',
  (_, mechanism) => {
    const random = randomStream('changes');
    for (const seed of SEEDS) {
      const customers = customersOf(1000, seed);
      const { sales } = playOn(mechanism, customers, { stream: [seed] });
      const changed = customers.map(({ bundle, value }, t) => ({
        bundle,
        value: sales[t].bought ? randomInteger(random, value, 100) : randomInteger(random, 0, value),
      }));
      expect(playOn(mechanism, changed, { stream: [seed] }).sales).toEqual(sales);
    }
  },
);

it.each(cases(MECHANISMS.filter(needsMaxValue)))(
  '%s sells under a loose bound, or says that it cannot',
  (_, mechanism) => {
    const customers = [{ bundle: ['A'], value: 5, count: 30_000 }];
    expect(
      playOn(mechanism, customers, { maxValue: 10_001 }, mechanism.offline, ['A']).earned,
    ).toBeGreaterThan(0);
    const cheap = createInstance({ customers: [{ bundle: ['A'], value: 0.5 }] });
    expect(refusal(mechanism, cheap, { epsilon: 0.1, maxValue: 1000 })).toMatch(/below its lowest price, 1/);
  },
);

it.each(cases(MECHANISMS.filter(({ anySolver }) => anySolver)))(
  '%s hands its solver only what that applies to',
  (_, mechanism) => {
    const customers = customersOf(40, 1);
    const fussy = {
      ...mechanism.offline,
      skip: ({ rows }) => (rows.counts.length === 40 ? undefined : 'too few'),
    };
    expect(() => playOn(mechanism, customers, {}, fussy)).toThrow(
      /made for it: too few. Choose another --solver/,
    );
  },
);

it.each([
  ['online', 0.95],
  ['online-posted', 0.85],
])('%s earns at least %d of the best fixed price for one item', (id, share) => {
  const customers = Array.from({ length: 100 }, (_, v) => ({ bundle: ['A'], value: v + 1, count: 2000 }));
  const mechanism = MECHANISMS.find((entry) => entry.id === id);
  const { profit, offline } = playOn(mechanism, customers, { shuffle: true }, mechanism.offline, ['A']);
  expect(offline).toBe(50 * 51 * 2000);
  expect(toNumber(profit)).toBeGreaterThan(share * offline);
});
