import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, it } from 'vitest';
import { Project } from '../../../harness/track/project.js';
import { claimFolder, Records } from '../../../harness/track/records.js';
import { Repository } from '../../../harness/track/repository.js';
import { historyMarkdown } from '../../../reports/documents/history.js';
import { expectBadInput, ROOT, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { repositoryAt } from '../../support/repository.js';
import { manifestWith } from '../../support/rows.js';

const path = scratch();
const CONFIG = { family: 'graph', plugin: 'mine.js' };
let repository;
const hashes = {};

beforeAll(() => {
  repository = repositoryAt(path('repository'));
  const { commit, git } = repository;
  hashes.first = commit('first', {
    'mine.json': CONFIG,
    'mine.js': '',
    'plain.json': { family: 'graph' },
    'a.csv': 'bundle,value\na,1\n',
  });
  git('checkout', '-b', 'side');
  hashes.side = commit('side');
  git('checkout', 'main');
  hashes.second = commit('second');
  git('merge', '--no-ff', '--message=merge', 'side');
  hashes.merge = git('rev-parse', 'HEAD');
  git('clone', '--depth=2', `file://${repository.root}`, path('shallow'));
});
afterEach(() => process.chdir(ROOT));

it.each([
  ['.', '--commits HEAD~1..HEAD', /not in a git checkout.*Change to the repository/s],
  ['shallow', '--commits HEAD~1..HEAD', /shallow clone.*git fetch --unshallow/],
  ['repository', '', /Give a range/],
  ['repository', '--commits nowhere..HEAD', /"nowhere" names no commit.*git fetch/],
  ['repository', '--commits HEAD~1..$(:>made)', /names no commit/],
  ['repository', '--commits=--output=made..HEAD', /names no commit/],
  ['repository', '--commits HEAD:mine.js..HEAD', /names no commit/],
  ['repository', '--commits ^HEAD~1..HEAD', /names no commit/],
  ['repository', '--commits HEAD', /two dots/],
  ['repository', '--commits side...main', /two dots/],
  ['repository', '--commits HEAD..main', /is empty, as both are the same/],
  ['repository', '--commits HEAD..HEAD~1', /is empty, as the second is older/],
  ['repository', '--commits HEAD~1.. --bisect --steps 3', /Leave out --steps/],
  ['repository', '--commits HEAD~1.. --out .', /holds other files/],
  ['repository', '--commits HEAD~1.. --out a.csv', /cannot use --out a.csv/],
])('refuses in %s: %s', async (folder, flags, message) => {
  process.chdir(path(folder));
  const before = readdirSync('.');
  expectBadInput(await inProcess(`track mine.json ${flags}`), message);
  expect(readdirSync('.')).toEqual(before);
});

it('refuses a config whose code no commit can change', async () => {
  process.chdir(repository.root);
  expectBadInput(
    await inProcess('track plain.json --commits HEAD~1..'),
    /names no plugin and no command inside/,
  );
});

it('follows a line of parents, and starts where two branches part', () => {
  process.chdir(repository.root);
  const warnings = [];
  const listed = (range) =>
    new Repository().commitsIn(range, (text) => warnings.push(text)).map(({ subject }) => subject);
  expect(listed(`${hashes.first}..main`)).toEqual(['first', 'second', 'merge']);
  expect(listed('side..main')).toEqual(['side', 'merge']);
  expect(warnings).toEqual([]);
  expect(listed(`${hashes.second}..side`)).toEqual(['first', 'side']);
  expect(warnings).toEqual([expect.stringContaining('where they part')]);
});

it('takes all code from the worktree, and data from the checkout, wherever the config lies', () => {
  const { root } = repository;
  const words = ['python3', '-u', `${root}/a.py`, `--with=${root}/b.py`, 'repository/c.py', '/usr/share/x'];
  repository.write({
    '../outside.json': {
      instances: 'repository/a.csv',
      plugin: 'repository/mine.js',
      commands: [{ id: 'c', command: words }],
    },
  });
  expect(new Project(path('outside.json'), root).givenAt(path('tree'))).toMatchObject({
    instances: [`${root}/a.csv`],
    plugin: [path('tree', 'mine.js')],
    commands: [
      {
        directory: path(),
        command: ['python3', '-u', './tree/a.py', '--with=./tree/b.py', './tree/c.py', '/usr/share/x'],
      },
    ],
  });
});

it('keeps results apart when the config, the build or a data file changes, but not when the code does', () => {
  const digestWith = (config, files = {}) => {
    repository.write({ 'own.json': { ...CONFIG, instances: 'a.csv', ...config }, ...files });
    return new Project(join(repository.root, 'own.json'), repository.root).digest();
  };
  const first = digestWith({});
  expect(digestWith({}, { 'mine.js': '// edited' })).toBe(first);
  const others = [
    digestWith({ seeds: 2 }),
    digestWith({ build: 'make' }),
    digestWith({}, { 'a.csv': 'bundle,value\na,2\n' }),
  ];
  expect(new Set([first, ...others]).size).toBe(4);
});

it('opens a released folder', () => {
  const folder = join(ROOT, 'tests/fixtures/released/track');
  claimFolder(folder);
  const records = new Records(folder, 'h0123456789ab');
  const [a, b, c] = ['a', 'b', 'c'].map((digit) => digit.repeat(40));
  expect(records.skipOf(b)).toBe('its build ended with the status 1');
  expect(records.roundsOf(a, c)).toEqual([[{ solver: 'mine', base: 0.001, new: 0.002 }]]);
});

it('writes Markdown that fits into a comment, in which a subject stays text', () => {
  const commit = (k) => ({
    hash: String(k).padEnd(40, 'a'),
    date: '2007-10-15',
    subject: `<b>|[x](y) ${'long '.repeat(500)}`,
  });
  const experiments = [0, 1].map((k) => ({
    name: String(k),
    rows: [],
    manifest: manifestWith(),
    commit: commit(k),
  }));
  const skipped = Array.from({ length: 3000 }, (_, k) => ({ ...commit(k), reason: '*'.repeat(2000) }));
  const overall = { from: 0, to: 1, solvers: [] };
  const regression = { from: 0, to: 1, isConfirmed: true };
  const text = historyMarkdown({
    experiments,
    skipped,
    commits: 3002,
    overall,
    steps: [],
    drifts: [],
    comparisons: [],
    regression,
  });
  expect(text.length).toBeLessThan(65_536);
  expect(text).toContain('2,985 more changes');
  expect(text).not.toMatch(/(?<!\\)<b|(?<!\\)\[x/);
});
