// What a run folder keeps under inputs/.
import { appendFileSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { writeText } from '../../../formats/io/files.js';
import { commandFiles } from '../../../harness/extend/command-files.js';
import { pathInside } from '../../../harness/store/inside.js';
import { readManifest } from '../../../harness/store/run-folder.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { writeProject } from '../../support/kept-project.js';

const path = scratch();

it('keeps every input through shards, a merge and a resume, and tells of code that has changed', async () => {
  const commands = [{ id: 'flat', command: ['sh', path('project', 'flat.sh')], version: '1' }];
  const config = writeProject(path('project'), { limits: 'limits.csv', commands });
  const run = (out, ...more) => inProcess('experiment', config, '--out', path(out), ...more);
  for (const shard of [1, 2]) await run(`part-${shard}`, '--shard', `${shard}/2`);
  const merge = (out) => inProcess('merge', path('part-1'), path('part-2'), '--out', path(out));
  expect((await merge('merged')).status).toBe(0);
  const copies = Object.keys(readManifest(path('merged')).kept.digests);
  expect(copies.map((copy) => copy.replace(/^inputs\/h\w+\//, '')).sort()).toEqual(
    'code/plugin.js costs.csv flat.sh lib/level.js limits.csv shop.csv shop.csv today.csv'.split(' '),
  );
  for (const copy of [...copies, 'inputs/generated/chain-16-40-1.json'])
    expect(existsSync(path('merged', copy))).toBe(true);

  appendFileSync(path('merged', copies[0]), '1,1,1\n');
  appendFileSync(path('project', 'flat.sh'), '# changed\n');
  const { status, stderr } = await run('merged');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/command flat have changed.*copied from its/s)]);
  expect(readFileSync(path('merged', copies[0]))).toEqual(readFileSync(path('project', 'a', 'shop.csv')));

  rmSync(path('part-1', copies[0]));
  expectBadInput(await merge('refused'), /shop.csv is missing or was changed/);
  expect(existsSync(path('refused'))).toBe(false);
});

it('finds the scripts of a command and what they import, and leaves its interpreter alone', () => {
  const sources = {
    'main.py': 'import json, near as n\nfrom pack.deep import (\n  thing,\n)\n',
    'near.py': 'import main\n',
    'pack/__init__.py': '',
    'pack/deep.py': 'from . import sibling\n',
    'pack/sibling.py': '',
    'weights.json': '',
    'unused.py': '',
  };
  for (const [name, text] of Object.entries(sources)) writeText(path('py', name), text);
  const found = (...words) => {
    const { files, command } = commandFiles(words, path('py'), () => undefined);
    return { files: [...new Set(files)].map((file) => relative(path('py'), file)).sort(), command };
  };
  expect(found(process.execPath, 'main.py', `--weights=${path('py', 'weights.json')}`, 'pack')).toEqual({
    files: Object.keys(sources).slice(0, -1),
    command: [process.execPath, 'main.py', '--weights=./weights.json', 'pack'],
  });
  expect(found('unused.py', '-m', 'pack.sibling').files).toEqual(['pack/__init__.py', 'pack/sibling.py']);
});

it('refuses a path that leads out of a folder', () => {
  writeText(path('folder', 'prices', 'a.csv'), '');
  symlinkSync(path(), path('folder', 'link'));
  expect(pathInside(path('folder'), 'prices/a.csv')).toBe(path('folder', 'prices', 'a.csv'));
  for (const name of ['../a', 'prices/../../a', path('a'), '', 'a\0'])
    expect(() => pathInside(path('folder'), name)).toThrow(/does not lie inside it/);
  expect(() => pathInside(path('folder'), 'link/a')).toThrow(/is a link/);
});
