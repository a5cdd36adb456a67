// From a config to the instances and runs of an experiment. Faults in the input show here, before anything is
// run or written.

import { instanceDigest, streamDigest } from '../../formats/instance/digest.js';
import { fileDigest } from '../../formats/io/files.js';
import type { Family } from '../../generators/family.js';
import { choose, InputError } from '../../model/errors.js';
import { needsMaxValue } from '../../solvers/mechanisms/mechanism.js';
import { refuseUnusedParameters } from '../api/generate.js';
import { whyUncertifiable } from '../certifiable.js';
import { type Catalogue, loadCatalogue } from '../extend/catalogue.js';
import { familyOwner } from '../options/family-parameters.js';
import { parseAssignments } from '../options/parameters.js';
import { costsFile, hasTerms } from '../options/problem.js';
import { parseShard } from '../store/shard.js';
import type { Config } from './config.js';
import { algorithmsOf, type Configuration, configurationsOf, ownersOf } from './configurations.js';
import { familySources, fileSources, type InstanceSource } from './sources.js';

/** A larger experiment is refused, because the index of its runs is held in memory. */
const MAX_RUNS = 5_000_000;

export interface Plan {
  readonly config: Config;
  readonly catalogue: Catalogue;
  readonly families: readonly Family[];
  readonly sources: readonly InstanceSource[];
  readonly configurations: readonly Configuration[];
  /** See the manifest. It covers all shards. */
  readonly inputs: Readonly<Record<string, string>>;
}

export async function planExperiment(config: Config, warn: (message: string) => void): Promise<Plan> {
  const catalogue = await loadCatalogue(config);
  const families = (config.family ?? []).map((id) => choose('family', catalogue.families, id));
  refuseUnusedParameters(families, config.mechanisms ? { ...config, maxValue: undefined } : config);
  const owners = families.map(familyOwner);
  const algorithms = algorithmsOf(config, catalogue);
  const assigned = parseAssignments(config.param, [...ownersOf(algorithms), ...owners]);
  const swept = families.map((family, f) => ({ family, lists: assigned.get(owners[f]) }));
  const configurations = configurationsOf(algorithms, config, assigned);
  const runsEach = configurations.reduce((sum, { repeats }) => sum + repeats, 0);
  const all = await fileSources(config, warn);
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
    for (const { load, seed } of all) if (seed === 1) await load();
  const { index, of } = parseShard(config.shard ?? '') ?? { index: 1, of: 1 };
  const sources = all.filter(({ turn }) => turn % of === index - 1);
  return { config, catalogue, families, sources, configurations, inputs };
}

async function inputsOf(
  config: Config,
  files: readonly InstanceSource[],
  configurations: readonly Configuration[],
): Promise<Record<string, string>> {
  const inputs = new Map<string, string>();
  const tables = { costs: costsFile(config.costs), limits: config.limits, 'current prices': config.current };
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
