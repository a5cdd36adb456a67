// The near misses are wrong, and the implementations that they are made from are right.
import { describe, expect, it } from 'vitest';
import { plainInstance, pricingFrom } from '../../../harness/extend/external.js';
import { createInstance, solve } from '../../../index.js';
import { audit } from '../../../model/audit.js';
import { bundleSizes } from '../../../model/instance.js';
import { randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { CORRECT, NEAR_MISSES } from '../../support/near-misses/index.js';

const BOUNDS = {
  bipartite: () => 1 / 2,
  'theorem-3.1': () => 1 / 4,
  'theorem-3.1-derandomized': () => 1 / 4,
  'theorem-4.1': ({ largest: k }) => (1 - 1 / k) ** (k - 1) / k,
  'theorem-4.1-derandomized': ({ largest: k }) => 1 / (Math.E * k),
  'algorithm-a': () => 1,
  'theorem-6.1': ({ n }) => 1 / (2 * Math.ceil(Math.log2(n + 1))),
  'section-6.1-equal': () => 1 / 4,
  'section-6.1-range': ({ smallest, largest }) => smallest / (4 * largest),
  laminar: () => 1,
  'theorem-7.1': ({ epsilon }) => 1 - epsilon,
};
const RANDOMIZED = ['graph', 'hypergraph'];
const BATCH = 250;
const MOST_RUNS = 5000;

const profitOf = (instance, prices) => toNumber(audit(instance, pricingFrom(instance, prices)).profit);

/** Whether the profit reaches the target. A mean must lie three standard errors away from it, or it is unclear. */
function verdict(candidate, instance, epsilon, target) {
  const plain = plainInstance(instance);
  const context = { random: randomStream('near misses'), epsilon };
  const run = () => profitOf(instance, candidate.solve(plain, context));
  if (!RANDOMIZED.includes(candidate.solver)) return run() >= target ? 'keeps' : 'breaks';
  let [sum, squares] = [0, 0];
  for (let runs = 1; runs <= MOST_RUNS; runs++) {
    const excess = run() / target - 1;
    sum += excess;
    squares += excess ** 2;
    if (runs % BATCH === 0 && sum ** 2 > 9 * (squares - sum ** 2 / runs)) return sum > 0 ? 'keeps' : 'breaks';
  }
  return 'unclear';
}

describe('the near misses', () => {
  it('have different names, and number at least five for each of the ten algorithms', () => {
    expect(new Set(NEAR_MISSES.map(({ name }) => name)).size).toBe(NEAR_MISSES.length);
    expect(new Set(CORRECT.map(({ solver }) => solver)).size).toBe(10);
    for (const { solver } of CORRECT)
      expect(NEAR_MISSES.filter((miss) => miss.solver === solver).length).toBeGreaterThanOrEqual(5);
  });

  it.each(NEAR_MISSES.map((miss) => [miss.name, miss]))(
    '%s, and so breaks a bound that the correct one keeps',
    async (_, miss) => {
      const { claim, solver, epsilon } = miss;
      const instance = createInstance(miss.instance());
      const prices = miss.prices() ?? (await solve(instance, { solver: 'exact' })).exactPrices;
      const bound = BOUNDS[claim]({ ...bundleSizes(instance), n: instance.items.length, epsilon });
      const target = bound * profitOf(instance, prices);
      const correct = CORRECT.find((own) => own.solver === solver);
      expect(verdict(miss, instance, epsilon, target)).toBe('breaks');
      expect(verdict(correct, instance, epsilon, target)).toBe('keeps');
    },
  );
});
