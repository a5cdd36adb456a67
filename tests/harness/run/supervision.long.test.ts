// Solvers that hang, print, fork or hoard memory, as real processes.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadCatalogue } from '../../../dist/harness/extend/catalogue.js';
import { runAlone } from '../../../dist/harness/run/alone.js';
import { readJournal } from '../../../harness/store/run-folder.js';
import { generate } from '../../../index.js';
import { scaledPricing } from '../../../model/pricing.js';
import { linesIn, MAIN, pricebench, ROOT, scratch, start, until, untimedRows } from '../../support/cli.js';
import { processesWith } from '../../support/programs.js';

const path = scratch();
const ONE = 'experiment --family highway --items 2 --customers 4 --seeds 1';
const LINUX = existsSync('/proc/self/stat');

function plugin(name, solver) {
  writeFileSync(path(`${name}.js`), `export const solvers = [${solver}];`);
  return `--plugin ${path(`${name}.js`)}`;
}

function commandConfig(name, commands, more = {}) {
  const listed = Object.entries(commands).map(([id, script]) => ({ id, command: ['sh', '-c', script] }));
  writeFileSync(
    path(`${name}.json`),
    JSON.stringify({ commands: listed, solvers: Object.keys(commands), samples: 1, ...more }),
  );
  return path(`${name}.json`);
}

// This reproduction waits out several time limits, so it goes on beside the other tests, and the last one judges it.
let reproduction;
beforeAll(() => {
  // The random and the other separating instances have more items.
  const picky = plugin(
    'picky',
    `{ id: 'bipartite', replace: true, solve({ items }) {
      if (items.length < 10) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      return items.map(() => 0);
    } }`,
  );
  const words = `reproduce --quick --claims bipartite ${picky} --out ${path('claims')}`.split(' ');
  reproduction = promisify(execFile)(process.execPath, [MAIN, ...words], { cwd: ROOT });
  reproduction.catch(() => undefined);
  return () => reproduction.child.kill('SIGKILL');
});

describe('a plugin that never returns', () => {
  const hangs = plugin('hangs', "{ id: 'hangs', solve() { console.log('stuck'); for (;;); } }");

  it.each([
    `hunt --solver hangs --out ${path('never.json')}`,
    `simulate examples/cafe.csv --mechanism auction --solver hangs --transcript ${path('never.csv')}`,
    'solve examples/cafe.csv --solver hangs',
  ])('is ended at the time limit, or by Ctrl-C, in %s', async (command) => {
    expect(pricebench(`${command} ${hangs} --time-limit 0.5`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no answer within the time limit of 0.5 s. It last printed: stuck/),
    });
    const waiting = start(`${command} ${hangs} --time-limit 1h`);
    await until(() => waiting.output().includes('stuck'));
    waiting.child.kill('SIGINT');
    expect(await waiting.ended).toBe(130);
    expect(readdirSync(path()).filter((name) => name.startsWith('never'))).toEqual([]);
  });
});

it('hunts with a plugin until Ctrl-C, and then saves the worst case so far', async () => {
  const slow = plugin(
    'talks',
    "{ id: 'talks', solve({ items }) { if (++globalThis.calls === 200) console.log('under way'); globalThis.calls ||= 1; return items.map(() => 1); } }",
  );
  const hunt = start(`hunt --solver talks ${slow} --time-limit 10s --out`, path('so-far.json'));
  await until(() => hunt.output().includes('under way'));
  hunt.child.kill('SIGINT');
  expect([await hunt.ended, existsSync(path('so-far.json'))]).toEqual([0, true]);
});

describe.skipIf(!LINUX)('a command', () => {
  // Each sleeps for a time that no other process on the machine is likely to.
  const nap = (n) => `${6000 + n}.${process.pid}`;
  const ESCAPES = {
    group: `timeout ${nap(1)} sleep ${nap(1)}`,
    session: `setsid sleep ${nap(2)}`,
    orphan: `(setsid sleep ${nap(3)} &); sleep ${nap(3)}`,
    'no-environment': `env -i setsid sleep ${nap(4)} & wait`,
  };
  const sleepers = () => processesWith(`.${process.pid}\0`);

  it('leaves no descendant behind at the time limit', async () => {
    pricebench(ONE, commandConfig('escapes', ESCAPES, { timeLimit: 0.5 }), '--out', path('escapes'));
    expect((await untimedRows(path('escapes'))).map(({ status }) => status)).toEqual(
      Array(4).fill('timeout'),
    );
    expect(sleepers()).toEqual([]);
  });

  it.each(['SIGKILL', 'SIGTERM', 'SIGINT'])(
    'leaves no descendant and no file behind when the experiment gets %s',
    async (signal) => {
      mkdirSync(path(`tmp-${signal}`));
      const config = commandConfig(signal, ESCAPES, { timeLimit: 100, jobs: 4 });
      const experiment = start(
        ONE,
        { env: { TMPDIR: path(`tmp-${signal}`) } },
        config,
        '--out',
        path(signal),
      );
      await until(() => [1, 2, 3, 4].every((n) => processesWith(`sleep\0${nap(n)}`).length > 0));
      experiment.child.kill(signal);
      await until(() => sleepers().length === 0 && readdirSync(path(`tmp-${signal}`)).length === 0, 20);
      expect(await experiment.ended).not.toBe(0);
    },
  );

  it('has answered once it exits, whatever it left running', async () => {
    const config = commandConfig('answers', { answers: `sleep ${nap(5)} & echo '[1,1]'` }, { samples: 3 });
    expect(pricebench(ONE, config, '--out', path('answers')).status).toBe(0);
    expect([(await untimedRows(path('answers')))[0].status, sleepers()]).toEqual(['feasible', []]);
  });

  it('is held to the memory limit, with all its children together', async () => {
    const hoard = (megabytes) =>
      `"${process.execPath}" -e "globalThis.held = Buffer.alloc(${megabytes}e6, 1); setTimeout(() => {}, 3000)"`;
    const commands = {
      alone: `${hoard(400)}; echo '[1,1]'`,
      together: `${hoard(150)} & ${hoard(150)} & wait; echo '[1,1]'`,
      modest: `${hoard(20)}; echo '[1,1]'`,
      floods: 'yes',
    };
    pricebench(`${ONE} --memory-limit 200`, commandConfig('hoards', commands), '--out', path('hoards'));
    expect(await untimedRows(path('hoards'))).toMatchObject([
      { status: 'failed', cause: 'memory-limit' },
      { status: 'failed', cause: 'memory-limit' },
      { status: 'feasible' },
      { status: 'failed', reason: expect.stringMatching(/^it printed more than 200 MB/) },
    ]);
  });

  it('or a plugin that times out keeps the end of what it printed', async () => {
    const chatty = plugin(
      'chatty',
      "{ id: 'chatty', solve() { for (let i = 0; i <= 5000; i++) console.log('line', i); process.stderr.write('last words'); for (;;); } }",
    );
    const config = commandConfig(
      'prints',
      { prints: `echo to-output; echo to-errors >&2; sleep ${nap(6)}` },
      { timeLimit: 1 },
    );
    pricebench(`${ONE} ${chatty} --solvers prints,chatty`, config, '--out', path('prints'));
    expect((await untimedRows(path('prints'))).map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/It last printed: to-output to-errors$/),
      expect.stringMatching(/line 5000 last words$/),
    ]);
    const { output } = readJournal(path('prints')).entries.find(({ solver }) => solver === 'chatty');
    expect([output.length <= 4000, output]).toEqual([true, expect.stringContaining('line 4700\nline 4701')]);
  });
});

it.skipIf(!LINUX)(
  'runs both MILP engines under ulimit -v, and tells a program that uses the library what to do',
  () => {
    const limited = (...words) =>
      spawnSync('bash', ['-c', 'ulimit -v 6000000; exec "$@"', '-', process.execPath, ...words], {
        cwd: ROOT,
        encoding: 'utf8',
      });
    for (const flags of ['--solver milp', '--solver milp-highs', '--costs 1 --below-cost'])
      expect(limited(MAIN, 'solve', 'examples/cafe.csv', ...flags.split(' ')).stdout).toMatch(
        /Status: +optimal/,
      );
    expect(limited(MAIN, ...`${ONE} --solvers milp --out`.split(' '), path('limited')).status).toBe(0);
    const program =
      "import('./dist/index.js').then(({ solve, generate }) => solve(generate('graph'), { solver: 'milp' })).catch((error) => console.log(error.message))";
    expect(limited('-e', program).stdout).toMatch(/ulimit -v.*--disable-wasm-trap-handler/);
  },
);

it('resumes a folder under the rules of Windows for open files', async () => {
  const windows = (seeds) =>
    start(
      `${ONE} --seeds ${seeds} --solvers uniform --out`,
      { env: { NODE_OPTIONS: `--require "${ROOT}/tests/support/windows-files.cjs"` } },
      path('windows'),
    );
  for (const seeds of [1, 2]) {
    const { ended, output } = windows(seeds);
    expect(await ended, output()).toBe(0);
    writeFileSync(path('windows', 'journal.jsonl'), '{"type":"run","torn', { flag: 'a' });
  }
  expect(linesIn(path('windows', 'results.csv')).length).toBe(1 + 2);
});

it('gives no price table a name that Windows keeps for a device', async () => {
  writeFileSync(path('aux.csv'), 'bundle,value\nA,1\n');
  pricebench(
    `experiment --solvers con --samples 1 ${plugin('con', "{ id: 'con', solve: () => [1] }")} --instances`,
    path('aux.csv'),
    '--out',
    path('devices'),
  );
  expect((await untimedRows(path('devices')))[0].prices).toMatch(/^prices\/_aux\.csv-\w+\/_con\.csv$/);
});

it('ends a choice among equal prices that Ctrl-C finds inside a linear program', async () => {
  // With one price for all items nearly none is determined, and the programs take far longer than the grace.
  const instance = generate('graph', { items: 10_000, customers: 90_000, loops: 0 });
  const pricing = scaledPricing(instance, new Float64Array(10_000).fill(41), 2);
  const job = { kind: 'ties', instance, pricing, settings: { timeLimit: 3600 } };
  const outcome = await runAlone(job, await loadCatalogue({}), { signal: AbortSignal.timeout(1000) });
  expect(outcome).toMatchObject({ status: 'timeout', cause: 'interrupted' });
});

it('fails the reproduction if a plugin never returns on the saved worst case alone', async () => {
  await expect(reproduction).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /FAILED bipartite on experiments\/worst-cases\/bipartite.json: no answer within/,
    ),
  });
});
