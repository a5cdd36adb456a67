import { appendFileSync, cpSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { expectBadInput, pricebench, start, until, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { wholeExperiment } from '../../support/resuming.js';

const { path, grid, journal, snapshot, expectResumed, expectedRows } = wholeExperiment();

function markUnfinished(name) {
  const manifest = JSON.parse(readFileSync(path(name, 'manifest.json'), 'utf8'));
  writeFileSync(path(name, 'manifest.json'), JSON.stringify({ ...manifest, finishedAt: null }));
}

it('mends torn last lines', async () => {
  cpSync(path('whole'), path('torn'), { recursive: true });
  for (const file of ['journal.jsonl', 'results.csv'])
    truncateSync(path('torn', file), statSync(path('torn', file)).size - 40);
  markUnfinished('torn');
  expect(await inProcess('report', path('torn'))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/last line is incomplete/),
  });
  await expectResumed('torn');
});

it('computes only what is new when seeds and solvers are added', async () => {
  await inProcess(grid('--seeds 5 --solvers highway'), path('grown'));
  await expectResumed('grown');
});

it('keeps a results.csv that was edited, even in an unfinished run', async () => {
  cpSync(path('whole'), path('edited'), { recursive: true });
  markUnfinished('edited');
  appendFileSync(path('edited', 'results.csv'), 'my note\n');
  expect((await inProcess(grid(), path('edited'))).stderr).toMatch(/kept as results.edited-1.csv/);
  expect(readFileSync(path('edited', 'results.edited-1.csv'), 'utf8')).toMatch(/my note/);
  expect(await untimedRows(path('edited'))).toEqual(expectedRows());
});

it.each([
  [
    '--seeds 11 --solvers highway,hypergraph,graph',
    /runs on highway-6-1\d-12, which this command leaves out/,
  ],
  ['--seeds 12 --solvers highway,graph', /runs of hypergraph, which/],
  ['--seeds 12 --solvers highway,hypergraph,graph --time-limit 3', /--time-limit 10, not --time-limit 3/],
  ['--seeds 12 --solvers highway,hypergraph,graph --samples 9', /--samples 12, not --samples 9/],
  ['--seeds 12 --solvers highway,hypergraph,graph --costs 1', /no --costs/],
  ['--seeds 12 --solvers highway,hypergraph,graph --values log-normal', /leaves out/],
])('refuses to continue with %s, and touches nothing', async (flags, message) => {
  const before = snapshot('whole');
  expectBadInput(await inProcess(grid(flags), path('whole')), message);
  expect(snapshot('whole')).toEqual(before);
});

it('refuses an instance file that has changed, and a damaged journal', async () => {
  const again = () =>
    inProcess('experiment --solvers uniform --instances', path('mine.csv'), '--out', path('mine'));
  writeFileSync(path('mine.csv'), 'bundle,value\nA,3\n');
  expect((await again()).status).toBe(0);
  writeFileSync(path('mine.csv'), 'bundle,value\nA,4\n');
  expectBadInput(await again(), /content of mine.csv has changed/);
  writeFileSync(path('mine', 'journal.jsonl'), `${journal('mine').with(1, '{"type"').join('\n')}\n`);
  expectBadInput(await again(), /journal.jsonl, line 2: the line is damaged/);
});

it('refuses a folder that another process is using', async () => {
  const long = grid('--seeds 20000 --solvers highway');
  start(long, path('busy'));
  await until(() => journal('busy').length > 0);
  expectBadInput(pricebench(long, path('busy')), /in use by another process/);
});

describe('shards', () => {
  const parts = [1, 2, 3].map((shard) => path(`part-${shard}`));
  beforeAll(async () => {
    for (const [s, part] of parts.entries()) await inProcess(`${grid()} ${part} --shard ${s + 1}/3`);
  });

  it('merge into the rows and prices of one run, which can be resumed', async () => {
    for (const part of parts)
      expect((await untimedRows(part)).filter(({ cause }) => cause !== 'added')).toHaveLength(8 * 5);
    expect((await inProcess('merge', ...parts.toReversed(), '--out', path('merged'))).status).toBe(0);
    const prices = (name) => snapshot(name).filter(([file]) => file.startsWith('prices'));
    expect(prices('merged')).toEqual(prices('whole'));
    await expectResumed('merged');
  });

  it('are refused when one is missing, repeated or foreign, and never overwrite', async () => {
    await inProcess(`${grid('--seeds 1 --solvers highway')} ${path('other')} --shard 3/3`);
    const merge = (...folders) => inProcess('merge', ...folders, '--out', path('refused'));
    expectBadInput(await merge(parts[0], parts[2]), /1 of 3 shards are missing: 2/);
    expectBadInput(await merge(...parts, parts[0]), /both shard 1\/3/);
    expectBadInput(await merge(parts[0], parts[1], path('other')), /different experiment.*--seeds 1/);
    expectBadInput(await inProcess('merge', ...parts, '--out', path('whole')), /nothing is overwritten/);
    cpSync(parts[2], path('cut'), { recursive: true });
    truncateSync(path('cut', 'journal.jsonl'), 3000);
    expectBadInput(await merge(parts[0], parts[1], path('cut')), /lacks a part of its journal/);
    for (const [s, files] of ['examples/cafe.csv examples/loss-leader.csv', 'examples/cafe.csv'].entries())
      await inProcess(
        `experiment --instances ${files} --solvers uniform --shard ${s + 1}/2 --out`,
        path(`files-${s}`),
      );
    expectBadInput(await merge(path('files-0'), path('files-1')), /other --instances/);
  });
});
