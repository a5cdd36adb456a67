// The instances of an experiment: users' files, and every combination of a family's parameters and seeds.

import { basename } from 'node:path';
import { instanceDigest } from '../../formats/instance/digest.js';
import { readInstance } from '../../formats/instance/read.js';
import { once } from '../../formats/io/messages.js';
import { DEFAULTS, type FamilyParameters } from '../../generators/family.js';
import { generateInstance, generateMore } from '../../generators/index.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { scaledPricing } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { flagOf } from '../options/flag-name.js';
import { spellParameters } from '../options/parameters.js';
import type { PosedProblem } from '../options/problem.js';
import { hasTerms, poseProblem } from '../options/problem.js';
import { type Config, seedsOf, withPaths } from './config.js';
import { type FamilyPoint, gridOf, type SweptFamily, sweepOf } from './grid.js';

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
  /** With `--test-customers`: the same problem with other customers of the same law. */
  loadTest?(): Promise<Instance>;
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
  const warnOnce = once(warn);
  for (const [turn, file] of files.entries()) {
    const sharesName = files.some((other) => other !== file && basename(other) === basename(file));
    for (const model of config.model ?? [undefined]) {
      // The model decides what the rows of a file mean.
      const options = { ...config, model, warn: warnOnce, exactNumbers: config.certificates };
      const read = await readInstance(locate(file), options);
      const problem = await poseProblem(read, options, options);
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

export function* familySources(
  families: readonly SweptFamily[],
  config: Config,
  firstTurn: number,
): Generator<InstanceSource> {
  const isStream = config.mechanisms && !config.solvers;
  // Each part is dealt to the shards by itself, so an instance has the same shard with and without the sweeps.
  for (const points of [
    families.flatMap((swept) => gridOf(swept, config, isStream ? STREAM_GRID : swept.family.grid)),
    families.flatMap((swept) => (config.sweep && !isStream ? sweepOf(swept, config) : [])),
  ])
    yield* sourcesOf(points, config, firstTurn);
}

function* sourcesOf(
  points: readonly FamilyPoint[],
  config: Config,
  firstTurn: number,
): Generator<InstanceSource> {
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
        const loadTest = async (): Promise<Instance> => {
          const drawn = family.parameters.includes('customers')
            ? generateMore(family, parameters, seed, own, config.testCustomers ?? 0)
            : undefined;
          if (
            !drawn ||
            drawn.further.rows.counts.length !== config.testCustomers ||
            instanceDigest(drawn.first) !== instanceDigest(source.bare())
          )
            throw new InputError(
              `--test-customers needs a family that draws its customers one after another, so that more can follow, and ${family.id} does not. Leave out the flag, or choose another family`,
            );
          return (await poseProblem(drawn.further, options, options)).instance;
        };
        yield namingModel({ ...source, load, ...(config.testCustomers && { loadTest }) }, model);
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
