// Commands as real processes: persistent ones, those that meet their time limit, and both outside an experiment.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { linesIn, pricebench, ROOT, scratch, start, until, untimedRows } from '../../support/cli.js';
import { findProgram, processesWith } from '../../support/programs.js';

const path = scratch();
const PYTHON = findProgram('PYTHON', 'python3');
const HIGHWAY = 'experiment --family highway --customers 6 --seeds 1 --samples 2';

function config(name, commands) {
  writeFileSync(path(`${name}.json`), JSON.stringify({ commands, solvers: commands.map(({ id }) => id) }));
  return path(`${name}.json`);
}

describe.skipIf(!PYTHON || process.platform !== 'linux')('a persistent command', () => {
  const moody = (id, more) => ({
    id,
    command: [PYTHON, join(ROOT, 'tests/harness/extend/moody.py'), id, path('marks')],
    persistent: true,
    ...more,
  });
  mkdirSync(path('marks'));
  const env = { MARKS: path('marks') };
  const survivors = () => processesWith(path('marks'));

  it('loses only the row in which it misbehaves, and leaves no process behind', async () => {
    const failed = (reason) => ({ status: 'failed', reason: expect.stringMatching(reason) });
    const expected = {
      'slow-start': { status: 'feasible', overtime: undefined, startUp: undefined },
      echoes: failed(/"customers", "items", "parameters", "seed", "timeLimit"\], {"depth": 3}/),
      crashes: failed(/^it ended with the status 1: ValueError: no basis$/),
      babbles: failed(/^it printed "thinking", which is not JSON/),
      'answers-twice': failed(/^it printed "\[2, 2\]" after its answer/),
      hoards: { status: 'failed', cause: 'memory-limit' },
      hangs: { status: 'timeout', reason: expect.stringMatching(/It last printed: stuck$/) },
      'answers-and-hangs': { status: 'feasible', stopped: true, cause: 'time-limit' },
      'answers-and-leaves': { status: 'feasible', stopped: false },
    };
    const commands = Object.keys(expected).map((id) => moody(id, { parameters: { depth: { default: 3 } } }));
    const flags = '--items 2,3,4 --time-limit 0.8 --memory-limit 200 --jobs 1';
    const run = start(`${HIGHWAY} ${flags}`, { env }, config('moods', commands), '--out', path('moods'));
    expect(await run.ended, run.output()).toBe(1);
    const rows = await untimedRows(path('moods'));
    expect(rows.filter(({ items }) => items === 2)).toMatchObject(Object.values(expected));
    for (const { items, prices } of rows.filter((row) => row.items > 2))
      expect(linesIn(path('moods', prices))[1]).toMatch(new RegExp(`,${items}$`));
    const starts = (id) => linesIn(path('marks', id)).length;
    expect([starts('slow-start'), starts('crashes') <= 2, survivors()]).toEqual([1, true, []]);
    expect(run.output()).not.toMatch(/include the start-up/);
  });

  it('fails if it does not come to read its first line', async () => {
    const commands = [moody('deaf'), moody('greets'), { ...moody('absent'), command: ['no-such-program'] }];
    const variables = { env: { ...env, PRICEBENCH_IMPORT_SECONDS: '1.5' } };
    await start(`${HIGHWAY} --items 3`, variables, config('starts', commands), '--out', path('starts')).ended;
    expect((await untimedRows(path('starts'))).map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/^it read no input within 1.5 s/),
      expect.stringMatching(/^it printed "Welcome" before it had read an instance/),
      expect.stringMatching(/^it ended with the status 127: .*no-such-program/),
    ]);
    expect(survivors()).toEqual([]);
  });

  it.each(['SIGINT', 'SIGKILL'])('ends with an experiment that gets %s', async (signal) => {
    const hangs = config(signal, [moody('hangs')]);
    const run = start(`${HIGHWAY} --items 2 --time-limit 1h`, { env }, hangs, '--out', path(signal));
    await until(() => processesWith(`600)\0${path('marks')}`).length > 0);
    run.child.kill(signal);
    expect(await run.ended).toBe(signal === 'SIGINT' ? 130 : null);
    await until(() => survivors().length === 0, 20);
  });

  it('serves as the offline solver of a mechanism', () => {
    const flags = '--plugin examples/external.json --solver best-item --mechanism auction';
    expect(pricebench(`simulate examples/cafe.csv ${flags}`).status).toBe(0);
  });

  it('replaces a built-in solver in a reproduction, whose claim it meets once its prices are repaired', () => {
    const command = [PYTHON, join(ROOT, 'tests/harness/extend/bipartite.py')];
    const plugin = config('bipartite', [{ id: 'bipartite', command, replace: true, persistent: true }]);
    const ended = pricebench(
      `reproduce --json --quick --claims bipartite --repair-prices --plugin`,
      plugin,
      '--out',
      path('claims'),
    );
    expect([ended.status, ended.json().claims[0].verdict]).toEqual([0, 'holds']);
  });

  it('is hunted with its last digit or without, and the printed command repeats the result', () => {
    const script = `import json, sys
for line in sys.stdin:
    instance = json.loads(line)
    top = max([c["value"] / len(c["bundle"]) for c in instance["customers"] if c["count"]], default=0)
    print(json.dumps([top * (1 + 1e-11)] * len(instance["items"])))`;
    const plugin = config('floats', [{ id: 'floats', command: [PYTHON, '-c', script], persistent: true }]);
    const hunt = (flags) =>
      pricebench(
        `hunt --json --solver floats --steps 30 --items 3 ${flags} --plugin`,
        plugin,
        '--out',
        path('worst.json'),
      );
    const plain = hunt('');
    expect([plain.json().ratio, plain.stderr]).toEqual([0, expect.stringMatching(/--repair-prices/)]);
    const { ratio, profit, command } = hunt('--repair-prices').json();
    expect(ratio).toBeGreaterThan(0);
    expect(pricebench(`${command.replace('pricebench ', '')} --json`).json().profit).toBe(profit);
  });
});

it.skipIf(process.platform === 'win32')(
  'counts what was printed in time or in the grace, and says so',
  async () => {
    const scripts = {
      late: "sleep 0.5; echo '[1,1]'",
      improves: "echo '[0,0]'; echo '[1,1]'; printf '[2,'; sleep 600",
      'late-and-stuck': "sleep 0.5; echo '[1,1]'; sleep 600",
      wrong: "echo '[1]'; sleep 600",
    };
    const commands = Object.entries(scripts).map(([id, script]) => ({ id, command: ['sh', '-c', script] }));
    const { stdout } = pricebench(
      `${HIGHWAY} --items 2 --samples 1 --costs 0.5 --time-limit 0.3 --jobs 4`,
      config('limits', commands),
      '--out',
      path('limits'),
    );
    const rows = await untimedRows(path('limits'));
    const [{ profit }, overtime] = [rows[0], expect.any(Number)];
    expect(rows).toMatchObject([
      {
        stopped: false,
        overtime,
        startUp: 'included',
        reason: expect.stringMatching(/after the time limit/),
      },
      { stopped: true, cause: 'time-limit', profit, overtime: undefined },
      { stopped: true, profit, overtime },
      { status: 'timeout' },
    ]);
    for (const text of [stdout, readFileSync(path('limits', 'report.html'), 'utf8')])
      expect(text.replace(/\s+/g, ' ')).toMatch(/include the start-up of a program.*second of grace/);
    expect(pricebench('verify', path('limits')).status).toBe(0);
  },
);
