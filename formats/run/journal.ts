// journal.jsonl: one line for each instance and each finished run, in exact numbers, in the order they ended.
// results.csv is made from it. A row there also depends on the other runs of its instance; a line here does not.
import { z } from 'zod';
import { parseRational } from '../../model/rational.js';
import { CAUSES, STATUSES } from '../../model/row.js';
import { faultAt, linesOf } from '../io/messages.js';

import { causeIn, memoryLimitIn } from './causes.js';

const exact = z.string().refine((text) => parseRational(text) !== undefined);

const INSTANCE = z.object({
  type: z.literal('instance'),
  name: z.string(),
  family: z.string(),
  settings: z.string().optional(),
  seed: z.number().optional(),
  items: z.number(),
  customers: z.number(),
  largestBundle: z.number().optional(),
  maxItemLoad: z.number().optional(),
  digest: z.string(),
  domain: z.string().optional(),
  currentProfit: exact.optional(),
  testCustomers: z.number().optional(),
  testValue: z.number().optional(),
  bound: exact,
});

const RUN = z.object({
  type: z.literal('run'),
  instance: z.string(),
  /** A solver's or a mechanism's id. */
  solver: z.string(),
  kind: z.enum(['solver', 'mechanism']),
  parameters: z.string().optional(),
  defaultParameters: z.string().optional(),
  repetition: z.number(),
  /** It was made beyond the plan, to test a guarantee in expectation. */
  added: z.boolean().optional(),
  machine: z.string(),
  status: z.enum(STATUSES),
  cause: z.enum(CAUSES).optional(),
  /** With the cause `memory-limit`: the megabytes that were not enough. */
  memoryLimit: z.number().optional(),
  reason: z.string().optional(),
  /** For a user's solver that gave no prices: the end of what it printed. */
  output: z.string().optional(),
  profit: exact.optional(),
  repairedProfit: exact.optional(),
  unrepairedProfit: exact.optional(),
  testProfit: exact.optional(),
  bound: exact.optional(),
  guarantee: z.object({ fraction: z.number(), kind: z.enum(['always', 'expected']) }).optional(),
  stopped: z.boolean().optional(),
  samples: z.array(z.number()).optional(),
  calibration: z.number().optional(),
  startUp: z.literal('included').optional(),
  overtime: z.number().optional(),
  /** Only if it is not that of the config. */
  timeLimit: z.number().positive().optional(),
  trace: z
    .object({
      seconds: z.array(z.number()),
      profit: z.array(z.number()),
      bound: z.array(z.number()).optional(),
    })
    .optional(),
  /** The price table, as a path inside the run folder. */
  prices: z
    .string()
    .regex(/^prices\/(?!\.\.\/)[\w=.+-]+\/[\w=.+-]+\.csv$/)
    .optional(),
  play: z
    .object({
      arrivals: z.number(),
      /** A hash of the customers in their order. */
      stream: z.string(),
      offlineSolver: z.string(),
      offlineProfit: exact,
      promised: z.number().optional(),
      curve: z.array(z.number()),
      bestCurve: z.array(z.number()).optional(),
    })
    .optional(),
});

const ENTRY = z.discriminatedUnion('type', [INSTANCE, RUN]);

export type InstanceEntry = z.infer<typeof INSTANCE>;
export type RunEntry = z.infer<typeof RUN>;
export type Entry = InstanceEntry | RunEntry;

export function journalLine(entry: Entry): string {
  return `${JSON.stringify(entry)}\n`;
}

/** The entries of all whole lines, and their length in bytes. What follows was torn off as it was written. */
export function parseJournal(bytes: Buffer, path: string): { entries: Entry[]; length: number } {
  const entries: Entry[] = [];
  const named = new Set<string>();
  let length = 0;
  for (let end = bytes.indexOf('\n'); end >= 0; length = end + 1, end = bytes.indexOf('\n', length)) {
    const entry = entryOf(bytes.toString('utf8', length, end));
    if (!entry && end === bytes.length - 1) break;
    if (!entry || (entry.type === 'run' && !named.has(entry.instance)))
      throw faultAt(
        linesOf(path)(entries.length + 1),
        'the line is damaged. Delete it and all below it, and those runs are made again',
      );
    if (entry.type === 'instance') named.add(entry.name);
    entries.push(entry);
  }
  return { entries, length };
}

function entryOf(line: string): Entry | undefined {
  try {
    const entry = ENTRY.safeParse(JSON.parse(line)).data;
    if (entry?.type !== 'run' || entry.cause) return entry;
    return { ...entry, cause: causeIn(entry.reason), memoryLimit: memoryLimitIn(entry.reason) };
  } catch {
    return undefined;
  }
}
