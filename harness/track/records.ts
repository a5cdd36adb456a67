// The folder of `track`. Results are kept under a hash of the machine and the experiment, and then by commit:
//   track.json, HASH/COMMIT/ (a run folder), HASH/COMMIT.skipped.json, and HASH/COMMIT-COMMIT.times.json.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { explained, readJson, writeText } from '../../formats/io/files.js';
import { MARK, ROUNDS, type Round, readRecord, SKIP, TRACK_FORMAT } from '../../formats/run/track.js';
import { InputError } from '../../model/errors.js';

const MARK_FILE = 'track.json';

/** Makes the folder, or checks that it is one of `track`. */
export function claimFolder(folder: string): void {
  const mark = join(folder, MARK_FILE);
  const version = existsSync(mark) ? MARK.safeParse(readJson(mark)).data?.formatVersion : undefined;
  if (version !== undefined && version > TRACK_FORMAT)
    throw new InputError(
      `${mark}: format ${version} is newer than this release reads (${TRACK_FORMAT}). Upgrade pricebench`,
    );
  if (version !== undefined) return;
  if (!isEmpty(folder))
    throw new InputError(
      `--out ${folder} holds other files. Give a new folder, or one that "pricebench track" wrote`,
    );
  writeText(mark, `${JSON.stringify({ formatVersion: TRACK_FORMAT })}\n`);
  // The folder may lie in the checkout, where it must not show as a change.
  writeText(join(folder, '.gitignore'), '*\n');
}

function isEmpty(folder: string): boolean {
  try {
    return !existsSync(folder) || readdirSync(folder).length === 0;
  } catch (error) {
    throw explained(error, `cannot use --out ${folder}`);
  }
}

export class Records {
  private readonly folder: string;

  constructor(out: string, digest: string) {
    this.folder = resolve(out, digest);
  }

  runFolder(hash: string): string {
    return join(this.folder, hash);
  }

  /** Why this commit was skipped, if it was. */
  skipOf(hash: string): string | undefined {
    return existsSync(this.skipFile(hash)) ? readRecord(this.skipFile(hash), SKIP).reason : undefined;
  }

  /** Without a reason, the commit is no longer skipped. */
  saveSkip(hash: string, reason?: string): void {
    if (reason === undefined) rmSync(this.skipFile(hash), { force: true });
    else writeText(this.skipFile(hash), `${JSON.stringify({ reason })}\n`);
  }

  roundsOf(base: string, next: string): Round[] {
    return existsSync(this.timesFile(base, next)) ? readRecord(this.timesFile(base, next), ROUNDS) : [];
  }

  saveRounds(base: string, next: string, rounds: readonly Round[]): void {
    writeText(this.timesFile(base, next), `${JSON.stringify(rounds)}\n`);
  }

  private skipFile(hash: string): string {
    return join(this.folder, `${hash}.skipped.json`);
  }

  private timesFile(base: string, next: string): string {
    return join(this.folder, `${base}-${next}.times.json`);
  }
}
