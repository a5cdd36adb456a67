// What an experiment runs on each instance: its solvers and mechanisms, at every combination of their parameters.

import { choose, InputError } from '../../model/errors.js';
import { distinct } from '../../model/statistics.js';
import type { Mechanism } from '../../solvers/mechanisms/mechanism.js';
import {
  type ParameterDeclarations,
  type ParameterValues,
  SHARED_PARAMETERS,
} from '../../solvers/parameters.js';
import type { Solver } from '../../solvers/solver.js';
import type { Catalogue } from '../extend/catalogue.js';
import {
  type Assignments,
  combinationsOf,
  type ParameterOwner,
  spellParameters,
} from '../options/parameters.js';
import { type Config, isBeyondExact, OPTIMUM_SOLVERS } from './config.js';

/** A solver or a mechanism, with one choice of its parameters. */
export interface Configuration {
  readonly id: string;
  /** For a mechanism, its offline solver. */
  readonly solver: Solver;
  readonly mechanism?: Mechanism;
  readonly values: ParameterValues;
  /** Those of the values that tell it from others, as its rows give them: `epsilon=0.1`. */
  readonly parameters?: string;
  readonly defaultParameters?: string;
  readonly repeats: number;
  /** False if it only runs to give the optimum, and so gets no row. */
  readonly listed: boolean;
  /** It was not asked for by name, and may leave out instances that would take it long. */
  readonly byDefault?: boolean;
}

export type Algorithm = Omit<Configuration, 'values' | 'parameters' | 'defaultParameters'> & {
  readonly declared: ParameterDeclarations;
};

export function algorithmsOf(config: Config, catalogue: Catalogue): Algorithm[] {
  return [...solversOf(config, catalogue.solvers), ...mechanismsOf(config, catalogue)];
}

export function ownersOf(algorithms: readonly Algorithm[]): ParameterOwner[] {
  return algorithms.flatMap(({ solver, mechanism }) => (mechanism ? [mechanism, solver] : [solver]));
}

export function configurationsOf(
  algorithms: readonly Algorithm[],
  { epsilon, work }: Config,
  assigned: Assignments,
): Configuration[] {
  return algorithms.flatMap(({ declared, ...algorithm }) => {
    const { solver, mechanism } = algorithm;
    const lists = {
      epsilon,
      ...(work && { work }),
      ...assigned.get(solver),
      ...(mechanism && assigned.get(mechanism)),
    };
    return combinationsOf(declared, lists).map((values) => ({
      ...algorithm,
      values,
      ...spellParameters(declared, values),
    }));
  });
}

function solversOf(config: Config, solvers: readonly Solver[]): Algorithm[] {
  if (isBeyondExact(config) && config.optimum === 'exact')
    throw new InputError(
      `--optimum exact ${config.belowCost ? 'cannot price below cost' : config.rules || config.endings ? 'cannot keep to --rules or --endings' : 'solves only the single-minded model'}. Choose from: auto, milp, milp-highs, none`,
    );
  const provers = config.optimum === 'none' ? [] : [config.optimum];
  const defaults = solvers.filter(({ runsByDefault, id }) =>
    provers.length > 0
      ? runsByDefault !== false || id === config.optimum
      : runsByDefault !== false && !OPTIMUM_SOLVERS.some((prover) => prover === id),
  );
  const listed = config.solvers ?? (config.mechanisms ? [] : defaults.map(({ id }) => id));
  return distinct([...listed, ...provers]).map((id) => {
    const solver = choose('solver', solvers, id);
    return {
      id,
      solver,
      declared: solver.parameters ?? {},
      repeats: solver.randomized && !solver.anytime ? config.repeats : 1,
      listed: listed.includes(id),
      byDefault: !config.solvers && id !== config.optimum,
    };
  });
}

function mechanismsOf(config: Config, { solvers, mechanisms }: Catalogue): Algorithm[] {
  return (config.mechanisms ?? []).map((id) => {
    const mechanism = choose('mechanism', mechanisms, id);
    const solver = choose(
      'solver',
      solvers,
      (mechanism.anySolver && config.offlineSolver) || mechanism.offline.id,
    );
    const { parameters = {} } = solver;
    const own = Object.entries(parameters).filter(([name]) => !(name in SHARED_PARAMETERS));
    // The auction has only the parameters of its solver.
    const declared =
      mechanism.sees === 'bids' ? parameters : { ...mechanism.parameters, ...Object.fromEntries(own) };
    return { id, solver, mechanism, declared, repeats: config.repeats, listed: true };
  });
}
