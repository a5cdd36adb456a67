import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { linesIn, MAIN, scratch, start, until } from '../../support/cli.js';
import { repositoryAt } from '../../support/repository.js';

const path = scratch();
const CONFIG = { family: 'graph', items: 4, customers: 8, seeds: 2, solvers: 'mine', samples: 1, jobs: 1 };
const plugin = (price, more = '') =>
  `export const solvers = [{ id: 'mine', solve(instance) { ${more}; return instance.items.map(() => ${price}); } }];`;

function begin({ root }, words) {
  mkdirSync(`${root}-tmp`, { recursive: true });
  return start(`track mine.json ${words}`, { cwd: root, env: { TMPDIR: `${root}-tmp` } });
}

async function track(repository, words) {
  const { child, ended, output } = begin(repository, `${words} --json`);
  let stdout = '';
  child.stdout.on('data', (text) => (stdout += text));
  const status = await ended;
  expect(stdout, output()).not.toBe('');
  return { status, ...JSON.parse(stdout) };
}

function expectNothingLeft({ root, git }, status = '') {
  expect(git('status', '--porcelain')).toBe(status);
  expect(git('worktree', 'list').split('\n')).toHaveLength(1);
  expect(readdirSync(`${root}-tmp`)).toEqual([]);
}

it('bisects, skips what does not build, runs only what is new, and leaves the checkout alone', async () => {
  const repository = repositoryAt(path('a $(b) c'));
  const { commit, write } = repository;
  const hashes = [
    commit('start', {
      'mine.json': { ...CONFIG, plugin: 'built.mjs', build: ['cp', 'mine.mjs', 'built.mjs'] },
      'mine.mjs': plugin(10),
    }),
    commit('nothing'),
    commit('a typing error', { 'mine.mjs': 'export const = ;' }),
    commit('mend it', { 'mine.mjs': plugin(10) }),
    commit('charge <b>less</b>', { 'mine.mjs': plugin(1) }),
  ];
  rmSync(join(repository.root, 'mine.mjs'));
  hashes.push(commit('lose the file'), commit('charge nothing', { 'mine.mjs': plugin(0) }));
  write({ 'mine.mjs': 'not committed' });
  writeFileSync(join(repository.root, '.git/hooks/post-checkout'), `#!/bin/sh\ntouch '${path('hooked')}'`, {
    mode: 0o755,
  });

  const range = `--quality-only --commits ${hashes[0]}..HEAD`;
  expect(await track(repository, `${range} --bisect`)).toMatchObject({
    status: 1,
    firstBad: hashes[4],
    builds: 4,
  });
  const all = await track(repository, range);
  expect(all).toMatchObject({
    status: 1,
    firstBad: hashes[4],
    builds: 3,
    skipped: [
      { hash: hashes[2], reason: expect.stringContaining('./built.mjs cannot be loaded') },
      { hash: hashes[5], reason: expect.stringMatching(/its build ended with the status 1.*mine\.mjs/) },
    ],
  });
  expect(readFileSync(join(repository.root, all.report), 'utf8')).not.toContain('<b>less');
  expect(await track(repository, `--quality-only --commits ${hashes[4]}..HEAD --bisect`)).toMatchObject({
    status: 1,
    firstBad: null,
    range: { good: hashes[4], bad: hashes[6] },
    builds: 0,
  });
  expect(
    await track(repository, `--quality-only --commits ${hashes[0]}..${hashes[3]} --retry`),
  ).toMatchObject({ status: 0, builds: 1 });
  expect(existsSync(path('hooked'))).toBe(false);
  expectNothingLeft(repository, 'M mine.mjs');
});

it('times two commits in turns, and finds the one that waits far longer', async () => {
  const repository = repositoryAt(path('slow'));
  const waiting = (milliseconds) =>
    `import { appendFileSync } from 'node:fs';\n${plugin(
      10,
      `appendFileSync(${JSON.stringify(path('calls'))}, '${milliseconds}\\n'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${milliseconds})`,
    )}`;
  repository.commit('quick', { 'mine.json': { ...CONFIG, plugin: 'mine.mjs' }, 'mine.mjs': waiting(1) });
  const slow = repository.commit('slow', { 'mine.mjs': waiting(15) });
  expect(await track(repository, '--commits HEAD~1..HEAD')).toMatchObject({ status: 1, firstBad: slow });
  const calls = linesIn(path('calls'));
  expect(calls.filter((call, k) => call !== calls[k - 1]).length).toBeGreaterThan(12);
  expect(await track(repository, '--commits HEAD~1..HEAD --bisect')).toMatchObject({
    firstBad: slow,
    builds: 0,
  });
  expect(linesIn(path('calls'))).toEqual(calls);
  expectNothingLeft(repository);
});

it('loses nothing to Ctrl-C, and clears up after a killed call', async () => {
  const repository = repositoryAt(path('stopped'));
  const [hold, waits] = [path('hold'), path('waits')];
  const build = `if [ -e second ] && [ -e '${hold}' ]; then echo $$ > '${waits}'; exec sleep 60; fi`;
  repository.commit('first', {
    'mine.json': { ...CONFIG, plugin: 'mine.mjs', build },
    'mine.mjs': plugin(10),
  });
  repository.commit('second', { second: '' });
  writeFileSync(hold, '');
  async function stopWith(signal) {
    rmSync(waits, { force: true });
    const { child, ended } = begin(repository, '--quality-only --commits HEAD~1..HEAD');
    await until(() => linesIn(waits).length > 0);
    child.kill(signal);
    return [await ended, Number(linesIn(waits)[0])];
  }
  expect((await stopWith('SIGINT'))[0]).toBe(130);
  expectNothingLeft(repository);
  process.kill((await stopWith('SIGKILL'))[1], 'SIGKILL');
  rmSync(hold);
  expect(await track(repository, '--quality-only --commits HEAD~1..HEAD')).toMatchObject({
    status: 0,
    builds: 1,
    skipped: [],
  });
  expectNothingLeft(repository);
});

it("runs each commit's own command line in pricebench's repository", async () => {
  const repository = repositoryAt(path('own'));
  const main = (...flags) => ({
    'dist/harness/cli/main.js': `process.argv.push(...${JSON.stringify(flags)}); await import(${JSON.stringify(MAIN)});`,
  });
  repository.commit('first', {
    'package.json': { name: 'pricebench', type: 'module' },
    'mine.json': { ...CONFIG, solvers: 'uniform,highway', build: 'true' },
    ...main(),
  });
  const bad = repository.commit('drop a solver', main('--solvers', 'highway'));
  expect(await track(repository, '--quality-only --commits HEAD~1..HEAD')).toMatchObject({
    status: 1,
    firstBad: bad,
  });
  expectNothingLeft(repository);
});
