// Temporary worktrees. They are removed when the process ends, and those of a killed process by the next one.
import { realpathSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf, temporaryFolder } from '../../formats/io/files.js';
import { thisMachine } from '../machine.js';
import type { Repository } from './repository.js';

/** A worktree's name tells whose it is: the host, the process and the commit. */
const NAME = /^track-(h[\da-f]+)-(\d+)-[\da-f]+$/;

export class Worktrees {
  /** For other temporary files too. */
  readonly scratch = realpathSync(temporaryFolder());
  private readonly paths = new Set<string>();

  constructor(private readonly repository: Repository) {
    process.on('exit', this.close);
    for (const [, path] of repository.git('worktree', 'list', '--porcelain').matchAll(/^worktree (.*)$/gm)) {
      const [, host, pid] = NAME.exec(basename(path)) ?? [];
      const isOurs = host === thisMachine().host && basename(dirname(path)).startsWith('pricebench-');
      if (isOurs && !isAlive(Number(pid))) {
        this.remove(path);
        rmSync(dirname(path), { recursive: true, force: true });
      }
    }
  }

  add(hash: string): string {
    const path = join(this.scratch, `track-${thisMachine().host}-${process.pid}-${hash}`);
    this.paths.add(path);
    this.repository.git('worktree', 'add', '--quiet', '--detach', path, hash);
    return path;
  }

  remove(path: string): void {
    this.paths.delete(path);
    // Git refuses a worktree that a build has damaged, but not one that is gone.
    rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    this.repository.attempt('worktree', 'remove', '--force', '--force', path);
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    for (const path of this.paths) this.remove(path);
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  };
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
