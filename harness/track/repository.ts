// The git repository of the working directory. Refs and paths reach git as arguments, and never through a shell.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { devNull } from 'node:os';
import { codeOf } from '../../formats/io/files.js';
import { quote } from '../../formats/io/messages.js';
import { InputError, Interruption } from '../../model/errors.js';
import type { Commit } from '../../reports/analysis/trend.js';

const MAX_OUTPUT_BYTES = 2 ** 30;

/** Inside a git hook, these variables would point git and a build at the user's own checkout. */
export const OUTSIDE_HOOKS = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

export class Repository {
  readonly root: string;

  constructor() {
    const { output, error } = run('.', ['rev-parse', '--show-toplevel']);
    if (output === undefined)
      throw new InputError(
        `the working directory is not in a git checkout (${error}). Change to the repository whose commits you want to track`,
      );
    this.root = realpathSync(output);
    if (this.git('rev-parse', '--is-shallow-repository') === 'true')
      throw new InputError(
        `${this.root} is a shallow clone, which lacks part of its history. Run "git fetch --unshallow", or in GitHub Actions check out with "fetch-depth: 0"`,
      );
  }

  git(...words: string[]): string {
    const { output, error } = run(this.root, words);
    if (output === undefined) throw new InputError(`git ${words[0]} failed: ${error}`);
    return output;
  }

  /** Undefined if git fails. */
  attempt(...words: string[]): string | undefined {
    return run(this.root, words).output;
  }

  /** The commits from A to B, both included, each a child of the one before. At a merge it prefers the first parent. */
  commitsIn(range: string, warn: (message: string) => void): Commit[] {
    const refs = range.split('..');
    if (refs.length !== 2 || refs[0] === '' || range.includes('...'))
      throw new InputError(
        `--commits cannot be ${quote(range)}. Give two commits with two dots between them, such as main..HEAD`,
      );
    const [named, last] = refs.map((ref) => this.resolve(ref || 'HEAD'));
    const first = this.attempt('merge-base', named, last);
    if (first === undefined)
      throw new InputError(
        `--commits ${range}: the two have no common history. Give a commit and one of its descendants`,
      );
    if (first === last)
      throw new InputError(
        `--commits ${range} is empty, as ${named === last ? 'both are the same commit' : 'the second is older than the first'}. Give an older commit and then a newer one, such as HEAD~5..HEAD`,
      );
    if (first !== named)
      warn(
        `${refs[0]} is not an ancestor of ${refs[1] || 'HEAD'}, so the history starts at ${first}, where they part`,
      );
    const listed = [...this.log('--ancestry-path', `${first}..${last}`), ...this.log('-1', first)];
    const byHash = new Map(listed.map((entry) => [entry.commit.hash, entry]));
    const commits: Commit[] = [];
    for (
      let entry = byHash.get(last);
      entry;
      entry = byHash.get(entry.parents.find((hash) => byHash.has(hash)) ?? '')
    )
      commits.push(entry.commit);
    return commits.reverse();
  }

  private resolve(ref: string): string {
    const object = this.attempt('rev-parse', '--verify', '--quiet', '--end-of-options', ref) ?? '';
    const hash =
      /^[\da-f]+$/.test(object) && this.attempt('rev-parse', '--verify', '--quiet', `${object}^{commit}`);
    if (hash) return hash;
    throw new InputError(
      `--commits: ${quote(ref)} names no commit in ${this.root}. Check it with "git log", or get it with "git fetch"`,
    );
  }

  private log(...words: string[]): { commit: Commit; parents: string[] }[] {
    return this.git(
      'log',
      '--no-show-signature',
      '--encoding=UTF-8',
      '-z',
      '--format=%H%n%P%n%cs%n%s',
      ...words,
      '--',
    )
      .split('\0')
      .filter(Boolean)
      .map((entry) => {
        const [hash, parents, date, subject = ''] = entry.split('\n');
        return { commit: { hash, subject, date }, parents: parents.split(' ') };
      });
  }
}

function run(cwd: string, words: readonly string[]): { output?: string; error?: string } {
  // A checkout would otherwise run the user's hooks.
  const { status, signal, stdout, stderr, error } = spawnSync(
    'git',
    ['-c', `core.hooksPath=${devNull}`, ...words],
    {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, ...OUTSIDE_HOOKS },
      maxBuffer: MAX_OUTPUT_BYTES,
    },
  );
  if (codeOf(error) === 'ENOENT')
    throw new InputError('the program git was not found. Install it, or add it to the PATH');
  if (signal === 'SIGINT') throw new Interruption('interrupted');
  return status === 0 ? { output: stdout.replace(/\n$/, '') } : { error: stderr?.trim() || error?.message };
}
