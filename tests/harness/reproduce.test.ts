import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { instanceData } from '../../formats/json.js';
import { readInstance } from '../../formats/read-instance.js';
import { resolveConfig } from '../../harness/experiment/config.js';
import { Scales } from '../../harness/hunt/measure.js';
import { closesIn, keepsPromise, reaches, verdictOf } from '../../harness/reproduce/checks.js';
import { CLAIMS } from '../../harness/reproduce/claims.js';
import { judgeClaims } from '../../harness/reproduce/findings.js';
import { SOLVERS } from '../../solvers/index.js';
import { pricebench, ROOT, scratch } from '../support/cli.js';
import { asNumber, enumerateOptimum } from '../support/enumerate.js';
import { rowWith } from '../support/rows.js';

const path = scratch();
const verdicts = (check, rows) => check(rows).map((test) => verdictOf(test, test.range(0.01)));
const repeated = (count, cells) => Array.from({ length: count }, (_, r) => rowWith(cells(r)));

describe('a verdict', () => {
  it.each([
    ['always', [0.25], 'optimum', 'holds'],
    ['always', [0.2499], 'optimum', 'violated'],
    ['always', [0.1], 'bound', 'inconclusive'],
    ['always', [0.3], 'bound', 'holds'],
    ['expected', Array(100).fill([0, 1]).flat(), 'optimum', 'holds'],
    ['expected', [0, 1, 0, 1], 'optimum', 'inconclusive'],
    ['expected', Array(200).fill(0.1), 'optimum', 'violated'],
    ['expected', Array(200).fill(0.1), 'bound', 'inconclusive'],
  ])('on a bound of 1/4 that is %s, case %#', (kind, ratios, ratioBasis, verdict) => {
    expect(
      verdicts(
        reaches(kind, () => 0.25),
        ratios.map((ratio) => rowWith({ ratio, ratioBasis })),
      ),
    ).toEqual([verdict]);
  });

  it('is inconclusive where a run has no answer', () => {
    expect(
      verdicts(
        reaches('always', () => 0.25),
        [rowWith({ status: 'timeout', profit: undefined })],
      ),
    ).toEqual(['inconclusive']);
  });

  it.each([
    [90, 80, 'holds'],
    [70, 80, 'violated'],
    [79.6, 80, 'inconclusive'],
    [90, -5, 'inconclusive'],
  ])('on a mechanism that earns about %d where %d is promised: %s', (profit, promised, verdict) => {
    expect(
      verdicts(
        keepsPromise(),
        repeated(10, (r) => ({ profit: profit + (r % 2), promised, offlineProfit: 100 })),
      ),
    ).toEqual([verdict]);
  });

  it.each([
    [90, 'holds'],
    [50, 'inconclusive'],
    [20, 'violated'],
  ])('on a mechanism that goes from 50 to %d: %s', (late, verdict) => {
    const runs = (customers, profit) =>
      repeated(6, (r) => ({
        instance: `${customers}-${r}`,
        customers,
        profit: profit + r,
        offlineProfit: 100,
      }));
    expect(new Set(verdicts(closesIn, [...runs(100, 50), ...runs(10_000, late)]))).toEqual(
      new Set([verdict]),
    );
  });

  it('takes more evidence when there are more tests', () => {
    const claim = CLAIMS.find(({ id }) => id === 'theorem-3.1');
    const instances = (count) =>
      Array.from({ length: count }, (_, i) =>
        repeated(30, () => ({ solver: 'graph', instance: `i${i}`, ratio: 0.52 })),
      ).flat();
    expect(
      [1, 200].map((count) => judgeClaims([{ claim, rows: instances(count) }]).claims[0].verdict),
    ).toEqual(['holds', 'inconclusive']);
  });
});

it.each(CLAIMS)('$id has an ordinary config that runs what it checks', ({ id, cases, quick }) => {
  const { solvers = [], mechanisms = [] } = resolveConfig(quick, join(ROOT, 'experiments', `${id}.json`));
  expect([...solvers, ...mechanisms]).toEqual(expect.arrayContaining(cases.map(({ solver }) => solver)));
});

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

describe('hunt', () => {
  it('finds the worst case of bipartite, the same one every time, and saves what it reports', () => {
    const found = pricebench(
      'hunt --solver bipartite --items 4 --customers 6 --steps 6000 --json --out',
      path('worst.csv'),
    ).json();
    expect(found.ratio).toBeGreaterThanOrEqual(0.5);
    expect(found.ratio).toBeLessThan(0.55);
    const profitOf = (solver) =>
      pricebench(`solve --solver ${solver} --json`, path('worst.csv')).json().profit;
    expect([profitOf('bipartite'), profitOf('exact')]).toEqual([found.profit, found.optimum]);
    expect(
      pricebench(
        'hunt --solver bipartite --items 4 --customers 6 --steps 6000 --json --out',
        path('worst.csv'),
      ).json(),
    ).toEqual(found);
  });

  it('exits 1 on a guarantee that random instances keep and a hunted one breaks', () => {
    writeFileSync(
      path('boast.js'),
      `export const solvers = [{ id: 'boast', guarantee: () => ({ fraction: 0.1, kind: 'always' }),
        solve: ({ items, customers }) => items.map(() => Math.floor(customers[customers.length >> 1].value / 3)) }];`,
    );
    const plugin = ['--plugin', path('boast.js')];
    expect(
      pricebench(
        'experiment --family hypergraph --items 6 --customers 20 --solvers boast',
        ...plugin,
        '--out',
        path('boast'),
      ).status,
    ).toBe(0);
    expect(
      pricebench('hunt --solver boast --steps 2000', ...plugin, '--out', path('boast.json')),
    ).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/less than its guarantee/),
    });
  });

  it('takes the exact mean of a solver that flips coins', async () => {
    // Of the four cuts of one edge, two earn its value and two earn nothing.
    writeFileSync(path('edge.csv'), 'bundle,value\nA|B,8\n');
    const graph = SOLVERS.find(({ id }) => id === 'graph');
    expect(new Scales(graph, { epsilon: 0.1 }).measure(await readInstance(path('edge.csv')))).toEqual({
      ratio: 0.5,
      profit: 4,
      optimum: 8,
      draws: null,
    });
  });
});

const WORST = join(ROOT, 'experiments/worst-cases');
const TARGETS = { bipartite: 0.55, graph: 0.39, highway: 0.22 };

it.each(readdirSync(WORST))(
  'the worst case %s keeps to its guarantee, and is still a bad case',
  async (file) => {
    const solver = SOLVERS.find(({ id }) => `${id}.json` === file);
    const instance = await readInstance(join(WORST, file));
    const { ratio, optimum } = new Scales(solver, { epsilon: 0.1 }).measure(instance, true);
    expect(ratio).toBeGreaterThanOrEqual(solver.guarantee(instance, { epsilon: 0.1 }).fraction * (1 - 1e-12));
    expect(ratio).toBeLessThan(TARGETS[solver.id] ?? 1);
    if (instance.contiguous || instance.values.length > 14) return;
    expect(optimum).toBeCloseTo(asNumber(enumerateOptimum(instanceData(instance))), 3);
  },
);
