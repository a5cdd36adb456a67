// The instances of an experiment: users' files, and every combination of a family's parameters and seeds.

import { basename } from 'node:path';
import { readInstance } from '../../formats/instance/read.js';
import { DEFAULTS, type FamilyParameters, type OwnValues } from '../../generators/family.js';
import { completeParameters, generateInstance } from '../../generators/index.js';
import { withModel } from '../../model/customers/index.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import type { Pricing } from '../../model/pricing.js';
import { scaledPricing } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { groupsOf } from '../../model/statistics.js';
import { type ExtensibleFamily, familyOwner, splitValues } from '../options/family-parameters.js';
import { flagOf } from '../options/flag-name.js';
import { combinationsOf, type ParameterLists, spellParameters } from '../options/parameters.js';
import type { PosedProblem } from '../options/problem.js';
import { hasTerms, poseProblem } from '../options/problem.js';
import { type Config, multipleOf, seedsOf, withPaths } from './config.js';

/** The default sizes where only mechanisms run, because they need long streams to learn from. */
const STREAM_GRID = { items: [8], customers: [300, 3000, 30_000] };

/** A generated instance is only built when its turn comes. */
export interface InstanceSource {
  readonly name: string;
  /** A family id, or `file`. */
  readonly family: string;
  /** The family's parameters other than the sizes, such as `k=3 values=uniform`. */
  readonly settings?: string;
  readonly seed?: number;
  /** The position that assigns the instance to a shard. Adding seeds does not change it. */
  readonly turn: number;
  /** About how many customers it has. */
  readonly size: number;
  /** See `Family.costOf`. */
  readonly cost?: number;
  /** The family's planted prices, where they are optimal. */
  planted?(instance: Instance): Pricing;
  /** The bound on values that posted-price mechanisms are told. */
  maxValue(instance: Instance): number | undefined;
  /** The path that the config gives, for an instance from a file. */
  readonly file?: string;
  readonly isFromPlugin?: boolean;
  /** The instance as it was read or generated, before the options pose a problem on it. */
  bare(): Instance;
  load(): Promise<PosedProblem>;
}

/** @param locate where a file is read. Its instance is still named after the path that the config gives */
export async function fileSources(
  given: Config,
  warn: (message: string) => void,
  locate: (path: string) => string,
): Promise<InstanceSource[]> {
  const config = withPaths(given, locate);
  const files = [...new Set(given.instances)];
  const sources: InstanceSource[] = [];
  for (const [turn, file] of files.entries()) {
    const options = { ...config, model: config.model?.[0], warn, exactNumbers: config.certificates };
    const read = await readInstance(locate(file), options);
    const sharesName = files.some((other) => other !== file && basename(other) === basename(file));
    for (const model of config.model ?? [undefined]) {
      const problem = await poseProblem(withModel(read, model, file), { ...config, model }, options);
      const { instance } = problem;
      const source = {
        name: sharesName ? file : basename(file),
        family: 'file',
        turn,
        size: instance.values.length,
        maxValue: () => config.maxValue && Math.max(...config.maxValue),
        file,
        bare: () => read,
        load: async () => problem,
      };
      sources.push(namingModel(source, instance.model));
    }
  }
  return sources;
}

/** A family, with the values that `--param` gives its parameters. */
export interface SweptFamily {
  readonly family: ExtensibleFamily;
  readonly lists?: ParameterLists;
}

export function* familySources(
  families: readonly SweptFamily[],
  config: Config,
  firstTurn: number,
): Generator<InstanceSource> {
  const points = families.flatMap((swept) => gridOf(swept, config));
  for (const [index, { family, parameters, own }] of points.entries()) {
    const cells = spellParameters(family.ownParameters ?? {}, own);
    const [ownUnusual, ownUsual] = [cells.parameters, cells.defaultParameters].map(
      (cell) => cell?.split(' ') ?? [],
    );
    const shape = family.parameters.filter((key) => key !== 'customers');
    const spell = (key: keyof FamilyParameters): string => `${flagOf(key).slice(2)}=${parameters[key]}`;
    const { planted } = family;
    const usual = { ...DEFAULTS, ...family.defaults };
    const unusual = shape.filter((key) => parameters[key] !== usual[key]);
    const sizes = family.parameters.includes('customers')
      ? [parameters.items, parameters.customers]
      : [parameters.items];
    const [first, last] = (!family.deterministic && seedsOf(config.seeds)) || [1, 1];
    for (let seed = first; seed <= last; seed++) {
      const source: Omit<InstanceSource, 'load'> = {
        // `hypergraph-16-40-1_k=4`: family, items, customers and seed, then each parameter that is not at its default.
        name: [[family.id, ...sizes, seed].join('-'), ...unusual.map(spell), ...ownUnusual].join('_'),
        family: family.id,
        settings: [...shape.map(spell), ...[...ownUnusual, ...ownUsual].sort()].join(' ') || undefined,
        seed,
        turn: firstTurn + (seed - 1) * points.length + index,
        size: sizes[sizes.length - 1],
        cost: hasTerms(config) ? undefined : family.costOf?.(parameters),
        isFromPlugin: family.version !== undefined,
        bare: () => generateInstance(family, parameters, seed, own),
        planted:
          planted && !hasTerms(config)
            ? (instance) => scaledPricing(instance, planted(parameters))
            : undefined,
        // Not every distribution keeps to the parameter.
        maxValue: ({ values, valueScale }) => Math.max(parameters.maxValue, values[0] / valueScale),
      };
      for (const model of config.model ?? [family.model]) {
        const options = { ...config, model };
        const load = (): Promise<PosedProblem> => poseProblem(source.bare(), options, options);
        yield namingModel({ ...source, load }, model);
      }
    }
  }
}

/** The names and settings of single-minded instances do not mention their model. */
function namingModel(source: InstanceSource, model?: CustomerModel): InstanceSource {
  if (!model || model === 'single-minded') return source;
  const settings = [source.settings, `model=${model}`].filter(Boolean).join(' ');
  return { ...source, name: `${source.name}_model=${model}`, settings, cost: undefined, planted: undefined };
}

function gridOf(
  { family, lists: assigned = {} }: SweptFamily,
  config: Config,
): { family: ExtensibleFamily; parameters: FamilyParameters; own: OwnValues }[] {
  const usual = config.mechanisms && !config.solvers ? STREAM_GRID : family.grid;
  const lists = {
    ...config,
    items: config.items ?? usual.items,
    customers: config.customers ?? usual.customers,
  };
  let grid: GridPoint[] = [{}];
  for (const key of ['items', ...family.parameters] as const) {
    const choices: readonly unknown[] | undefined = lists[key];
    if (choices && !assigned[key])
      grid = grid.flatMap((point) => choices.map((choice) => ({ ...point, [key]: choice })));
  }
  const combinations = combinationsOf(familyOwner(family).parameters, assigned).map((values) =>
    splitValues(family, values),
  );
  const points = grid.flatMap((point) =>
    combinations.map(({ standard, own }) => ({
      family,
      parameters: completeParameters(family, withCustomers({ ...point, ...standard })),
      own,
    })),
  );
  // With 8 items, `32` and `4n` are the same size.
  return groupsOf(points, ({ parameters, own }) => [parameters, own]).map(([first]) => first);
}

type GridPoint = Partial<Omit<FamilyParameters, 'customers'>> & { readonly customers?: number | string };

function withCustomers({ customers, ...rest }: GridPoint): Partial<FamilyParameters> {
  if (typeof customers !== 'string') return { ...rest, customers };
  const { items = DEFAULTS.items } = rest;
  const count = Math.round(multipleOf(customers) * items);
  if (count < 1 || count > MAX_SIZES.customers)
    throw new InputError(
      `--customers ${customers} gives ${count} customers for ${items} items. Give a multiple that makes from 1 to ${MAX_SIZES.customers}`,
    );
  return { ...rest, customers: count };
}
