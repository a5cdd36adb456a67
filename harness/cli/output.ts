// Results go to standard output; progress, warnings and errors to standard error.
import { statSync } from 'node:fs';
import { InputError } from '../../model/errors.js';

export const EXIT = { failedCheck: 1, badInput: 2, interrupted: 130 } as const;

/** Users' text may be quoted in a message, and must not be able to steer the terminal. */
export function tell(message: string): void {
  process.stderr.write(`${message.replace(/[^\P{Cc}\n]/gu, '\uFFFD')}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

export function printResult(json: boolean | undefined, data: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(data, null, 2) : text().trimEnd()}\n`);
}

/** Refuses an output file that is a folder, or one of the inputs under any name. */
export function checkOutput(out: string | undefined, inputs: readonly (string | undefined)[]): void {
  const target = identify(out);
  if (target?.isDirectory()) throw new InputError(`--out ${out} is a folder. Give a file name`);
  if (
    target?.isFile() &&
    inputs.map(identify).some((input) => input?.ino === target.ino && input.dev === target.dev)
  ) {
    throw new InputError(`--out ${out} would overwrite an input. Choose another name`);
  }
}

function identify(path: string | undefined): ReturnType<typeof statSync> {
  try {
    return path === undefined ? undefined : statSync(path);
  } catch {
    return undefined;
  }
}

/** Runs the work with a handler for the first Ctrl-C. A second one ends the process as usual. */
export async function withInterrupt<T>(onInterrupt: () => void, work: () => Promise<T>): Promise<T> {
  // npm passes the terminal's signal on, so one key press can arrive twice.
  const echoMilliseconds = 200;
  let first: number | undefined;
  const listener = (): void => {
    if (first === undefined) onInterrupt();
    else if (performance.now() - first > echoMilliseconds) process.exit(EXIT.interrupted);
    first ??= performance.now();
  };
  process.on('SIGINT', listener);
  try {
    return await work();
  } finally {
    if (first === undefined) process.off('SIGINT', listener);
  }
}
