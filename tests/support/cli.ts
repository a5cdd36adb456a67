import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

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
