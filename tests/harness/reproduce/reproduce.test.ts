import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { startLocal } from '../../../dist/harness/run/executor.js';
import { instanceJson } from '../../../formats/instance/write.js';
import { writeText } from '../../../formats/io/files.js';
import { always, inExpectation, mechanismEarns } from '../../../harness/claims/checks.js';
import { CLAIMS } from '../../../harness/claims/index.js';
import { disjointBundles } from '../../../harness/claims/separating.js';
import { resolveConfig } from '../../../harness/experiment/config.js';
import { planExperiment } from '../../../harness/experiment/plan.js';
import { judgeClaims } from '../../../harness/reproduce/findings.js';
import { ROOT, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { rowWith } from '../../support/rows.js';

const path = scratch();
const sampleOf = (draws, optimum = [100, 100]) => ({ instance: 'i', optimum, draws });
const profits = (amounts) => amounts.map((profit) => ({ profit }));

describe('a verdict', () => {
  it.each([
    [always, [25], 'optimum', 'holds'],
    [always, [24.99], 'optimum', 'violated'],
    [always, [10], 'bound', 'inconclusive'],
    [always, [30], 'bound', 'holds'],
    [always, [], 'optimum', 'inconclusive'],
    [inExpectation, Array(100).fill([0, 100]).flat(), 'optimum', 'holds'],
    [inExpectation, [0, 100, 0, 100], 'optimum', 'inconclusive'],
    [inExpectation, Array(200).fill(10), 'optimum', 'violated'],
    [inExpectation, Array(200).fill(10), 'bound', 'inconclusive'],
    [inExpectation, [], 'optimum', 'inconclusive'],
  ])('on a bound of 1/4, case %#', (kind, amounts, basis, verdict) => {
    const sample = sampleOf(profits(amounts), [basis === 'optimum' ? 100 : 30, 100]);
    expect(kind(() => 0.25).test(sample, 0.01).verdict).toBe(verdict);
  });

  it.each([
    [90, 80, 'holds'],
    [70, 80, 'violated'],
    [79.6, 80, 'inconclusive'],
    [90, -5, 'inconclusive'],
  ])('on a mechanism that earns about %d where %d is promised: %s', (profit, promised, verdict) => {
    const draws = Array.from({ length: 10 }, (_, r) => ({ profit: profit + (r % 2), offlineProfit: 100 }));
    for (const benchmark of ['offline', 'optimum'])
      expect(mechanismEarns(benchmark, () => promised).test(sampleOf(draws), 0.01).verdict).toBe(verdict);
  });

  async function judged(id, changes, seeds, cells, search = {}) {
    const original = CLAIMS.find((claim) => claim.id === id);
    const claim = { ...original, cases: [{ ...original.cases[0], search: undefined, ...changes }] };
    const flags = { items: 12, customers: 20, values: 'uniform', seeds };
    const plan = await planExperiment(
      resolveConfig(flags, join(ROOT, 'experiments', `${id}.json`)),
      () => {},
    );
    const rows = plan.sources.flatMap(({ name }) =>
      Array.from({ length: 30 }, () => rowWith({ instance: name, ...cells })),
    );
    const executor = startLocal(plan.catalogue, 1);
    return (await judgeClaims([{ claim, plan, rows }], executor, search).finally(executor.close)).claims[0];
  }

  it('takes more evidence when there are more tests', async () => {
    const verdictOn = async (seeds) =>
      (
        await judged('theorem-3.1', { separating: [disjointBundles(2, 31)] }, seeds, {
          solver: 'graph',
          profit: 55,
        })
      ).verdict;
    expect([await verdictOn(1), await verdictOn(400)]).toEqual(['holds', 'inconclusive']);
  });

  it.each([
    ['is rejected', { separating: [disjointBundles(2, 31)] }, 'holds'],
    ['passes on instances that are too kind', { separating: [disjointBundles(2, 2)] }, 'inconclusive'],
    ['is missing', { controls: [] }, 'inconclusive'],
  ])('on a claim whose control %s', async (_, changes, verdict) => {
    expect((await judged('bipartite', changes, 1, { solver: 'bipartite', profit: 90 })).verdict).toBe(
      verdict,
    );
  });

  it.each([
    ['bipartite', false],
    ['uniform', true],
  ])('on %s, with a counterexample from an earlier run, which is kept: %s', async (solver, isKept) => {
    const file = path(solver, 'counterexamples', 'bipartite.json');
    writeText(file, instanceJson(await disjointBundles(2, 31).load()));
    const changes = { solver, search: { family: 'bipartite' }, separating: [], controls: ['uniform'] };
    const search = { seed: 1, budget: 0, folder: path(solver) };
    const { failedOn } = await judged('bipartite', changes, 1, { solver, profit: 90 }, search);
    expect([failedOn, existsSync(file)]).toEqual([isKept ? 'counterexamples/bipartite.json' : null, isKept]);
  });
});

it.each(CLAIMS)('$id has an ordinary config that runs what it checks', ({ id, cases, quick }) => {
  const { solvers = [], mechanisms = [] } = resolveConfig(quick, join(ROOT, 'experiments', `${id}.json`));
  expect([...solvers, ...mechanisms]).toEqual(expect.arrayContaining(cases.map(({ solver }) => solver)));
});

it('reproduces a claim, and saves its separating instances beside the report', async () => {
  const output = await inProcess('reproduce --quick --claims section-6.1-equal --out', path('one'));
  expect([output.status, output.stdout]).toEqual([
    0,
    expect.stringMatching(/one uniform price +rejected.*1 of 1 claim held/s),
  ]);
  expect(readdirSync(path('one', 'separating')).length).toBe(2);
});
