import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { randomInteger, randomStream } from '../../../model/random.js';
import { milp } from '../../../solvers/milp/glpk.js';
import { milpHighs } from '../../../solvers/milp/highs.js';
import { asNumber, difference, enumerateOptimum } from '../../support/enumerate.js';
import { sampleMarkets } from '../../support/markets.js';
import { run } from '../../support/solving.js';

describe.each([
  ['milp', milp],
  ['milp-highs', milpHighs],
])('%s', (_, solver) => {
  it('proves the exact optimum wherever the numbers are well scaled', async () => {
    for (const data of sampleMarkets(400, { numbers: ['ties', 'plain', 'cents'] })) {
      const result = await run(solver, createInstance(data));
      expect(result.optimal, JSON.stringify(data)).toBe(true);
      expect(difference(result.profit, enumerateOptimum(data))).toBe(0);
    }
  });

  it('proves shop data, whose profit has more digits than the engine resolves', async () => {
    const random = randomStream('shops');
    const items = ['A', 'B', 'C', 'D', 'E'];
    for (let shop = 0; shop < 40; shop++) {
      const customers = Array.from({ length: 10 }, () => {
        const bundle = items.filter((_, i) => (i === shop % 5 ? random() < 0.6 : random() < 0.35));
        const value = (randomInteger(random, 99, shop % 2 ? 9999 : 199_999) / 100).toFixed(2);
        return { bundle: bundle.length > 0 ? bundle : ['A'], value, count: randomInteger(random, 1, 5000) };
      });
      const result = await run(solver, createInstance({ items, customers }));
      expect(asNumber(result.profit)).toBeGreaterThan(10_000);
      expect(result.optimal, JSON.stringify(customers)).toBe(true);
      expect(difference(result.profit, enumerateOptimum({ items, customers }))).toBe(0);
    }
  });

  it('proves the optimum among sets of buyers that earn within a millionth of each other', async () => {
    for (const data of sampleMarkets(150, { numbers: ['nearTies'], items: 4, customers: 6 })) {
      const result = await run(solver, createInstance(data));
      const optimum = enumerateOptimum(data);
      expect(difference(result.upperBound, optimum), JSON.stringify(data)).toBeGreaterThanOrEqual(0);
      expect(result.optimal, JSON.stringify(data)).toBe(true);
      expect(asNumber(result.profit)).toBeGreaterThanOrEqual(asNumber(optimum) * (1 - 1e-9));
    }
  });

  it('stops with a bound when the time is up', async () => {
    const instance = generate('highway', { items: 30, customers: 150 });
    const result = await run(solver, instance, { budget: { remaining: () => 0.2 } });
    expect(result).toMatchObject({ stopped: 'time-limit' });
    expect(result.optimal).toBeUndefined();
    expect(difference(result.upperBound, result.profit)).toBeGreaterThan(0);
  });
});
