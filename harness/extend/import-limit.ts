// Keeps a plugin from hanging a command while it is imported. One that waits is met by a timer. One that never yields
// blocks timers too, so a thread stands by to end the process (import-watchdog.ts).
import { join } from 'node:path';
import { isMainThread, Worker } from 'node:worker_threads';
import { quote } from '../../formats/io/messages.js';
import { InputError } from '../../model/errors.js';
import { BUILD_ROOT } from '../version.js';
import type { ImportWatch } from './import-watchdog.js';

export const IMPORT_VARIABLE = 'PRICEBENCH_IMPORT_SECONDS';
const DEFAULT_SECONDS = 15;
const MAX_SECONDS = 86_400;
/** The timer has this long to act before the thread does. */
const GRACE_MILLISECONDS = 500;
const REMEDY =
  "Look for an endless loop or wait at the file's top level, and move slow work into a solver's load()";

export async function withinImportLimit<T>(path: string, importing: () => Promise<T>): Promise<T> {
  // The threads that make runs are supervised by their pool.
  if (!isMainThread) return importing();
  const seconds = importSeconds();
  const late = `--plugin ${path} was not imported within ${seconds} s. ${REMEDY}, or set ${IMPORT_VARIABLE} to allow more time`;
  const watch: ImportWatch = {
    milliseconds: seconds * 1000 + GRACE_MILLISECONDS,
    message: `error: ${late}\n`,
  };

  const watchdog = startWatchdog(watch);
  let fail: (message: string) => void;
  const failed = new Promise<never>((_, reject) => {
    fail = (message) => reject(new InputError(message));
  });
  const timer = setTimeout(() => fail(late), seconds * 1000).unref();
  const idle = (): void => fail(`--plugin ${path} awaits a promise that never settles. ${REMEDY}`);
  process.once('beforeExit', idle);
  try {
    return await Promise.race([failed, importing()]);
  } finally {
    clearTimeout(timer);
    process.off('beforeExit', idle);
    watchdog?.postMessage('done');
  }
}

export function importSeconds(): number {
  const given = process.env[IMPORT_VARIABLE] || String(DEFAULT_SECONDS);
  if (Number(given) > 0 && Number(given) <= MAX_SECONDS) return Number(given);
  throw new InputError(
    `${IMPORT_VARIABLE} must be a number of seconds above 0 and up to ${MAX_SECONDS}, not ${quote(given)}. Correct or unset it`,
  );
}

/** Where no thread can be started, the plugin is imported without one. */
function startWatchdog(workerData: ImportWatch): Worker | undefined {
  try {
    const thread = new Worker(join(BUILD_ROOT, 'harness/extend/import-watchdog.js'), {
      workerData,
      execArgv: [],
      // The usual space for code is so large that reserving it can abort the process under "ulimit -v".
      resourceLimits: { codeRangeSizeMb: 16 },
    });
    thread.on('error', () => undefined).unref();
    return thread;
  } catch {
    return undefined;
  }
}
