// What a release stored must open in every later one. Add fixtures; never change one.
import { cpSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { resultsCsv } from '../../../formats/run/results.js';
import { readJournal, readManifest } from '../../../harness/store/run-folder.js';
import { RunIndex } from '../../../harness/store/run-index.js';
import { linesIn, scratch, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';

const path = scratch();
const RUN = fixture('released/run');

it('opens a run folder whole', async () => {
  const { runs, summary, mechanisms, gaps } = (
    await inProcess('report --json', RUN, '--out', path('run.html'))
  ).json();
  expect(runs).toBe(linesIn(`${RUN}/results.csv`).length - 1);
  expect(
    summary.find(({ family, solver }) => family === 'highway' && solver === 'highway').againstOptimum.mean,
  ).toBe(300 / 338);
  expect([mechanisms[1].runs, gaps[0].belowCost]).toEqual([2, 2]);
  expect(readJournal(RUN).entries.length).toBe(linesIn(`${RUN}/journal.jsonl`).length);
  const [{ prices, exactProfit }] = await untimedRows(RUN);
  expect(
    (await inProcess('evaluate --json', fixture('released/files/bundles.csv'), `${RUN}/${prices}`)).json()
      .exactProfit,
  ).toBe(exactProfit);
});

it('runs a config, and pairs every row with the one that was stored', async () => {
  expect(
    (await inProcess('experiment', fixture('released/config.json'), '--out', path('again'))).status,
  ).toBe(0);
  const { pairs, addedRows } = (await inProcess('compare --json', RUN, path('again'))).json();
  expect([pairs, addedRows]).toEqual([linesIn(`${RUN}/results.csv`).length - 1, 0]);
});

it('writes the rows of a stored journal again as they were stored, so resuming sees no edit', () => {
  const stored = readFileSync(`${RUN}/results.csv`, 'utf8');
  const rows = new RunIndex(readJournal(RUN).entries).rows(readManifest(RUN));
  expect([...resultsCsv(rows, stored.split('\n')[0].split(',').length)].join('')).toBe(stored);
});

it('opens a reproduction', async () => {
  cpSync(fixture('released/reproduction'), path('claims'), { recursive: true });
  expect((await inProcess('report --json', path('claims'))).json()).toMatchObject(
    JSON.parse(readFileSync(path('claims', 'claims.json'), 'utf8')),
  );
});

it('opens a run folder with swept parameters, calibration times and traces', async () => {
  const folder = fixture('released/run-with-parameters');
  const rows = new RunIndex(readJournal(folder).entries).rows(readManifest(folder));
  const stored = readFileSync(`${folder}/results.csv`, 'utf8');
  expect([...resultsCsv(rows, stored.split('\n')[0].split(',').length)].join('')).toBe(stored);
  const { summary } = (await inProcess('report --json', folder, '--out', path('parameters.html'))).json();
  expect(summary.map(({ series }) => series)).toContain('search work=0.5 temperature=1');
  expect(rows.some(({ traceBound }) => traceBound?.length > 1)).toBe(true);
  expect(rows.some(({ calibration }) => calibration > 0)).toBe(true);
});

it('opens a run folder with a price domain, and finds the same optima again', async () => {
  const folder = fixture('released/run-with-domain');
  const rows = new RunIndex(readJournal(folder).entries).rows(readManifest(folder));
  const stored = readFileSync(`${folder}/results.csv`, 'utf8');
  expect([...resultsCsv(rows, stored.split('\n')[0].split(',').length)].join('')).toBe(stored);
  expect(rows[0]).toMatchObject({ domain: 'tick=2 limits', currentProfit: expect.any(Number) });
  await inProcess('experiment', fixture('released/config-with-domain.json'), '--out', path('domain'));
  const compared = await inProcess('compare --quality-only --json', folder, path('domain'));
  expect([compared.status, compared.json().pairs]).toEqual([0, rows.length]);
});
