import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { toMoney } from '../../../model/instance.js';
import { toNumber } from '../../../model/rational.js';
import { BY_BLOCK, BY_ITEM, BY_JUNCTION } from '../../../solvers/bounds/decomposition.js';
import { quickBound } from '../../../solvers/bounds/index.js';
import { itemBound } from '../../../solvers/bounds/item-bound.js';
import { lagrangian } from '../../../solvers/bounds/lagrangian.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { difference, enumerateOptimum } from '../../support/enumerate.js';
import { sampleMarkets } from '../../support/markets.js';
import { run } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const clock = () => new DeterministicClock({ remaining: () => Infinity });
const isHighway = (instance) => instance.contiguous;

/** Every bound that the method gives on the way, in money. */
function boundsOf(method, instance, maxBounds = 300) {
  const bounds = [];
  for (const bound of method(instance))
    if (bound < Infinity && bounds.push(toMoney(instance, bound)) === maxBounds) break;
  return bounds;
}

const byItem = (instance) => lagrangian(instance, BY_ITEM, clock());
const byBlock = (instance) => lagrangian(instance, BY_BLOCK, clock());

describe.each([
  ['items', byItem, () => true, 'hypergraph'],
  ['blocks', byBlock, isHighway, 'highway'],
  ['junctions', (instance) => lagrangian(instance, BY_JUNCTION, clock()), isHighway, 'highway'],
])('the bound by %s', (_, method, suits, family) => {
  it('is never below the enumerated optimum', () => {
    const cases = sampleMarkets(400).filter((data) => suits(createInstance(data)));
    expect(cases.length).toBeGreaterThan(100);
    for (const data of cases.slice(0, volume(100, Infinity))) {
      const optimum = enumerateOptimum(data);
      const lowest = Math.min(
        ...boundsOf(method, createInstance(data)).map((bound) => difference(bound, optimum)),
      );
      expect(lowest, JSON.stringify(data)).toSatisfy((excess) => excess >= 0 && excess < Infinity);
    }
  });

  it.each([
    { items: 12, customers: 40 },
    { items: 12, customers: 40, maxValue: 1e7, values: 'log-normal' },
    { items: 3, customers: 1500, maxValue: 1e5 },
  ])('lies between the proved optimum and the quick bound for %j', async (options) => {
    for (const seed of volume([1], [1, 2, 3])) {
      const instance = generate(family, {
        ...options,
        seed,
        ...(family === 'hypergraph' && { k: 2 + (seed % 2) }),
      });
      const { profit, optimal } = await run(exact, instance);
      const lowest = Math.min(...boundsOf(method, instance).map(toNumber));
      expect(optimal).toBe(true);
      expect(lowest).toBeGreaterThanOrEqual(toNumber(profit));
      expect(lowest).toBeLessThan(1.005 * toNumber(quickBound(instance)));
    }
  });
});

it('starts from the item bound, and then lowers it', () => {
  const instance = generate('hypergraph', { items: 50, customers: 200 });
  const bounds = boundsOf(byItem, instance).map(toNumber);
  expect(bounds[0]).toBeCloseTo(toNumber(itemBound(instance).bound), 3);
  expect(Math.min(...bounds)).toBeLessThan(0.9 * toNumber(quickBound(instance)));
});
