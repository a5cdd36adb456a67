import { rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readJournal, readManifest } from '../../../harness/store/run-folder.js';
import { expectBadInput, linesIn, scratch, start, until, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const [OUTAGE, STUCK] = [path('outage'), path('stuck')];
// `patient` hangs under a short limit. The mean of `boastful` is low, so repetitions are added, of which the third fails.
writeFileSync(
  path('plugin.js'),
  `import { existsSync } from 'node:fs';
const ones = ({ items }) => items.map(() => 1);
const seen = new Set();
export const solvers = [
  { id: 'patient', randomized: true, solve(instance, { remaining }) {
    if (instance.items.length === 2 && remaining() < 20) for (;;);
    if (existsSync(${JSON.stringify(STUCK)})) { console.log('stuck'); for (;;); }
    return ones(instance);
  } },
  { id: 'boastful', randomized: true, guarantee: () => ({ fraction: 0.9, kind: 'expected' }), solve(instance, { random }) {
    if (seen.add(random()).size > 2 && existsSync(${JSON.stringify(OUTAGE)})) throw new Error('no licence');
    return ones(instance);
  } },
];`,
);
const flagsFor = (out, more) =>
  `experiment --family highway --items 2,3 --customers 6 --seeds 1 --repeats 2 --samples 1 --jobs 1 --plugin ${path('plugin.js')} --solvers uniform,patient,boastful --out ${path(out)} ${more}`;
const run = (out, more) => inProcess(flagsFor(out, more));

it('makes again only what failed or timed out, and leaves a folder that can be merged, verified and rerun', async () => {
  const first = (more) => run('part-1', `--shard 1/2 ${more}`);
  writeFileSync(OUTAGE, '');
  await first('--time-limit 0.5');
  rmSync(OUTAGE);
  await run('part-2', '--shard 2/2 --time-limit 0.5');
  const before = await untimedRows(path('part-1'));
  expect(before.filter(({ profit }) => profit === undefined)).toMatchObject([
    { solver: 'patient', status: 'timeout' },
    { solver: 'boastful', status: 'failed', cause: 'added' },
  ]);
  expectBadInput(await first('--time-limit 30'), /A longer limit needs --retry/);
  expectBadInput(await first('--time-limit 0.4 --retry'), /--time-limit 0.5, not --time-limit 0.4/);
  expectBadInput(await inProcess('experiment --family graph --retry'), /--retry needs the run folder/);

  const { length } = readJournal(path('part-1')).entries;
  const { stdout, stderr } = await first('--time-limit 30 --retry');
  expect(stdout).toMatch(/With --retry, \d+ runs/);
  expect(stderr).not.toMatch(/warning/);
  const made = readJournal(path('part-1')).entries.slice(length);
  expect(made.slice(0, 3)).toMatchObject([
    { solver: 'patient', repetition: 1, status: 'feasible', timeLimit: 30 },
    { solver: 'patient', repetition: 2, timeLimit: 30 },
    { solver: 'boastful', repetition: 3, status: 'feasible', added: true },
  ]);
  expect(made.slice(3).every(({ repetition }) => repetition > 3)).toBe(true);
  expect((await untimedRows(path('part-1')))[0]).toEqual(before[0]);
  const { config } = readManifest(path('part-1'));
  expect([config.timeLimit, config.retry]).toEqual([0.5, undefined]);

  await inProcess('merge', path('part-1'), path('part-2'), '--out', path('whole'));
  expect((await inProcess('verify --json', path('whole'))).json().disagreements).toEqual([]);
  const again = (await inProcess('rerun --json', path('whole'), '--out', path('again'))).json();
  expect(again).toMatchObject({ agrees: true, notRepeatable: [], withoutRatio: 0 });
});

it('leaves no run with two rows when it is killed', async () => {
  const flags = '--items 2 --solvers patient,boastful --repeats 3 --jobs 2';
  writeFileSync(OUTAGE, '');
  await run('killed', `${flags} --time-limit 0.2`);
  rmSync(OUTAGE);
  writeFileSync(STUCK, '');
  const retry = start(flagsFor('killed', `${flags} --time-limit 1h --retry`));
  await until(() => linesIn(path('killed', 'results.csv')).some((line) => /,boastful,3,feasible/.test(line)));
  retry.child.kill('SIGKILL');
  await retry.ended;
  expect((await inProcess('verify --json', path('killed'))).json().disagreements).toEqual([]);
});
