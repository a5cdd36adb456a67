// The cycle bound against proved optima. INSTANCES and SEED set a longer or another run.
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { withCosts } from '../../../model/costs.js';
import { toMoney } from '../../../model/instance.js';
import { quickRandom, randomInteger, randomStream } from '../../../model/random.js';
import { add, compare, rational, toNumber } from '../../../model/rational.js';
import { planRound } from '../../../solvers/bounds/cycles/cycle-bound.js';
import { runRound } from '../../../solvers/bounds/cycles/round.js';
import { levelsFor } from '../../../solvers/bounds/levels.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { marginsOf } from '../../../solvers/reductions/margins.js';
import { instantiateFallback } from '../../../solvers/wasm.js';
import { enumerateOptimum } from '../../support/enumerate.js';
import { NUMBERS, sampleMarkets, withRandomLimits } from '../../support/markets.js';
import { checkedBounds, reducing } from '../../support/rounds.js';
import { finish, run } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const INSTANCES = Number(process.env.INSTANCES ?? volume(240, 1200));
const SEED = Number(process.env.SEED ?? 1);
const KINDS = Object.keys(NUMBERS);
/** A round that has all triangles of these instances. */
const FULL = { top: 47, intervals: 16, triangles: 100, sweeps: 40 };

/** The bound of a round that is stopped after about so many sweeps. */
function boundOf(instance, { top, intervals, triangles, sweeps }, load) {
  const clock = new DeterministicClock({ remaining: () => Infinity });
  const plan = { levels: levelsFor(instance, top), intervals, triangles, cutAt: 0.2, searchWork: 1e6 };
  let calls = 0;
  return toMoney(instance, finish(runRound(instance, plan, clock, () => calls++ / sweeps, load)));
}

/** Checks a full round, and one with few levels, intervals, triangles or sweeps. Returns the first over the optimum. */
function check(instance, optimum, random, label, method = boundOf) {
  const some = reducing(FULL, random);
  const reduced = {
    top: some('top', 2, 40),
    intervals: 8 * randomInteger(random, 1, 3),
    triangles: some('triangles', 0, 5),
    sweeps: randomInteger(random, 1, 12),
  };
  const [full] = checkedBounds(method, instance, [FULL, reduced], optimum, label);
  return toNumber(full) / toNumber(optimum);
}

/** Graphs with odd cycles. All values are the same odd number, so all pay it only if every price is half of it. */
const HALF_INTEGRAL = [3, 5, 7].flatMap((size) => {
  const items = Array.from({ length: size }, (_, k) => `item${k}`);
  const cycle = items.map((item, k) => [item, items[(k + 1) % size]]);
  const complete = items.flatMap((item, k) => items.slice(0, k).map((other) => [other, item]));
  return [cycle, complete].flatMap((bundles) =>
    [1, 3, 15, 45].map((value) => ({ items, customers: bundles.map((bundle) => ({ bundle, value })) })),
  );
});

describe('the cycle bound', () => {
  it('covers half-integral optima with whole levels', () => {
    const random = quickRandom(randomStream('odd cycles', SEED));
    for (const data of HALF_INTEGRAL) {
      const optimum = rational(BigInt(data.customers.length * data.customers[0].value));
      // A customer with the value 2 and an item of their own keeps the step at 1.
      const customers = [...data.customers, { bundle: ['other'], value: 2 }];
      const instance = createInstance({ customers });
      expect(check(instance, add(optimum, rational(2n)), random, data)).toBeLessThan(1.02);
    }
  });

  const small = sampleMarkets(INSTANCES / 6, { shapes: ['graph'], items: 4, customers: 7 }, SEED);
  function checkEnumerated(method) {
    const random = quickRandom(randomStream('cycles', SEED));
    for (const data of small) check(createInstance(data), enumerateOptimum(data), random, data, method);
  }

  it('is never below the enumerated optimum', () => checkEnumerated(boundOf));

  it('would fail that test if it rounded values down to its levels', () => {
    const roundingDown = (instance, plan) => {
      const { step } = levelsFor(instance, plan.top);
      return boundOf({ ...instance, values: instance.values.map((value) => value - (value % step)) }, plan);
    };
    expect(() => checkEnumerated(roundingDown)).toThrow('expected -1 to be greater than or equal to 0');
  });

  it.each(KINDS)('is never below the proved optimum for %s numbers, with limits or costs', async (kind) => {
    const random = quickRandom(randomStream('cycles', SEED, kind));
    const cost = () => rational(BigInt(randomInteger(random, 0, 3)), 10n);
    const variants = [
      (instance) => instance,
      (instance) => withRandomLimits(instance, random),
      (instance) => marginsOf(withCosts(instance, instance.items.map(cost))),
    ];
    const shape = { shapes: ['graph'], numbers: [kind], items: 7, customers: 24 };
    const cases = sampleMarkets(INSTANCES / KINDS.length, shape, SEED);
    let close = 0;
    for (const [k, data] of cases.entries()) {
      const instance = variants[k % variants.length](createInstance(data));
      const { profit, optimal } = await run(exact, instance);
      expect(optimal).toBe(true);
      close += Number(check(instance, profit, random, data) < 1.05);
    }
    if (kind !== 'plain') return;
    // A bound that was far too high would pass everything above.
    expect(close).toBeGreaterThan(cases.length / 2);
  });

  it('closes most of the gap that message passing leaves without cycles', async () => {
    const gaps = [0, 0];
    for (const seed of volume([1, 2], [1, 2, 3, 4, 5, 6])) {
      const instance = generate('graph', { items: 12, customers: 60, seed });
      const { profit } = await run(exact, instance);
      for (const [k, triangles] of [0, 220].entries()) {
        const bound = boundOf(instance, { top: 127, intervals: 24, triangles, sweeps: 150 });
        expect(compare(bound, profit)).toBeGreaterThanOrEqual(0);
        gaps[k] += toNumber(bound) - toNumber(profit);
      }
    }
    expect(gaps[1]).toBeLessThan(gaps[0] / 2);
  });

  it('takes more levels where most customers have values far below the greatest', () => {
    const [skewed, even] = [
      generate('positivity-gap', { items: 512 }),
      generate('graph', { items: 512, customers: 1500, maxValue: 128 }),
    ];
    expect([skewed, even].map((instance) => planRound(instance, 2e8).levels.step)).toEqual([1, 2]);
  });

  it.each([8, 16, 24])('is the same without WebAssembly, with %i intervals', (intervals) => {
    const instance = generate('graph', { items: 6, customers: 30, maxValue: 5 + intervals });
    const plan = { ...FULL, intervals, sweeps: 8 };
    expect(boundOf(instance, plan, instantiateFallback)).toEqual(boundOf(instance, plan));
  });
});
