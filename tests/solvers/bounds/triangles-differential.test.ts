// The triangle bound against proved optima. INSTANCES and SEED set a longer or another run.
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { toMoney } from '../../../model/instance.js';
import { quickRandom, randomInteger, randomStream } from '../../../model/random.js';
import { compare } from '../../../model/rational.js';
import { levelsFor } from '../../../solvers/bounds/levels.js';
import { JunctionGrid } from '../../../solvers/bounds/triangles/junction-grid.js';
import { runRound } from '../../../solvers/bounds/triangles/round.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { enumerateOptimum } from '../../support/enumerate.js';
import { NUMBERS, sampleMarkets, withRandomLimits } from '../../support/markets.js';
import { checkedBounds, reducing } from '../../support/rounds.js';
import { finish, run } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const INSTANCES = Number(process.env.INSTANCES ?? volume(480, 2040));
const SEED = Number(process.env.SEED ?? 1);
const KINDS = Object.keys(NUMBERS);
/** A round that keeps all junctions and triples of these instances. */
const FULL = { pairs: 1000, top: 47, triples: 1000, sweeps: 12 };

/** The bound of a round that is stopped after about so many sweeps. */
function boundOf(instance, { pairs, top, triples, sweeps }) {
  const clock = new DeterministicClock({ remaining: () => Infinity });
  const plan = { grid: new JunctionGrid(instance, pairs), levels: levelsFor(instance, top), triples, sweeps };
  let calls = 0;
  return toMoney(instance, finish(runRound(instance, plan, clock, () => calls++ / sweeps)));
}

/** Highways whose items stand in order. */
function highways(count, options) {
  return sampleMarkets(count, { shapes: ['road'], ...options }, SEED).map(({ items, customers }) => ({
    items,
    customers: customers.map(({ bundle, ...amounts }, e) => {
      const first = (Number(bundle[0].slice('item'.length)) + e) % (items.length - bundle.length + 1);
      return { ...amounts, bundle: items.slice(first, first + bundle.length) };
    }),
  }));
}

/** Checks a full round, and one with few junctions, levels, triples or sweeps. Returns whether the first is tight. */
function check(instance, optimum, random, label, method = boundOf) {
  const some = reducing(FULL, random);
  const reduced = {
    pairs: some('pairs', 1, 20),
    top: some('top', 2, 40),
    triples: some('triples', 0, 30),
    sweeps: randomInteger(random, 1, 6),
  };
  const [full] = checkedBounds(method, instance, [FULL, reduced], optimum, label);
  return compare(full, optimum) === 0;
}

function checkEnumerated(method) {
  const random = quickRandom(randomStream('triangles', SEED));
  for (const data of highways(INSTANCES / 20, { items: 4, customers: 6 }))
    check(createInstance(data), enumerateOptimum(data), random, data, method);
}

describe('the triangle bound', () => {
  it('is never below the enumerated optimum', () => checkEnumerated(boundOf));

  it('would fail that test if it rounded values down to its levels', () => {
    const roundingDown = (instance, plan) => {
      const { step } = levelsFor(instance, plan.top);
      return boundOf({ ...instance, values: instance.values.map((value) => value - (value % step)) }, plan);
    };
    expect(() => checkEnumerated(roundingDown)).toThrow('expected -1 to be greater than or equal to 0');
  });

  it.each(KINDS)('is never below the proved optimum for %s numbers, with or without limits', async (kind) => {
    const random = quickRandom(randomStream('triangles', SEED, kind));
    const cases = highways(INSTANCES / KINDS.length, { numbers: [kind], items: 7, customers: 12 });
    const tight = [0, 0];
    for (const [k, data] of cases.entries()) {
      const instance = k % 2 === 0 ? createInstance(data) : withRandomLimits(createInstance(data), random);
      const { profit, optimal } = await run(exact, instance);
      expect(optimal).toBe(true);
      tight[k % 2] += Number(check(instance, profit, random, data));
    }
    // A bound that was far too high would pass everything above.
    if (kind === 'ties') expect(Math.min(...tight)).toBeGreaterThan(cases.length / 4);
  });
});
