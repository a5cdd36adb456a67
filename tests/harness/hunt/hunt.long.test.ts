import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { pricebench, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();

it('exits 1 on a guarantee that random instances keep and a hunted one breaks', async () => {
  writeFileSync(
    path('boast.js'),
    `export const solvers = [{ id: 'boast', guarantee: () => ({ fraction: 0.1, kind: 'always' }),
      solve: ({ items, customers }) => items.map(() => Math.floor(customers[customers.length >> 1].value / 3)) }];`,
  );
  const plugin = ['--plugin', path('boast.js')];
  expect(
    (
      await inProcess(
        'experiment --family hypergraph --items 6 --customers 20 --solvers boast',
        ...plugin,
        '--out',
        path('boast'),
      )
    ).status,
  ).toBe(0);
  expect(
    pricebench('hunt --solver boast --steps 2000', ...plugin, '--out', path('boast.json')),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/less than its guarantee/),
  });
});
