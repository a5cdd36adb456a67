import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { experiment } from '../../../dist/index.js';
import { readInstance, solve } from '../../../index.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { modelGapsOf } from '../../../reports/analysis/model-gaps.js';
import { winnersFigure } from '../../../reports/figures/winners.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { rowWith } from '../../support/rows.js';

const path = scratch();

it('runs one file in three models, skips the solvers that do not fit, and sets the optima side by side', async () => {
  const { rows } = await experiment({
    instances: 'examples/two-sided.csv',
    model: ['single-minded', 'discount', 'coupon'],
    solvers: ['dicut', 'highway'],
    samples: 1,
    jobs: 1,
  });
  expect(rows.map(({ solver, status, optimum }) => `${solver} ${status} ${optimum}`).sort()).toEqual([
    'dicut feasible 70',
    'dicut skipped 50',
    'dicut skipped 60',
    'highway feasible 50',
    'highway skipped 60',
    'highway skipped 70',
  ]);
  expect(modelGapsOf(rows).map(({ model, mean }) => [model, mean])).toEqual([
    ['coupon', 1.4],
    ['discount', 1.2],
  ]);
  const unproved = rows.map((row) => (row.optimum === 70 ? { ...row, optimum: undefined } : row));
  expect(modelGapsOf(unproved)[0]).toMatchObject({ instances: 0, unproved: 1, mean: null });
});

it.each([
  ['experiment --family highway --model envy-free', /needs each customer's value for each item/],
  ['experiment --family unit-demand --model coupon', /buy at most one item each/],
  ['experiment --family unit-demand --optimum exact', /solves only the single-minded model/],
  [
    'solve examples/two-sided.csv --model coupon --costs 1 --solver dicut',
    /does not support --costs.*milp, milp-highs, search, auto/,
  ],
  ['solve examples/two-sided.csv --model coupon --solver exact', /does not support the coupon model.*dicut/],
  ['solve examples/two-sided.csv --model rebate', /--model cannot be "rebate"/],
])('refuses %s', async (words, message) => {
  expectBadInput(await inProcess(`${words} --out`, path('refused')), message);
});

it.each([
  ['unit-demand-derandomized', '--model min-buying'],
  ['dicut', '--items 4'],
  ['tollbooth', '--items 4'],
])('hunts for the worst case of %s, and saves one that gives the same ratio again', async (solver, flags) => {
  const file = path(`${solver}.json`);
  const found = JSON.parse(
    (await inProcess(`hunt --solver ${solver} ${flags} --steps 150 --json --out`, file)).stdout,
  );
  const instance = await readInstance(file);
  expect(found.ratio).toBeLessThan(1);
  expect((await solve(instance, { solver })).profit).toBe(found.profit);
  expect((await solve(instance, { work: 5 })).upperBound).toBeGreaterThanOrEqual(found.optimum);
  expect(JSON.parse(readFileSync(file, 'utf8')).model ?? 'single-minded').toBe(instance.model);
});

it('colours a cell of the map of winners only where the test supports it', () => {
  const rows = [2, 4].flatMap((largestBundle) =>
    [3, 30].flatMap((maxItemLoad) =>
      Array.from({ length: 10 }, (_, seed) => {
        const shared = { instance: `${largestBundle}-${maxItemLoad}-${seed}`, largestBundle, maxItemLoad };
        const lead = (largestBundle === 2 ? (maxItemLoad === 3 ? 0.2 : -0.2) : 0) + 0.01 * (seed - 4);
        return [
          rowWith({ ...shared, ratio: 0.5 + lead }),
          rowWith({ ...shared, solver: 'graph', ratio: 0.5 }),
        ];
      }).flat(),
    ),
  );
  expect(
    winnersFigure(labelled(rows)).panels[0].spec.data.values.map(({ k, B, winner }) => `${k} ${B} ${winner}`),
  ).toEqual(['2 4 uniform', '2 32 graph', '4 4 neither is shown to win', '4 32 neither is shown to win']);
});

it('lets a plugin hand its own instance, or some of its customers, to a built-in solver', async () => {
  writeFileSync(
    path('delegates.mjs'),
    `const delegate = (id, part) => ({
       id,
       models: ['min-buying', 'envy-free'],
       solve: async (instance, { solve }) => (await solve('uniform', { instance: part(instance) })).prices,
     });
     export const solvers = [
       delegate('whole', (instance) => instance),
       delegate('copied', ({ items, customers }) => ({ items, customers: customers.slice() })),
     ];`,
  );
  const { rows } = await experiment({
    family: 'unit-demand',
    model: ['min-buying', 'envy-free'],
    items: 3,
    customers: 5,
    seeds: 1,
    samples: 1,
    jobs: 1,
    plugin: path('delegates.mjs'),
    solvers: ['whole', 'copied', 'uniform'],
  });
  expect(rows.map(({ status }) => status)).toEqual(Array(6).fill('feasible'));
  // One price for all items earns the same in both models.
  expect(new Set(rows.map(({ profit }) => profit)).size).toBe(1);
});

it('refuses an experiment without options', async () => {
  await expect(experiment(null)).rejects.toMatchObject({ name: 'InputError' });
});
