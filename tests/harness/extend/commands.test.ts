// How commands are declared, versioned and read. commands.long.test.ts runs them.
import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, cpSync, writeFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { writeText } from '../../../formats/io/files.js';
import { printedPricing } from '../../../harness/extend/command-answer.js';
import { commandVersion } from '../../../harness/extend/command-files.js';
import { disagreement } from '../../../harness/store/conflicts.js';
import { openRunFolder } from '../../../harness/store/run-folder.js';
import { createInstance } from '../../../index.js';
import { expectBadInput, MAIN, scratch } from '../../support/cli.js';
import { editManifest } from '../../support/folder-edits.js';
import { inProcess } from '../../support/in-process.js';
import { manifestWith } from '../../support/rows.js';
import { fixture } from '../../support/solving.js';

const path = scratch();

it('takes the commands of a config for a plugin', async () => {
  const { solvers } = (await inProcess('list --json --plugin examples/external.json')).json();
  expect(solvers.at(-1).id).toBe('best-item');
});

it.each([
  ['{ "commands": [', /bad.json/],
  ['null', /bad.json adds nothing/],
  ['{ "family": "graph" }', /bad.json adds nothing/],
  ['{ "commands": [{ "id": "a", "command": "python3 a.py" }] }', /bad.json: the key "commands" cannot be/],
  ['{ "commands": [{ "id": "a", "command": ["a"], "persistent": "yes" }] }', /optional keys persistent/],
  ['{ "commands": [{ "id": "graph", "command": ["a"] }] }', /"graph" is taken/],
  ['{ "commands": [{ "id": "a", "command": ["a"], "replace": true }] }', /unknown built-in solver "a"/],
])('refuses the plugin %s', async (text, message) => {
  writeFileSync(path('bad.json'), text);
  expectBadInput(await inProcess('list --plugin', path('bad.json')), message);
});

describe('the version of a command', () => {
  const files = {
    'own/main.py': 'import near\n',
    'own/near.py': '',
    'own/weights.json': '',
    'build/solver': '\0',
  };
  for (const [name, text] of Object.entries(files)) writeText(path(name), text);
  chmodSync(path('build/solver'), 0o755);
  const command = [path('build/solver'), 'main.py', '--weights=weights.json'];
  const versionOf = (more) => commandVersion({ id: 'mine', command, directory: path('own'), ...more });
  const conflictOf = (...versions) =>
    disagreement(...versions.map((mine) => manifestWith({ solverVersions: { mine } })));

  it.each(Object.keys(files))('changes with %s, unless it is stated', (name) => {
    const before = versionOf();
    expect(conflictOf(before, versionOf())).toBeUndefined();
    appendFileSync(path(name), '#');
    expect(conflictOf(before, versionOf())).toMatch(/a file of that command has changed/);
    expect(versionOf({ version: '1' })).toBe('1');
  });

  it('does not change with a program in the PATH', () => {
    vi.stubEnv('PATH', path('build'));
    const before = versionOf();
    appendFileSync(path('build/solver'), '#');
    expect(versionOf()).toBe(before);
  });

  it('agrees with the text alone, which a released folder has, and with no other text', () => {
    expect(conflictOf(command.join(' '), versionOf())).toBeUndefined();
    expect(conflictOf(command.slice(0, 2).join(' '), versionOf())).toMatch(/version/);
  });
});

it('resumes a released folder with a command, and knows that its times include start-up', async () => {
  const folder = path('released');
  cpSync(fixture('released/run-with-inputs'), folder, { recursive: true });
  const { rows, manifest } = await openRunFolder(folder, () => undefined);
  expect(new Set(rows.filter(({ startUp }) => startUp).map(({ solver }) => solver))).toEqual(
    new Set(['flat']),
  );
  for (const [name, copy] of Object.entries(manifest.kept.paths))
    cpSync(`${folder}/${copy}`, path('project', name));
  cpSync(`${folder}/inputs/h7615242b2d7d/lib`, path('project', 'lib'), { recursive: true });
  cpSync(`${folder}/${manifest.kept.commands.flat.directory}/flat.sh`, path('project', 'flat.sh'));
  editManifest(folder, (stored) => Object.assign(stored, { kept: undefined }));
  const resume = () => {
    writeFileSync(path('project', 'config.json'), JSON.stringify(manifest.config));
    return spawnSync(process.execPath, [MAIN, 'experiment', 'config.json', '--out', folder], {
      cwd: path('project'),
      encoding: 'utf8',
    });
  };
  expect(resume()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('The times of “flat” include'),
  });
  appendFileSync(path('project', 'flat.sh'), '# edited\n');
  expectBadInput(resume(), /a file of that command has changed/);
});

describe('what a command prints', () => {
  const instance = createInstance({ customers: [{ bundle: ['a'], value: 5 }] });
  const priceIn = (text, isCutOff) => Number(printedPricing(instance, text, isCutOff).numerators[0]);

  it.each([
    ['{\n  "a": 3\n}\n', false, 3],
    ['[1]\r\n\r\n{"prices": [4]}\r\n[6]\r\n', false, 4],
    ['[1]\n[2]', true, 2],
    ['[1]\n[2', true, 1],
  ])('%j, if cut off is %s, gives the price %i', (text, isCutOff, price) => {
    expect(priceIn(text, isCutOff)).toBe(price);
  });

  it.each([
    ['', false],
    ['[1]\n[2', false],
    ['solving\n[1]\n', false],
    ['', true],
    ['[1', true],
  ])('%j, if cut off is %s, gives none', (text, isCutOff) => {
    expect(() => priceIn(text, isCutOff)).toThrow(/not JSON/);
  });
});
