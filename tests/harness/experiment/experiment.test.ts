import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { readPrices } from '../../../formats/prices/prices.js';
import { readResults } from '../../../formats/run/results.js';
import { describePricing } from '../../../harness/api/evaluate.js';
import { generate } from '../../../harness/api/generate.js';
import { solve } from '../../../harness/api/solve.js';
import { readConfig } from '../../../harness/experiment/config.js';
import { expectBadInput, pricebench, scratch, withoutTimes } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';

const path = scratch();
const GRID = 'experiment --family highway --items 4,8 --customers 12 --seeds 2 --repeats 3';
const results = (name) => readResults(path(name, 'results.csv'));
const untimed = (rows) => rows.map((row) => JSON.stringify(withoutTimes(row))).sort();

describe('a run folder', () => {
  let output;
  let rows;
  beforeAll(async () => {
    output = pricebench(`${GRID} --solvers highway,hypergraph,graph,milp --jobs 2 --out`, path('first'));
    rows = await results('first');
  });

  it('has a row for each run, with the columns of the contract', () => {
    expect(output.status).toBe(0);
    expect(output.stdout).toMatch(/highway.*0\.\d{3}/);
    expect(output.stderr).toMatch(/100%/);
    expect(rows.length).toBe(4 * (1 + 3 + 1 + 1));
    const contract =
      'family instance items customers seed solver status profit optimum upper_bound ratio ratio_basis guarantee guarantee_kind seconds';
    expect(readFileSync(path('first', 'results.csv'), 'utf8').split(/\r?\n/)[0].split(',')).toEqual(
      expect.arrayContaining(contract.split(' ')),
    );
  });

  it('holds prices that earn what their rows say, and that solve gives again', async () => {
    for (const row of rows.filter(({ status }) => status !== 'skipped')) {
      const instance = generate(row.family, { items: row.items, customers: row.customers, seed: row.seed });
      expect(
        describePricing({ instance }, await readPrices(path('first', row.prices), instance)).exactProfit,
      ).toBe(row.exactProfit);
      expect((await solve(instance, { solver: row.solver, seed: row.repetition })).exactProfit).toBe(
        row.exactProfit,
      );
      expect(row.ratio).toBeCloseTo(row.profit / row.optimum, 12);
      expect(row.seconds).toBeGreaterThan(0);
    }
  });

  it('does not depend on the number of jobs or the order of solvers', async () => {
    await inProcess(`${GRID} --solvers milp,graph,hypergraph,highway --jobs 1 --out`, path('second'));
    expect(untimed(await results('second'))).toEqual(untimed(rows));
  });

  it('has a manifest whose config runs the experiment again', async () => {
    const manifest = JSON.parse(readFileSync(path('first', 'manifest.json'), 'utf8'));
    expect(manifest).toMatchObject({
      formatVersion: 1,
      node: process.version,
      finishedAt: expect.any(String),
    });
    writeFileSync(path('again.json'), JSON.stringify(manifest.config));
    await inProcess('experiment', path('again.json'), '--out', path('again'));
    expect(untimed(await results('again'))).toEqual(untimed(rows));
  });

  it('gives the same report from its files alone', async () => {
    cpSync(path('first'), path('moved'), { recursive: true, filter: (file) => !file.endsWith('.html') });
    expect(pricebench('report', path('moved')).stdout).toBe(output.stdout);
    expect(readFileSync(path('moved', 'report.html'), 'utf8')).toBe(
      readFileSync(path('first', 'report.html'), 'utf8'),
    );
  });

  it('is never overwritten by another experiment', async () => {
    const second = await inProcess('experiment --family graph --out', path('first'));
    expect([second.status, second.stderr]).toEqual([2, expect.stringMatching(/--out/)]);
    expect(await results('first')).toEqual(rows);
  });
});

it("finds a config's files from its own folder, and lets flags win", async () => {
  cpSync(fixture('small/thirds.csv'), path('config', '=thirds.csv'));
  writeFileSync(
    path('config', 'run.json'),
    JSON.stringify({ instances: ['=thirds.csv'], solvers: ['graph'] }),
  );
  await inProcess('experiment --solvers conditional', path('config', 'run.json'), '--out', path('files'));
  expect(await results('files')).toMatchObject([
    { family: 'file', instance: '=thirds.csv', solver: 'conditional', optimum: 4 },
  ]);
});

it("finds a config's network from its own folder", () => {
  writeFileSync(path('metro.json'), JSON.stringify({ instances: ['trips.csv'], network: 'links.csv' }));
  expect(readConfig(path('metro.json')).network).toBe(path('links.csv'));
});

it('sets ratios against a bound where no optimum is proved', async () => {
  await inProcess(
    'experiment --family smbpp --items 60 --customers 300 --seeds 1 --solvers uniform --time-limit 200ms --out',
    path('bound'),
  );
  const [row] = await results('bound');
  expect(row).toMatchObject({ ratioBasis: 'bound', ratio: expect.closeTo(row.profit / row.upperBound, 12) });
  expect(row.optimum).toBeUndefined();
});

it('runs an approximation scheme at each epsilon', async () => {
  await inProcess(
    'experiment --family hierarchical --items 6 --customers 9 --seeds 1 --solvers laminar-fptas,laminar --epsilon 0.5,0.1 --out',
    path('epsilons'),
  );
  expect((await results('epsilons')).map(({ parameters, guarantee }) => [parameters, guarantee])).toEqual([
    ['epsilon=0.1', 0.9],
    ['epsilon=0.5', 0.5],
    [undefined, 1],
  ]);
});

it('prices over costs, and below them', async () => {
  const optimumWith = async (name, flags) => {
    await inProcess(
      `experiment --instances examples/loss-leader.csv --solvers uniform,milp ${flags} --out`,
      path(name),
    );
    return (await results(name)).map(({ status, optimum }) => [status, optimum]);
  };
  expect(await optimumWith('costs', '--costs 10')).toEqual([
    ['feasible', 50],
    ['optimal', 50],
  ]);
  expect(await optimumWith('below', '--costs 10 --below-cost')).toEqual([
    ['skipped', 60],
    ['optimal', 60],
  ]);
});

describe('a range of seeds', () => {
  const words = 'experiment --family graph --items 5 --customers 8 --solvers uniform --samples 1';

  it('gives the instances of those seeds alone, and can be widened on resuming', async () => {
    await inProcess(`${words} --seeds 4 --out`, path('four'));
    await inProcess(`${words} --seeds 3-4 --out`, path('range'));
    const all = await results('four');
    expect(untimed(await results('range'))).toEqual(untimed(all.filter(({ seed }) => seed >= 3)));
    expect((await inProcess('verify', path('range'))).status).toBe(0);
    await inProcess(`${words} --seeds 1-4 --out`, path('range'));
    expect(untimed(await results('range'))).toEqual(untimed(all));
  });

  it.each(['0', '0-3', '5-4', '3-', '1-2000000', '1.5', 'a-b'])('is not %s', async (seeds) => {
    expectBadInput(
      await inProcess(`${words} --seeds ${seeds} --out`, path('refused')),
      /--seeds cannot be .* whole number from 1/,
    );
  });
});
