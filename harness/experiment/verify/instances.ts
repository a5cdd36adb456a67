// Gets the instances of a run folder again, from the built-in families and the folder's own files. No plugin is loaded.
import { existsSync } from 'node:fs';
import { readInstance } from '../../../formats/instance/read.js';
import type { Manifest } from '../../../formats/run/manifest.js';
import { FAMILIES } from '../../../generators/index.js';
import { InputError } from '../../../model/errors.js';
import type { Instance } from '../../../model/instance.js';
import type { Row } from '../../../model/row.js';
import { familyOwner } from '../../options/family-parameters.js';
import { parseAssignments } from '../../options/parameters.js';
import { filesOf, type PosedProblem, poseProblem } from '../../options/problem.js';
import { pathInside } from '../../store/inside.js';
import { certificatePaths, generatedPath } from '../../store/names.js';
import { MANIFEST } from '../../store/run-folder.js';
import { parseShard } from '../../store/shard.js';
import { type Config, pathsOf, withPaths } from '../config.js';
import { type StoredConfig, storedConfig } from '../inputs/stored-config.js';
import { familySources, fileSources, type InstanceSource } from '../sources.js';

export interface StoredProblem extends PosedProblem {
  /** Absent if the config alone does not give the instance. */
  readonly source?: InstanceSource;
  /** The test customers of a built-in family, if the experiment has any. */
  readonly test?: Instance;
}

export interface StoredInstances {
  readonly config: Config;
  /** The names of the instances that the config calls for, as far as they can be told without its plugins. */
  readonly expected: readonly string[];
  /** Undefined if the folder never kept the instance. Throws an `InputError` if it should have it, and does not. */
  problemOf(row: Row): Promise<StoredProblem | undefined>;
}

export async function storedInstances(folder: string, manifest: Manifest): Promise<StoredInstances> {
  const stored = storedConfig(folder, manifest);
  const { config, isKept, locate } = stored;
  const located = withPaths(config, (path) => (isKept(path) ? locate(path) : path));
  const hasTables = filesOf(config).every(isKept);
  const hasFiles = pathsOf({ ...config, plugin: undefined }).every(isKept);
  const { sources: files, error } = await keptFiles(stored, hasFiles);
  const all = [...files, ...builtInSources(located, files.length)];
  const sources = new Map(all.map((source) => [source.name.trim(), source]));
  const pluginFamilies = (config.family ?? []).filter((family) => !FAMILIES.some(({ id }) => id === family));

  async function problemOf({ instance: name, family }: Row): Promise<StoredProblem | undefined> {
    const source = sources.get(name);
    if (source && hasTables) return { ...(await source.load()), source, test: await source.loadTest?.() };
    if (family === 'file' && error) throw error;
    const isFromPlugin = pluginFamilies.includes(family);
    if (!source && !isFromPlugin && !(family === 'file' && config.instances && !hasFiles))
      throw new InputError(`the experiment in ${MANIFEST} has no such instance`);
    if (isFromPlugin && manifest.kept && hasTables) {
      const model =
        config.model && (config.model.find((id) => name.endsWith(`_model=${id}`)) ?? 'single-minded');
      const bare = await readInstance(pathInside(folder, generatedPath({ name, family })));
      return poseProblem(bare, { ...located, model }, { ...located, model });
    }
    const instance = await besideCertificate(folder, { name, family }, source);
    return instance && { instance, source };
  }

  // An instance's shard depends on how many instances come before it.
  const { index, of } = parseShard(config.shard ?? '') ?? { index: 1, of: 1 };
  const areTurnsKnown = of === 1 || (pluginFamilies.length === 0 && (files.length > 0 || !config.instances));
  const expected = all.filter(({ turn }) => areTurnsKnown && turn % of === index - 1);
  return { config, expected: expected.map(({ name }) => name.trim()), problemOf };
}

async function keptFiles(
  { config, locate }: StoredConfig,
  hasFiles: boolean,
): Promise<{ sources: InstanceSource[]; error?: InputError }> {
  try {
    const data = { ...config, plugin: undefined };
    return { sources: hasFiles ? await fileSources(data, () => undefined, locate) : [] };
  } catch (error) {
    if (error instanceof InputError) return { sources: [], error };
    throw error;
  }
}

function builtInSources(config: Config, firstTurn: number): Iterable<InstanceSource> {
  const families = (config.family ?? []).flatMap((id) => FAMILIES.filter((family) => family.id === id));
  const owners = families.map(familyOwner);
  const isOfFamily = (assignment: string): boolean =>
    owners.some(({ id, parameters = {} }) =>
      Object.keys(parameters).some((name) => assignment.startsWith(`${id}.${name}=`)),
    );
  const assigned = parseAssignments(config.param?.filter(isOfFamily), owners);
  const swept = families.map((family, f) => ({ family, lists: assigned.get(owners[f]) }));
  return familySources(swept, config, firstTurn);
}

/** A folder without inputs/ has a copy of each certified instance, its costs and its limits beside the certificate. */
async function besideCertificate(
  folder: string,
  named: Pick<InstanceSource, 'name' | 'family'>,
  source: InstanceSource | undefined,
): Promise<Instance | undefined> {
  const paths = certificatePaths(named);
  const [copy, costs, limits] = [paths.instance, paths.costs, paths.limits]
    .map((name) => pathInside(folder, name))
    .map((path) => (existsSync(path) ? path : undefined));
  if (!copy) return undefined;
  const bare = source?.bare() ?? (await readInstance(copy, { exactNumbers: true }));
  return (await poseProblem(bare, { costs, limits })).instance;
}
