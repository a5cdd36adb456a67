import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { readManifest } from '../../../harness/store/run-folder.js';
import { MAIN, ROOT, scratch } from '../../support/cli.js';
import { copyUncertified, EDITS, editFile, editManifest } from '../../support/folder-edits.js';
import { inProcess } from '../../support/in-process.js';
import { writeProject } from '../../support/kept-project.js';
import { fixture } from '../../support/solving.js';

const path = scratch();
const rerun = (name, flags = '') =>
  inProcess(`rerun --jobs 1 ${flags}`, path(name), '--out', path(`${name}-again`));

it('repeats a folder that was moved, after its originals were deleted', async () => {
  const config = writeProject(path('project'), { solvers: ['level', 'flat'], model: ['single-minded'] });
  await inProcess('experiment', config, '--out', path('project', 'run'));
  renameSync(path('project', 'run'), path('moved'));
  rmSync(path('project'), { recursive: true });
  vi.stubEnv('MARK_FILE', path('mark'));
  expect(await rerun('moved')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Agrees: 6 of 6/) });
  expect(readFileSync(path('mark'), 'utf8')).toMatch(/plugin.*script/);
  for (const name of ['moved', 'moved-again'])
    expect((await inProcess('verify --json', path(name))).json()).toMatchObject({
      accepted: true,
      rows: { audited: 6 },
    });
});

it('ends with status 1, and names the rows and the files that differ', async () => {
  const folder = copyUncertified(path('edited'));
  await EDITS['a profit'](folder, 2, 1);
  await EDITS['an instance'](folder, 8, 1);
  editFile(`${folder}/${readManifest(folder).kept.commands.flat.directory}/flat.sh`, () => 'exit 3\n');
  const { status, stdout } = await rerun('edited');
  expect(status).toBe(1);
  expect(stdout).toMatch(/flat.sh is not the file.*\n.*chain-16-40-1.json is not the file/);
  expect(stdout).toMatch(/^exact on a\/shop.csv: stored against rerun, profit/m);
  expect(stdout).toMatch(/^flat on b\/shop.csv: .*it ended with the status 3/m);
  expect(stdout).toContain('Differs: 5 of 9 repeatable rows');
});

it('keeps an instance that came through a pipe', async () => {
  const words = 'experiment --instances /dev/stdin --solvers uniform --samples 1 --out'.split(' ');
  spawnSync(process.execPath, [MAIN, ...words, path('piped')], {
    input: readFileSync(`${ROOT}/examples/cafe.csv`),
  });
  expect((await rerun('piped', '--json')).json()).toMatchObject({ agrees: true, agreeing: 1 });
});

it('adds the inputs to a released folder when it is resumed', async () => {
  cpSync(fixture('released/run'), path('released'), { recursive: true });
  // A folder is resumed only under the versions of today's solvers.
  editManifest(path('released'), (manifest) => Object.assign(manifest, { solverVersions: {} }));
  await inProcess('experiment', fixture('released/config.json'), '--out', path('released'));
  expect((await inProcess('verify --json', path('released'))).json()).toMatchObject({
    accepted: true,
    rows: { unaudited: 0 },
  });
  expect((await rerun('released', '--json')).json()).toMatchObject({ agrees: true, notRepeatable: [] });
});
