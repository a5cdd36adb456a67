// Starts a command for one call, and has what a persistent command shares with that.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { quote } from '../../formats/io/messages.js';
import { commandFiles, hasPrintedTooMuch, SCRATCH_VARIABLE, TOO_MUCH_OUTPUT } from './command-output.js';
import type { CommandSpec } from './command-spec.js';

/** The reason of a failed run quotes at most this much of the command's last line. */
const QUOTED_CHARACTERS = 300;

type Variables = Readonly<Record<string, string>>;

/** The folder for the command's streams, and the options for starting it. */
export function surroundingsOf(
  { directory = '.' }: CommandSpec,
  variables: Variables,
): { folder: string; options: { cwd: string; env: NodeJS.ProcessEnv; windowsHide: true } } {
  const folder = process.env[SCRATCH_VARIABLE];
  if (!folder) throw new Error('a command can only be run in a supervised process');
  if (!existsSync(directory)) throw new Error(`its directory ${quote(directory)} does not exist`);
  const env = { ...process.env, ...variables, [SCRATCH_VARIABLE]: undefined };
  return { folder, options: { cwd: directory, env, windowsHide: true } };
}

/** Adds the last line that the command has printed to standard error. */
export function failureWith(reason: string, errors: string): Error {
  const lastLine = errors.trim().split('\n').at(-1)?.slice(-QUOTED_CHARACTERS);
  return new Error(lastLine ? `${reason}: ${lastLine}` : reason);
}

/** Returns what the command has printed, as soon as it exits. */
export function runOnce(spec: CommandSpec, input: string, variables: Variables): string {
  const [program, ...words] = spec.command;
  const { folder, options } = surroundingsOf(spec, variables);
  const files = commandFiles(folder);
  writeFileSync(files.input, input);
  const stdio = [openSync(files.input, 'r'), openSync(files.output, 'w'), openSync(files.errors, 'w')];
  try {
    const { status, signal, error } = spawnSync(program, words, { ...options, stdio });
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
      throw new Error(`the program ${quote(program)} was not found`);
    if (error) throw error;
    if (hasPrintedTooMuch(folder)) throw new Error(TOO_MUCH_OUTPUT);

    const errors = readFileSync(files.errors, 'utf8');
    process.stderr.write(errors);
    if (status === 0) return readFileSync(files.output, 'utf8');
    throw failureWith(`it ended with ${signal ?? `the status ${status}`}`, errors);
  } finally {
    for (const file of stdio) closeSync(file);
    // The next call gets new files, so that a process which this one left behind cannot write into its answer.
    for (const file of Object.values(files)) rmSync(file, { force: true });
  }
}
