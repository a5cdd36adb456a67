// Runs the code blocks of the README and the docs in a folder that looks like a checkout.
// Where a page shows the output of a command, that output must be printed.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createInstance } from '../index.js';
import { MAIN, ROOT, scratch } from './support/cli.js';
import { findProgram } from './support/programs.js';
import { REDIS, startRedis } from './support/redis.js';
import { repositoryAt } from './support/repository.js';

const path = scratch();
const PAGES = [
  'README.md',
  'results/README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const PYTHON = findProgram('PYTHON', 'python3');
/** These would start the tests again or take a minute, so CI runs them itself. */
const LEFT_TO_CI = {
  'npm install': 'npm ci',
  'npm test': 'npm test',
  'npm run test:long': 'npm run test:long',
  // tests/harness/reproduce/reproduce.long.test.ts runs this one.
  'npm run reproduce -- --quick': 'npm run test:long',
};
/** A block of code, and the block of text that shows its output if one follows at once. */
const BLOCK = /^```(sh|ts|json)\n([^`]*)^```$(?:\n\n```text\n([^`]*)^```$)?/gm;
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

beforeAll(() => {
  for (const name of ['dist', 'node_modules', 'examples', 'experiments'])
    symlinkSync(join(ROOT, name), path(name));
  copyFileSync(join(ROOT, 'package.json'), path('package.json'));
  mkdirSync(path('bin'));
  writeFileSync(path('bin', 'pricebench'), `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`);
  chmodSync(path('bin', 'pricebench'), 0o755);
});

function expectToRun(script, more = {}) {
  const env = { ...process.env, PATH: path('bin') + delimiter + process.env.PATH, ...more };
  const { status, stdout, stderr } = spawnSync('bash', ['-e', '-c', script], {
    cwd: path(),
    env,
    encoding: 'utf8',
    timeout: 110_000,
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Times differ from run to run, and with them the widths of columns. */
const untimed = (text) =>
  text
    .replace(/[\d.,]+ [nµm]?s\b/g, 'TIME')
    .replace(/\s+/g, ' ')
    .trim();

/** The parts of the shown output that were not printed. A line of three dots stands for any lines between parts. */
const unprinted = (shown, printed) =>
  shown
    .split(/^\.\.\.$/m)
    .filter((part) => !` ${untimed(printed)} `.includes(` ${untimed(part)} `) && part.trim());

/** The examples at the top of a repository, on a branch that is one commit ahead of its remote. */
function trackedRepository() {
  const { root, commit, git } = repositoryAt(path('tracked'));
  commit(
    'Start',
    Object.fromEntries(['plugin.ts', 'track.json'].map((name) => [name, read(`examples/${name}`)])),
  );
  git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  commit('Change nothing');
  return root;
}

const RUNNERS = {
  async sh(code, shown = '') {
    const lines = code.split('\n');
    for (const line of lines.filter((own) => own in LEFT_TO_CI))
      expect(read('.ci/run').split('\n')).toContain(LEFT_TO_CI[line]);
    if (code.includes('pricebench track')) lines.unshift(`cd '${trackedRepository()}'`);
    const redis = code.includes('REDIS_URL') ? await startRedis(path()) : undefined;
    try {
      const printed = expectToRun(lines.filter((line) => !(line in LEFT_TO_CI)).join('\n'), {
        REDIS_URL: redis?.url,
      });
      expect(unprinted(shown, printed), printed).toEqual([]);
    } finally {
      redis?.stop();
    }
  },
  ts(code) {
    writeFileSync(path('example.ts'), code);
    expectToRun('node_modules/.bin/jiti example.ts');
  },
  json(code) {
    const data = JSON.parse(code);
    writeFileSync(path('example.json'), code);
    if (data.family) expectToRun('pricebench experiment example.json');
    else expect(createInstance(data).items).toEqual(data.items);
  },
};

describe.each(PAGES)('%s', (page) => {
  for (const [, language, code, shown] of read(page).matchAll(BLOCK)) {
    const isMissing =
      (code.includes('REDIS_URL') && !REDIS) || (/external\.json|python3/.test(code) && !PYTHON);
    it.skipIf(isMissing)(`runs ${code.replace(/\s+/g, ' ').slice(0, 60)}`, () =>
      RUNNERS[language](code, shown),
    );
  }

  it('links to files and headings that exist', () => {
    const broken = [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const anchors = () =>
        [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
      return !existsSync(join(ROOT, target)) || (anchor && !anchors().includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
