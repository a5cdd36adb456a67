// From a config to the instances and runs of an experiment. Every fault in the input shows here, before
// anything is run or written.
import { basename } from 'node:path';
import { readInstance } from '../../formats/read-instance.js';
import { DEFAULTS, type Family, type FamilyParameters } from '../../generators/family.js';
import { completeParameters, FAMILIES, generateInstance } from '../../generators/index.js';
import { choose, InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { SOLVERS } from '../../solvers/index.js';
import type { Solver } from '../../solvers/solver.js';
import { flagOf } from '../settings.js';
import type { Config } from './config.js';

const MOST_RUNS = 5_000_000;

/** An instance of the experiment. A generated one is only built when its turn comes. */
export interface Source {
  readonly name: string;
  /** A family id, or `file`. */
  readonly family: string;
  readonly seed?: number;
  load(): Instance;
}

export interface PlannedSolver {
  readonly solver: Solver;
  readonly repeats: number;
  /** False if it only runs to give the optimum, and so gets no row. */
  readonly listed: boolean;
  /** It is there by default, and may leave out instances that would take it long. */
  readonly unasked?: boolean;
}

export interface Plan {
  readonly config: Config;
  readonly sources: readonly Source[];
  readonly solvers: readonly PlannedSolver[];
  /** The most runs there will be: a solver that does not apply is not repeated. */
  readonly runs: number;
}

export async function planExperiment(config: Config, warn: (message: string) => void): Promise<Plan> {
  const solvers = planSolvers(config);
  const runsEach = solvers.reduce((sum, { repeats }) => sum + repeats, 0);
  const sources = await fileSources(config, warn);
  for (const id of config.family ?? []) {
    for (const source of familySources(choose('family', FAMILIES, id), config)) {
      if (sources.push(source) * runsEach > MOST_RUNS) {
        throw new InputError(
          `the experiment would have more than ${MOST_RUNS} runs. Lower --seeds or --repeats, or name fewer sizes`,
        );
      }
    }
  }
  return { config, sources, solvers, runs: sources.length * runsEach };
}

function planSolvers(config: Config): PlannedSolver[] {
  const listed = config.solvers ?? SOLVERS.filter(({ routine }) => routine !== false).map(({ id }) => id);
  return [...new Set([...listed, config.optimum])].map((id) => {
    const solver = choose('solver', SOLVERS, id);
    return {
      solver,
      repeats: solver.randomized && !solver.anytime ? config.repeats : 1,
      listed: listed.includes(id),
      unasked: !config.solvers && id !== config.optimum,
    };
  });
}

async function fileSources(config: Config, warn: (message: string) => void): Promise<Source[]> {
  const files = [...new Set(config.instances)];
  const sources: Source[] = [];
  for (const file of files) {
    const instance = await readInstance(file, { ...config, warn });
    const sharesName = files.some((other) => other !== file && basename(other) === basename(file));
    sources.push({ name: sharesName ? file : basename(file), family: 'file', load: () => instance });
  }
  return sources;
}

function* familySources(family: Family, config: Config): Generator<Source> {
  const lists = {
    ...config,
    items: config.items ?? family.grid.items,
    customers: config.customers ?? family.grid.customers,
  };
  let grid: Partial<FamilyParameters>[] = [{}];
  for (const key of ['items', ...family.parameters] as const) {
    const choices: readonly unknown[] | undefined = lists[key];
    if (choices) grid = grid.flatMap((point) => choices.map((choice) => ({ ...point, [key]: choice })));
  }
  for (const point of grid) {
    const parameters = completeParameters(family, point);
    for (let seed = 1; seed <= (family.deterministic ? 1 : config.seeds); seed++) {
      const name = nameOf(family, parameters, seed);
      yield { name, family: family.id, seed, load: () => generateInstance(family, parameters, seed) };
    }
  }
}

/** `hypergraph-16-40-1`: family, items, customers and seed, then each parameter that is not at its default. */
function nameOf(family: Family, parameters: FamilyParameters, seed: number): string {
  const usual = { ...DEFAULTS, ...family.defaults };
  const sizes = family.parameters.includes('customers')
    ? [parameters.items, parameters.customers]
    : [parameters.items];
  const unusual = family.parameters
    .filter((key) => key !== 'customers' && parameters[key] !== usual[key])
    .map((key) => `_${flagOf(key).slice(2)}=${parameters[key]}`);
  return [family.id, ...sizes, seed].join('-') + unusual.join('');
}
