// `exact` against two independent answers. INSTANCES and SEED set a longer or another run:
//   INSTANCES=20000 npm run differential
import { expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { milpHighs } from '../../../solvers/milp/highs.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { asNumber, difference, enumerateOptimum } from '../../support/enumerate.js';
import { sampleMarkets } from '../../support/markets.js';
import { run, runTreeAlone } from '../../support/solving.js';

const INSTANCES = Number(process.env.INSTANCES ?? 1500);
const SEED = Number(process.env.SEED ?? 1);
const BATCH = 500;
/** Under these limits even the smallest tree is searched in best-bound order, and fills its queue. */
const SPLITTING = { diveWork: 1, maxOpenNodes: 3 };

const batches = Array.from({ length: Math.ceil(INSTANCES / BATCH) }, (_, batch) => SEED * 1e6 + batch);

it.each(batches)(`agrees with enumeration on ${BATCH} instances from seed %i`, async (seed) => {
  for (const data of sampleMarkets(BATCH, {}, seed)) {
    const [instance, optimum, label] = [createInstance(data), enumerateOptimum(data), JSON.stringify(data)];
    for (const result of [
      await run(exact, instance),
      runTreeAlone(instance),
      runTreeAlone(instance, Infinity, SPLITTING),
    ]) {
      expect(result.optimal, label).toBe(true);
      expect(difference(result.profit, optimum), label).toBe(0);
    }
    for (const work of [0.001, 0.005, 0.02]) {
      const early = await run(exact, instance, { work });
      expect(difference(early.upperBound, optimum), label).toBeGreaterThanOrEqual(0);
      if (early.optimal)
        expect(asNumber(early.profit), label).toBeGreaterThanOrEqual(asNumber(optimum) / (1 + 1e-9));
    }
  }
});

it.each(batches)(`agrees with HiGHS on ${BATCH / 10} larger instances from seed %i`, async (seed) => {
  let compared = 0;
  for (const data of sampleMarkets(BATCH / 10, { items: 10, customers: 28 }, seed)) {
    const [instance, label] = [createInstance(data), JSON.stringify(data)];
    const ours = await run(exact, instance);
    const alone = runTreeAlone(instance);
    const theirs = await run(milpHighs, instance);
    expect([ours.optimal, alone.optimal], label).toEqual([true, true]);
    // Audited profits are facts even where HiGHS is not believed.
    for (const found of [ours, alone, theirs]) {
      for (const { upperBound } of [ours, alone])
        expect(difference(upperBound, found.profit), label).toBeGreaterThanOrEqual(0);
    }
    if (!theirs.optimal) continue;
    expect(difference(ours.profit, theirs.profit), label).toBe(0);
    compared++;
  }
  expect(compared).toBeGreaterThan(BATCH / 50);
});
