// The solvers under price limits, against exact enumeration. INSTANCES and SEED set a longer or another run.
import { expect, it } from 'vitest';
import { createInstance } from '../../index.js';
import { withLimits } from '../../model/domain.js';
import { randomStream } from '../../model/random.js';
import { rational } from '../../model/rational.js';
import { advanceBounds, dualBounds } from '../../solvers/bounds/dual-bounds.js';
import { DeterministicClock } from '../../solvers/clock.js';
import { bestWithin, checkSolvers, drawMarket, TERMS } from '../support/limited-markets.js';
import { runTreeAlone } from '../support/solving.js';

const MARKETS = Number(process.env.INSTANCES ?? 1500) / 100;
const SEED = Number(process.env.SEED ?? 1);

it.each(TERMS)(
  'says nothing false with costs: $costs, below cost: $belowCost, tick: $tick',
  async (terms) => {
    await checkSolvers(randomStream('long limits', SEED, TERMS.indexOf(terms)), terms, MARKETS);
  },
);

it('says nothing false on four items', async () => {
  await checkSolvers(randomStream('four limits', SEED), TERMS[0], MARKETS, 4, 10);
});

it('finds the optimum by branch and bound alone, and bounds it by the dual methods alone', () => {
  const random = randomStream('tree limits', SEED);
  const excess = (a, b) => a.numerator * b.denominator - b.numerator * a.denominator;
  for (let m = 0; m < 8 * MARKETS; m++) {
    const market = drawMarket(random, {}, 2 + (m % 3), 9);
    const { items, customers, min, max } = market;
    const unlimited = createInstance({
      items,
      customers: customers.map(({ bundle, value, count }) => ({
        bundle: bundle.map((item) => items[item]),
        value: Number(value),
        count: Number(count),
      })),
    });
    const instance = withLimits(
      unlimited,
      min.map((least, i) => ({
        min: rational(least),
        max: max[i] === undefined ? undefined : rational(max[i]),
      })),
    );
    const best = bestWithin(market, {});
    const { profit, optimal } = runTreeAlone(instance);
    expect([excess(profit, best), optimal]).toEqual([0n, true]);
    const clock = new DeterministicClock({ remaining: () => Infinity });
    const { bound } = advanceBounds(dualBounds(instance, clock), clock, 2e5);
    expect(bound).toBeGreaterThanOrEqual(Number(best.numerator) / Number(best.denominator));
  }
});
