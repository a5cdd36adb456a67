// What crosses the queue. A request is data and the name of a solver: it has no field that could name a file,
// a module or a command, and one with any other field is refused.
import { z } from 'zod';
import { MODELS } from '../../model/problem.js';
import type { Done } from '../run/executor.js';

const [integers, floats] = [z.instanceof(Int32Array), z.instanceof(Float64Array)];
const optionalNumber = z.number().optional();
const optionalFlag = z.boolean().optional();

const RATIONAL = z.strictObject({ numerator: z.bigint(), denominator: z.bigint() });

const INSTANCE = z.strictObject({
  model: z.enum(MODELS),
  itemValues: floats.optional(),
  joinsPrevious: integers.optional(),
  items: z.array(z.string()),
  members: integers,
  begin: integers,
  end: integers,
  contiguous: z.boolean(),
  hasQuantities: optionalFlag,
  values: floats,
  counts: floats,
  valueScale: z.number(),
  countScale: z.number(),
  network: z
    .strictObject({ stations: z.array(z.string()), from: integers, to: integers, lengths: floats.optional() })
    .optional(),
  costs: floats.optional(),
  domain: z.strictObject({
    belowCost: optionalFlag,
    limits: z.strictObject({ min: floats, max: floats }).optional(),
    tick: RATIONAL.optional(),
    endings: z.strictObject({ period: z.bigint(), prices: z.array(RATIONAL) }).optional(),
    rules: z
      .array(
        z.strictObject({
          lesser: z.number(),
          greater: z.number(),
          step: z.number(),
          line: z.number(),
          text: z.string(),
        }),
      )
      .optional(),
  }),
  rows: z.strictObject({ customers: integers, counts: floats }),
});

const PRICING = z.strictObject({ numerators: z.array(z.bigint()), denominator: z.bigint() });
const timeLimit = z.number().positive();
const CALL = {
  timeLimit,
  parameters: z.record(z.string(), z.number()).optional(),
  stream: z.array(z.union([z.string(), z.number()])),
};

const JOB = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('solve'),
    instance: INSTANCE,
    solver: z.string(),
    settings: z.strictObject({
      ...CALL,
      start: PRICING.optional(),
      byDefault: optionalFlag,
      repairPrices: optionalFlag,
      sampling: z.strictObject({ samples: optionalNumber, repeated: optionalFlag }).optional(),
    }),
  }),
  z.strictObject({ kind: z.literal('bound'), instance: INSTANCE, settings: z.strictObject({ timeLimit }) }),
  z.strictObject({
    kind: z.literal('mechanism'),
    instance: INSTANCE,
    mechanism: z.string(),
    solver: z.string(),
    settings: z.strictObject({
      ...CALL,
      maxValue: optionalNumber,
      shuffle: optionalFlag,
      best: PRICING.optional(),
    }),
  }),
]);

const REQUEST = z.strictObject({
  build: z.string(),
  /** Of the job's solver, which may come from a plugin. */
  version: z.string().optional(),
  /** Of the job's mechanism, which may too. */
  mechanismVersion: z.string().optional(),
  job: JOB,
});

export type Request = z.infer<typeof REQUEST>;
/** A job is `dropped` if its experiment's lease has run out, and `lost` if Redis no longer has its data. */
export type Reply = Done | { readonly refused: string } | { readonly skipped: 'dropped' | 'lost' };

/** JSON, with the numbers that it lacks as tagged text. */
export function encode(message: object): string {
  return JSON.stringify(message, (_, value: unknown) => {
    if (typeof value === 'bigint') return { $: 'bigint', numbers: String(value) };
    if (value instanceof Int32Array) return { $: 'integers', numbers: value.join() };
    return value instanceof Float64Array ? { $: 'floats', numbers: value.join() } : value;
  });
}

function decode(text: string): unknown {
  return JSON.parse(text, (_, value: { $?: string; numbers: string } | null) => {
    if (value?.$ === undefined) return value;
    if (value.$ === 'bigint') return BigInt(value.numbers);
    const numbers = value.numbers === '' ? [] : value.numbers.split(',').map(Number);
    return value.$ === 'integers' ? Int32Array.from(numbers) : Float64Array.from(numbers);
  });
}

/** Undefined if it is anything but a request. */
export function decodeRequest(data: unknown): Request | undefined {
  try {
    return typeof data === 'string' ? REQUEST.safeParse(decode(data)).data : undefined;
  } catch {
    return undefined;
  }
}

export function decodeReply(text: string): Reply {
  return decode(text) as Reply;
}
