// An experiment's settings: a JSON config, with flags laid over it, and then the defaults.

import { availableParallelism } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { readJson } from '../../formats/io/files.js';
import { FAMILIES } from '../../generators/index.js';
import { InputError } from '../../model/errors.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { MECHANISMS } from '../../solvers/mechanisms/index.js';
import { EPSILON } from '../../solvers/parameters.js';
import { COMMANDS, locatedBy, sortedByKind } from '../extend/command-spec.js';
import { PARAM } from '../options/parameters.js';
import { PROBLEM_SETTINGS } from '../options/problem.js';
import { costsFile } from '../options/product-list.js';
import {
  DEFAULT_TIME_LIMIT,
  FAMILY_SETTINGS,
  files,
  listOf,
  MODEL,
  oneOf,
  PLUGIN,
  parseSettings,
  READ_SETTINGS,
  REPAIR_PRICES,
  type Settings,
  SOLVER_SETTINGS,
  text,
  toggle,
  whole,
} from '../options/settings.js';
import { parseShard } from '../store/shard.js';

/** The number of instances that are generated for each combination of parameters. */
const DEFAULT_SEEDS = 5;
/** The number of runs of a randomised solver on each instance, from which its expected profit is estimated. */
const DEFAULT_REPEATS = 30;
/** The same where only mechanisms run. A stream averages over its own customers, so it needs fewer repetitions. */
const STREAM_REPEATS = 2;

const MAX_SEED = 1_000_000;
const SEEDS_WANTED = `a whole number from 1 to ${MAX_SEED}, or a rising range of them such as 6-10`;

/** The first and the last seed of a number or a range. Undefined if it is neither. */
export function seedsOf(seeds: number | string): [first: number, last: number] | undefined {
  const [, first, last] =
    typeof seeds === 'number' ? [0, 1, seeds] : (/^(\d+)-(\d+)$/.exec(seeds) ?? []).map(Number);
  return first >= 1 && first <= last && last <= MAX_SEED ? [first, last] : undefined;
}

const CUSTOMERS_WANTED = `a whole number from 1 to ${MAX_SIZES.customers}, or a multiple of the number of items such as 4n or 0.5n`;

/** The factor of a number of customers such as `4n`. It is 0 for any other text. */
export function multipleOf(customers: string): number {
  const match = /^(\d+(?:\.\d+)?)?n$/.exec(customers);
  return match ? Number(match[1] ?? 1) : 0;
}

type Lists<S> = { [K in keyof S]: z.ZodType<z.output<S[K]>[]> };

/** Every family parameter takes a list, and the experiment runs all combinations. */
export const GRID_SETTINGS = {
  ...(Object.fromEntries(
    Object.entries(FAMILY_SETTINGS).map(([key, schema]) => [
      key,
      listOf<unknown>(schema).describe(schema.description ?? ''),
    ]),
  ) as Lists<typeof FAMILY_SETTINGS>),
  customers: listOf(
    z.union([FAMILY_SETTINGS.customers, z.string().refine(multipleOf, CUSTOMERS_WANTED)], CUSTOMERS_WANTED),
  ).describe('the number of customers, or a multiple of the number of items, such as 4n'),
};

export const INSTANCE_SETTINGS = {
  family: listOf(text).describe(
    `the families to generate instances from: ${FAMILIES.map(({ id }) => id).join(', ')}`,
  ),
  instances: files.describe('run on these instance files'),
  seeds: z
    .union([whole(1, MAX_SEED), z.string().refine((range) => seedsOf(range), SEEDS_WANTED)], SEEDS_WANTED)
    .describe(
      `the number of instances of each size, which get the seeds 1 to N, or a range of seeds such as 6-10, for fresh instances after tuning (default ${DEFAULT_SEEDS})`,
    ),
  testCustomers: whole(1, MAX_SIZES.customers / 2).describe(
    'also score all prices on this many new customers of the same law, whom no solver sees',
  ),
};

export const TERMS_SETTINGS = {
  ...PROBLEM_SETTINGS,
  model: listOf(MODEL).describe(`${MODEL.description}. With a list, each instance is run in each`),
};

export const OPTIMUM_SOLVERS = ['exact', 'milp', 'milp-highs', 'auto'] as const;

export const RUN_SETTINGS = {
  solvers: listOf(text).describe(
    'the solvers to run, separated by commas; "pricebench list" shows them (default: all the quick ones)',
  ),
  optimum: oneOf([...OPTIMUM_SOLVERS, 'none']).describe(
    'the solver that computes the optimum: exact, milp, milp-highs or auto (default exact, or auto with --below-cost, --rules, --endings or another --model). With none, ratios are against an upper bound',
  ),
  repeats: whole(1, 100_000).describe(
    `the number of runs of a randomised solver on each instance (default ${DEFAULT_REPEATS}, or ${STREAM_REPEATS} if only mechanisms run)`,
  ),
  ...SOLVER_SETTINGS,
  epsilon: listOf(SOLVER_SETTINGS.epsilon).describe(
    `${SOLVER_SETTINGS.epsilon.description}. With a list, each value is run`,
  ),
  work: listOf(SOLVER_SETTINGS.work).describe(
    `${SOLVER_SETTINGS.work.description}. With a list, each value is run`,
  ),
  param: PARAM.describe(`${PARAM.description}. With a list of values, each value is run`),
  samples: whole(1, 1000).describe(
    'how many times each solve is timed (default 7 to 15 for a quick solve, and once for a slow one)',
  ),
  plugin: PLUGIN,
  repairPrices: REPAIR_PRICES,
};

export const FOLDER_SETTINGS = {
  out: text.describe(
    'the run folder to write. If it holds a part of this experiment, the experiment is resumed (default: a new folder in results/)',
  ),
  retry: toggle.describe(
    'make again the runs in --out that failed or timed out. With it, --time-limit may be longer than before',
  ),
  certificates: toggle.describe(
    'keep a certificate of each optimum in the run folder, which "pricebench verify" checks',
  ),
};

export const STREAM_SETTINGS = {
  mechanisms: listOf(text).describe(
    `the mechanisms to simulate: ${MECHANISMS.map(({ id }) => id).join(', ')}`,
  ),
  shuffle: toggle.describe('let the customers arrive in random order'),
  offlineSolver: text.describe(
    'the offline solver that is called by auction (default auto) and by online-highway-kkl (default highway)',
  ),
};

export const MACHINE_SETTINGS = {
  jobs: whole(1, 256).describe('the number of runs at a time (default: one for each core)'),
  memoryLimit: whole(128, 1e7).describe('the memory limit of each run, in megabytes (default: up to 4096)'),
  queue: text.describe(
    'send the runs to the queue at this redis:// address, where "pricebench worker" takes them',
  ),
};

export const SHARD_SETTINGS = {
  shard: z
    .string('a shard such as 3/16')
    .refine((shard) => parseShard(shard), 'a shard such as 3/16: the third of sixteen, counted from 1')
    .describe(
      'run only one part of the experiment, such as 3/16 for the third of sixteen; "pricebench merge" joins the parts',
    ),
};

const BUILD_WANTED =
  'a command such as ["make", "-j2"], or a line for the shell such as "npm ci && npm run build"';

const SHAPE = {
  ...INSTANCE_SETTINGS,
  ...TERMS_SETTINGS,
  ...RUN_SETTINGS,
  ...FOLDER_SETTINGS,
  ...STREAM_SETTINGS,
  ...MACHINE_SETTINGS,
  ...SHARD_SETTINGS,
  ...GRID_SETTINGS,
  ...READ_SETTINGS,
  commands: COMMANDS,
  /** How `track` builds a commit. An experiment alone builds nothing. */
  build: z.union([text, z.array(text).min(1, BUILD_WANTED)], BUILD_WANTED),
  /** Whether a family's default sizes include its sweep. A run folder that does not say so has none. */
  sweep: toggle,
};
export type Given = Settings<typeof SHAPE>;
export type Config = Given &
  Required<Pick<Given, 'seeds' | 'optimum' | 'repeats' | 'timeLimit' | 'epsilon' | 'jobs'>>;

export function resolveConfig(flags: object, file?: string, label?: (key: string) => string): Config {
  const given = { ...(file === undefined ? {} : readConfig(file)), ...parseSettings(SHAPE, flags, label) };
  if (!given.family && !given.instances) {
    throw new InputError(
      `there is nothing to run. Give --instances FILE..., or --family with one of: ${FAMILIES.map(({ id }) => id).join(', ')}`,
    );
  }
  if (given.retry && !given.out)
    throw new InputError('--retry needs the run folder whose runs it makes again. Give that with --out');
  if (given.testCustomers && given.instances)
    throw new InputError(
      '--test-customers draws more customers from a family, and a file has none. Leave it out, and for a file use "solve --folds"',
    );
  if (given.network && !given.instances)
    throw new InputError('--network has no effect here. Leave it out, or give the trips with --instances');
  if (given.certificates && isBeyondExact(given))
    throw new InputError(
      '--certificates covers only the single-minded model, with no price below cost. Leave it out, or leave out --below-cost, --rules, --endings and the other models',
    );
  if (given.certificates && given.tick !== undefined)
    throw new InputError('--certificates does not cover prices on a tick. Leave out one of the two');
  if (!given.mechanisms && (given.shuffle || given.offlineSolver))
    throw new InputError(
      `${given.shuffle ? '--shuffle' : '--offline-solver'} has no effect here. Leave it out, or give --mechanisms`,
    );
  return {
    seeds: DEFAULT_SEEDS,
    optimum: isBeyondExact(given) ? 'auto' : 'exact',
    repeats: given.mechanisms && !given.solvers ? STREAM_REPEATS : DEFAULT_REPEATS,
    timeLimit: DEFAULT_TIME_LIMIT,
    epsilon: [EPSILON.default],
    jobs: availableParallelism(),
    sweep: true,
    ...given,
    ...sortedByKind(given),
  };
}

/** Whether some instances will be of a kind that `exact` does not solve. */
export function isBeyondExact({ belowCost, rules, endings, model = [], family = [] }: Given): boolean {
  return (
    belowCost === true ||
    rules !== undefined ||
    endings !== undefined ||
    model.some((id) => id !== 'single-minded') ||
    FAMILIES.some((known) => known.model && family.includes(known.id))
  );
}

/** Relative paths in a config are resolved from the config's own folder. */
export function readConfig(file: string): Given {
  const json = readJson(file);
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    throw new InputError(`${file}: a config must be one JSON object, such as { "family": "highway" }`);
  }
  // JSON has no comments.
  const settings = { ...json, description: undefined };
  const config = parseSettings(SHAPE, settings, (key) => `${file}: the key "${key}"`);
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  return {
    ...withPaths(config, locate),
    commands: config.commands && locatedBy(file, config.commands),
  };
}

/** Replaces the path of every file that the config names. A new setting that names a file belongs here. */
export function withPaths<C extends Given>(config: C, locate: (path: string) => string): C {
  const costs = costsFile(config.costs);
  return {
    ...config,
    instances: config.instances?.map((path) => locate(path)),
    stations: config.stations && locate(config.stations),
    network: config.network && locate(config.network),
    tripValues: config.tripValues && locate(config.tripValues),
    costs: costs ? locate(costs) : config.costs,
    limits: typeof config.limits === 'string' ? locate(config.limits) : config.limits,
    rules: typeof config.rules === 'string' ? locate(config.rules) : config.rules,
    current: typeof config.current === 'string' ? locate(config.current) : config.current,
    plugin: config.plugin?.map((path) => locate(path)),
  };
}

/** The files that the config names, apart from those of its commands. */
export function pathsOf(config: Given): string[] {
  const paths = new Set<string>();
  withPaths(config, (path) => {
    paths.add(path);
    return path;
  });
  return [...paths];
}
