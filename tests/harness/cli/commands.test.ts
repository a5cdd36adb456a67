import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import loadHighs from 'highs';
import { expect, it } from 'vitest';
import { instanceLp } from '../../../formats/instance/lp.js';
import { createInstance, generate, solve } from '../../../index.js';
import { expectBadInput, pricebench, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';

const path = scratch();

it('solve prints exact prices, and evaluate reads its table back', () => {
  const result = pricebench(
    'solve --solver milp --json',
    fixture('small/thirds.csv'),
    '--out',
    path('prices.csv'),
  ).json();
  expect(result).toMatchObject({
    solver: 'milp',
    status: 'optimal',
    profit: 4,
    exactProfit: '4',
    upperBound: 4,
    seconds: expect.any(Number),
  });
  expect([result.prices.A, result.exactPrices.A]).toEqual([1 / 3, '1/3']);
  expect(pricebench('evaluate --json', fixture('small/thirds.csv'), path('prices.csv')).json()).toMatchObject(
    { exactProfit: '4', buyers: 4 },
  );
});

it('keeps odd names as plain keys', async () => {
  writeFileSync(path('odd.csv'), 'bundle,value\n__proto__,3\nconstructor|007,2\n');
  const { exactPrices } = (await inProcess('solve --solver uniform --json', path('odd.csv'))).json();
  expect(Object.keys(exactPrices).sort()).toEqual(['007', '__proto__', 'constructor']);
});

it.each(['csv', 'json'])('generate writes %s that solves as the instance itself does', async (format) => {
  await inProcess('generate --family graph --items 6 --customers 14 --seed 3 --out', path(`graph.${format}`));
  const direct = await solve(generate('graph', { items: 6, customers: 14, seed: 3 }), { solver: 'milp' });
  expect((await inProcess('solve --solver milp --json', path(`graph.${format}`))).json()).toMatchObject({
    exactPrices: direct.exactPrices,
    buys: direct.buys,
  });
});

it('writes an .lp model with the same optimum, whatever the items are called', async () => {
  const highs = await loadHighs();
  const optimumOf = (model) => highs.solve(model, { output_flag: false, mip_rel_gap: 0 }).ObjectiveValue;
  await inProcess('generate --family smbpp --items 20 --customers 10 --density 0.6 --out', path('model.lp'));
  const { profit } = await solve(generate('smbpp', { items: 20, customers: 10, density: 0.6 }), {
    solver: 'milp',
  });
  expect(optimumOf(readFileSync(path('model.lp'), 'utf8'))).toBeCloseTo(profit, 4);
  const odd = createInstance({
    customers: [{ bundle: ['x\nEnd\n', 'é'.repeat(300)], value: 2.5, count: 0.5 }],
  });
  expect(optimumOf([...instanceLp(odd)].join(''))).toBeCloseTo(1.25, 6);
});

it('lists what it has, and explains each command', async () => {
  const { solvers, families } = (await inProcess('list --json')).json();
  expect([solvers[0].id, families[0].id]).toEqual(['uniform', 'graph']);
  for (const command of 'experiment solve evaluate generate simulate reproduce hunt report compare merge worker list'.split(
    ' ',
  )) {
    expect(await inProcess(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:'),
    });
  }
});

it.each([
  ['', /Usage/],
  ['frobnicate', /Choose from: experiment, solve/],
  ['experiment', /--family with one of: graph/],
  ['experiment --family motorway', /unknown family "motorway". Choose from: graph/],
  ['experiment --family graph --solvers uniform,best', /unknown solver "best". Choose from: uniform/],
  ['experiment --family graph --sedes 3', /Choose from: .*--seeds/],
  ['experiment --family graph --items 8,,16', /--items cannot be "8,,16". Give a whole number/],
  ['experiment --family graph --customers 1e12', /--customers .* to 10000000/],
  ['experiment --family graph --seeds 1000000', /more than 5000000 runs/],
  ['experiment --family graph --time-limit 0', /--time-limit .*500ms/],
  ['experiment --family graph --time-limit 5parsecs', /--time-limit/],
  ['experiment --family graph --k 3', /--k has no effect.*hypergraph/],
  ['experiment --family hypergraph --items 4,2', /--k 3 is more than --items 2/],
  ['experiment --family graph --values normal', /one of uniform, equal-revenue/],
  ['experiment --instances nowhere.csv', /nowhere.csv/],
  ['experiment package.json', /package.json: the key "name" is unknown. Choose from: family/],
  ['experiment README.md', /README.md/],
  ['generate', /--family is missing/],
  ['generate --family positivity-gap --items 12', /power of two/],
  ['generate --family smbpp --items 1000000 --customers 1000000', /at most/],
  ['generate --family graph --out graph.xml', /\.csv, \.json, \.lp/],
  ['solve', /missing required argument/],
  ['solve examples/cafe.csv --solver highway', /does not apply.*Choose --solver from: uniform/],
  ['solve examples/cafe.csv --epsilon 1', /--epsilon/],
  ['solve examples/cafe.csv --out examples', /is a folder/],
  ['solve examples/trips.csv', /--stations/],
  ['report examples', /holds no manifest.json/],
  ['report examples --format eps', /one of html, svg, png/],
  ['experiment --family graph --mechanisms offline', /unknown mechanism "offline". Choose from: online/],
  ['experiment --family graph --shuffle', /--shuffle has no effect/],
  ['experiment --family graph --below-cost', /--below-cost needs costs/],
  ['experiment --family graph --shard 0/4', /--shard .*3\/16/],
  ['experiment --family graph --shard 5/4', /--shard .*3\/16/],
  ['experiment --family graph --plugin nowhere.ts', /nowhere.ts/],
  ['simulate examples/cafe.csv --mechanism online-posted', /Give --max-value/],
  ['simulate examples/cafe.csv --mechanism online-posted --max-value 3', /row \d+ exceeds --max-value 3/],
  ['simulate examples/cafe.csv --mechanism online-highway', /not intervals/],
  ['simulate examples/cafe.csv --solver exact', /--solver has no effect/],
  ['simulate examples/cafe.csv --transcript examples/cafe.csv', /would overwrite an input/],
  ...['solve --out', 'evaluate prices.csv --buyers', 'simulate --transcript'].map((words) => [
    `${words.replace(' ', ' examples/metro-trips.csv ')} examples/metro-links.csv --network examples/metro-links.csv`,
    /would overwrite an input/,
  ]),
  ['experiment --family graph --network examples/metro-links.csv', /--network has no effect/],
  ['hunt', /--solver is missing/],
  ['hunt --solver graph --family highway', /does not apply/],
  ['reproduce --claims theorem-9', /unknown claim.*theorem-3.1/],
  ['reproduce --quick --out examples', /nothing is overwritten/],
  ['compare examples examples', /holds no manifest.json/],
  ['worker', /--queue is missing/],
])('"%s" is bad input', async (words, message) => {
  const out = words.startsWith('experiment') ? ['--out', path('never')] : [];
  expectBadInput(await inProcess(words, ...out), message);
  expect(existsSync(path('never'))).toBe(false);
});

it('does not write prices over their instance', async () => {
  copyFileSync(fixture('small/thirds.csv'), path('mine.csv'));
  expect((await inProcess('solve', path('mine.csv'), '--out', `${path('.')}/./mine.csv`)).status).toBe(2);
  expect(readFileSync(path('mine.csv'))).toEqual(readFileSync(fixture('small/thirds.csv')));
});
