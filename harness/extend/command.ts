// A solver in any language: a command that reads the instance as JSON and prints prices as JSON. No shell is involved.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

import { quote } from '../../formats/io/messages.js';
import { randomInteger } from '../../model/random.js';
import { type AdaptedSolver, describeSolver } from './adapters.js';
import { commandVersion } from './command-files.js';
import { commandFiles, hasPrintedTooMuch, SCRATCH_VARIABLE, TOO_MUCH_OUTPUT } from './command-output.js';
import type { CommandSpec } from './command-spec.js';
import { plainValuesFor } from './declared-parameters.js';
import { plainInstance, pricingFrom } from './external.js';

/** What a command is told where it has no time limit. */
const UNLIMITED_SECONDS = 1e6;
/** The reason of a failed run quotes at most this much of the command's last line. */
const QUOTED_CHARACTERS = 300;

export function commandSolver(spec: CommandSpec): AdaptedSolver {
  const { command, directory, summary = `the command ${command.join(' ')}`, guarantee } = spec;
  const plainValues = plainValuesFor(spec.parameters);
  const described = describeSolver({ ...spec, summary, guarantee: () => guarantee }, commandVersion(spec));
  return {
    ...described,
    solve(instance, { random, budget, parameters }) {
      const epsilon = described.parameters?.epsilon && parameters.epsilon;
      const output = runCommand(command, directory, JSON.stringify(plainInstance(instance)), {
        PRICEBENCH_SEED: String(randomInteger(random, 0, 2 ** 31 - 1)),
        PRICEBENCH_PARAMETERS: JSON.stringify({ ...plainValues(parameters), epsilon }),
        PRICEBENCH_TIME_LIMIT: Math.min(budget.remaining(), UNLIMITED_SECONDS).toFixed(3),
      });
      return { pricing: pricingFrom(instance, pricesIn(output)) };
    },
  };
}

/** Returns what the command has printed, as soon as it exits. Its limits are enforced from outside, by run/isolated.ts. */
function runCommand(
  [program, ...words]: readonly string[],
  directory: string | undefined,
  input: string,
  variables: Readonly<Record<string, string>>,
): string {
  const folder = process.env[SCRATCH_VARIABLE];
  if (!folder) throw new Error('a command can only be run in a supervised process');
  const files = commandFiles(folder);
  writeFileSync(files.input, input);
  const stdio = [openSync(files.input, 'r'), openSync(files.output, 'w'), openSync(files.errors, 'w')];
  try {
    const env = { ...process.env, ...variables, [SCRATCH_VARIABLE]: undefined };
    const { status, signal, error } = spawnSync(program, words, {
      cwd: directory,
      env,
      stdio,
      windowsHide: true,
    });
    const isMissing = (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
    if (isMissing && !existsSync(directory ?? '.'))
      throw new Error(`its directory ${quote(directory ?? '.')} does not exist`);
    if (isMissing) throw new Error(`the program ${quote(program)} was not found`);
    if (error) throw error;
    if (hasPrintedTooMuch(folder)) throw new Error(TOO_MUCH_OUTPUT);

    const errors = readFileSync(files.errors, 'utf8');
    process.stderr.write(errors);
    if (status === 0) return readFileSync(files.output, 'utf8');
    const lastLine = errors.trim().split('\n').at(-1)?.slice(-QUOTED_CHARACTERS);
    throw new Error(`it ended with ${signal ?? `the status ${status}`}${lastLine ? `: ${lastLine}` : ''}`);
  } finally {
    for (const file of stdio) closeSync(file);
    // The next call gets new files, so that a process which this one left behind cannot write into its answer.
    for (const file of Object.values(files)) rmSync(file, { force: true });
  }
}

/** The prices themselves, or an object that has them under `prices`. */
function pricesIn(output: string): unknown {
  let json: { prices?: unknown } | null;
  try {
    json = JSON.parse(output);
  } catch {
    throw new Error(
      `it printed ${quote(output.trim())}, which is not JSON. Print only the prices to standard output`,
    );
  }
  return typeof json?.prices === 'object' ? json.prices : json;
}
