import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { compareExperiments } from '../../../harness/compare/comparison.js';
import { randomStream } from '../../../model/random.js';
import { scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { manifestWith, rowWith } from '../../support/rows.js';

const path = scratch();
const RULES = { threshold: 0.1, qualityOnly: false };
const compare = (base, next, manifest = {}, rules = {}) =>
  compareExperiments(
    { rows: base, manifest: manifestWith() },
    { rows: next, manifest: manifestWith(manifest) },
    { ...RULES, ...rules },
  );
const kindsOf = (base, next) =>
  compare([rowWith(base)], next ? [rowWith({ ...base, ...next })] : []).changes.map(({ kind }) => kind);
const unpriced = (status) => ({
  status,
  profit: undefined,
  exactProfit: undefined,
  ratio: undefined,
  samples: [],
});
const earning = (exactProfit, profit = Number(exactProfit)) => ({ exactProfit, profit });

describe('quality', () => {
  it.each([
    ['the least drop', {}, earning('49.999999999999999999'), ['lower profit']],
    ['a drop in the profit column alone', {}, { profit: 49.99 }, ['lower profit']],
    ['a gain', {}, earning('51'), []],
    ['a drop at the work limit', { stopped: true, cause: 'work-limit' }, earning('49'), ['lower profit']],
    ['a drop at the time limit', { stopped: true, cause: 'time-limit' }, earning('49'), []],
    ['a failure', {}, unpriced('failed'), ['new failure']],
    ['a time-out', {}, unpriced('timeout'), ['new failure']],
    ['a solver that no longer applies', {}, unpriced('skipped'), ['new failure']],
    ['an old failure', unpriced('failed'), {}, []],
    ['a violation', {}, { violation: 'below its guarantee' }, ['new failure']],
    ['a lost proof', { status: 'optimal' }, { status: 'feasible' }, ['lost proof']],
    ['a missing row', {}, undefined, ['missing row']],
    ['other content under the same name', {}, { digest: 'h2' }, ['missing row']],
    ['other parameters', {}, { parameters: 'epsilon=0.2' }, ['missing row']],
    ['the same content under another name', {}, { instance: 'renamed', digest: 'h1' }, []],
    ['a changed optimum', {}, { optimum: 100.001 }, ['changed optimum']],
    ['a profit above the old optimum', {}, { ...earning('101'), optimum: undefined }, ['changed optimum']],
    ['a fraction that became a date', earning('31/3', 31 / 3), earning(undefined, 10.33333333), []],
  ])('%s', (_, base, next, kinds) => {
    expect(kindsOf(base, next)).toEqual(kinds);
  });
});

describe('speed', () => {
  const random = randomStream('times');
  const timed = (factor, { samples = 9, instances = 4, scatter = 0.05, solver = 'uniform' } = {}) =>
    Array.from({ length: instances }, (_, i) =>
      rowWith({
        solver,
        instance: `i${i}`,
        samples: Array.from({ length: samples }, () => factor * (1 + i) * (1 + scatter * random())),
      }),
    );
  const verdictOf = (...runs) => {
    const { failed, solvers } = compare(...runs);
    return [solvers[0].speed.verdict, failed];
  };

  it.each([
    ['a doubling', 2, {}, ['slower', true]],
    ['a doubling on one instance with seven samples', 2, { instances: 1, samples: 7 }, ['slower', true]],
    ['a steady 25%', 1.25, {}, ['slower', true]],
    ['a significant 5%', 1.05, { scatter: 0.001 }, ['same', false]],
    ['a doubling with six samples', 2, { samples: 6 }, ['inconclusive', false]],
    ['a halving', 0.5, {}, ['faster', false]],
  ])('%s', (_, factor, shape, expected) => {
    expect(verdictOf(timed(1, shape), timed(factor, shape))).toEqual(expected);
  });

  it('calls a large change in overlapping samples inconclusive', () => {
    const run = (samples) => [rowWith({ samples })];
    expect(verdictOf(run([1, 1, 1, 1, 9, 9, 9]), run([1, 1, 1, 9, 9, 9, 9]))).toEqual([
      'inconclusive',
      false,
    ]);
  });

  it('allows for the number of solvers compared', () => {
    const shape = { instances: 1, samples: 7 };
    const others = () => Array.from({ length: 60 }, (_, s) => timed(1, { ...shape, solver: `s${s}` })).flat();
    expect(verdictOf([...timed(1, shape), ...others()], [...timed(2, shape), ...others()])).toEqual([
      'inconclusive',
      false,
    ]);
  });

  it('keeps to the threshold, and fails nothing on another machine or with quality only', () => {
    expect(verdictOf(timed(1), timed(2), {}, { threshold: 1.5 })).toEqual(['same', false]);
    expect(verdictOf(timed(1), timed(2), { cpu: { model: 'other', cores: 2 } })).toEqual(['slower', false]);
    expect(verdictOf(timed(1), timed(2), { machines: ['a worker elsewhere'] })).toEqual(['slower', false]);
    expect(verdictOf(timed(1), timed(2), {}, { qualityOnly: true })).toEqual(['slower', false]);
  });
});

it('compares folders, also after a spreadsheet has saved one, and charts them', async () => {
  await inProcess(
    'experiment --family smbpp --items 7 --customers 12 --density 0.5 --seeds 4 --solvers uniform,hypergraph,exact --repeats 2 --out',
    path('base'),
  );
  const saveAs = (name, change) => {
    cpSync(path('base'), path(name), { recursive: true });
    const rows = Papa.parse(readFileSync(path('base', 'results.csv'), 'utf8').trim(), {
      header: true,
    }).data.map(change);
    writeFileSync(
      path(name, 'results.csv'),
      `\ufeff${Papa.unparse(rows.reverse(), { delimiter: ';', newline: '\r\n' })}`,
    );
  };
  const shortened = (cell) =>
    /^\d+\.\d+$/.test(cell) ? String(Number(Number(cell).toPrecision(10))).replace('.', ',') : cell;
  saveAs('saved', (row) =>
    Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, shortened(cell)])),
  );
  saveAs('worse', (row) =>
    row.solver === 'uniform' && row.seed === '2' ? { ...row, profit: '1', exact_profit: '1' } : row,
  );

  for (const order of [
    ['base', 'saved'],
    ['saved', 'base'],
  ])
    expect(await inProcess('compare', ...order.map((name) => path(name)))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('No regression in 16 paired runs'),
    });
  const worse = await inProcess('compare --format md', path('base'), path('worse'));
  expect([worse.status, worse.stdout]).toEqual([
    1,
    expect.stringMatching(/\| lower profit \| smbpp-7-12-2\S* \| uniform \|/),
  ]);
  expect((await inProcess('compare --json', path('worse'), path('base'))).json()).toMatchObject({
    failed: false,
    changes: [],
  });
  const { trend } = (
    await inProcess('report --json', path('base'), path('saved'), '--out', path('trend.html'))
  ).json();
  expect(trend.filter(({ solver }) => solver === 'exact')).toMatchObject([
    { run: '1. base', ratio: 1, instances: 4 },
    { run: '2. saved', ratio: 1 },
  ]);
});

describe("when the machine's own speed moves", () => {
  const timed = (solve, calibration) =>
    Array.from({ length: 8 }, (_, k) => {
      const samples = Array.from({ length: 9 }, (_, s) => solve * (1 + 0.001 * (s + k)));
      return rowWith({ instance: `i${k}`, samples, calibration });
    });

  it.each([
    ['a slowdown that it explains', 1.5, 1.5, 'inconclusive'],
    ['a slowdown that it nearly explains', 1.7, 1.5, 'inconclusive'],
    ['a slowdown far beyond it', 2.6, 1.3, 'slower'],
    ['any slowdown, if it has moved by more than a factor of 2', 9, 2.5, 'inconclusive'],
    ['a gain that it explains', 0.7, 0.7, 'inconclusive'],
    ['an equal time on a faster machine', 1, 0.6, 'inconclusive'],
    ['a slowdown on a faster machine', 1.5, 0.8, 'slower'],
    ['a slowdown on a steady machine', 1.5, 1.01, 'slower'],
    ['a slowdown in a folder without calibration', 1.5, undefined, 'slower'],
  ])('%s (%d against %s) is %s', (_, factor, machine, verdict) => {
    const { failed, solvers } = compare(timed(1, 1), timed(factor, machine));
    expect([solvers[0].speed.verdict, failed]).toEqual([verdict, verdict === 'slower']);
  });
});

it('finds 5% of identical pairs significant at the 5% level', () => {
  const random = randomStream('identical');
  const timed = () =>
    [0, 1, 2, 3].map((i) =>
      rowWith({ instance: `i${i}`, samples: Array.from({ length: 9 }, () => 1 + random()) }),
    );
  const pValues = Array.from({ length: 2000 }, () => compare(timed(), timed()).solvers[0].speed.pValue);
  const share = pValues.filter((pValue) => pValue < 0.05).length / pValues.length;
  expect(share).toBeGreaterThan(0.025);
  expect(share).toBeLessThan(0.06);
});

describe('the statistical gate', () => {
  const GATE = { gate: 'statistical' };
  /** Each run's profit is uniform within 20% of its instance's mean. */
  const drawn = (stream, factor = 1, repeats = 30) => {
    const random = randomStream('gate', stream);
    return Array.from({ length: 30 * repeats }, (_, r) =>
      rowWith({
        instance: `i${r % 30}`,
        repetition: 1 + Math.floor(r / 30),
        ...earning(undefined, factor * (40 + (r % 30)) * (0.8 + 0.4 * random())),
      }),
    );
  };
  const failures = (factor, rules) =>
    Array.from({ length: 40 }, (_, t) => compare(drawn(t), drawn(`other ${t}`, factor), {}, rules)).filter(
      ({ failed }) => failed,
    ).length;

  it('passes other random numbers, which the strict gate fails, and fails a true loss of 2%', () => {
    expect(compare(drawn(1), drawn(2)).failed).toBe(true);
    expect(failures(1, GATE)).toBeLessThanOrEqual(2);
    expect(failures(0.98, GATE)).toBeGreaterThanOrEqual(33);
    expect(failures(1.02, GATE)).toBe(0);
  });

  it('stays strict for a deterministic solver, for too few runs, and for failures', () => {
    const lowerFirst = (rows, change = earning('1')) => [{ ...rows[0], ...change }, ...rows.slice(1)];
    const kinds = (base, next) => compare(base, next, {}, GATE).changes.map(({ kind }) => kind);
    const [once, often] = [drawn(1, 1, 1), drawn(1)];
    const few = often.filter(({ instance, repetition }) => instance === 'i0' && repetition < 4);
    expect(kinds(once, lowerFirst(once))).toEqual(['lower profit']);
    expect(kinds(few, lowerFirst(few))).toEqual(['lower profit']);
    expect(kinds(often, lowerFirst(often))).toEqual([]);
    expect(kinds(often, lowerFirst(often, unpriced('failed')))).toEqual(['new failure']);
    expect(kinds(often, drawn(1, 0.999))).toEqual(['lower mean profit']);
  });
});
