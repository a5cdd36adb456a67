// Runs a build, or the command line of another commit, to its end.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { messageOf } from '../../model/errors.js';
import { tailOf } from '../extend/command-output.js';
import { ProcessTree } from '../run/process-tree.js';
import { OUTSIDE_HOOKS } from './repository.js';

/** A failure is told with this many of the last characters that the program printed. */
const QUOTED_CHARACTERS = 600;

/**
 * Returns how it failed, if it did. Nothing that it has started outlives it, or this process.
 * @param command a program with its arguments, or a line for the shell
 * @param log the file for all that it prints
 */
export async function runProgram(
  command: string | readonly string[],
  cwd: string,
  log: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  signal.throwIfAborted();
  const marker = `PRICEBENCH_TRACK_${randomUUID().replaceAll('-', '')}`;
  const [program, ...words] = typeof command === 'string' ? [command] : command;
  const output = openSync(log, 'w');
  const child = spawn(program, words, {
    cwd,
    shell: typeof command === 'string',
    // Ctrl-C must reach only this process, or an interrupted build would look like a broken one.
    detached: process.platform !== 'win32',
    stdio: ['ignore', output, output],
    env: { ...process.env, ...OUTSIDE_HOOKS, [marker]: '1' },
  });
  closeSync(output);
  const tree = child.pid === undefined ? undefined : new ProcessTree(child.pid, marker);
  const end = (): void => tree?.end();
  process.on('exit', end);
  signal.addEventListener('abort', end);
  const failure = await once(child, 'exit').then(
    ([status, cause]) => (status === 0 ? undefined : `ended with ${cause ?? `the status ${status}`}`),
    (error: unknown) => `could not be started: ${messageOf(error)}`,
  );
  process.off('exit', end);
  signal.removeEventListener('abort', end);
  tree?.endDescendants();
  signal.throwIfAborted();
  const printed = tailOf(log, QUOTED_CHARACTERS).trim();
  return failure && printed ? `${failure}. It last printed: ${printed}` : failure;
}
