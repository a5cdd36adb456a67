// Every solver under every combination of costs, --below-cost and --tick, against exact enumeration.
// INSTANCES and SEED set a longer or another run.
import { describe, expect, it } from 'vitest';
import { createInstance, solve } from '../../index.js';
import { pricingOf } from '../../model/pricing.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { parseRational } from '../../model/rational.js';
import { SOLVERS } from '../../solvers/index.js';
import { nearSupremum, profitAt } from '../support/price-grid.js';

const MARKETS = Number(process.env.INSTANCES ?? 1500) / 50;
const SEED = Number(process.env.SEED ?? 1);
const ITEMS = ['A', 'B', 'C'];
/** The size of an item's cost in cents. Margins are up to 30 cents, and as little as one. */
const COST_SIZES = [0, 10, 1e3, 1e5, 1e7, 1e9, 1e11];
const money = (cents) => `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;

function drawMarket(random, size, lossMakers) {
  const draw = (low, high) => BigInt(randomInteger(random, low, high));
  const costs = ITEMS.map(() => (size > 0 ? BigInt(size) * draw(1, 2) + draw(0, 3) : 0n));
  const customers = Array.from({ length: Number(draw(2, 6)) }, () => {
    const mask = Number(draw(1, 7));
    const bundle = [0, 1, 2].filter((item) => (mask >> item) & 1);
    const value = bundle.reduce((sum, item) => sum + costs[item], draw(lossMakers ? -10 : 1, 30));
    return { bundle, value: value > 0n ? value : 0n, count: draw(1, 4) };
  });
  return { items: ITEMS, costs, customers };
}

const COMBINATIONS = [false, true].flatMap((belowCost) =>
  [undefined, '0.01', '0.05', '5'].map((tick) => ({ belowCost, tick })),
);

describe.each(COMBINATIONS)('below cost: $belowCost, tick: $tick', ({ belowCost, tick }) => {
  const random = randomStream('terms', SEED, String(belowCost), tick ?? '');
  const markets = Array.from({ length: MARKETS }, (_, m) => {
    const market = drawMarket(random, COST_SIZES[m % COST_SIZES.length], m % 2 === 1);
    return { market, best: nearSupremum(market, belowCost) };
  });
  const solvers = SOLVERS.filter((solver) =>
    solver.supports.includes(belowCost ? 'below-cost' : 'costs'),
  ).map(({ id }) => id);

  it.each(solvers)('%s says nothing that other prices refute', async (solver) => {
    let [applied, proved] = [0, 0];
    for (const { market, best } of markets) {
      const instance = createInstance({
        items: ITEMS,
        customers: market.customers.map(({ bundle, value, count }) => ({
          bundle: bundle.map((item) => ITEMS[item]),
          value: money(value),
          count: Number(count),
        })),
      });
      const costs = Object.fromEntries(ITEMS.map((item, i) => [item, money(market.costs[i])]));
      const result = await solve(instance, { solver, costs, belowCost, tick }).catch((error) => {
        expect(error.message).toMatch(/does not apply/);
      });
      if (!result) continue;
      applied++;
      const label = JSON.stringify({ market, result }, (_, x) => (typeof x === 'bigint' ? Number(x) : x));

      const { numerators, denominator } = pricingOf(
        ITEMS.map((item) => parseRational(result.exactPrices[item])),
      );
      const cents = numerators.map((price) => 100n * price);
      const [earned, reported] = [profitAt(market, cents, denominator), parseRational(result.exactProfit)];
      expect(earned.numerator * reported.denominator, label).toBe(100n * reported.numerator * denominator);
      for (const [i, price] of cents.entries()) {
        if (tick) expect(price % (BigInt(tick * 100) * denominator), label).toBe(0n);
        expect(price, label).toBeGreaterThanOrEqual(belowCost ? 0n : market.costs[i] * denominator);
      }

      const reached = Number(best.numerator) / Number(100n * best.denominator);
      expect(result.upperBound, label).toBeGreaterThanOrEqual(reached * (1 - 1e-14));
      if (result.guarantee?.kind === 'always')
        expect(result.profit, label).toBeGreaterThanOrEqual(
          result.guarantee.fraction * reached * (1 - 1e-12),
        );
      if (result.status !== 'optimal') continue;
      proved++;
      expect(result.profit, label).toBeGreaterThanOrEqual(reached * (1 - 1e-9));
      expect(result.note ?? '', label).not.toMatch(/not proved/);
    }
    expect(applied).toBeGreaterThan(0);
    if (!tick && ['exact', 'milp', 'milp-highs', 'auto'].includes(solver))
      expect(proved).toBeGreaterThanOrEqual(belowCost ? applied / 3 : applied);
  });
});
