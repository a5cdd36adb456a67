import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { audit } from '../../../model/audit.js';
import { formatRational } from '../../../model/rational.js';
import { fitPrices } from '../../../solvers/fit-prices.js';
import { milpSolver } from '../../../solvers/milp/adapter.js';
import { asNumber } from '../../support/enumerate.js';
import { run } from '../../support/solving.js';

describe('an engine is not believed', () => {
  // One bundle of two items, so x1 and x2 are at positions 2 and 3. The optimum is 128, at the price 64.
  const instance = createInstance({ customers: [100, 64].map((value) => ({ bundle: ['A', 'B'], value })) });
  const saying = (answer) =>
    milpSolver({ id: 'fake', summary: '', version: '1' }, { load: async () => {}, solve: () => answer });

  it.each([
    ['claims more than its buyers pay', { point: [100, 0, 1, 0], bound: 128, ending: 'finished' }],
    ['claims less than its buyers pay', { point: [64, 0, 1, 1], bound: 100, ending: 'finished' }],
    ['bounds below its own solution', { point: [64, 0, 1, 1], bound: 100, ending: 'stopped' }],
    ['finds nothing', { bound: 0, ending: 'gave up' }],
  ])('when it %s', async (_, answer) => {
    const result = await run(saying(answer), instance);
    expect(result.optimal).toBeUndefined();
    expect(result.doubt).toMatch(/engine/);
    expect(asNumber(result.upperBound)).toBeGreaterThanOrEqual(128);
  });

  it('and its float prices give way to exact ones', async () => {
    const result = await run(
      saying({ point: [64.0000001, 0, 1, 1], bound: 128, ending: 'finished' }),
      instance,
    );
    expect([result.optimal, formatRational(result.profit)]).toEqual([true, '128']);
  });
});

it('fitted prices keep every buyer whom rounding would lose', () => {
  const instance = createInstance({ customers: [{ bundle: ['A', 'B', 'C'], value: 2 }] });
  const { profit } = audit(instance, fitPrices(instance, [2 / 3, 2 / 3, 2 / 3], [0]));
  expect(asNumber(profit)).toBeCloseTo(2, 8);
});
