import { expect, it } from 'vitest';
import { experiment } from '../../../dist/index.js';
import { linesIn, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const plugin = 'tests/harness/extend/laboratory-plugin.js';
const ONE = { family: 'hypergraph', items: 6, customers: 14, seeds: 1, samples: 1, plugin };

it('sweeps the parameters of solvers, mechanisms and families together, and resumes with more values', async () => {
  const options = {
    ...ONE,
    family: 'equal',
    customers: 3,
    solvers: 'flat,search',
    mechanisms: 'fixed',
    repeats: 1,
    out: path('sweep'),
  };
  const param = ['flat.rule=plain,double', 'fixed.price=4,5'];
  await experiment({ ...options, param, work: 2 });
  const before = linesIn(path('sweep', 'journal.jsonl'));
  const { rows } = await experiment({ ...options, param: [...param, 'equal.value=9,10'], work: [2, 1] });
  expect(linesIn(path('sweep', 'journal.jsonl')).slice(0, before.length)).toEqual(before);
  expect(
    rows.map((row) => [row.settings.split(' ')[1], row.solver, row.parameters, row.profit].join(' ')).sort(),
  ).toEqual(
    [9, 10]
      .flatMap((value) =>
        [
          'flat  15',
          `flat rule=double ${value === 10 ? 30 : 0}`,
          `search work=1 ${3 * value}`,
          `search work=2 ${3 * value}`,
          'fixed  15',
          'fixed price=4 12',
        ].map((run) => `value=${value} ${run}`),
      )
      .sort(),
  );
  expect(rows.find((row) => row.parameters === 'rule=double').defaultParameters).toBe('price=5 free=false');
  const runs = linesIn(path('sweep', 'journal.jsonl'))
    .map((line) => JSON.parse(line))
    .map(({ name, instance, solver, parameters }) => [name, instance, solver, parameters].join());
  expect(new Set(runs).size).toBe(runs.length);
  await expect(experiment({ ...options, param, work: 1 })).rejects.toThrow(/it was run with --work \[2,1\]/);
});

it("tells a plugin's mechanism of each customer only after its offer, and contains its faults", async () => {
  const mechanisms = 'follows,posts-too-few,stuck';
  const { rows } = await experiment({ ...ONE, family: 'equal', customers: 4, mechanisms, repeats: 1 });
  const [follows, , stuck] = rows;
  expect(follows).toMatchObject({ profit: 30, offlineProfit: 40, regret: 10 });
  expect(stuck.status).toBe('failed');
  const { status, stderr } = await inProcess(
    `simulate examples/cafe.csv --plugin ${plugin} --mechanism posts-too-few --max-value 99 --work 1`,
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/posts-too-few .* post must return a list of/)]);
});
