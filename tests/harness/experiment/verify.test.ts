// `verify` on the rows of a run folder.
import { cpSync, existsSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { expectBadInput, scratch } from '../../support/cli.js';
import {
  copyUncertified,
  EDITS,
  editFile,
  editManifest,
  editRows,
  KEPT_RUN,
  ROWS,
} from '../../support/folder-edits.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const path = scratch();

async function verified(folder) {
  const { status, json } = await inProcess('verify --json', folder);
  return { status, ...json() };
}

const reasonsIn = async (folder) => (await verified(folder)).disagreements.map(({ reason }) => reason);

it.each([
  ['run-with-inputs', { audited: 9 }, /^The times/],
  ['run-with-certificates', { audited: 4 }, /^The times/],
  ['run-with-certified-file', { audited: 1 }, /^The times/],
  ['run-with-parameters', { audited: 5 }, /only consistent, and not proved/],
  ['run-with-domain', { audited: 2 }, /only consistent, and not proved/],
  ['run', { audited: 8, unaudited: 4, mechanisms: 4, withoutProfit: 1 }, /^The profit of 4 rows.*no fixed/],
  ['reproduction/theorem-8.1', { mechanisms: 40 }, /there is no journal/],
])('accepts the released folder %s, and says what it could not check', async (name, counts, limits) => {
  const { status, rows, notChecked } = await verified(fixture(`released/${name}`));
  expect(status).toBe(0);
  expect(rows).toEqual({ audited: 0, unaudited: 0, mechanisms: 0, withoutProfit: 0, ...counts });
  expect(notChecked.join(' ')).toMatch(limits);
});

it('accepts a folder without certificates, and calls none of its optima certified', async () => {
  const { status, accepted, instances } = await verified(copyUncertified(path('plain')));
  expect([status, accepted]).toEqual([0, true]);
  expect(instances).toMatchObject(Array(3).fill({ certificate: null, accepted: false }));
  editManifest(path('plain'), ({ config }) => Object.assign(config, { certificates: true }));
  expect((await verified(path('plain'))).status).toBe(1);
});

it.each(Object.keys(EDITS))('rejects an edit of any row: %s', async (kind) => {
  // Only the journal knows how many repetitions were made.
  const journals = kind === 'an added row' ? [true] : [true, false];
  for (const hasJournal of journals) {
    const property = fc.asyncProperty(fc.nat(ROWS - 1), fc.integer({ min: 1, max: 9 }), async (at, by) => {
      const folder = copyUncertified(path('edited'));
      if (!hasJournal) rmSync(join(folder, 'journal.jsonl'));
      await EDITS[kind](folder, at, by);
      expect(await verified(folder)).toMatchObject({ status: 1, accepted: false });
    });
    await fc.assert(property, { seed: hasJournal ? 1 : 2, numRuns: volume(1, 4) });
  }
});

it('rejects a profit that was raised in the journal too, also where it only gives the optimum', async () => {
  const folder = path('forged');
  cpSync(fixture('released/run-with-certificates'), folder, { recursive: true });
  rmSync(join(folder, 'certificates'), { recursive: true });
  editManifest(folder, ({ config }) => delete config.certificates);
  editFile(join(folder, 'journal.jsonl'), (text) => text.replaceAll('"1071.5"', '"1072"'));
  await editRows(folder, (rows) =>
    rows.map((row) =>
      row.optimum === 1071.5 ? { ...row, optimum: 1072, upperBound: 1072, ratio: row.profit / 1072 } : row,
    ),
  );
  expect((await inProcess('verify', folder)).stdout).toMatch(
    /^exact on graph-8-24-1: the prices in \S+ earn 1071.5, and not 1072.\nRejected: 1 disagreement/,
  );
});

it('notices an instance that was dropped from the journal too, unless the experiment did not finish', async () => {
  const folder = copyUncertified(path('dropped'));
  editFile(join(folder, 'journal.jsonl'), (text) => text.replace(/^.*b\/shop.csv.*\n/gm, ''));
  await editRows(folder, (rows) => rows.filter(({ instance }) => instance !== 'b/shop.csv'));
  expect(await reasonsIn(folder)).toEqual(['results.csv lacks all its rows']);
  editManifest(folder, (manifest) => Object.assign(manifest, { finishedAt: null }));
  const { status, notChecked } = await verified(folder);
  expect([status, notChecked.join()]).toEqual([0, expect.stringMatching(/did not finish/)]);
});

it('rejects a released folder whose costs beside a certificate were edited', async () => {
  cpSync(fixture('released/run-with-certified-file'), path('costs'), { recursive: true });
  const [{ certificate }] = (await verified(path('costs'))).instances;
  editFile(path('costs', certificate.replace(/cert$/, 'costs.csv')), (text) => text.replace('0.5', '0.4'));
  expect(await reasonsIn(path('costs'))).toEqual([expect.stringMatching(/not the one whose digest/)]);
});

it('lets a released folder keep its own verdict on a guarantee in expectation, and on no other', async () => {
  const folder = path('judged');
  cpSync(fixture('released/run'), folder, { recursive: true });
  const accuse = (kind) =>
    editRows(folder, (rows) =>
      rows.map((row) => ({ ...row, violation: row.guaranteeKind === kind ? 'too low' : undefined })),
    );
  await accuse('always');
  expect((await verified(folder)).status).toBe(1);
  await accuse('expected');
  expect((await verified(folder)).status).toBe(0);
  editManifest(folder, (manifest) =>
    Object.assign(manifest, { kept: { paths: {}, commands: {}, digests: {} } }),
  );
  expect((await verified(folder)).status).toBe(1);
});

it('follows no path out of the folder, even to a file that would agree', async () => {
  const folder = copyUncertified(path('leaky'));
  cpSync(KEPT_RUN, path('outside'), { recursive: true });
  await editRows(folder, (rows) => rows.with(0, { ...rows[0], prices: `../outside/${rows[0].prices}` }));
  expect(await reasonsIn(folder)).toEqual([expect.stringMatching(/does not lie inside it/)]);

  renameSync(join(copyUncertified(folder), 'prices'), path('prices'));
  symlinkSync(path('prices'), join(folder, 'prices'));
  expect(await reasonsIn(folder)).toEqual(Array(ROWS).fill(expect.stringMatching(/prices is a link/)));

  editManifest(copyUncertified(folder), ({ kept }) => {
    kept.paths['costs.csv'] = `../outside/${kept.paths['costs.csv']}`;
  });
  expectBadInput(await inProcess('verify', folder), /does not lie inside it/);

  writeFileSync(path('costs.csv'), 'item,cost\n1,0.5\n2,1\n3,0\n');
  editManifest(copyUncertified(folder), ({ config }) => Object.assign(config, { costs: path('costs.csv') }));
  expect((await verified(folder)).rows).toMatchObject({ audited: 0, unaudited: ROWS });
});

it('runs no stored code, and nor do report, compare and merge', async () => {
  vi.stubEnv('MARK_FILE', path('mark'));
  const folder = copyUncertified(path('inert'));
  editManifest(folder, ({ config, kept }) => {
    // The config now points to code that exists.
    const plugin = join(folder, kept.paths['code/plugin.js']);
    Object.assign(config, { shard: '1/1', plugin: [plugin] });
    config.commands[0].directory = join(folder, kept.commands.flat.directory);
    kept.paths[plugin] = kept.paths['code/plugin.js'];
  });
  for (const words of [
    ['verify', folder],
    ['report', folder],
    ['compare', '--quality-only', folder, folder],
    ['merge', folder, '--out', path('merged')],
    ['verify', path('merged')],
  ])
    expect((await inProcess(...words)).status).toBe(0);
  expect(existsSync(path('mark'))).toBe(false);
  await inProcess('list --plugin', join(folder, 'inputs/h7615242b2d7d/code/plugin.js'));
  expect(existsSync(path('mark'))).toBe(true);
});
