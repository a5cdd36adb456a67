// Checks every optimum in a run folder's results.csv against its certificate.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { instanceDigest } from '../../formats/instance/digest.js';
import { readInstance } from '../../formats/instance/read.js';
import { quote } from '../../formats/io/messages.js';
import type { Manifest } from '../../formats/run/manifest.js';
import { FAMILIES } from '../../generators/index.js';
import { InputError } from '../../model/errors.js';
import type { Row } from '../../model/row.js';
import { groupsOf } from '../../model/statistics.js';
import { exactOf } from '../../reports/analysis/solution.js';
import { verifyFile } from '../api/verify.js';
import { familyOwner } from '../options/family-parameters.js';
import { parseAssignments } from '../options/parameters.js';
import { poseProblem } from '../options/problem.js';
import { CERTIFICATES, certificatePaths } from '../store/names.js';
import { MANIFEST, openRunFolder, RESULTS } from '../store/run-folder.js';
import { resolveConfig } from './config.js';
import { contradictionIn } from './contradictions.js';
import { familySources, type InstanceSource } from './sources.js';

export interface VerifiedInstance {
  readonly instance: string;
  /** Its path inside the run folder, or null if there is none. */
  readonly certificate: string | null;
  readonly accepted: boolean;
  readonly exactProfit?: string;
  readonly exactUpperBound?: string;
  /** Why the optimum is not certified. */
  readonly reason?: string;
}

export interface FolderVerification {
  /** Whether every optimum in results.csv is certified. */
  readonly accepted: boolean;
  readonly instances: readonly VerifiedInstance[];
  /** The instances for which results.csv claims no optimum. Nothing about them is checked. */
  readonly withoutOptimum: readonly string[];
}

export async function verifyFolder(
  folder: string,
  warn: (message: string) => void,
): Promise<FolderVerification> {
  const { rows, manifest } = await openRunFolder(folder, warn);
  if (rows.length === 0)
    throw new InputError(`${join(folder, RESULTS)} has no rows. Resume the experiment to write them`);
  const groups = groupsOf(rows, ({ instance }) => [instance]);
  const claimsOptimum = (own: readonly Row[]): boolean =>
    own.some((row) => row.optimum !== undefined || row.status === 'optimal' || row.ratioBasis === 'optimum');
  const claimed = groups.filter(claimsOptimum);
  if (claimed.length === 0)
    throw new InputError(
      `${join(folder, RESULTS)} has no optimum to check. Run the experiment with a longer --time-limit and another --out`,
    );
  if (!existsSync(join(folder, CERTIFICATES)))
    throw new InputError(
      `${folder} holds no certificates. To add them, run its experiment again with --certificates --out ${folder}`,
    );
  const generated = generatedSources(manifest, join(folder, MANIFEST));
  const instances: VerifiedInstance[] = [];
  for (const own of claimed) instances.push(await verifyInstance(folder, own, generated));
  return {
    accepted: instances.every(({ accepted }) => accepted),
    instances,
    withoutOptimum: groups.filter((own) => !claimsOptimum(own)).map(([{ instance }]) => instance),
  };
}

/** The instances of the built-in families, without costs or limits. A folder's plugins are never loaded. */
function generatedSources({ config }: Manifest, file: string): Map<string, InstanceSource> {
  const families = FAMILIES.filter(({ id }) => [config.family].flat().includes(id));
  if (families.length === 0) return new Map();
  const own = {
    ...config,
    costs: undefined,
    limits: undefined,
    current: undefined,
    maxChange: undefined,
    commands: undefined,
  };
  const resolved = resolveConfig(own, undefined, (key) => `${file}: the key "${key}"`);
  const owners = families.map(familyOwner);
  const isOfFamily = (assignment: string): boolean =>
    owners.some(({ id, parameters = {} }) =>
      Object.keys(parameters).some((name) => assignment.startsWith(`${id}.${name}=`)),
    );
  const assigned = parseAssignments(resolved.param?.filter(isOfFamily), owners);
  const swept = families.map((family, f) => ({ family, lists: assigned.get(owners[f]) }));
  return new Map(Array.from(familySources(swept, resolved, 0), (source) => [source.name, source]));
}

async function verifyInstance(
  folder: string,
  rows: readonly Row[],
  generated: ReadonlyMap<string, InstanceSource>,
): Promise<VerifiedInstance> {
  const [{ instance: name, family }] = rows;
  const paths = certificatePaths({ name, family });
  if (!existsSync(join(folder, paths.certificate)))
    return {
      instance: name,
      certificate: null,
      accepted: false,
      reason: 'it has no certificate. To add one, resume the experiment with --certificates',
    };
  const named = { instance: name, certificate: paths.certificate };
  const rejected = (reason: string): VerifiedInstance => ({ ...named, accepted: false, reason });
  const damaged = (fault: string): VerifiedInstance =>
    rejected(
      `${fault}. To write its files again, delete ${paths.certificate} and resume the experiment with --certificates`,
    );
  const source = generated.get(name);
  if (!source && rows.some((row) => FAMILIES.some(({ id }) => id === row.family)))
    return rejected(`the experiment in ${MANIFEST} has no such instance`);
  try {
    const read = source
      ? (await source.load()).instance
      : await readInstance(join(folder, paths.instance), { exactNumbers: true });
    const [costs, limits] = [paths.costs, paths.limits].map((path) =>
      existsSync(join(folder, path)) ? join(folder, path) : undefined,
    );
    const { instance } = await poseProblem(read, { costs, limits });
    const digest = instanceDigest(instance);
    if (rows.some((row) => row.digest !== digest)) {
      const terms = instance.costs
        ? `with the costs in ${paths.costs}`
        : `without costs, as there is no ${paths.costs}`;
      const within = limits ? ` and the limits in ${paths.limits}` : '';
      return damaged(
        `the instance, taken ${terms}${within}, is not the one whose digest stands in ${RESULTS}`,
      );
    }
    const verified = verifyFile(instance, join(folder, paths.certificate));
    if (!verified.accepted)
      return damaged(`line ${verified.line}, ${quote(verified.step)}: ${verified.reason}`);
    const { status, exactProfit, exactUpperBound } = verified;
    if (status !== 'optimal')
      return damaged(`its certificate proves only a range from ${exactProfit} to ${exactUpperBound}`);
    const cells = {
      ...(source && { family: source.family, seed: source.seed }),
      items: instance.items.length,
      customers: instance.rows.customers.length,
    };
    const contradiction = contradictionIn(rows, cells, exactOf(exactProfit));
    return contradiction
      ? rejected(contradiction)
      : { ...named, accepted: true, exactProfit, exactUpperBound };
  } catch (error) {
    if (error instanceof InputError) return damaged(error.message);
    throw error;
  }
}
