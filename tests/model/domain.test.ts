import { expect, test } from 'vitest';
import { audit } from '../../model/audit.js';
import { buildInstance } from '../../model/build.js';
import { withCosts } from '../../model/costs.js';
import { withLimits } from '../../model/domain.js';
import { pricingOf } from '../../model/pricing.js';
import { formatRational, parseRational } from '../../model/rational.js';

const market = () =>
  buildInstance({
    items: ['tea', 'cake'],
    members: Int32Array.of(0, 1),
    begin: Int32Array.of(0),
    end: Int32Array.of(2),
    contiguous: true,
    values: Float64Array.of(10),
    counts: Float64Array.of(1),
    valueScale: 1,
    countScale: 1,
  });
const limited = () => withLimits(market(), [{ min: parseRational('1.5') }, { max: parseRational('4') }]);
const profitAt = (...prices) => formatRational(audit(limited(), pricingOf(prices.map(parseRational))).profit);

test('limits and costs share the unit of the values, whichever comes first', () => {
  const costs = ['0.25', '1'].map(parseRational);
  const ranges = [{ min: parseRational('1.5') }, { max: parseRational('4') }];
  for (const instance of [withCosts(limited(), costs), withLimits(withCosts(market(), costs), ranges)]) {
    expect([...instance.values, ...instance.costs]).toEqual([1000, 25, 100]);
    expect([...instance.domain.limits.min, ...instance.domain.limits.max]).toEqual([150, 0, Infinity, 400]);
  }
});

test('the audit takes prices at their limits, and refuses those beyond', () => {
  expect(profitAt('1.5', '4')).toBe('5.5');
  expect(() => profitAt('1.499', '4')).toThrow('"tea" is below its lower limit');
  expect(() => profitAt('1.5', '4.001')).toThrow('"cake" is above its upper limit');
});

test('limits with too many digits are refused', () => {
  expect(() => withLimits(market(), [{ max: parseRational('1e16') }, {}])).toThrow('leave a max empty');
});
