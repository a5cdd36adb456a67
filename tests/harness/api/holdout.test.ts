import { describe, expect, test } from 'vitest';
import { overfittingWarning } from '../../../harness/api/holdout.js';
import { createInstance, solve } from '../../../index.js';
import { randomStream } from '../../../model/random.js';
import { splitCustomers } from '../../../model/split.js';

const names = (count) => Array.from({ length: count }, (_, item) => `item${item}`);
/** Everybody wants an item of their own, so nothing can be learnt about anybody else. */
const strangers = (count) =>
  createInstance({
    items: names(count),
    customers: names(count).map((item, k) => ({ bundle: [item], value: k + 1 })),
  });
const crowd = (...counts) =>
  createInstance({
    items: names(counts.length),
    customers: counts.map((count, k) => ({ bundle: [`item${k}`], value: 10 * (k + 1), count })),
  });
const total = ({ counts }) => counts.reduce((a, b) => a + b, 0);

describe('a holdout', () => {
  test('shows overfitting, and leaves the main result alone', async () => {
    const { holdout, profit } = await solve(strangers(40), { holdout: 0.25 });
    expect(profit).toBe(820);
    expect(holdout).toMatchObject({ fittedCustomers: 30, heldOutCustomers: 10 });
    expect(holdout.fitted).toBeGreaterThan(holdout.uniform.fitted);
    expect(holdout.heldOut).toBeLessThan(holdout.fitted / 4);
  });

  test('shows none where the customers repeat, also with costs and a tick', async () => {
    const { holdout } = await solve(crowd(50_000, 50_000), { holdout: 0.2, costs: 2, tick: '0.5' });
    expect(holdout.fitted * 80_000 + holdout.heldOut * 20_000).toBeCloseTo(50_000 * (8 + 18), 3);
    expect(holdout.heldOut).toBeCloseTo(13, 0);
    expect(holdout.uniform.heldOut).toBeCloseTo(9, 0);
  });

  test('depends on the seed and on nothing else', async () => {
    const [a, b, c] = await Promise.all(
      [1, 1, 2].map((seed) => solve(strangers(20), { holdout: 0.3, seed })),
    );
    expect(a.holdout).toEqual(b.holdout);
    expect(a.holdout).not.toEqual(c.holdout);
  });

  test.each([0, 1, -0.2, '20%', 0.01, 0.99])('of %s is refused for ten customers', async (holdout) => {
    await expect(solve(strangers(10), { holdout })).rejects.toThrow(/holdout/);
  });
});

describe('the split', () => {
  test.each([[[3, 1, 16]], [[3000, 1000, 16_000]]])(
    'holds out each of %j with the same probability',
    (counts) => {
      const [instance, random] = [crowd(...counts), randomStream('split')];
      let cheapest = 0;
      for (let round = 0; round < 2000; round++) {
        const { sample, rest } = splitCustomers(instance, 0.25, random);
        expect([total(sample), total(rest)]).toEqual([total(instance) / 4, (3 * total(instance)) / 4]);
        cheapest += sample.counts[sample.values.indexOf(10)] ?? 0;
      }
      expect(cheapest / 2000 / counts[0]).toBeCloseTo(0.25, 1);
    },
  );

  test('keeps rows with fractional counts whole', () => {
    const { sample, rest } = splitCustomers(crowd(0.5, 1.5, 2.5, 3.5), 0.5, randomStream('weights'));
    expect([...sample.counts, ...rest.counts].sort((a, b) => a - b)).toEqual([5, 15, 25, 35]);
  });
});

test('the warning comes where customers are few for the items', () => {
  expect(overfittingWarning(strangers(40), false)).toMatch(/40 customers are few for 40 items.*--folds/);
  expect(overfittingWarning(crowd(...Array(40).fill(5)), false)).toBeUndefined();
});
