// The files that `track` keeps beside its run folders.
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { readJson } from '../io/files.js';

/** The version of the folder's layout. */
export const TRACK_FORMAT = 1;

/** Marks the folder as that of `track`. */
export const MARK = z.object({ formatVersion: z.number() });

/** A commit that could not be built or run. */
export const SKIP = z.object({ reason: z.string() });

/** The rounds in which two commits were timed in turns. Each has a solver's mean seconds with both. */
export const ROUNDS = z.array(
  z.array(z.object({ solver: z.string(), base: z.number().positive(), new: z.number().positive() })),
);

export type Round = z.infer<typeof ROUNDS>[number];

export function readRecord<T>(path: string, schema: z.ZodType<T>): T {
  const parsed = schema.safeParse(readJson(path));
  if (parsed.success) return parsed.data;
  throw new InputError(`${path} is not as "pricebench track" wrote it. Delete it, and it will be made again`);
}
