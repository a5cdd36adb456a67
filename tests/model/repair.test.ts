import { expect, it } from 'vitest';
import { createInstance } from '../../index.js';
import { audit } from '../../model/audit.js';
import { withCosts } from '../../model/costs.js';
import { withDomain, withLimits } from '../../model/domain.js';
import { pricesOf, pricingOf } from '../../model/pricing.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { compare, formatRational, parseRational, subtract, toNumber } from '../../model/rational.js';
import { repaired } from '../../model/repair.js';
import { volume } from '../support/volume.js';

const exactly = (prices) => pricingOf(prices.map((price) => parseRational(String(price))));
const pair = (more = {}) =>
  createInstance({
    items: ['a', 'b', 'c'],
    customers: [
      { bundle: ['a', 'b'], value: 1, count: 10 },
      { bundle: ['c'], value: 1 },
    ],
    ...more,
  });
const pricesAfter = (instance, ...prices) => {
  const better = repaired(instance, exactly(prices));
  return better && pricesOf(better.pricing).map(formatRational);
};

it('changes only what is to blame, and only by one part in a billion', () => {
  expect(pricesAfter(pair(), 0.1 + 0.2, 0.7, '1/3')).toEqual(['0.3', '0.7', '1/3']);
  expect(pricesAfter(pair(), 0.5, 0.500000001, 1)).toEqual(['0.4999999995', '0.500000000499999999', '1']);
  expect(pricesAfter(pair(), 0.5, 0.5000000011, 1)).toBeUndefined();
  expect(pricesAfter(pair(), 0.3, 0.7, 0.1 + 0.2)).toBeUndefined();
});

it('keeps to the price domain', () => {
  const [half, none] = ['0.5', '0'].map(parseRational);
  const limited = withLimits(pair(), [{ min: half }, {}, {}]);
  for (const instance of [limited, withCosts(pair(), [half, none, none])])
    expect(pricesAfter(instance, 0.5, 0.5000000004, 1)).toEqual([
      '0.5',
      expect.stringMatching(/^0.4999/),
      '1',
    ]);
  expect(pricesAfter(limited, 0.5, 0.5000000009, 1)).toBeUndefined();
  expect(pricesAfter(withDomain(pair(), { tick: half }), 0.5, 1, 1)).toBeUndefined();
});

it('regains no buyer who would cause a loss', () => {
  const instance = pair({ model: 'discount' });
  const dear = withCosts(instance, ['1', '1', '0'].map(parseRational));
  expect(pricesAfter(instance, -0.5, 1.5000000000000002, 1)).toEqual(['-0.5', '1.5', '1']);
  expect(pricesAfter(dear, -0.5, 1.5000000000000002, 1)).toBeUndefined();
});

it('wins back an envy-free customer for the dearer of two equally good items', () => {
  const instance = createInstance({ model: 'envy-free', customers: [{ values: { a: 10, b: 3 } }] });
  expect(pricesAfter(instance, 8.000000000000002, 1)).toEqual(['8', '1']);
});

it('earns all that prices with rounding errors were meant to earn', () => {
  const random = randomStream('repair');
  const draw = (low, high) => randomInteger(random, low, high);
  let lost = 0;
  for (let trial = 0; trial < volume(100, 2000); trial++) {
    const unit = 10 ** draw(-3, 5);
    const thirds = Array.from({ length: 6 }, () => draw(1, 300));
    const customers = Array.from({ length: 8 }, () => {
      const bundle = [...new Set([draw(0, 5), draw(0, 5), draw(0, 5)])];
      const value = Math.ceil(bundle.reduce((sum, item) => sum + thirds[item], 0) / 3) * unit;
      return { bundle: bundle.map(String), value: Number(value.toPrecision(12)) };
    });
    const instance = createInstance({ items: [...'012345'], customers });
    const error = 10 ** draw(-16, -10);
    const floats = thirds.map((third) => ((third * unit) / 3) * (1 + error * (random() - 0.5)));
    const meant = customers
      .flatMap(({ bundle }) => bundle)
      .reduce((sum, item) => sum + (thirds[item] * unit) / 3, 0);
    const given = exactly(floats);
    const better = repaired(instance, given);
    const { profit } = audit(instance, better?.pricing ?? given);
    expect(toNumber(profit) / meant).toBeCloseTo(1, 8);
    if (!better) continue;
    lost++;
    expect([compare(better.profit, profit), compare(profit, audit(instance, given).profit)]).toEqual([0, 1]);
    for (const [i, price] of pricesOf(better.pricing).entries()) {
      const share = toNumber(subtract(pricesOf(given)[i], price)) / floats[i];
      expect(share >= 0 && share <= 1.000001e-9).toBe(true);
    }
  }
  expect(lost).toBeGreaterThan(30);
});
