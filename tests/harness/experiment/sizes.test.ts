import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readResults } from '../../../formats/run/results.js';
import { FAMILIES } from '../../../generators/index.js';
import { resolveConfig } from '../../../harness/experiment/config.js';
import { planExperiment } from '../../../harness/experiment/plan.js';
import { openRunFolder } from '../../../harness/store/run-folder.js';
import { BACKGROUND } from '../../../harness/theorems.js';
import { experimentReport } from '../../../reports/documents/experiment.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const sourcesOf = async (config) => (await planExperiment(resolveConfig(config), () => undefined)).sources;
const namesOf = async (config) => (await sourcesOf(config)).map(({ name }) => name);

describe('the default sizes', () => {
  it.each(BACKGROUND.theorems)(
    'give the quantity of $family four values, with all else equal',
    async ({ family, place }) => {
      const placed = (await sourcesOf({ family, seeds: 1 })).map(({ name, settings }) => {
        const [items, customers] = name
          .slice(family.length + 1)
          .split('-')
          .map(Number);
        return place({ items, customers: family.startsWith('tight') ? 0 : customers, settings });
      });
      const alike = placed.filter(
        ({ conditions }) => String(conditions) === String(placed.at(-1).conditions),
      );
      expect(new Set(alike.map(({ x }) => x)).size).toBeGreaterThanOrEqual(4);
    },
  );

  it.each(FAMILIES)(
    'of $id keep the instances and the shards that they had without the sweep',
    async ({ id }) => {
      const config = { family: [id, 'graph'], shard: '2/3' };
      const [before, after] = [await namesOf({ ...config, sweep: false }), await namesOf(config)];
      expect(after.slice(0, before.length)).toEqual(before);
      expect(new Set(after).size).toBe(after.length);
    },
  );

  it.each([{ items: 12 }, { customers: 20 }, { k: 3 }, { param: 'hypergraph.k=4' }])(
    'have no sweep with %o',
    async (given) => {
      const config = { family: 'hypergraph', solvers: 'uniform', ...given };
      expect(await namesOf(config)).toEqual(await namesOf({ ...config, sweep: false }));
    },
  );

  it('leave a folder from before the sweep verifiable and repeatable', async () => {
    writeFileSync(
      path('old.json'),
      '{ "family": "rooted", "seeds": 1, "solvers": "uniform", "sweep": false }',
    );
    await inProcess('experiment --out', path('old'), path('old.json'));
    const manifest = JSON.parse(readFileSync(path('old', 'manifest.json'), 'utf8'));
    const withSweep = (folder, sweep) =>
      writeFileSync(
        path(folder, 'manifest.json'),
        JSON.stringify({ ...manifest, config: { ...manifest.config, sweep } }),
      );
    withSweep('old', undefined);
    expect((await inProcess('verify', path('old'))).status).toBe(0);
    expect((await inProcess('rerun', path('old'), '--out', path('again'))).status).toBe(0);
    cpSync(path('old'), path('short'), { recursive: true });
    withSweep('short', true);
    expect((await inProcess('verify', path('short'))).status).toBe(1);
  });
});

describe('a scaling study', () => {
  it('takes customers as a multiple of the items, and seeks no optimum', async () => {
    const { status, json } = await inProcess(
      'experiment --family highway --items 6,12,24 --customers 4n --seeds 6-7 --optimum none --repeats 1 --samples 1 --json --out',
      path('study'),
    );
    const rows = await readResults(path('study', 'results.csv'));
    expect(status).toBe(0);
    expect([...new Set(rows.map(({ instance }) => instance))]).toEqual(
      ['6-24-6', '6-24-7', '12-48-6', '12-48-7', '24-96-6', '24-96-7'].map((name) => `highway-${name}`),
    );
    expect(rows.filter(({ solver }) => solver === 'exact' || solver === 'milp')).toEqual([]);
    expect(rows.at(-1).optimum).toBeUndefined();
    expect(json().scaling.find(({ solver }) => solver === 'highway')).toMatchObject({
      fixed: '4n customers',
      along: 'items',
      exponent: expect.any(Number),
    });
    expect((await inProcess('verify', path('study'))).status).toBe(0);

    const { rows: stored, manifest } = await openRunFolder(path('study'), () => undefined);
    const [{ id, leads, panels }] = experimentReport(stored, manifest, BACKGROUND).figures;
    const lines = ['guarantee of highway', 'highway on tight-highway'].map((name) =>
      panels[0].spec.layer[0].data.values.flatMap(({ series, ratio }) => (series === name ? ratio : [])),
    );
    expect([id, leads, lines[0]]).toEqual(['theorem', true, [1 / 6, 1 / 8, 1 / 10]]);
    for (const [n, ratio] of lines[1].entries())
      expect(ratio / lines[0][n]).toSatisfy((factor) => factor >= 1 && factor < 2.5);
  });

  it('counts a size once, however it is given', async () => {
    expect(await namesOf({ family: 'graph', items: 8, customers: '32,4n,n,0.5n', seeds: 1 })).toEqual([
      'graph-8-32-1',
      'graph-8-8-1',
      'graph-8-4-1',
    ]);
  });

  it.each([
    ['4m', /--customers cannot be "4m".*such as 4n/],
    ['0n', /such as 4n/],
    ['0.01n', /gives 0 customers for 16 items/],
    ['99999999n', /gives 1599999984 customers/],
  ])('refuses --customers %s', async (customers, message) => {
    expectBadInput(
      await inProcess(`experiment --family highway --customers ${customers} --out`, path('bad')),
      message,
    );
  });
});
