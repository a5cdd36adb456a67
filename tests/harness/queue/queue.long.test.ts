// Against a redis-server of the test's own, on loopback.
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { leaseKey, queueName, thisBuild } from '../../../dist/harness/queue/keys.js';
import { encode } from '../../../dist/harness/queue/messages.js';
import { generate } from '../../../index.js';
import {
  expectBadInput,
  linesIn,
  pricebench,
  ROOT,
  scratch,
  start,
  until,
  untimedRows,
} from '../../support/cli.js';
import { freePort, listening, PASSWORD, REDIS, startRedis } from '../../support/redis.js';

const path = scratch();

describe.skipIf(!REDIS)('the queue', () => {
  let [server, redis, url] = [];
  beforeAll(async () => {
    server = await startRedis(path());
    url = server.url;
    redis = new Redis(url, { maxRetriesPerRequest: null });
  });
  afterEach(() => redis.flushall());
  afterAll(() => {
    redis.disconnect();
    server.stop();
  });

  it("carries costs, the price domain and today's prices to a worker, in every model", async () => {
    writeFileSync(path('today.csv'), 'item,price\n1,21\n2,30\n3,12\n4,45\n');
    const terms = `--costs 2.5 --tick 3 --current ${path('today.csv')} --max-change 60% --work 1 --solvers search`;
    const worker = start(`worker --jobs 1 --queue ${url}`);
    for (const [family, models] of [
      ['graph', 'single-minded,discount,coupon'],
      ['unit-demand', 'min-buying,envy-free'],
    ]) {
      const words = `experiment --family ${family} --model ${models} --items 4 --customers 9 --seeds 1 ${terms}`;
      expect(await start(`${words} --queue ${url} --out`, path(`${family}-queue`)).ended).toBe(0);
      expect(pricebench(`${words} --out`, path(`${family}-local`)).status).toBe(0);
      const rows = await untimedRows(path(`${family}-queue`));
      expect(rows).toEqual(await untimedRows(path(`${family}-local`)));
      expect(rows.map(({ domain }) => domain)).toEqual(models.split(',').map(() => 'tick=3 limits'));
    }
    worker.child.kill();
    await worker.ended;
  });

  it('adds the repetitions that a local run adds to test a guarantee', async () => {
    writeFileSync(path('tea.csv'), 'bundle,value\ntea,4\n');
    const plugin = `--plugin ${join(ROOT, 'tests/harness/experiment/coin-plugin.js')}`;
    const words = `experiment --instances ${path('tea.csv')} --solvers short --repeats 5 ${plugin}`;
    const worker = start(`worker --jobs 1 --queue ${url} ${plugin}`);
    expect(await start(`${words} --queue ${url} --out`, path('added-queue')).ended).toBe(1);
    worker.child.kill();
    await worker.ended;
    pricebench(`${words} --out`, path('added-local'));
    const rows = await untimedRows(path('added-queue'));
    expect(rows).toEqual(await untimedRows(path('added-local')));
    expect(rows.at(-1).cause).toBe('added');
  });

  it('gives the rows of a local run, each once, through a killed worker and a restarted coordinator', async () => {
    // The plugin's solver holds the first worker that gets it, so that one surely dies in the middle of a run.
    const marker = path('held');
    writeFileSync(
      path('slow.js'),
      `import { existsSync, writeFileSync } from 'node:fs';
      export const solvers = [{ id: 'slow', solve({ items }) {
        if (!existsSync(${JSON.stringify(marker)})) { writeFileSync(${JSON.stringify(marker)}, String(process.ppid)); for (;;); }
        return items.map(() => 7);
      } }];`,
    );
    const plugin = `--plugin ${path('slow.js')}`;
    const experiment = `experiment --family highway --items 6 --customers 30 --seeds 15 --repeats 2 --time-limit 100 --solvers highway,hypergraph,graph,slow --mechanisms online ${plugin}`;
    const workers = [1, 2].map(() => start(`worker --jobs 1 --queue ${url} ${plugin}`));
    const first = start(`${experiment} --queue ${url} --out`, path('queued'));
    await until(
      () =>
        existsSync(marker) &&
        readFileSync(marker, 'utf8') !== '' &&
        linesIn(path('queued', 'results.csv')).length > 10,
    );
    workers.find(({ child }) => child.pid === Number(readFileSync(marker, 'utf8'))).child.kill('SIGKILL');
    first.child.kill('SIGKILL');
    await first.ended;

    const second = start(`${experiment} --queue ${url} --out`, path('queued'));
    expect(await second.ended, second.output()).toBe(0);
    pricebench(`${experiment} --out`, path('local'));
    expect(await untimedRows(path('queued'))).toEqual(await untimedRows(path('local')));
    expect(linesIn(path('queued', 'journal.jsonl')).length).toBe(
      linesIn(path('local', 'journal.jsonl')).length,
    );

    const files = readdirSync(path('queued'), { recursive: true })
      .map((file) => path('queued', file))
      .filter((file) => statSync(file).isFile());
    const written = [
      ...files.map((file) => readFileSync(file, 'utf8')),
      ...[first, second, ...workers].map(({ output }) => output()),
    ];
    expect(written.filter((text) => text.includes(PASSWORD))).toEqual([]);
  });

  it('refuses a worker of another version', async () => {
    cpSync(join(ROOT, 'dist'), path('other', 'dist'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), path('other', 'node_modules'));
    writeFileSync(
      path('other', 'package.json'),
      JSON.stringify({ ...JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')), version: '99.0.0' }),
    );
    const coordinator = start(`experiment --family graph --queue ${url} --out`, path('waiting'));
    const worker = start(`worker --queue ${url}`, { main: path('other', 'dist/harness/cli/main.js') });
    expect([await worker.ended, worker.output()]).toEqual([
      2,
      expect.stringMatching(/refused: it is version 99\.0\.0/),
    ]);
    await until(() => coordinator.output().includes('waiting for a worker'));
    expect(linesIn(path('waiting', 'results.csv')).length).toBe(1);
  });

  it('runs no code that a worker was not started with', async () => {
    const marker = path('ran');
    const code = `require('node:fs').writeFileSync(${JSON.stringify(marker)}, '')`;
    writeFileSync(path('marking.cjs'), `${code}; exports.solvers = [{ id: 'mine', solve: () => [] }]`);
    const commands = [{ id: 'mine', command: [process.execPath, '-e', code] }];
    const plain = start(`worker --queue ${url}`);

    const settings = { timeLimit: 5, stream: [] };
    const job = { kind: 'solve', solver: 'uniform', instance: generate('graph'), settings };
    const jobs = [
      job,
      { ...job, extensions: { commands } },
      { ...job, extensions: { plugin: [path('marking.cjs')] } },
      { ...job, solver: path('marking.cjs') },
    ];
    const queue = new Queue(queueName(thisBuild()), { connection: redis });
    const replies = [];
    await redis.set(leaseKey('test'), '1');
    for (const [j, sent] of jobs.entries()) {
      const { id } = await queue.add('run', encode({ build: thisBuild(), version: '1', job: sent }), {
        jobId: `test_${j}`,
      });
      await until(async () => (await queue.getJobState(id)) === 'completed');
      replies.push(Object.keys(JSON.parse((await queue.getJob(id)).returnvalue))[0]);
    }
    await queue.close();
    expect(replies).toEqual(['outcome', 'refused', 'refused', 'refused']);

    writeFileSync(
      path('commands.json'),
      JSON.stringify({ family: 'graph', items: 4, customers: 5, seeds: 6, solvers: ['mine'], commands }),
    );
    const coordinator = start(`experiment --queue ${url}`, path('commands.json'), '--out', path('commanded'));
    await until(() => /waiting for a worker .* of mine.*--plugin or --config/.test(coordinator.output()));
    expect([existsSync(marker), coordinator.child.exitCode, plain.child.exitCode]).toEqual([
      false,
      null,
      null,
    ]);

    // The same experiment goes on once a worker has the solver.
    start(`worker --queue ${url} --config`, path('commands.json'));
    await coordinator.ended;
    expect([existsSync(marker), linesIn(path('commanded', 'results.csv')).length]).toEqual([true, 1 + 6]);
    plain.child.kill('SIGINT');
    expect(await plain.ended).toBe(0);
  });

  it('says that a password is wrong, without showing it', () => {
    const output = pricebench(`worker --queue ${url.replace(PASSWORD, 'not-the-one')}`);
    expectBadInput(output, /cannot use Redis at redis:\/\/127.0.0.1:\d+: WRONGPASS/);
    expect(output.stderr).not.toContain('not-the-one');
  });
});

it.each(['experiment --family graph', 'worker'])(
  '%s gives up on a Redis that refuses or stays silent',
  async (command) => {
    const { server, port } = await listening();
    for (const [target, cause] of [
      [await freePort(), /ECONNREFUSED/],
      [port, /no answer in 3 s/],
    ]) {
      const run = start(
        `${command} --queue redis://:${PASSWORD}@127.0.0.1:${target}`,
        ...(command === 'worker' ? [] : ['--out', path('never')]),
      );
      expect([await run.ended, run.output()]).toEqual([2, expect.stringMatching(cause)]);
      expect(run.output()).not.toContain(PASSWORD);
    }
    server.close();
    expect(existsSync(path('never'))).toBe(false);
  },
);

it.each([
  `--queu=redis://:${PASSWORD}@127.0.0.1:1`,
  `--queue ${PASSWORD}`,
  `--jobs redis://me:${PASSWORD}@127.0.0.1:1`,
])('keeps the password out of the error for "%s"', (flags) => {
  expectBadInput(pricebench(`worker ${flags}`), new RegExp(`^(?![^]*${PASSWORD})error`));
});
