import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { instanceData } from '../../../formats/instance/json/json-data.js';
import { readInstance } from '../../../formats/instance/read.js';
import { generate } from '../../../harness/api/generate.js';
import { randomStream } from '../../../model/random.js';
import { multiply, parseRational, rational } from '../../../model/rational.js';
import { laminar } from '../../../solvers/approximation/laminar.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { SearchNode } from '../../../solvers/exact/node.js';
import { BUYS } from '../../../solvers/exact/subproblem.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { presolve } from '../../../solvers/reductions/presolve.js';
import { formulate } from '../../../solvers/relaxation/formulation.js';
import { Incumbent } from '../../../solvers/relaxation/incumbent.js';
import { difference, enumerateOptimum } from '../../support/enumerate.js';
import { sampleMarkets } from '../../support/markets.js';
import { fixture, run, runTreeAlone, SMALL_FILES } from '../../support/solving.js';

async function optimumOf(instance) {
  const result = await run(exact, instance);
  expect(result.optimal).toBe(true);
  return result.profit;
}

it.each(SMALL_FILES)('proves the optimum of %s', async (file, optimum) => {
  const result = await run(exact, await readInstance(fixture(`small/${file}`)));
  const expected = parseRational(optimum);
  expect(result).toMatchObject({ optimal: true, profit: expected, upperBound: expected });
});

describe.each([
  ['highway', { items: 12, customers: 60 }],
  ['graph', { items: 14, customers: 40 }],
  ['bipartite', { items: 14, customers: 40, values: 'log-normal' }],
  ['hypergraph', { items: 12, customers: 32 }],
  ['smbpp', { items: 15, customers: 30, density: 0.4, values: 'noisy-additive' }],
  ['equal-length', { items: 14, customers: 50, values: 'equal-revenue' }],
])('on %s', (family, options) => {
  const instances = [1, 2, 3].map((seed) => generate(family, { ...options, seed }));
  const changed = (instance, change) =>
    createInstance({ customers: instanceData(instance).customers.flatMap(change) });
  const bundleOf = ({ bundle, first, last }) =>
    bundle ?? Array.from({ length: last - first + 1 }, (_, i) => String(first + i));

  it.each([
    [
      'renaming items',
      1n,
      (c) => ({ value: c.value, bundle: bundleOf(c).map((item) => `x${(item * 7) % 17}`) }),
    ],
    [
      'reversing the items',
      1n,
      (c) => ({ value: c.value, bundle: bundleOf(c).map((item) => String(100 - item)) }),
    ],
    ['splitting a count', 1n, (c) => ['0.3', '0.7'].map((count) => ({ ...c, count }))],
    ['scaling the values', 1000003n, (c) => ({ ...c, value: c.value * 1000003 })],
    ['scaling the counts', 37n, (c) => ({ ...c, count: 37 })],
    [
      'a second copy on other items',
      2n,
      (c) => ['a', 'b'].map((copy) => ({ value: c.value, bundle: bundleOf(c).map((item) => copy + item) })),
    ],
    [
      'a twin of each item',
      1n,
      (c) => ({ value: c.value, bundle: bundleOf(c).flatMap((item) => [item, `twin${item}`]) }),
    ],
  ])('the optimum follows %s', async (_, factor, change) => {
    for (const instance of instances)
      expect(await optimumOf(changed(instance, change))).toEqual(
        multiply(await optimumOf(instance), rational(factor)),
      );
  });

  it.each([
    ['defers nodes', { diveWork: 1, maxOpenNodes: Infinity }],
    ['has a full queue', { diveWork: 1, maxOpenNodes: 2 }],
  ])('a schedule that %s keeps a true bound, and ends at the optimum', async (_, limits) => {
    for (const instance of instances) {
      const optimum = await optimumOf(instance);
      expect(runTreeAlone(instance, Infinity, limits)).toMatchObject({ optimal: true, profit: optimum });
      for (let work = 1e4; work < 1e7; work *= 2)
        expect(difference(runTreeAlone(instance, work, limits).upperBound, optimum)).toBeGreaterThanOrEqual(
          0,
        );
    }
  });

  it('a bound at any work limit is never below the optimum', async () => {
    let stopped = 0;
    for (const instance of instances) {
      const optimum = await optimumOf(instance);
      for (let work = 0.001; work < 20; work *= 2.5) {
        for (const early of [await run(exact, instance, { work }), runTreeAlone(instance, work * 1e6)]) {
          expect(difference(early.upperBound, optimum)).toBeGreaterThanOrEqual(0);
          expect(early.optimal).toBe(!early.stopped);
          if (early.optimal) expect(early.profit).toEqual(optimum);
          else stopped++;
        }
      }
    }
    expect(stopped).toBeGreaterThan(10);
  });
});

it('the branch and bound agrees with the laminar program, with many values a bundle', async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const instance = generate(seed % 2 ? 'hierarchical' : 'rooted', {
      items: 8,
      customers: 150,
      maxValue: 10_000,
      seed,
    });
    expect(runTreeAlone(instance).profit).toEqual((await run(laminar, instance)).profit);
  }
});

it('any multipliers at all give a valid bound', () => {
  const random = randomStream('multipliers');
  let checked = 0;
  for (const data of sampleMarkets(300)) {
    const parts = presolve(createInstance(data));
    if (parts.length !== 1) continue;
    const formulation = formulate(parts[0].instance);
    const node = new SearchNode(formulation, new DeterministicClock({ remaining: () => 1 }));
    const size = 10 ** (12 * random() - 3);
    node.simplex.multiplier.set(node.simplex.multiplier.map(() => size * (random() - 0.5)));
    // Under this cutoff the simplex makes no iteration, so the bound comes from the multipliers as they are.
    node.relax(Infinity);
    const inMoney = new Incumbent(parts[0].instance, formulation).inMoney(node.bound);
    expect(difference(inMoney, enumerateOptimum(data))).toBeGreaterThanOrEqual(0);
    checked++;
  }
  expect(checked).toBeGreaterThan(100);
});

it.each([Infinity, 30])('more work gives a smaller bound, with room for %d open nodes', (maxOpenNodes) => {
  const instance = generate('smbpp', { items: 25, customers: 120, density: 0.2 });
  const bounds = [5e6, 2e7, 8e7].map(
    (work) => runTreeAlone(instance, work, { diveWork: 2e5, maxOpenNodes }).upperBound,
  );
  expect(difference(bounds[1], bounds[0])).toBeLessThan(0);
  expect(difference(bounds[2], bounds[1])).toBeLessThan(0);
});

it('bounds a bundle by the bundles that must sell and cover it', () => {
  const customers = [
    { bundle: ['a', 'b', 'c', 'x'], value: 10 },
    { bundle: ['d', 'e', 'f', 'y'], value: 13 },
    { bundle: ['a', 'b', 'c', 'd', 'e', 'f'], value: 20 },
  ];
  const formulation = formulate(createInstance({ customers }));
  const node = new SearchNode(formulation, new DeterministicClock({ remaining: () => 1 }));
  // Bundles follow the items, in falling order of value.
  const [large, ...covering] = [0, 1, 2].map((k) => formulation.items + k);
  for (const bundle of covering) node.apply({ bundle, level: formulation.levels[bundle], side: BUYS });
  node.relax(0);
  expect(node.simplex.domain.upper[large] / formulation.subdivisions).toBe(23);
});

it('reports a rising profit under a falling bound', async () => {
  const reports = [];
  const instance = generate('smbpp', { items: 50, customers: 150 });
  await run(exact, instance, { work: 100, progress: (report) => reports.push(report) });
  expect(reports.length).toBeGreaterThan(1);
  for (const [k, { profit, bound }] of reports.entries()) {
    expect(profit).toBeGreaterThanOrEqual(reports[k - 1]?.profit ?? 1);
    expect(bound).toBeLessThanOrEqual(reports[k - 1]?.bound ?? Infinity);
  }
});
