import { existsSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { pricebench, scratch } from '../../support/cli.js';
import { fixture } from '../../support/solving.js';

const path = scratch();

it('exits 0 where the claims hold, and 1 with a broken solver', () => {
  const command = 'reproduce --quick --json --claims bipartite,theorem-3.1,laminar';
  const outcome = (output) => [output.status, ...output.json().claims.map(({ verdict }) => verdict)];
  expect(outcome(pricebench(`${command} --out`, path('sound')))).toEqual([0, 'holds', 'holds', 'holds']);
  expect(pricebench('report --format tex,md', path('sound')).status).toBe(0);
  expect(existsSync(path('sound', 'figures', 'claims.tex'))).toBe(true);

  writeFileSync(
    path('broken.js'),
    "export const solvers = ['bipartite', 'graph'].map((id) => ({ id, replace: true, solve: ({ items }) => items.map(() => 0.01) }));",
  );
  expect(outcome(pricebench(`${command} --plugin`, path('broken.js'), '--out', path('broken')))).toEqual([
    1,
    'violated',
    'violated',
    'holds',
  ]);
});

it('rejects one uniform price in place of the algorithms for graphs, hypergraphs and highways', () => {
  const ids =
    'bipartite,theorem-3.1,theorem-3.1-derandomized,theorem-4.1,theorem-4.1-derandomized,theorem-6.1,section-6.1-equal,section-6.1-range';
  const output = pricebench(
    `reproduce --quick --json --claims ${ids} --plugin`,
    fixture('verdicts/one-price.js'),
    '--out',
    path('one-price'),
  );
  const { claims } = output.json();
  expect([output.status, ...claims.map(({ verdict }) => verdict)]).toEqual([
    1,
    ...Array(16).fill('violated'),
  ]);
  // The instance that refutes it is saved, and gives the same ratio again.
  const file = path('one-price', 'separating', `${claims[1].failedOn}.json`);
  const [wrong, best] = ['uniform', 'exact'].map(
    (id) => pricebench(`solve --json --solver ${id}`, file).json().profit,
  );
  expect(wrong / best).toBeCloseTo(claims[1].worst, 9);
});

it('holds every claim in a quick run, and rejects every control', () => {
  const { claims } = pricebench('reproduce --quick --json --out', path('all')).json();
  expect(claims.filter(({ verdict, instances }) => verdict !== 'holds' || instances < 2)).toEqual([]);
  expect(new Set(claims.flatMap(({ controls }) => controls.map(({ verdict }) => verdict)))).toEqual(
    new Set(['violated']),
  );
});
