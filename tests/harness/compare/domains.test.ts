import { expect, it } from 'vitest';
import { pricebench, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const EXPERIMENT =
  'experiment --family graph --items 3 --customers 4 --seeds 1 --samples 1 --solvers uniform --jobs 1';

it('says when the runs of two folders are not paired because they allow different prices', async () => {
  for (const [folder, tick] of [
    ['free', ''],
    ['five', '--tick 5'],
    ['seven', '--tick 7'],
  ])
    expect((await pricebench(`${EXPERIMENT} ${tick} --out`, path(folder))).status).toBe(0);
  const warnings = async (base, next) =>
    (await inProcess('compare --quality-only', path(base), path(next))).stderr.replace(/\s+/g, ' ');
  expect(await warnings('five', 'seven')).toContain('allow different prices (tick=5, then tick=7)');
  expect(await warnings('free', 'five')).toContain('(any prices, then tick=5)');
  for (const folder of ['free', 'five']) expect(await warnings(folder, folder)).toBe('');
});
