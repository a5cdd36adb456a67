import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createInstance } from '../../formats/instance/json/json.js';
import { audit } from '../../model/audit.js';
import { formatRational, fromFloat, parseRational, rational, toNumber } from '../../model/rational.js';
import { difference, profitOf } from '../support/enumerate.js';
import { markets } from '../support/markets.js';

const tie = createInstance({ customers: [{ bundle: ['A', 'B'], value: 0.3, count: 2.5 }] });

it('sells at exactly the value, where floats would not, and not a hair above', () => {
  expect(formatRational(audit(tie, { numerators: [1n, 2n], denominator: 10n }).profit)).toBe('0.75');
  const big = 10n ** 30n;
  expect(audit(tie, { numerators: [big, 2n * big + 1n], denominator: 10n * big }).buys[0]).toBe(0);
});

it('agrees with an independent sum, also past 2^53', () => {
  const prices = fc.array(
    fc.oneof(fc.bigInt(0n, 200n), fc.bigInt(0n, 10n ** 12n), fc.bigInt(0n, 10n ** 25n)),
    { minLength: 5, maxLength: 5 },
  );
  const property = fc.property(
    markets(),
    prices,
    fc.constantFrom(1n, 3n, 100n, 10n ** 20n + 1n),
    (data, numerators, denominator) => {
      const pricing = { numerators: numerators.slice(0, data.items.length), denominator };
      expect(difference(audit(createInstance(data), pricing).profit, profitOf(data, pricing))).toBe(0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it.each([
  [{ numerators: [1n], denominator: 1n }, /1 prices were given for 2 items/],
  [{ numerators: [1n, -1n], denominator: 1n }, /item "B"/],
  [{ numerators: [1n, 0.5], denominator: 1n }, /item "B"/],
  [{ numerators: [1n, 1n], denominator: 0n }, /denominator/],
])('refuses what is no pricing (%#)', (pricing, message) => {
  expect(() => audit(tie, pricing)).toThrow(message);
});

it('writes exact numbers as decimals where it can, and reads them back', () => {
  expect(
    [
      [12n, 1n],
      [25n, 2n],
      [37n, 3n],
      [-1n, 40n],
    ].map(([n, d]) => formatRational(rational(n, d))),
  ).toEqual(['12', '12.5', '37/3', '-0.025']);
  const property = fc.property(fc.bigInt(), fc.bigInt(1n, 4000n), (n, d) => {
    expect(parseRational(formatRational(rational(n, d)))).toEqual(rational(n, d));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  for (const text of ['', '.', '1/0', 'e5', '1,5', 'NaN']) expect(parseRational(text)).toBeUndefined();
});

it('turns floats into fractions and back without loss', () => {
  const property = fc.property(
    fc.double({ min: 1e-200, max: 1e200, noNaN: true }),
    (x) => toNumber(fromFloat(x)) === x,
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
