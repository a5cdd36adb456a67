import { appendFileSync, cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { RUNNING_CODE, thisBuild } from '../../../dist/harness/queue/keys.js';
import { ROOT, scratch } from '../../support/cli.js';

const path = scratch();

/** A worker starts as a command, and its plugins may import the library. */
const LOADED = new Set(['harness/cli/main.js', 'index.js']);
// A script is imported by a relative path, at once or later, or started as a thread or a process from `BUILD_ROOT`.
const SCRIPT = /(BUILD_ROOT, ["']|["'](?=\.\.?\/))([^"']+\.c?js)["']/g;
for (const file of LOADED)
  for (const [, start, name] of readFileSync(join(ROOT, 'dist', file), 'utf8').matchAll(SCRIPT))
    LOADED.add(start.startsWith('BUILD_ROOT') ? name : posix.join(posix.dirname(file), name));

let buildOfCopy: () => string;
beforeAll(async () => {
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), path(name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'), 'junction');
  buildOfCopy = (await import(pathToFileURL(path('dist/harness/queue/keys.js')).href)).thisBuild;
});

it('hashes every file that a worker can load', () => {
  expect([...LOADED]).toEqual(
    expect.arrayContaining([
      'harness/run/worker-entry.cjs',
      'harness/run/host.js',
      'harness/extend/import-watchdog.js',
      'chunks/catalogue.js',
    ]),
  );
  expect([...LOADED].filter((file) => !RUNNING_CODE.test(file))).toEqual([]);
});

it('gives an installed package, which has no benchmarks, the build of its sources', () => {
  rmSync(path('dist/benchmarks'), { recursive: true });
  expect(buildOfCopy()).toBe(thisBuild());
});

it('is another build after a change in any folder', () => {
  const oneOfEach = new Map([...LOADED].map((file) => [posix.dirname(file) + posix.extname(file), file]));
  const unnoticed = [...oneOfEach.values()].filter((file) => {
    const before = buildOfCopy();
    appendFileSync(path('dist', file), ';');
    return buildOfCopy() === before;
  });
  expect(unnoticed).toEqual([]);
});
