// The program shares no code with the branch and bound or the triangle bound, so it is an oracle for both on long roads.
import { expect, it } from 'vitest';
import { generate, solve } from '../../../index.js';
import { toMoney } from '../../../model/instance.js';
import { toNumber } from '../../../model/rational.js';
import { bestBound } from '../../../solvers/bounds/index.js';
import { levelsFor } from '../../../solvers/bounds/levels.js';
import { JunctionGrid } from '../../../solvers/bounds/triangles/junction-grid.js';
import { runRound } from '../../../solvers/bounds/triangles/round.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { finish } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const UNLIMITED = { remaining: () => Infinity };
const optimumOf = async (instance) => {
  const { profit, status } = await solve(instance, { solver: 'bounded-values' });
  expect(status).toBe('optimal');
  return profit;
};

it.each([
  ['highway', { items: 30, customers: 60, maxValue: 3 }],
  ['highway', { items: 12, customers: 50, maxValue: 6 }],
  ['equal-length', { items: 150, customers: 120, length: 1, maxLength: 10, maxValue: 3 }],
])('exact agrees with it on %s with %j', async (family, parameters) => {
  for (let seed = 1; seed <= volume(2, 8); seed++) {
    const instance = generate(family, { ...parameters, seed });
    const { profit, upperBound } = await solve(instance, { solver: 'exact', rawPrices: true, work: 300 });
    const optimum = await optimumOf(instance);
    expect(profit).toBeLessThanOrEqual(optimum);
    expect(upperBound).toBeGreaterThanOrEqual(optimum);
  }
});

it('the triangle bound stays above it on long roads, and comes near', async () => {
  for (let seed = 1; seed <= volume(1, 3); seed++) {
    const road = generate('equal-length', {
      items: 600,
      customers: 4000,
      length: 1,
      maxLength: 8,
      maxValue: 3,
      seed,
    });
    const dense = generate('highway', { items: 24, customers: 600, maxValue: 3, seed });
    const plan = {
      grid: new JunctionGrid(dense, 1000),
      levels: levelsFor(dense, 47),
      triples: 1e4,
      sweeps: 40,
    };
    let calls = 0;
    const round = toMoney(
      dense,
      finish(runRound(dense, plan, new DeterministicClock(UNLIMITED), () => calls++ / plan.sweeps)),
    );
    for (const [instance, bound] of [
      [road, bestBound(road, UNLIMITED)],
      [dense, round],
    ])
      expect(toNumber(bound) / (await optimumOf(instance))).toSatisfy((share) => share >= 1 && share < 1.15);
  }
});

it.each([
  [
    generate('highway', { items: 60, customers: 300, maxValue: 8 }),
    /9 prices and \d+ starts.*would not fit into memory/,
  ],
  [
    generate('highway', { items: 3, customers: 9, maxValue: 1e8 }),
    /would not fit into memory|too many steps/,
  ],
  [generate('graph', { items: 8, customers: 40, maxValue: 2 }), /not intervals/],
])('is skipped with the reason where it cannot run', async (instance, reason) => {
  await expect(solve(instance, { solver: 'bounded-values' })).rejects.toThrow(reason);
});
