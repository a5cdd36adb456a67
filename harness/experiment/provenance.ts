// Which code and which machine a run folder came from.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { type Manifest, RUN_FORMAT } from '../../formats/manifest.js';
import { PACKAGE_ROOT, VERSION } from '../version.js';
import type { Plan } from './plan.js';

export function startManifest({ config, solvers }: Plan): Manifest {
  return {
    formatVersion: RUN_FORMAT,
    pricebench: VERSION,
    commit: currentCommit(),
    node: process.version,
    platform: `${process.platform}-${process.arch}`,
    cpu: { model: cpus()[0]?.model.trim() ?? 'unknown', cores: availableParallelism() },
    startedAt: new Date().toISOString(),
    finishedAt: null,
    config: { ...config, out: undefined },
    solverVersions: Object.fromEntries(solvers.map(({ solver }) => [solver.id, solver.version])),
  };
}

function currentCommit(): string | null {
  // Installed in another project, git would answer with that project's commit.
  if (!existsSync(join(PACKAGE_ROOT, '.git'))) return null;
  try {
    const describe = ['describe', '--always', '--dirty', '--abbrev=40', '--exclude=*'];
    return execFileSync('git', describe, { cwd: PACKAGE_ROOT, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch {
    return null;
  }
}
