import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A new git repository. `commit` writes the files, commits all, and returns the hash. */
export function repositoryAt(root) {
  mkdirSync(root, { recursive: true });
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap(
    (own) => ['-c', own],
  );
  const git = (...words) =>
    execFileSync('git', [...settings, ...words], { cwd: root, encoding: 'utf8', stdio: 'pipe' }).trim();
  git('init', '--initial-branch=main');
  function write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), typeof content === 'string' ? content : JSON.stringify(content));
    }
  }
  function commit(subject, files = {}) {
    write(files);
    git('add', '--all');
    git('commit', '--allow-empty', '--message', subject);
    return git('rev-parse', 'HEAD');
  }
  return { root, git, write, commit };
}
