// claims.json: what `reproduce` found. The rows behind it are in the run folders beside it.
import { z } from 'zod';
import { InputError } from '../../model/errors.js';

export const REPRODUCTION_FORMAT = 1;

const ratio = z.number().nullable();

const VERDICT = z.enum(['holds', 'violated', 'inconclusive']);

/** A wrong algorithm that was held to the claim. The test can fail only if its verdict is `violated`. */
const CONTROL = z.object({
  id: z.string(),
  name: z.string(),
  verdict: VERDICT,
  /** The instance on which it was rejected, or came closest to that. */
  instance: z.string().nullable(),
  ratio,
  bound: ratio,
});

/** A small instance with a solver's prices beside optimal ones. Amounts are exact. A customer who does not buy pays null. */
const EXAMPLE = z.object({
  profit: z.string(),
  optimum: z.string(),
  items: z.array(z.object({ item: z.string(), price: z.string(), optimalPrice: z.string() })),
  customers: z.array(
    z.object({
      bundle: z.string(),
      value: z.string(),
      count: z.string(),
      pays: z.string().nullable(),
      paysAtOptimum: z.string().nullable(),
    }),
  ),
});

const COUNTEREXAMPLE = z.object({
  /** Its path inside the folder. */
  file: z.string(),
  /** It prints the solver's prices. */
  command: z.string(),
  ratio: z.number(),
  bound: z.number(),
  /** The ratio is then a mean, and the example shows one run. */
  randomized: z.boolean(),
  example: EXAMPLE,
});

const FINDING = z.object({
  /** Also the name of its run folder, and of its config in experiments/. */
  id: z.string().regex(/^[a-z][a-z\d.-]*$/),
  /** Where the paper has it. */
  source: z.string(),
  claim: z.string(),
  /** Such as `k=3`, where a claim is tested in several cases. */
  case: z.string().nullable(),
  bound: z.string(),
  /** Where the paper gives only an order of growth: the constant that is tested, and its source. */
  constant: z.string().nullable(),
  /** What the ratios are of, if not of the profit to the optimum. */
  measure: z.string().nullable(),
  worst: ratio,
  mean: ratio,
  instances: z.number(),
  /** For a claim in expectation: the confidence interval of the test that came closest to failing. */
  interval: z.tuple([z.number(), z.number()]).nullable(),
  verdict: VERDICT,

  // A reproduction may lack the following. It then had no controls.
  /** The constant that is tested is not the paper's. */
  ownConstant: z.boolean().optional(),
  /** Those of the instances that were built to separate right from wrong. They are saved in separating/. */
  separating: z.array(z.string()).optional(),
  /** An instance on which it is violated, or else one on which it is inconclusive. */
  failedOn: z.string().nullable().optional(),
  controls: z.array(CONTROL).optional(),
  /** The number of instances that the search for a counterexample tried. */
  searched: z.number().optional(),
  counterexample: COUNTEREXAMPLE.optional(),
});

const WORST_CASE = z.object({
  solver: z.string(),
  guarantee: ratio,
  worst: z.number(),
  /** Where it was found: a file that `hunt` wrote, or the experiments. */
  foundIn: z.string(),
  typical: ratio,
  violated: z.boolean(),
});

/** A solver's mean ratio on an instance of a tight family. */
const TIGHT_POINT = z.object({
  solver: z.string(),
  family: z.string(),
  /** The quantity in the guarantee, and its value. */
  quantity: z.enum(['k', 'n']),
  at: z.number(),
  items: z.number(),
  runs: z.number(),
  ratio: z.number(),
  guarantee: z.number(),
});

const REPRODUCTION = z.object({
  formatVersion: z.literal(REPRODUCTION_FORMAT),
  quick: z.boolean(),
  /** All intervals hold together with at least this probability. */
  confidence: z.number(),
  /** The number of intervals. */
  tests: z.number(),
  claims: z.array(FINDING),
  worstCases: z.array(WORST_CASE),
  /** Of the searches for counterexamples. */
  seed: z.number().optional(),
  tightness: z.array(TIGHT_POINT).optional(),
});

export type ClaimVerdict = z.infer<typeof VERDICT>;
export type Control = z.infer<typeof CONTROL>;
export type Example = z.infer<typeof EXAMPLE>;
export type Counterexample = z.infer<typeof COUNTEREXAMPLE>;
export type TightPoint = z.infer<typeof TIGHT_POINT>;
export type Finding = z.infer<typeof FINDING>;
export type WorstCase = z.infer<typeof WORST_CASE>;
export type Reproduction = z.infer<typeof REPRODUCTION>;

export function toReproduction(json: unknown, file: string): Reproduction {
  const parsed = REPRODUCTION.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const remedy =
    path[0] === 'formatVersion' ? 'Upgrade pricebench' : 'Run "pricebench reproduce" with this --out again';
  throw new InputError(`${file}: ${path.join('.')}: ${message}. ${remedy}`);
}
