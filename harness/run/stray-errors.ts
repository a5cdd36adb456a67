// An error that a plugin does not await surfaces later, perhaps while its thread runs another solver. This charges it to
// the run that caused it.

import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { writeErrorNow } from '../../formats/io/files.js';
import { messageOf } from '../../model/errors.js';

interface Run {
  readonly name: string;
  hasEnded: boolean;
}

const runs = new AsyncLocalStorage<Run>();

/** A stray error ends the thread, and so fails the run, if that is still going on. A later one is only printed. */
export async function withOwnErrors<T>(name: string, attempt: () => Promise<T>): Promise<T> {
  if (!process.listeners('uncaughtException').includes(onStrayError))
    process.on('uncaughtException', onStrayError);
  const run = { name, hasEnded: false };
  const result = await runs.run(run, attempt);
  // Node reports a rejected promise only once the work at hand is done.
  await setImmediate();
  run.hasEnded = true;
  return result;
}

function onStrayError(error: unknown): void {
  const run = runs.getStore();
  if (run?.hasEnded) {
    writeErrorNow(`warning: ${run.name} caused an error after its run had ended: ${messageOf(error)}\n`);
    return;
  }
  process.off('uncaughtException', onStrayError);
  process.nextTick(() => {
    throw error;
  });
}
