import { describe, expect, it } from 'vitest';
import { createInstance } from '../../formats/json.js';
import { generate } from '../../harness/generate.js';
import { audit } from '../../model/audit.js';
import { formatRational } from '../../model/rational.js';
import { milp } from '../../solvers/exact/milp.js';
import { milpHighs } from '../../solvers/exact/milp-highs.js';
import { milpSolver } from '../../solvers/exact/milp-solver.js';
import { fitPrices } from '../../solvers/fit-prices.js';
import { asNumber, difference, enumerateOptimum } from '../support/enumerate.js';
import { sampleMarkets } from '../support/markets.js';
import { run } from '../support/solving.js';

describe.each([
  ['milp', milp],
  ['milp-highs', milpHighs],
])('%s', (_, solver) => {
  it('proves the exact optimum wherever the numbers are well scaled', async () => {
    for (const data of sampleMarkets(400, { numbers: ['ties', 'plain', 'cents'] })) {
      const result = await run(solver, createInstance(data));
      expect(result.optimal, JSON.stringify(data)).toBe(true);
      expect(difference(result.profit, enumerateOptimum(data))).toBe(0);
    }
  });

  it('stops with a bound when the time is up', async () => {
    const instance = generate('highway', { items: 30, customers: 150 });
    const result = await run(solver, instance, { budget: { remaining: () => 0.2 } });
    expect(result).toMatchObject({ stopped: true });
    expect(result.optimal).toBeUndefined();
    expect(difference(result.upperBound, result.profit)).toBeGreaterThan(0);
  });
});

describe('an engine is not believed', () => {
  // One item; the customers' variables are x1, x2 at positions 1 and 2. The optimum is 128, at the price 64.
  const instance = createInstance({ customers: [100, 64].map((value) => ({ bundle: ['A'], value })) });
  const saying = (answer) =>
    milpSolver({ id: 'fake', summary: '', version: '1' }, { load: async () => {}, solve: () => answer });

  it.each([
    ['claims more than its buyers pay', { point: [100, 1, 0], bound: 128, ending: 'finished' }],
    ['claims less than its buyers pay', { point: [64, 1, 1], bound: 100, ending: 'finished' }],
    ['bounds below its own solution', { point: [64, 1, 1], bound: 100, ending: 'stopped' }],
    ['finds nothing', { bound: 0, ending: 'gave up' }],
  ])('when it %s', async (_, answer) => {
    const result = await run(saying(answer), instance);
    expect(result.optimal).toBeUndefined();
    expect(result.note).toMatch(/not proved/);
    expect(asNumber(result.upperBound)).toBeGreaterThanOrEqual(128);
  });

  it('and its float prices give way to exact ones', async () => {
    const result = await run(saying({ point: [64.0000001, 1, 1], bound: 128, ending: 'finished' }), instance);
    expect([result.optimal, formatRational(result.profit)]).toEqual([true, '128']);
  });
});

it('fitted prices keep every buyer whom rounding would lose', () => {
  const instance = createInstance({ customers: [{ bundle: ['A', 'B', 'C'], value: 2 }] });
  const { profit } = audit(instance, fitPrices(instance, [2 / 3, 2 / 3, 2 / 3], [0]));
  expect(asNumber(profit)).toBeCloseTo(2, 8);
});
