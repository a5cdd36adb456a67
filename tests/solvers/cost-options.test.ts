// Ticks, costs and loss leaders, against a plain search through all prices on a grid.
import { describe, expect, it } from 'vitest';
import { createInstance, evaluate, generate, solve } from '../../index.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { SOLVERS } from '../../solvers/index.js';
import { asNumber, enumerateOptimum } from '../support/enumerate.js';
import { sampleMarkets } from '../support/markets.js';
import { volume } from '../support/volume.js';

const ITEMS = ['A', 'B', 'C'];

function profitAt({ customers, costs }, prices) {
  const total = (bundle, amounts) => bundle.reduce((sum, item) => sum + amounts[item], 0);
  return customers.reduce(
    (sum, { bundle, value, count }) =>
      sum + (total(bundle, prices) <= value ? count * (total(bundle, prices) - total(bundle, costs)) : 0),
    0,
  );
}

function bestOnGrid(market, step, belowCost) {
  const grid = (item) =>
    Array.from({ length: 14 / step + 1 }, (_, k) => k * step).filter(
      (price) => belowCost || price >= market.costs[item],
    );
  let best = -Infinity;
  for (const A of grid('A'))
    for (const B of grid('B'))
      for (const C of grid('C')) best = Math.max(best, profitAt(market, { A, B, C }));
  return best;
}

const random = randomStream('terms');
const draw = (low, high) => randomInteger(random, low, high);
// Bundles are intervals, so that whole prices are enough.
const MARKETS = Array.from({ length: 60 }, () => ({
  items: ITEMS,
  costs: { A: draw(0, 5), B: draw(0, 5), C: draw(0, 5) },
  customers: Array.from({ length: 6 }, () => {
    const first = draw(0, 2);
    return { bundle: ITEMS.slice(first, draw(first, 2) + 1), value: draw(0, 13), count: draw(1, 4) };
  }),
}));
const instanceOf = ({ items, customers }) => createInstance({ items, customers });

describe('costs', () => {
  const solvers = SOLVERS.filter(({ supports }) => supports.includes('single-minded'));
  it.each(solvers.map(({ id }) => id))('%s prices at or above them, and keeps its claims', async (solver) => {
    let applied = 0;
    for (const market of MARKETS.slice(0, volume(8, 25))) {
      const result = await solve(instanceOf(market), { solver, costs: market.costs }).catch((error) => {
        expect(error.message).toMatch(/does not apply/);
      });
      if (!result) continue;
      applied++;
      const best = bestOnGrid(market, 1, false);
      for (const item of ITEMS) expect(result.prices[item]).toBeGreaterThanOrEqual(market.costs[item]);
      expect(result.upperBound).toBeGreaterThanOrEqual(best);
      expect(result.profit).toBeLessThanOrEqual(best);
      if (result.status === 'optimal') expect(result.profit).toBe(best);
      if (result.guarantee?.kind === 'always')
        expect(result.profit).toBeGreaterThanOrEqual(result.guarantee.fraction * best - 1e-9);
    }
    expect(applied).toBeGreaterThan(0);
  });

  it('may have more decimals than the values', async () => {
    const result = await solve(createInstance({ customers: [{ bundle: ['A', 'B'], value: 1, count: 3 }] }), {
      costs: 0.125,
    });
    expect(result).toMatchObject({ status: 'optimal', exactProfit: '2.25' });
  });
});

describe.each(['milp', 'milp-highs', 'auto', 'search'])('below cost, %s', (solver) => {
  it("earns 60 on the paper's four items, and names the loss leaders", async () => {
    const instance = createInstance({
      customers: [
        ['AB', 30],
        ['BC', 60],
        ['CD', 30],
      ].map(([pair, value]) => ({ bundle: [...pair], value })),
    });
    const { profit, status, belowCost, prices } = await solve(instance, {
      solver,
      costs: 10,
      belowCost: true,
    });
    expect({ profit, status, ...belowCost }).toMatchObject({
      profit: 60,
      status: 'optimal',
      profitWithout: 50,
      gain: 10,
    });
    expect(Object.keys(belowCost.lossLeaders)).toEqual(
      Object.keys(prices).filter((item) => prices[item] < 10),
    );
  });

  it('finds the best prices, counting those who buy at a loss', async () => {
    let [gained, lost] = [0, 0];
    for (const market of MARKETS.slice(0, volume(24, 60))) {
      const result = await solve(instanceOf(market), {
        solver,
        costs: market.costs,
        belowCost: true,
        tick: 1,
      });
      const best = bestOnGrid(market, 1, true);
      expect([result.profit, profitAt(market, result.prices)], JSON.stringify(market)).toEqual([best, best]);
      // Finer prices may keep a customer out more cheaply than a tick does, and then the bound must cover them.
      const finer = bestOnGrid(market, 0.5, true);
      expect(result.upperBound).toBeGreaterThanOrEqual(finer);
      if (solver !== 'search') expect(result.status).toBe(finer > best ? 'feasible' : 'optimal');
      gained += Number(result.belowCost.gain > 0);
      lost += Number(
        market.customers.some(
          (customer) => profitAt({ ...market, customers: [customer] }, result.prices) < 0,
        ),
      );
    }
    expect(Math.min(gained, lost)).toBeGreaterThan(0);
  });

  it('bounds what finer prices earn with the default tick', async () => {
    for (const market of MARKETS.slice(0, volume(3, 20))) {
      const result = await solve(instanceOf(market), { solver, costs: market.costs, belowCost: true });
      expect(result.upperBound).toBeGreaterThanOrEqual(bestOnGrid(market, 0.25, true));
    }
  });
});

it.each(['highway', 'exact'])('%s says that it cannot price below cost', async (solver) => {
  await expect(solve(instanceOf(MARKETS[0]), { solver, costs: 1, belowCost: true })).rejects.toThrow(
    /margins of 0 or more.*milp, milp-highs, search, auto, regularized$/,
  );
});

describe('ticks', () => {
  it.each(['auto', 'exact', 'uniform', 'milp'])(
    '%s gives multiples, audited, under a bound on any prices',
    async (solver) => {
      for (const [index, data] of sampleMarkets(volume(24, 80), {
        numbers: ['cents', 'plain', 'weighted'],
      }).entries()) {
        const [instance, tick] = [createInstance(data), ['0.01', '0.25', '3'][index % 3]];
        const result = await solve(instance, { solver, tick });
        const optimum = asNumber(enumerateOptimum(data));
        for (const price of Object.values(result.exactPrices))
          expect(Math.round(price * 1e6) % (tick * 1e6)).toBe(0);
        expect(evaluate(instance, result.exactPrices).exactProfit).toBe(result.exactProfit);
        expect(result.upperBound).toBeGreaterThanOrEqual(optimum * (1 - 1e-12));
        if (result.status === 'optimal') expect(result.profit).toBeCloseTo(optimum, 9);
        expect(result.guarantee).toBeNull();
      }
    },
  );

  it('auto finds the best prices on a coarse tick, with and without costs', async () => {
    for (const market of MARKETS.slice(0, volume(10, 30))) {
      const free = { ...market, costs: { A: 0, B: 0, C: 0 } };
      expect((await solve(instanceOf(market), { tick: 2 })).profit).toBe(bestOnGrid(free, 2, false));
      expect((await solve(instanceOf(market), { tick: 2, costs: market.costs })).profit).toBe(
        bestOnGrid(market, 2, false),
      );
    }
  });

  it('keeps a proof that the tick does not touch', async () => {
    expect(await solve(generate('highway'), { tick: 0.01 })).toMatchObject({ status: 'optimal', note: null });
  });
});
