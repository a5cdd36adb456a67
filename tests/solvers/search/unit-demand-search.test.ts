import { expect, it } from 'vitest';
import { poseProblem } from '../../../harness/options/problem.js';
import { createInstance } from '../../../index.js';
import { audit } from '../../../model/audit.js';
import { scaledPricing } from '../../../model/pricing.js';
import { randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { search } from '../../../solvers/portfolio/search.js';
import { UnitDemandSearch } from '../../../solvers/search/unit-demand-search.js';
import { run } from '../../support/solving.js';

/** Items and customers are points in a square, and a value falls with the distance. Prices then hold each other down. */
function neighbourhood(size, seed) {
  const random = randomStream('neighbourhood', seed);
  const shops = Array.from({ length: size }, () => [random(), random()]);
  const customers = shops.map(() => {
    const [x, y, means] = [random(), random(), 10 + 20 * random()];
    const values = shops.map(([u, v], item) => [`shop${item}`, Math.ceil(means / Math.hypot(x - u, y - v))]);
    return { values: Object.fromEntries(values.sort((a, b) => b[1] - a[1]).slice(0, 8)) };
  });
  return createInstance({ formatVersion: 2, model: 'envy-free', customers });
}

// `milp-highs` has proved these optima.
it.each([
  [1, 15_674],
  [2, 21_786],
  [3, 16_374],
])(
  'comes within 1%% of the optimum where prices hold each other down, with seed %i',
  async (seed, optimum) => {
    const { profit } = await run(search, neighbourhood(50, seed), { work: 30 });
    expect(toNumber(profit) / optimum).toBeGreaterThan(0.99);
  },
);

it.each([{}, { costs: 20 }, { model: 'min-buying' }, { model: 'min-buying', costs: 20 }])(
  'keeps to the price domain, and claims no more than the audit finds, with %j',
  async (options) => {
    const random = randomStream('shifts');
    const cooling = { random, clock: new DeterministicClock({ remaining: () => Infinity }) };
    for (let seed = 0; seed < 40; seed++) {
      const { instance } = await poseProblem(neighbourhood(10, seed), options);
      const unit = instance.valueScale;
      const profitAt = (prices) =>
        Math.round(unit * toNumber(audit(instance, scaledPricing(instance, prices)).profit));
      // Some prices are at their lowest, and others are far out of reach.
      const start = Float64Array.from(
        instance.items,
        () => unit * ((options.costs ?? 0) + Math.floor(2000 * random() ** 6)),
      );
      const moves = new UnitDemandSearch(instance, start, cooling);
      for (const temperature of [1000, 30, 0]) {
        moves.sweep(unit * temperature);
        const swept = profitAt(moves.prices);
        const { profit, prices } = moves.evaluate();
        // At the highest prices a buyer may be indifferent, and then takes the dearer item.
        expect(profit).toBeLessThanOrEqual(profitAt(prices));
        expect(profit).toBeGreaterThanOrEqual(swept);
      }
    }
  },
);
