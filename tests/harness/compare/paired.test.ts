import { expect, it } from 'vitest';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();

it('compares the solvers of one folder', async () => {
  await inProcess(
    'experiment --family graph --items 6 --customers 10,20 --seeds 5 --solvers uniform,graph,rooted,exact --repeats 2 --out',
    path('run'),
  );
  const compare = (flags) => inProcess(`compare ${flags}`, path('run'));
  const json = async (flags) => JSON.parse((await compare(`--json ${flags}`)).stdout);

  const result = await json('--solvers uniform,exact');
  expect(result).toMatchObject({
    instances: 10,
    wins: 0,
    better: 'b',
    bySize: [{ instances: 5 }, { instances: 5 }],
  });
  expect(result.interval[0] < result.meanDifference && result.interval[1] < 0).toBe(true);
  expect((await json('--solvers exact,uniform')).meanDifference).toBe(-result.meanDifference);
  expect(await compare('--solvers uniform,exact --format md')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^“exact” earns more than “uniform”.*\| all \| 0\//s),
  });
  expect((await json('')).pairs).toHaveLength(3);
  expect(await json('--solvers graph,exact,uniform')).toEqual(await json(''));

  expectBadInput(await compare('--solvers uniform,best'), /"best" has no runs.*"uniform", "graph"/);
  expectBadInput(await compare('--solvers exact,exact'), /two different solvers/);
  expectBadInput(await compare('--solvers exact,rooted'), /"rooted" priced no instance.*skipped/);
  expectBadInput(await compare('--quality-only'), /two run folders/);
  expectBadInput(await inProcess('compare --solvers a,b', path('run'), path('run')), /Give one folder/);
});
