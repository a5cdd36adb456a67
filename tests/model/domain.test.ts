import { expect, test } from 'vitest';
import { audit } from '../../model/audit.js';
import { buildInstance } from '../../model/build.js';
import { withCosts } from '../../model/costs.js';
import { project, withDomain, withLimits } from '../../model/domain.js';
import { pricesOf, pricingOf } from '../../model/pricing.js';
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

test('the audit refuses a price off the tick or below cost, and says which', () => {
  const costed = withCosts(
    withDomain(market(), { tick: parseRational('0.25') }),
    ['0.3', '1'].map(parseRational),
  );
  const auditOf =
    (...prices) =>
    () =>
      audit(costed, pricingOf(prices.map(parseRational)));
  expect(auditOf('0.5', '1')).not.toThrow();
  expect(auditOf('0.3', '1')).toThrow('"tea" is not a multiple of 0.25');
  expect(auditOf('0.5', '4/3')).toThrow('"cake" is not a multiple of 0.25');
  expect(auditOf('0.25', '1')).toThrow('"tea" is below its cost');
});

test.each([
  ['single-minded', ['-1', '7.1'], ['1.6', '4']],
  ['single-minded', ['2.39', '1/3'], ['2', '0']],
  ['discount', ['1.5', '-0.1'], ['1.6', '-0.4']],
])('in the %s model, %j is projected onto %j', (model, given, allowed) => {
  const ranges = [{ min: parseRational('1.5') }, { max: parseRational('4.1') }];
  const instance = withLimits({ ...market(), model, domain: { tick: parseRational('0.4') } }, ranges);
  expect(pricesOf(project(instance, pricingOf(given.map(parseRational)))).map(formatRational)).toEqual(
    allowed,
  );
});
