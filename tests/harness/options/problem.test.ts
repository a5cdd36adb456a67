// The options of the problem in `evaluate` and in `experiment`.
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { readResults } from '../../../formats/run/results.js';
import { createInstance, evaluate, generate, solve } from '../../../index.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const table = (name, text) => writeFileSync(path(`${name}.csv`), text);
const [ORDERS, TODAY, NEXT, COSTS, LIMITS] = ['orders', 'today', 'next', 'costs', 'limits'].map((name) =>
  path(`${name}.csv`),
);

beforeAll(() => {
  table('orders', 'bundle,value,count\ntea,3,10\ntea|cake,7,5\ncake,4.5,2\n');
  table('today', 'item,price\ntea,2.5\ncake,4\n');
  table('next', 'item,price\ntea,3\ncake,3.75\n');
  table('costs', 'item,cost\ntea,0.33\ncake,1\n');
  table('limits', 'item,min,max\ntea,,2.9\n');
});

describe('evaluate', () => {
  it("gives the gain over today's prices, in the terminal, in JSON and on a page", async () => {
    const words = `evaluate ${ORDERS} ${NEXT} --current ${TODAY} --costs ${COSTS}`;
    const result = (await inProcess(`${words} --json --report`, path('gain.html'))).json();
    // Tea sells 15 times and cake 7 times at either prices.
    expect(result.current).toMatchObject({ exactProfit: '53.55', exactGain: '5.75' });
    expect((await inProcess(words)).stdout).toMatch(/Today: +53\.55 .*\nGain: +\+5\.75 \(\+10\.7%\)/);
    const page = readFileSync(path('gain.html'), 'utf8');
    expect(page).toMatch(/Gain over today/);
    expect(page).not.toMatch(/best possible|Gap to the best/);
  });

  it('evaluates prices that are not allowed, names them, and does not count them as the best', async () => {
    const words = `evaluate ${ORDERS} ${NEXT} --tick 0.5 --limits ${LIMITS} --best`;
    expect((await inProcess(`${words} --json`)).json()).toMatchObject({
      profit: 71.25,
      notAllowed: [
        { item: 'cake', reason: 'not a multiple of 0.5' },
        { item: 'tea', reason: 'above its upper limit' },
      ],
      best: { status: 'optimal', profit: 69, exactShortfall: '-2.25' },
    });
    expect((await inProcess(words)).stdout).toMatch(/earn 2\.25 more, but the options do not allow them/);
  });

  it('does not write its page over an input', async () => {
    writeFileSync(path('prices.html'), readFileSync(NEXT));
    expectBadInput(
      await inProcess(`evaluate ${ORDERS} ${path('prices.html')} --report`, path('prices.html')),
      /--report/,
    );
  });

  it('takes the options as objects in the library, and refuses a path', () => {
    const instance = createInstance({ model: 'discount', customers: [{ bundle: ['a', 'b'], value: 5 }] });
    const options = { costs: 1, current: { a: -2, b: 6 }, maxChange: '50%' };
    expect(evaluate(instance, { a: -3.5, b: 8 }, options)).toMatchObject({
      profit: 2.5,
      current: { gain: 0.5 },
      notAllowed: [{ item: 'a', reason: 'below its lower limit' }],
    });
    expect(() => evaluate(instance, { a: 1, b: 1 }, { costs: COSTS })).toThrow(/reads no files/);
  });
});

it('reads negative limits only in a model with negative prices, and negative costs in none', async () => {
  table('signed', 'item,min,max\ntea,-1,-0.5\n');
  table('rebate', 'item,cost\ntea,-1\ncake,1\n');
  const { prices } = (
    await inProcess(`solve ${ORDERS} --model coupon --json --limits`, path('signed.csv'))
  ).json();
  expect(prices.tea).toBeLessThanOrEqual(-0.5);
  expectBadInput(await inProcess(`solve ${ORDERS} --limits`, path('signed.csv')), /signed\.csv.*2.*negative/);
  expectBadInput(await inProcess(`solve ${ORDERS} --model coupon --costs`, path('rebate.csv')), /negative/);
});

describe('experiment', () => {
  const run = async (name, words) => {
    const { status, stderr } = await inProcess(
      `experiment --samples 1 --repeats 1 ${words} --out`,
      path(name),
    );
    expect(status, stderr).toBe(0);
    return readResults(path(name, 'results.csv'));
  };

  it('finds in each model what solve finds under the same options, and records the domain', async () => {
    const terms = `--costs ${COSTS} --tick 0.25 --limits ${LIMITS} --current ${TODAY} --max-change 20%`;
    const rows = await run(
      'all',
      `--instances ${ORDERS} --model single-minded,discount,coupon --solvers auto,milp,uniform ${terms}`,
    );
    expect(rows).toHaveLength(9);
    for (const row of rows) {
      expect(row).toMatchObject({ domain: 'tick=0.25 limits', currentProfit: 53.55 });
      const model = /model=(\w+)/.exec(row.instance)?.[1] ?? 'single-minded';
      const { profit } = (await inProcess(`solve ${ORDERS} --model ${model} --json ${terms}`)).json();
      expect(row).toMatchObject(
        row.solver === 'uniform' ? { status: 'skipped' } : { status: 'optimal', profit, ratio: 1 },
      );
    }
  });

  it('measures ratios against the best prices on the tick, and pairs only runs on the same one', async () => {
    const words =
      '--family graph --items 5 --customers 12 --seeds 2 --solvers exact,graph --mechanisms online';
    const [free, coarse] = [await run('free', words), await run('coarse', `${words} --tick 7`)];
    for (const row of coarse) {
      const instance = generate('graph', { items: 5, customers: 12, seed: row.seed });
      expect(row.optimum).toBe((await solve(instance, { solver: 'milp-highs', tick: 7 })).profit);
      expect(row.guarantee).toBeUndefined();
      expect(row.status === 'skipped').toBe(row.solver === 'online');
    }
    expect(new Set(coarse.map(({ digest }) => digest))).toEqual(new Set(free.map(({ digest }) => digest)));
    expect(readFileSync(path('coarse', 'report.html'), 'utf8')).toContain('that the options allow (tick=7)');
    const compared = await inProcess('compare --json', path('free'), path('coarse'));
    expect(compared.stdout + compared.stderr).not.toMatch(/changed optimum/);
    expect(await run('coarse', `${words} --tick 7.0`)).toEqual(coarse);
    expectBadInput(
      await inProcess(`experiment --samples 1 --repeats 1 ${words} --tick 5 --out`, path('coarse')),
      /--tick "7", not --tick "5"/,
    );
  });

  it('certifies optima within limits, which verify checks without the files', async () => {
    table('gone', readFileSync(LIMITS, 'utf8'));
    await run(
      'certified',
      `--instances ${ORDERS} --solvers exact --certificates --costs ${COSTS} --limits ${path('gone.csv')} --current ${TODAY} --max-change 15%`,
    );
    table('gone', '');
    expect((await inProcess('verify --json', path('certified'))).json()).toMatchObject({ accepted: true });
    expectBadInput(
      await inProcess('experiment --family graph --certificates --tick 1 --out', path('none')),
      /tick/,
    );
  });

  it('finds the files of a config beside it, and will not resume once they have changed', async () => {
    table('caps', 'item,min,max\ntea,,2.9\n');
    const config = { instances: 'orders.csv', solvers: 'exact', limits: 'caps.csv', current: 'today.csv' };
    writeFileSync(path('config.json'), JSON.stringify(config));
    expect(await run('config', path('config.json'))).toMatchObject([
      { domain: 'limits', currentProfit: 65.5 },
    ]);
    table('caps', 'item,min,max\ntea,,2.8\n');
    expectBadInput(
      await inProcess(`experiment ${path('config.json')} --samples 1 --repeats 1 --out`, path('config')),
      /limits file has changed/,
    );
  });
});
