// From a config to the instances and runs of an experiment. Faults in the input show here, before anything is
// run or written.

import { instanceDigest, streamDigest } from '../../formats/instance/digest.js';
import { fileDigest } from '../../formats/io/files.js';
import type { Family } from '../../generators/family.js';
import { choose, InputError } from '../../model/errors.js';
import { groupsOf } from '../../model/statistics.js';
import { needsMaxValue } from '../../solvers/mechanisms/mechanism.js';
import { refuseUnusedParameters } from '../api/generate.js';
import { whyUncertifiable } from '../certifiable.js';
import { type Catalogue, loadCatalogue } from '../extend/catalogue.js';
import type { CommandSpec } from '../extend/command-spec.js';
import { familyOwner } from '../options/family-parameters.js';
import { parseAssignments } from '../options/parameters.js';
import { hasTerms } from '../options/problem.js';
import { costsFile } from '../options/product-list.js';
import { parseShard } from '../store/shard.js';
import { type Config, seedsOf, withPaths } from './config.js';
import { algorithmsOf, type Configuration, configurationsOf, ownersOf } from './configurations.js';
import { familySources, fileSources, type InstanceSource } from './sources.js';

/** A larger experiment is refused, because the index of its runs is held in memory. */
const MAX_RUNS = 5_000_000;

/** Where an experiment finds its inputs, if that is not where its config says. */
export interface Relocation {
  locate(path: string): string;
  readonly commands?: CommandSpec[];
}

export interface Plan extends Pick<Relocation, 'locate'> {
  readonly config: Config;
  readonly catalogue: Catalogue;
  readonly families: readonly Family[];
  readonly sources: readonly InstanceSource[];
  /** The instances from files, in all shards. */
  readonly files: readonly InstanceSource[];
  readonly configurations: readonly Configuration[];
  /** The commit of the user's code, if that does not run from its repository. */
  readonly commit?: string | null;
  /** For a rerun: the time limits that a retry has raised, by the key of the run. */
  readonly timeLimits?: ReadonlyMap<string, number>;
  /** See the manifest. It covers all shards. */
  readonly inputs: Readonly<Record<string, string>>;
}

export async function planExperiment(
  given: Config,
  warn: (message: string) => void,
  { locate, commands = given.commands }: Relocation = { locate: (path) => path },
): Promise<Plan> {
  const config = { ...withPaths(given, locate), commands };
  const catalogue = await loadCatalogue(config);
  const families = (config.family ?? []).map((id) => choose('family', catalogue.families, id));
  refuseUnusedParameters(families, config.mechanisms ? { ...config, maxValue: undefined } : config);
  const owners = families.map(familyOwner);
  const algorithms = algorithmsOf(config, catalogue);
  const assigned = parseAssignments(config.param, [...ownersOf(algorithms), ...owners]);
  const swept = families.map((family, f) => ({ family, lists: assigned.get(owners[f]) }));
  const configurations = configurationsOf(algorithms, config, assigned);
  const runsEach = configurations.reduce((sum, { repeats }) => sum + repeats, 0);
  const files = await fileSources(given, warn, locate);
  const all = [...files];
  for (const { name, load } of config.certificates ? all : []) {
    const refusal = whyUncertifiable((await load()).instance);
    if (refusal) throw new InputError(`--certificates cannot be used on ${name}: ${refusal}`);
  }
  const inputs = await inputsOf(config, all, configurations);
  for (const source of familySources(swept, config, all.length)) {
    if (all.push(source) * runsEach > MAX_RUNS) {
      throw new InputError(
        `the experiment would have more than ${MAX_RUNS} runs. Lower --seeds or --repeats, or name fewer sizes`,
      );
    }
  }
  // Loading the first instance of each kind reveals an error in the options or in a plugin's family.
  if (hasTerms(config) || config.current || config.model || families.some(({ version }) => version))
    for (const { load, seed } of all) if (seed === 1 || seed === seedsOf(config.seeds)?.[0]) await load();
  for (const [first] of groupsOf(all, ({ family }) => [family])) await first.loadTest?.();
  const { index, of } = parseShard(config.shard ?? '') ?? { index: 1, of: 1 };
  const sources = all.filter(({ turn }) => turn % of === index - 1);
  return { config: given, locate, catalogue, families, sources, files, configurations, inputs };
}

async function inputsOf(
  config: Config,
  files: readonly InstanceSource[],
  configurations: readonly Configuration[],
): Promise<Record<string, string>> {
  const inputs = new Map<string, string>();
  const tables = {
    costs: costsFile(config.costs),
    limits: config.limits,
    rules: config.rules,
    'current prices': config.current,
  };
  for (const [name, file] of Object.entries(tables))
    if (typeof file === 'string') inputs.set(`content of the ${name} file`, fileDigest(file));
  const mechanisms = configurations.flatMap(({ mechanism }) => mechanism ?? []);
  for (const { name, load, maxValue } of files) {
    const { instance } = await load();
    inputs.set(`content of ${name}`, instanceDigest(instance));
    if (mechanisms.length > 0) inputs.set(`order of the rows of ${name}`, streamDigest(instance));
    if (mechanisms.some(needsMaxValue)) inputs.set('--max-value', String(maxValue(instance)));
  }
  return Object.fromEntries(inputs);
}
