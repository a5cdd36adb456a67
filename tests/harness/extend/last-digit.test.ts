// Floating-point prices that lose buyers, in solve and in an experiment.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { expectBadInput, scratch, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const [FILE, PLUGIN] = [path('shop.csv'), path('floats.js')];
writeFileSync(FILE, 'bundle,value,count\na|b,1,10\nb,0.7,1\n');
writeFileSync(PLUGIN, "export const solvers = [{ id: 'floats', solve: () => ({ a: 0.1 + 0.2, b: 0.7 }) }];");

it('solve says what the repaired prices earn, and repairs them on request', async () => {
  const solve = (flags) => inProcess(`solve --json --solver floats ${flags} --plugin`, PLUGIN, FILE);
  const plain = await solve('');
  expect(plain.json()).toMatchObject({ exactProfit: '0.7', repairedProfit: 10.7 });
  expect(plain.stderr).toMatch(/^warning: .*--repair-prices.* earn 10.7\.$/m);
  const mended = await solve('--repair-prices');
  expect(mended.json()).toMatchObject({ exactPrices: { a: '0.3' }, profit: 10.7, unrepairedProfit: 0.7 });
  const onTick = await solve('--tick 0.1');
  expect([onTick.json().profit, onTick.json().repairedProfit]).toEqual([10.7, undefined]);
  expect(mended.stderr + onTick.stderr).not.toMatch(/last digit/);
});

it('an experiment records both profits, and does not mix the two kinds of row', async () => {
  const run = (out, flags = '') =>
    inProcess(
      `experiment --solvers floats --samples 1 ${flags} --plugin`,
      PLUGIN,
      '--instances',
      FILE,
      '--out',
      path(out),
    );
  const plain = await run('plain');
  expect(plain.stderr).toMatch(/^warning: “floats” loses buyers.*--repair-prices/m);
  for (const text of [plain.stdout, readFileSync(path('plain', 'report.html'), 'utf8')])
    expect(text.replace(/\s+/g, ' ')).toContain('is 0.065, and would be 1.000 with --repair-prices');
  expect(await untimedRows(path('plain'))).toMatchObject([{ profit: 0.7, repairedProfit: 10.7 }]);
  expectBadInput(await run('plain', '--repair-prices'), /run with no --repair-prices/);

  const mended = await run('mended', '--repair-prices');
  expect(mended.stderr).not.toMatch(/warning/);
  expect(mended.stdout.replace(/\s+/g, ' ')).toContain('is 1.000, and would be 0.065 with its own prices');
  expect(await untimedRows(path('mended'))).toMatchObject([{ ratio: 1, unrepairedProfit: 0.7 }]);
  expect((await inProcess('verify', path('mended'))).status).toBe(0);
});
