import { existsSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { expectBadInput, pricebench, scratch, untimedRows } from '../../support/cli.js';

const path = scratch();

it('runs the example plugin in experiment, generate, solve and list', async () => {
  const plugin = '--plugin examples/plugin.ts';
  expect(
    pricebench(
      `experiment ${plugin} --family star --items 5 --customers 12 --seeds 2 --solvers median-share --out`,
      path('star'),
    ).status,
  ).toBe(0);
  const rows = await untimedRows(path('star'));
  expect(rows.map(({ family, solver, ratioBasis }) => [family, solver, ratioBasis].join())).toEqual(
    Array(2).fill('star,median-share,optimum'),
  );
  pricebench(`generate ${plugin} --family star --items 5 --customers 12 --seed 2 --out`, path('star.json'));
  expect(
    pricebench(`solve ${plugin} --solver median-share --json`, path('star.json')).json().exactProfit,
  ).toBe(rows[1].exactProfit);
  expect(pricebench(`list ${plugin}`).stdout).toMatch(/median-share[\s\S]*star/);
});

it.each([
  ['export const solvers = [', /cannot be loaded/],
  ['throw new Error("no licence")', /cannot be loaded: no licence/],
  ['export const other = 1', /adds nothing/],
  ['export const solvers = [{ id: "a" }]', /solvers.0.solve must be a function/],
  ['export const solvers = [{ id: "../a", solve() {} }]', /solvers.0.id must be an id/],
  ['export const solvers = [{ id: "exact", solve() {} }]', /"exact" is taken/],
  [
    'export const families = [{ id: "mine", generate: () => ({ customers: [{ bundle: [], value: 1 }] }) }]',
    /family mine: .*customer 1/,
  ],
])('refuses the plugin "%s"', (code, message) => {
  writeFileSync(path('bad.ts'), code);
  expectBadInput(
    pricebench('experiment --family mine --plugin', path('bad.ts'), '--out', path('never')),
    message,
  );
  expect(existsSync(path('never'))).toBe(false);
});
