import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readResults } from '../../../formats/run/results.js';
import { groupsOf, mean } from '../../../model/statistics.js';
import { pointsOf } from '../../support/charts.js';
import { scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();

it('draws the regret of every mechanism against the same best prices, customer by customer', async () => {
  // The best prices are 2 and 3. They earn nothing from the first ten customers, and 25 from the next five.
  writeFileSync(path('stream.csv'), 'bundle,value,count\na|b,0.1,10\na|b,5,5\na,2,20\nb,3,20\n');
  const flags = '--solvers uniform --mechanisms online,online-highway,auction --repeats 2 --jobs 1';
  await inProcess(`experiment ${flags} --instances`, path('stream.csv'), '--out', path('run'));
  const rows = await readResults(path('run', 'results.csv'));
  const runs = rows.filter(({ kind }) => kind === 'mechanism');
  expect(runs.filter(({ offlineProfit }) => offlineProfit < 125)).not.toEqual([]);
  const points = pointsOf(rows, 'regret');
  for (const own of groupsOf(runs, ({ solver }) => [solver])) {
    const [{ solver }, profit] = [own[0], mean(own.map((run) => run.profit))];
    const line = points.filter((point) => point.solver === solver);
    expect(line.map(({ customers }) => customers)).toEqual([10, 15, 20, 30, 50, 55]);
    expect(line[0].regret).toBeLessThanOrEqual(0);
    expect(line.at(-1).regret).toBeCloseTo((125 - profit) / 55, 5);
  }
  expect((await inProcess('verify', path('run'))).status).toBe(0);
});
