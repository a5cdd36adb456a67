/** A fault in what the user gave us. The message names the file, line or flag, and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A solver ended with no prices. */
export class RunFailure extends Error {}

/** A solver was ended at its time limit, before it had prices. */
export class OutOfTime extends RunFailure {}

/** Ctrl-C ended the work before it had a result. */
export class Interruption extends Error {}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The entry with this id, or an error that lists the valid ones. */
export function choose<T extends { readonly id: string }>(kind: string, list: readonly T[], id: string): T {
  const found = list.find((entry) => entry.id === id);
  if (found) return found;
  throw new InputError(`unknown ${kind} "${id}". Choose from: ${list.map((entry) => entry.id).join(', ')}`);
}
