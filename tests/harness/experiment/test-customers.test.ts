import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { instanceDigest } from '../../../formats/instance/digest.js';
import { readPrices } from '../../../formats/prices/prices.js';
import { readResults } from '../../../formats/run/results.js';
import { FAMILIES, generateInstance, generateMore } from '../../../generators/index.js';
import { auditAnyPrices } from '../../../model/audit.js';
import { toNumber } from '../../../model/rational.js';
import { pricebench, scratch } from '../../support/cli.js';

const path = scratch();
const PARAMETERS = { items: 8, customers: 30, values: 'noisy-additive' };

it.each(
  FAMILIES.filter(({ parameters }) => parameters.includes('values')).map((family) => [family.id, family]),
)('more customers of %s leave the instance as it is', (_, family) => {
  const { first, further } = generateMore(family, { ...PARAMETERS, order: 'rising' }, 3, {}, 50);
  expect(instanceDigest(first)).toBe(instanceDigest(generateInstance(family, PARAMETERS, 3)));
  expect([further.rows.counts.length, further.network]).toEqual([50, first.network]);
});

it('scores every run on them, draws the curves, and lets verify audit the scores', async () => {
  const flags = [
    '--family',
    'graph',
    '--items',
    '8',
    '--customers',
    '10,30',
    '--values',
    'noisy-additive',
    '--seeds',
    '2',
  ];
  const run = (count) =>
    pricebench(
      'experiment',
      ...flags,
      '--solvers',
      'uniform,regularized',
      '--samples',
      '1',
      '--test-customers',
      count,
      '--out',
      path('run'),
    );
  expect((await run('400')).stdout).toMatch(/fitted +new/);
  const rows = await readResults(path('run/results.csv'));
  for (const { customers, seed, prices, testProfit } of rows) {
    const { further } = generateMore(FAMILIES[0], { ...PARAMETERS, customers }, seed, {}, 400);
    expect(testProfit).toBe(
      toNumber(auditAnyPrices(further, await readPrices(path(`run/${prices}`), further)).profit),
    );
  }
  expect([
    rows.length,
    readFileSync(path('run/report.html'), 'utf8').includes('<h2>Learning curves'),
  ]).toEqual([8, true]);
  expect((await pricebench('verify', path('run'))).status).toBe(0);
  expect((await run('500')).stderr).toMatch(/it was run with --test-customers 400/);

  const table = readFileSync(path('run/results.csv'), 'utf8');
  writeFileSync(path('run/results.csv'), table.replace(`,${rows[0].testProfit}\n`, ',99999\n'));
  expect(await pricebench('verify', path('run'))).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/test\s+customers/),
  });
});

it('refuses a family that cannot go on drawing, and a file', async () => {
  const spread =
    '({ customers }) => ({ customers: Array.from({ length: customers }, (_, k) => ({ bundle: ["a"], value: customers - k })) })';
  writeFileSync(path('spread.js'), `export const families = [{ id: 'spread', generate: ${spread} }];`);
  for (const [flags, message] of [
    [['--family', 'tight-highway', '--items', '7'], /one after another/],
    [['--family', 'spread', '--plugin', path('spread.js')], /one after another/],
    [['--instances', 'examples/cafe.csv'], /solve --folds/],
  ])
    expect(
      await pricebench('experiment', ...flags, '--test-customers', '9', '--out', path('none')),
    ).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
