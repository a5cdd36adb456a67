// `experiment --certificates`, and `verify` on its run folder.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { instanceDigest } from '../../../formats/instance/digest.js';
import { writeText } from '../../../formats/io/files.js';
import { readResults, resultsCsv } from '../../../formats/run/results.js';
import { experiment, readInstance } from '../../../index.js';
import { expectBadInput, ROOT, scratch, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';

const path = scratch();
const RELEASED = fixture('released/run-with-certificates');
const GRID =
  'experiment --family hypergraph --items 6 --customers 12 --seeds 2 --solvers uniform --samples 1 --jobs 1';

async function verified(folder) {
  const { status, stdout } = await inProcess('verify --json', folder);
  return { status, ...JSON.parse(stdout) };
}

beforeAll(() => writeFileSync(path('=odd name.csv'), 'bundle,value\n=a|b,3.25\nb,2\nb,2\n"c, d|b",4\n'));

it('adds certificates to a finished experiment, and changes none of its rows', async () => {
  const words = [
    '--param',
    'hypergraph.k=2,4',
    '--costs',
    '0.125',
    '--out',
    path('later'),
    '--instances',
    path('=odd name.csv'),
  ];
  await inProcess(GRID, ...words);
  const rows = await untimedRows(path('later'));
  expect(await verified(path('later'))).toMatchObject({ status: 0, hasCertificates: false });

  expect((await inProcess(`${GRID} --certificates`, ...words)).status).toBe(0);
  rmSync(path('=odd name.csv'));
  const { status, instances } = await verified(path('later'));
  expect(await untimedRows(path('later'))).toEqual(rows);
  expect([status, rows.length]).toEqual([0, 5]);
  expect(instances.map(({ exactUpperBound }) => exactUpperBound)).toEqual(Array(5).fill(expect.any(String)));
});

it('says how to replace the files of a certificate, and that remedy works', async () => {
  const run = () => inProcess(`${GRID} --costs 2 --certificates --out`, path('mended'));
  await run();
  writeFileSync(path('mended', 'certificates', 'hypergraph-6-12-1.cert'), '');
  const { stdout } = await inProcess('verify', path('mended'));
  rmSync(path('mended', /delete (\S+) and resume/.exec(stdout)[1]));
  await run();
  expect((await verified(path('mended'))).status).toBe(0);
});

it('keeps the certificates of shards when they are merged', async () => {
  for (const shard of [1, 2])
    await inProcess(`${GRID} --certificates --shard ${shard}/2 --out`, path(`shard-${shard}`));
  await inProcess('merge', path('shard-1'), path('shard-2'), '--out', path('merged'));
  expect((await inProcess('verify', path('merged'))).stdout).toMatch(/^Accepted: 2 of 2 optima certified.\n/);
});

it('merges a shard without certificates, and adds them when the merged folder is resumed', async () => {
  await inProcess(`${GRID} --certificates --shard 1/2 --out`, path('shard-1'));
  await inProcess(`${GRID} --shard 2/2 --out`, path('bare-2'));
  await inProcess('merge', path('shard-1'), path('bare-2'), '--out', path('mixed'));
  expect((await inProcess('verify', path('mixed'))).stdout).toContain('Rejected: 1 of 2 optima certified.');
  await inProcess(`${GRID} --certificates --out`, path('mixed'));
  expect((await verified(path('mixed'))).status).toBe(0);
});

it('explains a file that stands in the place of the certificates', async () => {
  await inProcess(`${GRID} --out`, path('blocked'));
  writeFileSync(path('blocked', 'certificates'), '');
  expectBadInput(
    await inProcess(`${GRID} --certificates --out`, path('blocked')),
    /cannot write to .*certificates/,
  );
});

it('refuses what a certificate does not cover', async () => {
  const out = ['--out', path('refused')];
  for (const flags of ['--costs 1 --below-cost', '--model coupon', '--family unit-demand'])
    expectBadInput(await inProcess(`${GRID} --certificates ${flags}`, ...out), /--certificates covers only/);
  const coupon = ['--instances', path('coupon.json')];
  writeFileSync(coupon[1], '{"formatVersion":2,"model":"coupon","customers":[{"bundle":["a"],"value":1}]}');
  expectBadInput(await inProcess('experiment --certificates', ...out, ...coupon), /not the coupon model/);
  await expect(experiment({ family: 'graph', certificates: true })).rejects.toThrow(/needs a run folder/);
  expectBadInput(await inProcess('verify --costs 1', RELEASED), /--costs has no effect/);
  expectBadInput(await inProcess('verify', join(ROOT, 'examples')), /holds no manifest/);
});

it('accepts a released run folder', async () => {
  expect(await verified(RELEASED)).toMatchObject({ status: 0, accepted: true, instances: { length: 4 } });
});

const NAME = 'graph-8-24-1';
const own = (folder, ending, name = NAME) => join(folder, 'certificates', name + ending);
const editRows = (cells) => async (folder) => {
  const rows = await readResults(join(folder, 'results.csv'));
  writeText(
    join(folder, 'results.csv'),
    resultsCsv(rows.map((row) => (row.instance === NAME ? { ...row, ...cells(row) } : row))),
  );
};

async function swapInstance(folder) {
  const other = 'highway-8-24-1';
  for (const ending of ['.json', '.cert']) cpSync(own(folder, ending, other), own(folder, ending));
  const { optimum } = (await readResults(join(folder, 'results.csv'))).find(
    ({ instance }) => instance === other,
  );
  const digest = instanceDigest(await readInstance(own(folder, '.json')));
  await editRows(() => ({ digest, optimum, upperBound: optimum, exactProfit: '0' }))(folder);
}

it('accepts a false bound in a row that reports it as a violation', async () => {
  cpSync(RELEASED, path('reported'), { recursive: true });
  rmSync(path('reported', 'journal.jsonl'));
  await editRows(() => ({ solverBound: 1, violation: 'claimed the upper bound 1' }))(path('reported'));
  expect((await verified(path('reported'))).status).toBe(0);
});

const editCertificate = (edit) => (folder) =>
  writeFileSync(own(folder, '.cert'), edit(readFileSync(own(folder, '.cert'), 'utf8')));

it.each([
  ['a missing certificate', (folder) => rmSync(own(folder, '.cert')), /has no certificate/],
  ['a truncated certificate', editCertificate((text) => text.slice(0, -4)), /line \d+.*ends early/],
  ['a weaker bound', editCertificate((text) => text.replace(/^bound /m, 'bound 1')), /only a range/],
  [
    'a lowered optimum',
    editRows(({ optimum }) => ({ optimum: optimum - 1 })),
    /contradicts optimum "1070.5"/,
  ],
  [
    'a profit above the optimum',
    editRows(({ optimum }) => ({ exactProfit: `${optimum + 1}` })),
    /contradicts/,
  ],
  [
    'a rounded profit above the optimum',
    editRows(({ optimum }) => ({ profit: optimum + 1, exactProfit: undefined })),
    /contradicts profit "1072.5" in the row of "uniform"/,
  ],
  [
    'an optimal row whose rounded profit falls short',
    editRows(({ optimum }) => ({ status: 'optimal', exactProfit: `${optimum}` })),
    /contradicts profit "875"/,
  ],
  [
    'an optimal row whose exact profit falls short',
    editRows(({ optimum }) => ({ status: 'optimal', profit: optimum })),
    /contradicts exact_profit "875"/,
  ],
  ['a raised upper bound', editRows(() => ({ upperBound: 2000 })), /contradicts upper_bound/],
  ["a solver's bound below the optimum", editRows(() => ({ solverBound: 1071 })), /contradicts solver_bound/],
  [
    'another family',
    editRows(() => ({ family: 'mine' })),
    /has family graph, which contradicts family "mine"/,
  ],
  ['another seed', editRows(() => ({ seed: 7 })), /contradicts seed/],
  ['more items', editRows(() => ({ items: 500 })), /contradicts items/],
  ['more customers', editRows(() => ({ customers: 9000 })), /contradicts customers/],
  [
    'a ratio to an optimum that is neither stated nor certified',
    (folder) => {
      rmSync(own(folder, '.cert'));
      return editRows(() => ({ optimum: undefined }))(folder);
    },
    /has no certificate/,
  ],
  ['a heuristic that is called optimal', editRows(() => ({ status: 'optimal' })), /contradicts/],
  ['another instance with its digest patched in', swapInstance, /not the one whose digest/],
])('rejects a folder with %s', async (name, damage, reason) => {
  cpSync(RELEASED, path(name), { recursive: true });
  await damage(path(name));
  const { status, instances } = await verified(path(name));
  expect(status).toBe(1);
  expect(instances.filter(({ accepted }) => !accepted)).toMatchObject([
    { instance: NAME, reason: expect.stringMatching(reason) },
  ]);
});
