import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { programFor } from '../../../dist/harness/cli/commands.js';
import { expectBadInput, MAIN, ROOT, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const CAFE = join(ROOT, 'examples/cafe.csv');
const COMMANDS = (await programFor([])).commands.map((command) => command.name());

it.each(COMMANDS)('no flag of %s takes another flag for its value', async (name) => {
  const { options } = (await programFor([name])).commands.find((command) => command.name() === name);
  for (const { long } of options.filter((option) => option.required)) {
    for (const next of ['--json', '--seed=1', '--mistyped', '-h']) {
      // The unknown flag at the end keeps the command from running if the check fails.
      expectBadInput(
        await inProcess(name, long, next, '--unknown'),
        new RegExp(`^error: ${long} needs a value, but .* ${long}=${next}\n$`),
      );
    }
  }
  expect((await inProcess(name, '--json', '--help')).status).toBe(0);
});

it.each([
  [['--out', '--json'], 2, []],
  [['--out=--json'], 0, ['--json']],
  [['--out', './--json'], 0, ['--json']],
])('solve %j ends with %i and writes %j', (words, status, files) => {
  const cwd = path(encodeURIComponent(words.join('')));
  mkdirSync(cwd);
  const ended = spawnSync(process.execPath, [MAIN, 'solve', CAFE, '--solver', 'uniform', ...words], { cwd });
  expect([ended.status, readdirSync(cwd)]).toEqual([status, files]);
});

it.each(['-1', '-0.5', '-.5', '-1e3', '-', '--', '->', '-->'])('passes on the value %s', async (value) => {
  expectBadInput(await inProcess('solve', CAFE, '--solver', value), `unknown solver "${value}"`);
});

it('takes what follows -- for files', async () => {
  expectBadInput(await inProcess('verify -- --sheet --json'), /cannot read --sheet/);
});

it('does not show the password in a flag that follows', async () => {
  const { stderr } = await inProcess('worker --jobs --queue=redis://:secret@127.0.0.1:1');
  expect(stderr).toMatch(/--jobs needs a value/);
  expect(stderr).not.toContain('secret');
});
