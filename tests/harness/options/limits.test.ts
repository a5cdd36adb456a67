import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { createInstance, InputError, solve } from '../../../index.js';

const folder = mkdtempSync(join(tmpdir(), 'limits-'));
afterAll(() => rmSync(folder, { recursive: true }));
const cafe = createInstance({
  items: ['tea', 'cake'],
  customers: [
    { bundle: ['tea'], value: 3 },
    { bundle: ['tea', 'cake'], value: 9 },
  ],
});
const current = { tea: 2, cake: 4 };

function solveWithin(rows, options) {
  const limits = join(folder, 'limits.csv');
  writeFileSync(limits, `item,min,max\n${rows}\n`);
  return solve(cafe, { solver: 'exact', limits, ...options });
}

it('intersects --limits with --max-change, and reports the gain', async () => {
  expect(await solveWithin('tea,,2.1', { current, maxChange: '10%' })).toMatchObject({
    status: 'optimal',
    exactPrices: { tea: '2.1', cake: '4.4' },
    current: { exactProfit: '8', exactGain: '0.6', prices: current },
  });
});

it.each([
  ['tea,3,2', {}, /2: item "tea".*min of 3 is above its max of 2.*raise the max/],
  ['tea,,2', { costs: 2.5 }, /2: item "tea".*cost of 2.5.*--below-cost/],
  ['tea,2.1,2.4', { tick: 0.5 }, /2: item "tea".*no multiple of 0.5.*finer --tick/],
  ['tea,1,\ntea,1,2', {}, /3: the item "tea" is repeated/],
  ['tea,3,', { current, maxChange: '10%' }, /2: item "tea".*raise --max-change/],
  ['tea,1,', { maxChange: '10%' }, /needs today's prices/],
  ['tea,1,', { current, maxChange: '-10' }, /a percentage/],
  ['tea,1,', { solver: 'uniform' }, /cannot keep prices within --limits/],
])('refuses %j with %j', async (rows, options, message) => {
  const error = await solveWithin(rows, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
