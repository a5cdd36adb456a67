import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { programFor } from '../../../dist/harness/cli/commands.js';
import { expectBadInput, MAIN, ROOT, scratch } from '../../support/cli.js';

const path = scratch();
const SOLVER = "export const solvers = [{ id: 'mine', solve: ({ items }) => items.map(() => 1) }];";
const NEVER = 'await new Promise(() => {});';
const TIMER = 'setInterval(() => {}, 1000);';

function plugin(name, code) {
  writeFileSync(path(name), `${code}\n${SOLVER}\n`);
  return path(name);
}

const node = (seconds, ...words) =>
  spawnSync(process.execPath, words, {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, PRICEBENCH_IMPORT_SECONDS: String(seconds) },
    timeout: 20_000,
    killSignal: 'SIGKILL',
  });
const list = (seconds, file) => node(seconds, MAIN, 'list', '--plugin', file);
const hangs = (name) => new RegExp(`^error: --plugin \\S*${name} .* load\\(\\).*\n$`);

it.each([
  ['loop.mjs', 'for (;;);'],
  ['loop.ts', 'for (;;);'],
  ['late-loop.mjs', 'await new Promise((done) => setTimeout(done, 10)); for (;;);'],
  ['promises.mjs', 'for (;;) await 0;'],
  ['asleep.mjs', 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);'],
  ['timer.mjs', TIMER + NEVER],
  ['timer.ts', TIMER + NEVER],
])('ends when %s hangs', (name, code) => {
  expectBadInput(list(name.endsWith('.ts') ? 1.5 : 0.3, plugin(name, code)), hangs(name));
});

it.each(['never.mjs', 'never.ts'])('does not wait for the limit when nothing can wake %s', (name) => {
  expectBadInput(list(1000, plugin(name, NEVER)), hangs(name));
});

it.skipIf(process.platform === 'win32')(
  'is killed after the message when a plugin is stuck in a system call',
  () => {
    spawnSync('mkfifo', [path('pipe')]);
    const code = `import { readFileSync } from 'node:fs'; readFileSync(${JSON.stringify(path('pipe'))});`;
    const { error, signal, stderr } = list(0.3, plugin('stuck.mjs', code));
    expect([error, signal, stderr]).toEqual([
      undefined,
      'SIGKILL',
      expect.stringMatching(hangs('stuck.mjs')),
    ]);
  },
);

const ARGUMENTS = {
  experiment: ['--family', 'graph', '--out', path('experiment')],
  solve: ['examples/cafe.csv'],
  generate: ['--family', 'graph'],
  simulate: ['examples/cafe.csv'],
  reproduce: ['--out', path('reproduce')],
  hunt: ['--solver', 'mine'],
  // The address is refused before any connection, should the plugin ever load.
  worker: ['--queue', 'none'],
};
const WITH_PLUGINS = [];
for (const name of (await programFor([])).commands.map((command) => command.name())) {
  const { options } = (await programFor([name])).commands.find((command) => command.name() === name);
  if (options.some(({ long }) => long === '--plugin')) WITH_PLUGINS.push(name);
}

it.each(WITH_PLUGINS)('%s ends when its plugin hangs', (name) => {
  const file = plugin('busy.mjs', 'for (;;);');
  expectBadInput(node(0.1, MAIN, name, ...(ARGUMENTS[name] ?? []), '--plugin', file), hangs('busy.mjs'));
});

it('ends with its whole result when a plugin leaves a timer behind', () => {
  const { status, stdout } = node(15, MAIN, 'list', '--json', '--plugin', plugin('left.mjs', TIMER));
  expect([status, JSON.parse(stdout).solvers.at(-1).id]).toEqual([0, 'mine']);
});

it('throws to a program that uses the library, and leaves it alone afterwards', () => {
  const script = `
    const { loadPlugin } = await import('./dist/harness/extend/plugin.js');
    console.error((await loadPlugin(process.argv[1])).solvers[0].id);
    process.env.PRICEBENCH_IMPORT_SECONDS = 0.2;
    await loadPlugin(process.argv[2]).catch((error) => console.error(error.constructor.name));
    setTimeout(() => console.error('alive'), 1500);`;
  const files = [
    plugin('good.mjs', ''),
    plugin('slow.mjs', 'await new Promise((done) => setTimeout(done, 1000));'),
  ];
  const { status, stderr } = node(15, '--input-type=module', '-e', script, ...files);
  expect([status, stderr]).toEqual([0, 'mine\nInputError\nalive\n']);
});

it.each(['soon', '0', '-1', '1e9'])('refuses the limit %s', (seconds) => {
  expectBadInput(list(seconds, plugin('good.mjs', '')), /PRICEBENCH_IMPORT_SECONDS must be a number/);
});
