import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { readResults } from '../../formats/run/results.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/harness/cli/main.js');

/** Runs the built command line. Arguments are one string, split at spaces, and then any more as they are. */
export function pricebench(words, ...more) {
  const result = spawnSync(process.execPath, [MAIN, ...words.split(' ').filter(Boolean), ...more], {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  return { ...result, json: () => JSON.parse(result.stdout) };
}

/** Gives paths in a folder that is removed after the file's tests. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'pricebench-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

/** Starts the built command line. `ended` gives its exit status, and `output` what it has printed so far. */
export function start(words, ...more) {
  const { main = MAIN, env, cwd = ROOT } = typeof more[0] === 'object' ? more.shift() : {};
  const child = spawn(process.execPath, [main, ...words.split(' ').filter(Boolean), ...more], {
    cwd,
    env: { ...process.env, ...env },
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  onTestFinished(() => child.kill('SIGKILL'));
  return { child, ended: once(child, 'close').then(([status]) => status), output: () => printed };
}

export async function until(condition, seconds = 60) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`still waiting for ${condition}`);
    await setTimeout(15);
  }
}

/** The whole lines of a file that may not exist yet. */
export function linesIn(file) {
  return existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
}

/** A run folder's rows in their order, without the times. */
export async function untimedRows(folder) {
  return (await readResults(join(folder, 'results.csv'))).map(withoutTimes);
}

export function withoutTimes({
  seconds,
  samples,
  calibration,
  traceSeconds,
  traceProfit,
  traceBound,
  ...row
}) {
  return row;
}

export function expectBadInput({ status, stdout, stderr }, message) {
  expect({ status, stdout, stderr }).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(stderr).not.toMatch(/^\s+at /m);
}
