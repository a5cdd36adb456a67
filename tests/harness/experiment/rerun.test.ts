import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { journalLine } from '../../../formats/run/journal.js';
import { agreementOf, changedInstances } from '../../../harness/experiment/rerun/agreement.js';
import { damagedCopies } from '../../../harness/store/kept.js';
import { openRunFolder, readJournal, readManifest } from '../../../harness/store/run-folder.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import {
  copyUncertified,
  EDITS,
  editFile,
  editManifest,
  editRows,
  ROWS,
} from '../../support/folder-edits.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const path = scratch();
const opened = async (folder) => ({ folder, ...(await openRunFolder(folder, () => undefined)) });
const againstRerun = async (folder) => agreementOf(await opened(folder), await opened(path('again')));

let first;
beforeAll(async () => {
  first = await inProcess('rerun --json --jobs 1', copyUncertified(path('moved')), '--out', path('again'));
});

it('repeats a released folder from its copies, after it has said which code it runs', () => {
  expect([first.status, first.json()]).toMatchObject([0, { agrees: true, agreeing: ROWS, differing: [] }]);
  expect(first.stderr).toMatch(/^This runs code that is stored in .*\n.*plugin.js\n.*flat.sh/);
  const [{ kept, commit }, again] = ['moved', 'again'].map((name) => readManifest(path(name)));
  expect(again).toMatchObject({ kept, commit });
  expect(readdirSync(path('moved', kept.commands.flat.directory))).toEqual(['flat.sh']);
});

it.each(Object.keys(EDITS))('finds an edit of any row: %s', async (kind) => {
  const property = fc.asyncProperty(fc.nat(ROWS - 1), fc.integer({ min: 1, max: 9 }), async (at, by) => {
    await EDITS[kind](copyUncertified(path('edited')), at, by);
    const both = [await opened(path('edited')), await opened(path('again'))];
    const inputs = [...damagedCopies(path('edited'), both[0].manifest), ...changedInstances(...both)];
    expect(kind === 'an instance' ? inputs : agreementOf(...both).differing).toHaveLength(1);
  });
  await fc.assert(property, { seed: 1, numRuns: volume(1, 4) });
});

it('counts apart the rows that a time limit cut short, and the ratios that rest on them', async () => {
  const folder = copyUncertified(path('cut'));
  const unproved = { optimum: undefined, upperBound: 99, ratio: 0.1, ratioBasis: 'bound' };
  const stopped = { status: 'feasible', stopped: true, cause: 'time-limit', profit: 1 };
  const edit = (cells) => (rows) =>
    rows.map((row, r) => (r < 3 ? { ...row, ...unproved, ...(row.solver === 'exact' && cells) } : row));
  await editRows(folder, edit(stopped));
  expect(await againstRerun(folder)).toMatchObject({
    agreeing: ROWS - 1,
    withoutRatio: 2,
    differing: [],
    notRepeatable: [{ instance: 'a/shop.csv', solver: 'exact' }],
  });
  await editRows(folder, edit({ cause: 'work-limit' }));
  expect((await againstRerun(folder)).differing).toHaveLength(3);
});

it('passes over an added repetition that one folder lacks, unless the journal shows an edit', async () => {
  const folder = copyUncertified(path('added'));
  await editRows(folder, (rows) => [...rows, { ...rows[0], repetition: 2, cause: 'added' }]);
  expect(await againstRerun(folder)).toMatchObject({ spare: 0, differing: [{ onlyIn: 'stored' }] });
  const run = readJournal(folder).entries.find(({ solver }) => solver === 'level');
  appendFileSync(join(folder, 'journal.jsonl'), journalLine({ ...run, repetition: 2, added: true }));
  expect(await againstRerun(folder)).toMatchObject({ spare: 1, differing: [] });
  const [stored, rerun] = [await opened(folder), await opened(path('again'))];
  expect(agreementOf(rerun, stored)).toMatchObject({ spare: 1, differing: [] });
  expect(agreementOf({ ...stored, rows: rerun.rows }, stored).differing).toMatchObject([{ onlyIn: 'rerun' }]);
});

it('refuses, before it runs any code, a folder that lacks an input and an --out that is taken', async () => {
  const refused = async (folder, message, out = path('refused')) => {
    const result = await inProcess('rerun', folder, '--out', out);
    expectBadInput(result, message);
    expect(result.stderr).not.toMatch(/This runs/);
  };
  const folder = copyUncertified(path('faulty'));
  await refused(folder, /is not empty/, folder);
  await refused(folder, /is not empty/, join(folder, 'results.csv'));
  await refused(fixture('released/run'), /keeps no copy of .*bundles.csv/);
  await refused(path('nowhere'), /holds no manifest/);
  editManifest(folder, ({ kept }) => Object.assign(kept.commands.flat, { directory: '../again' }));
  await refused(folder, /does not lie inside it/);
  editFile(join(folder, 'manifest.json'), (text) => text.replace('"flat":{', '"other":{'));
  await refused(folder, /keeps no copy of the files of the command flat/);
  rmSync(join(folder, 'inputs'), { recursive: true });
  await refused(folder, /shop.csv is missing/);
  expect(existsSync(path('refused'))).toBe(false);
});
