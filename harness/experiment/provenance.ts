// Which code and which machine a run folder came from.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Manifest, RUN_FORMAT } from '../../formats/run/manifest.js';
import { distinct } from '../../model/statistics.js';
import { thisMachine } from '../machine.js';
import { PACKAGE_ROOT, VERSION } from '../version.js';
import type { Config } from './config.js';
import type { Plan } from './plan.js';

export function startManifest({ config, configurations, families, inputs, commit }: Plan): Manifest {
  // Programs that read the manifest expect a single work limit as a number.
  const work = config.work?.length === 1 ? config.work[0] : config.work;
  // Installed in another project, git would answer with that project's commit.
  const pricebenchCommit = existsSync(join(PACKAGE_ROOT, '.git')) ? commitAt(PACKAGE_ROOT) : null;
  return {
    formatVersion: RUN_FORMAT,
    id: randomUUID(),
    pricebench: VERSION,
    commit: commit === undefined ? (projectCommit(config) ?? pricebenchCommit) : commit,
    pricebenchCommit,
    ...thisMachine(),
    machines: [],
    startedAt: new Date().toISOString(),
    finishedAt: null,
    // The queue's address may hold a password.
    config: { ...config, work, out: undefined, queue: undefined, retry: undefined, build: undefined },
    listed: distinct(configurations.filter(({ listed }) => listed).map(({ id }) => id)),
    randomized: distinct(
      configurations
        .filter(({ listed, solver, mechanism }) => listed && (mechanism || solver.randomized))
        .map(({ id }) => id),
    ),
    inputs,
    solverVersions: Object.fromEntries([
      ...configurations
        .flatMap(({ solver, mechanism }) => [solver, ...(mechanism ? [mechanism] : [])])
        .map(({ id, version }) => [id, version]),
      ...families.flatMap(({ id, version }) => (version ? [[`family ${id}`, version]] : [])),
    ]),
  };
}

/** The repository of the user's code comes before that of the working directory. */
function projectCommit({ plugin = [], commands = [] }: Config): string | null {
  for (const folder of [...plugin.map(dirname), ...commands.map(({ directory = '.' }) => directory), '.']) {
    const commit = commitAt(folder);
    if (commit) return commit;
  }
  return null;
}

function commitAt(cwd: string): string | null {
  try {
    const describe = ['describe', '--always', '--dirty', '--abbrev=40', '--exclude=*'];
    return execFileSync('git', describe, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch {
    return null;
  }
}
