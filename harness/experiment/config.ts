// An experiment's settings: a JSON config, with flags laid over it, and then the defaults.
import { availableParallelism } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { readJson } from '../../formats/files.js';
import { FAMILIES } from '../../generators/index.js';
import { choose, InputError } from '../../model/errors.js';
import { SOLVERS } from '../../solvers/index.js';
import { DEFAULT_PARAMETERS } from '../../solvers/solver.js';
import { refuseIdleParameters } from '../generate.js';
import {
  DEFAULT_TIME_LIMIT,
  FAMILY_SETTINGS,
  listOf,
  oneOf,
  parseSettings,
  READ_SETTINGS,
  type Settings,
  SOLVER_SETTINGS,
  text,
  whole,
} from '../settings.js';

const DEFAULT_SEEDS = 5;
const DEFAULT_REPEATS = 30;

type Lists<S> = { [K in keyof S]: z.ZodType<z.output<S[K]>[]> };

/** Every family parameter takes a list, and the experiment runs all combinations. */
export const GRID_SETTINGS = Object.fromEntries(
  Object.entries(FAMILY_SETTINGS).map(([key, schema]) => [
    key,
    listOf<unknown>(schema).describe(schema.description ?? ''),
  ]),
) as Lists<typeof FAMILY_SETTINGS>;

export const RUN_SETTINGS = {
  family: listOf(text).describe(FAMILIES.map(({ id }) => id).join(', ')),
  instances: z
    .preprocess((files) => [files].flat(), z.array(text, 'a list of files').min(1, 'at least one file'))
    .describe('instance files'),
  seeds: whole(1, 1_000_000).describe(
    `instances of each size, with the seeds 1 to N (default ${DEFAULT_SEEDS})`,
  ),
  solvers: listOf(text).describe(
    'ids with commas between them; see "pricebench list" (default: all that are quick)',
  ),
  optimum: oneOf(['exact', 'milp', 'milp-highs']).describe(
    'the solver that gives the optimum: exact (default), milp or milp-highs',
  ),
  repeats: whole(1, 100_000).describe(
    `runs of a randomised solver on each instance (default ${DEFAULT_REPEATS})`,
  ),
  ...SOLVER_SETTINGS,
  jobs: whole(1, 256).describe('worker threads (default: one a core)'),
  out: text.describe('the run folder (default: a new one in results/)'),
};

const SHAPE = { ...RUN_SETTINGS, ...GRID_SETTINGS, ...READ_SETTINGS };
type Given = Settings<typeof SHAPE>;
export type Config = Given &
  Required<Pick<Given, 'seeds' | 'optimum' | 'repeats' | 'timeLimit' | 'epsilon' | 'jobs'>>;

export function resolveConfig(flags: object, file?: string): Config {
  const given = { ...(file === undefined ? {} : readConfig(file)), ...parseSettings(SHAPE, flags) };
  if (!given.family && !given.instances) {
    throw new InputError(
      `nothing to run. Give --instances FILE..., or --family with one of: ${FAMILIES.map(({ id }) => id).join(', ')}`,
    );
  }
  refuseIdleParameters(
    (given.family ?? []).map((id) => choose('family', FAMILIES, id)),
    given,
  );
  return {
    seeds: DEFAULT_SEEDS,
    optimum: 'exact',
    repeats: DEFAULT_REPEATS,
    timeLimit: DEFAULT_TIME_LIMIT,
    epsilon: DEFAULT_PARAMETERS.epsilon,
    jobs: availableParallelism(),
    ...given,
    solvers: given.solvers?.map((id) => choose('solver', SOLVERS, id).id),
  };
}

/** The files that a config reads are found from its own folder. */
function readConfig(file: string): Given {
  const json = readJson(file);
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    throw new InputError(`${file}: a config is one JSON object, such as { "family": "highway" }`);
  }
  const config = parseSettings(SHAPE, json, (key) => `${file}: the key "${key}"`);
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  return {
    ...config,
    instances: config.instances?.map(locate),
    stations: config.stations && locate(config.stations),
  };
}
