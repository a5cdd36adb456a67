import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runToRepeat } from '../../../harness/experiment/added-runs.js';
import { linesIn, scratch, untimedRows } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { volume } from '../../support/volume.js';

const path = scratch();
const PLUGIN = join(import.meta.dirname, 'coin-plugin.js');
const isAdded = ({ cause }) => cause === 'added';

const experiment = (name, more = '--solvers short,sure,undeclared --repeats 1') =>
  inProcess(
    `experiment --instances ${path('a.csv')} ${path('b.csv')} --plugin ${PLUGIN} --samples 2 --jobs 1 --json ${more} --out`,
    path(name),
  );

let [whole, rows] = [];
beforeAll(async () => {
  writeFileSync(path('a.csv'), 'bundle,value\ntea,4\n');
  writeFileSync(path('b.csv'), 'bundle,value\ntea,7\n');
  whole = await experiment('whole');
  rows = await untimedRows(path('whole'));
});

it('adds repetitions until a false guarantee is broken, and none where the mean is high', () => {
  const added = new Set(rows.filter(isAdded).map(({ solver }) => solver));
  expect([...added].sort()).toEqual(['short', 'undeclared']);
  expect(rows.filter(isAdded)).toEqual(rows.filter(({ repetition }) => repetition > 1));
  expect(new Set(rows.map(({ prices }) => prices)).size).toBe(rows.length);
  expect(rows.every(({ prices }) => existsSync(path('whole', prices)))).toBe(true);

  const verdicts = new Set(whole.json().doubts.map(({ solver, verdict }) => `${solver} ${verdict}`));
  expect([whole.status, [...verdicts].sort()]).toEqual([1, ['short broken', 'undeclared broken']]);
  expect(readFileSync(path('whole', 'report.html'), 'utf8')).toContain('The guarantee of “short” is broken');
});

it('compares only the planned runs', async () => {
  cpSync(path('whole'), path('planned'), { recursive: true });
  const planned = linesIn(path('whole', 'results.csv')).filter((line) => !line.includes(',added,'));
  writeFileSync(path('planned', 'results.csv'), `${planned.join('\n')}\n`);
  for (const names of [
    ['whole', 'planned'],
    ['planned', 'whole'],
  ]) {
    const { json } = await inProcess('compare --quality-only --json', ...names.map((name) => path(name)));
    expect(json()).toMatchObject({ failed: false, pairs: 6, addedRows: 0 });
  }
});

it.runIf(volume(false, true))('adds the same runs after resuming, in any order of the solvers', async () => {
  const journal = linesIn(path('whole', 'journal.jsonl'));
  const byName = (a, b) => a.prices.localeCompare(b.prices);
  for (let k = 0; k < 3; k++) {
    cpSync(path('whole'), path(`cut-${k}`), { recursive: true });
    writeFileSync(path(`cut-${k}`, 'journal.jsonl'), `${journal.slice(0, -13 - 27 * k).join('\n')}\n`);
    await experiment(`cut-${k}`, '--solvers undeclared,sure,short --repeats 1');
    expect((await untimedRows(path(`cut-${k}`))).sort(byName)).toEqual(rows.toSorted(byName));
    expect(linesIn(path(`cut-${k}`, 'journal.jsonl'))).toHaveLength(journal.length);
  }
});

describe.runIf(volume(false, true))('with more commands', () => {
  it('adds the same runs in shards', async () => {
    for (const shard of [1, 2])
      await experiment(`shard-${shard}`, `--solvers short,sure,undeclared --repeats 1 --shard ${shard}/2`);
    const { status } = await inProcess('merge', path('shard-1'), path('shard-2'), '--out', path('merged'));
    expect([status, await untimedRows(path('merged'))]).toEqual([1, rows]);
  });

  it('reruns a folder that lacks the added runs, as a released one does', async () => {
    const words = 'experiment --family hierarchical --items 3 --customers 40 --seeds 2 --solvers hypergraph';
    await inProcess(`${words} --repeats 3 --out`, path('released'));
    for (const file of ['results.csv', 'journal.jsonl']) {
      const lines = linesIn(path('released', file));
      const planned = lines.filter((line) => !line.includes('added'));
      expect(planned.length).toBeLessThan(lines.length);
      writeFileSync(path('released', file), `${planned.join('\n')}\n`);
    }
    expect((await inProcess('rerun', path('released'), '--out', path('again'))).status).toBe(0);
  });

  it('times an added run once --repeats asks for it', async () => {
    cpSync(path('whole'), path('more'), { recursive: true });
    await experiment('more', '--solvers short,sure,undeclared --repeats 3');
    const runs = linesIn(path('more', 'journal.jsonl')).map((line) => JSON.parse(line));
    const third = runs.findLast(({ solver, repetition }) => solver === 'short' && repetition === 3);
    expect([third.added, third.samples.length]).toEqual([undefined, 2]);
    const early = (await untimedRows(path('more'))).filter((row) => row.repetition <= 3 && isAdded(row));
    expect(new Set(early.map(({ solver }) => solver))).toEqual(new Set(['undeclared']));
  });
});

describe('the choice of the next run', () => {
  const instance = { name: 'i', family: 'file', bound: '100' };
  const guarantee = { fraction: 0.5, kind: 'expected' };
  const base = { instance: 'i', kind: 'solver', status: 'feasible' };
  const best = { ...base, solver: 'exact', repetition: 1, profit: '100' };
  const draws = (count, profitOf) =>
    Array.from({ length: count }, (_, k) => ({
      ...base,
      solver: 'coin',
      repetition: k + 1,
      added: k >= 30 || undefined,
      profit: String(profitOf(k)),
      guarantee,
    }));
  const next = (...runs) => runToRepeat(instance, runs.flat())?.repetition;

  it('goes on when the mean has merely returned to the guarantee, but not past the limit', () => {
    const even = (k) => 100 * (k % 2);
    expect([30, 31, 40, 990, 1000].map((count) => next(best, draws(count, even)))).toEqual([
      undefined,
      31,
      40,
      990,
      undefined,
    ]);
  });

  it('stops once a true guarantee is confirmed', () => {
    const unlucky = (k) => (k < 30 ? 45 : 90);
    expect([30, 40, 60].map((count) => next(best, draws(count, unlucky)))).toEqual([30, 40, undefined]);
  });

  it('stops after a run that gave no prices', () => {
    const low = draws(30, () => 49);
    const failed = { ...base, solver: 'coin', repetition: 31, added: true, status: 'failed' };
    expect([next(best, low), next(best, low, failed)]).toEqual([30, undefined]);
  });

  it('adds nothing for a mean that is low only against a bound', () => {
    const low = draws(30, () => 40);
    expect(['80', '90'].map((profit) => next({ ...best, profit }, low))).toEqual([undefined, 30]);
  });
});
