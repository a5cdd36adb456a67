// Results go to standard output; progress, warnings and errors to standard error.
import { constants } from 'node:os';
import { replaceControlCharacters } from '../../../reports/control-characters.js';
import { flagOf } from '../../options/flag-name.js';

export const EXIT = { failedCheck: 1, badInput: 2, interrupted: 130 } as const;

/** A shell reports a process that a signal has ended by this plus the signal's number. */
const SIGNAL_STATUS = 128;

/** Users' text may be quoted in a message, and must not be able to steer the terminal. */
export function tell(message: string): void {
  process.stderr.write(`${replaceControlCharacters(withoutPasswords(message), { keepLineFeeds: true })}\n`);
}

/** A message may quote a mistyped flag, and so an address with its password. */
export function withoutPasswords(message: string): string {
  return message.replace(/(rediss?:\/*)\S*@/gi, '$1***@');
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** @param outputs the CSV files that a command writes, by the keys of their flags */
export function warnOfWorkbookNames(outputs: Readonly<Record<string, string | undefined>>): void {
  for (const [key, path = ''] of Object.entries(outputs))
    if (/\.(xls[xmb]?|ods)$/i.test(path))
      warn(
        `${flagOf(key)} ${path} is written as CSV, which a spreadsheet may refuse under that name. End the name in .csv`,
      );
}

export function printResult(json: boolean | undefined, data: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(data, null, 2) : text().trimEnd()}\n`);
}

/** During the work, a request to terminate becomes an exit, which removes unfinished certificates. */
export async function withCleanExit<T>(work: () => Promise<T>): Promise<T> {
  const exit = (signal: NodeJS.Signals): never => process.exit(SIGNAL_STATUS + constants.signals[signal]);
  process.on('SIGTERM', exit).on('SIGHUP', exit);
  try {
    return await work();
  } finally {
    process.off('SIGTERM', exit).off('SIGHUP', exit);
  }
}

/** Runs the work with a signal that the first Ctrl-C aborts. A second one ends the process as usual. */
export async function withInterrupt<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  // npm passes the terminal's signal on, so one key press can arrive twice.
  const echoMilliseconds = 200;
  let first: number | undefined;
  const listener = (): void => {
    if (first === undefined) stop.abort();
    else if (performance.now() - first > echoMilliseconds) process.exit(EXIT.interrupted);
    first ??= performance.now();
  };
  process.on('SIGINT', listener);
  try {
    return await work(stop.signal);
  } finally {
    if (first === undefined) process.off('SIGINT', listener);
  }
}
