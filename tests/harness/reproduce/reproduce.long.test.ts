import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { MAIN, pricebench, ROOT, scratch } from '../../support/cli.js';
import { NEAR_MISSES } from '../../support/near-misses/index.js';
import { fixture } from '../../support/solving.js';

const path = scratch();

it('exits 1 with a broken solver, and still holds the claims about others', () => {
  const command = 'reproduce --quick --json --claims bipartite,theorem-3.1,laminar';
  const outcome = (output) => [output.status, ...output.json().claims.map(({ verdict }) => verdict)];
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
  expect([output.status, claims.length]).toEqual([1, 17]);
  // With 15 digits, one price cannot be driven below 0.04. That is too near the bound of 0.049 for a quick run.
  expect(claims.filter(({ verdict }) => verdict !== 'violated')).toMatchObject([
    { case: 'k = 8', verdict: 'inconclusive' },
  ]);
  // The instance that refutes it is saved, and gives the same ratio again.
  const { file: saved, ratio } = claims[1].counterexample;
  const file = path('one-price', saved);
  const [wrong, best] = ['uniform', 'exact'].map(
    (id) => pricebench(`solve --json --solver ${id}`, file).json().profit,
  );
  expect(wrong / best).toBeCloseTo(ratio, 9);
});

it('holds every claim in a quick run, and rejects every control', () => {
  const output = pricebench('reproduce --quick --json --out', path('all'));
  const { claims, tightness } = output.json();
  expect([output.status, pricebench('report --format tex,md', path('all')).status]).toEqual([0, 0]);
  expect(existsSync(path('all', 'figures', 'claims.tex'))).toBe(true);
  expect(claims.filter(({ searched }) => searched > 0)).toHaveLength(35);
  expect(
    tightness.filter(({ ratio, guarantee }) => ratio < 0.8 * guarantee || ratio > 2.001 * guarantee),
  ).toEqual([]);
  expect(tightness.map(({ at }) => at)).toEqual(expect.arrayContaining([2, 3, 8, 7, 4095]));
  expect(claims.filter(({ verdict, instances }) => verdict !== 'holds' || instances < 2)).toEqual([]);
  expect(new Set(claims.flatMap(({ controls }) => controls.map(({ verdict }) => verdict)))).toEqual(
    new Set(['violated']),
  );
});

it.each(['parity', 'single-item', 'counts'])(
  'shows a counterexample to a cut whose fault is in its %s, and its command gives those prices',
  (word) => {
    const { name } = NEAR_MISSES.find((wrong) => wrong.claim === 'theorem-3.1' && wrong.name.includes(word));
    const plugin = path(`${word} cut.ts`);
    writeFileSync(
      plugin,
      `import { NEAR_MISSES } from ${JSON.stringify(join(ROOT, 'tests/support/near-misses/index.ts'))};
    export const solvers = [{ id: 'graph', replace: true, solve: NEAR_MISSES.find(({ name }) => name === ${JSON.stringify(name)}).solve }];`,
    );
    const output = pricebench('reproduce --quick --claims theorem-3.1 --plugin', plugin, '--out', path(word));
    expect([output.status, output.stdout]).toEqual([
      1,
      expect.stringMatching(/violated.*pays the solver.*To see them/s),
    ]);
    const [{ counterexample }] = JSON.parse(readFileSync(path(word, 'claims.json'), 'utf8')).claims;
    const { example, command } = counterexample;
    expect(example.customers.length).toBeLessThanOrEqual(3);
    const shown = execSync(`${command.replace('pricebench', `'${process.execPath}' '${MAIN}'`)} --json`, {
      stdio: 'pipe',
    });
    expect(JSON.parse(shown)).toMatchObject({
      exactProfit: example.profit,
      exactPrices: Object.fromEntries(example.items.map(({ item, price }) => [item, price])),
    });
    expect(readFileSync(path(word, 'report.html'), 'utf8')).toContain('Counterexample to Theorem 3.1');
  },
);

it('rejects a solver that is wrong only on the large instances of a tight family', () => {
  writeFileSync(
    path('short-sighted.ts'),
    `import { createInstance, solve } from ${JSON.stringify(join(ROOT, 'dist/index.js'))};
    export const solvers = [{ id: 'highway', replace: true, solve: async (data) =>
      data.items.length > 256 ? data.items.map(() => 0) : (await solve(createInstance(data), { solver: 'highway' })).exactPrices }];`,
  );
  const words = 'reproduce --quick --json --claims theorem-6.1 --plugin';
  const output = pricebench(words, path('short-sighted.ts'), '--out', path('short-sighted'));
  expect([output.status, JSON.parse(output.stdout).claims]).toMatchObject([
    1,
    [{ verdict: 'violated', worst: 0, failedOn: 'the family tight-highway with --items 511' }],
  ]);
});

it('fails if a solver throws on a large instance of a tight family', () => {
  writeFileSync(
    path('brittle.ts'),
    `export const solvers = [{ id: 'highway', replace: true, solve({ items }) {
      if (items.length > 256) throw new Error('too long');
      return items.map(() => 0);
    } }];`,
  );
  const words = 'reproduce --quick --json --claims theorem-6.1 --plugin';
  const { faults } = JSON.parse(pricebench(words, path('brittle.ts'), '--out', path('brittle')).stdout);
  expect(faults).toContain('highway on tight-highway-511: too long');
});
