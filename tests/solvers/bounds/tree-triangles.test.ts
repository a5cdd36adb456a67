// The triangle bound on trees against proved optima. INSTANCES and SEED set a longer or another run.
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { withCosts } from '../../../model/costs.js';
import { bundleOf, toMoney } from '../../../model/instance.js';
import { quickRandom, randomInteger, randomStream } from '../../../model/random.js';
import { compare, rational, toNumber } from '../../../model/rational.js';
import { oddStations, rootedTree } from '../../../model/structure/tree.js';
import { advanceBounds, dualBounds } from '../../../solvers/bounds/dual-bounds.js';
import { levelsFor } from '../../../solvers/bounds/levels.js';
import { rowLength } from '../../../solvers/bounds/triangles/dual.js';
import { planRound } from '../../../solvers/bounds/triangles/plan.js';
import { runRound } from '../../../solvers/bounds/triangles/round.js';
import { stationPairsOf } from '../../../solvers/bounds/triangles/station-pairs.js';
import { triangleBound } from '../../../solvers/bounds/triangles/triangle-bound.js';
import { countTriples } from '../../../solvers/bounds/triangles/triples.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { marginsOf } from '../../../solvers/reductions/margins.js';
import { presolve } from '../../../solvers/reductions/presolve.js';
import { enumerateOptimum } from '../../support/enumerate.js';
import { NUMBERS, withRandomLimits } from '../../support/markets.js';
import { checkedBounds, reducing } from '../../support/rounds.js';
import { budgetOf, finish, run } from '../../support/solving.js';
import { sampleTrees, TRIPOD } from '../../support/trees.js';

const INSTANCES = Number(process.env.INSTANCES ?? 240);
const SEED = Number(process.env.SEED ?? 1);
const KINDS = Object.keys(NUMBERS);
/** A round that keeps all triples of these instances. */
const FULL = { top: 63, triples: 1000, sweeps: 12 };

const UNLIMITED = { remaining: () => Infinity };
const newClock = () => new DeterministicClock(UNLIMITED);

/** The bound of a round that is stopped after about so many sweeps. */
function boundOf(instance, { top, triples, sweeps }) {
  const plan = { grid: stationPairsOf(instance), levels: levelsFor(instance, top), triples, sweeps };
  let calls = 0;
  return toMoney(instance, finish(runRound(instance, plan, newClock(), () => calls++ / sweeps)));
}

/** The control takes the optimum to be a whole number of the values' units, as it is on a highway. */
function roundedDown(instance, plan) {
  const { numerator, denominator } = boundOf(instance, plan);
  const scale = BigInt(instance.valueScale * instance.countScale);
  return rational((numerator * scale) / denominator, scale);
}

/** Checks a full round, and one with few levels, triples or sweeps. Returns the ratio of the first to the optimum. */
function check(instance, optimum, random, label, method = boundOf) {
  const some = reducing(FULL, random);
  const reduced = {
    top: some('top', 2, 40),
    triples: some('triples', 0, 30),
    sweeps: randomInteger(random, 1, 6),
  };
  const [full] = checkedBounds(method, instance, [FULL, reduced], optimum, label);
  return toNumber(full) / toNumber(optimum);
}

describe('the triangle bound on a tree', () => {
  const small = sampleTrees(INSTANCES / 6, { numbers: ['ties', 'cents'], links: 4, customers: 7 }, SEED);
  const enumerated = [TRIPOD, ...small].map((data) => ({ data, optimum: enumerateOptimum(data) }));
  function checkEnumerated(method) {
    const random = quickRandom(randomStream('trees', SEED));
    for (const { data, optimum } of enumerated) check(createInstance(data), optimum, random, data, method);
  }

  it('is never below the enumerated optimum', () => checkEnumerated(boundOf));

  it('would fail that test if it took prices to be whole', () => {
    expect(() => checkEnumerated(roundedDown)).toThrow('expected -1 to be greater than or equal to 0');
  });

  it.each(KINDS)('is never below the proved optimum for %s numbers, with limits or costs', async (kind) => {
    const random = quickRandom(randomStream('trees', SEED, kind));
    const cost = () => rational(BigInt(randomInteger(random, 0, 3)), 10n);
    const variants = [
      (instance) => instance,
      (instance) => withRandomLimits(instance, random),
      (instance) => marginsOf(withCosts(instance, instance.items.map(cost))),
    ];
    const cases = sampleTrees(INSTANCES / KINDS.length, { numbers: [kind] }, SEED);
    let [close, fractional] = [0, 0];
    for (const [k, data] of cases.entries()) {
      const instance = variants[k % variants.length](createInstance(data));
      const { profit, optimal, pricing } = await run(exact, instance);
      expect(optimal).toBe(true);
      close += Number(check(instance, profit, random, data) < 1.1);
      const scale = BigInt(instance.valueScale);
      fractional += Number(pricing.numerators.some((price) => (price * scale) % pricing.denominator !== 0n));
    }
    if (kind !== 'plain') return;
    // A bound that was far too high would pass everything above.
    expect(close).toBeGreaterThan(cases.length / 2);
    expect(fractional).toBeGreaterThan(0);
  });

  it('holds on the components of presolve, whenever a limit on work or on time stops it', async () => {
    let bounds = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const { instance } = presolve(generate('tollbooth', { items: 20, customers: 16, seed })).at(-1);
      const { profit } = await run(exact, instance);
      for (const clock of [
        new DeterministicClock(UNLIMITED, seed * 1e6),
        new DeterministicClock(budgetOf(4 * seed)),
      ]) {
        const steps = triangleBound(instance, clock);
        let bound = Infinity;
        while (bound === Infinity) bound = steps.next().value;
        expect(compare(toMoney(instance, bound), profit)).toBeGreaterThanOrEqual(0);
        bounds += Number(!instance.contiguous);
      }
    }
    expect(bounds).toBeGreaterThan(8);
  });

  it('is well below the bounds for plain bundles', () => {
    const instance = generate('tollbooth', { items: 16, customers: 1000 });
    const [tree, plain] = [instance, { ...instance, network: undefined }].map((own) => {
      const clock = newClock();
      return advanceBounds(dualBounds(own, clock), clock, 4e7).bound;
    });
    expect(tree).toBeLessThan(0.95 * plain);
  });

  it('splits every pair but the links, and only along its path', () => {
    for (const data of sampleTrees(60, { links: 30, customers: 20 }, SEED)) {
      const instance = createInstance(data);
      const grid = stationPairsOf(instance);
      const { length } = instance.items;
      // A pair's links are the union of those of its parts, whichever way it is split.
      const linksOf = new Map(
        grid
          .limitedPairs({ min: new Float64Array(length), max: new Float64Array(length) })
          .map(({ pair }, link) => [pair, [link]]),
      );
      for (let links = 2; links <= grid.span; links++) {
        grid.visitTriples(links, (left, right, sum) => {
          const union = [...linksOf.get(left), ...linksOf.get(right)].sort((a, b) => a - b);
          expect(linksOf.get(sum) ?? union).toEqual(union);
          linksOf.set(sum, union);
        });
      }
      expect(linksOf.size).toBe(grid.pairs);
      for (let e = 0; e < instance.values.length; e++)
        expect(linksOf.get(grid.outerPair(e))).toEqual([...bundleOf(instance, e)]);
    }
  });

  it('keeps its tables below 300 MB, and leaves a tree with too many pairs to the other bounds', () => {
    const [large, larger] = [25_000, 45_000].map((customers) =>
      planRound(generate('tollbooth', { items: 1000, customers, maxValue: 1e8 }), Infinity),
    );
    const { grid, levels, triples } = large;
    const rowBytes = 12 * rowLength(levels.top);
    expect(rowBytes * (grid.pairs + triples) + 18 * countTriples(grid)).toBeLessThan(300e6);
    expect(larger).toBeUndefined();
  });
});

it('presolve gives each component that is no highway a tree in which its bundles are paths', () => {
  const components = sampleTrees(300, { links: 30, customers: 10 })
    .flatMap((data) => presolve(createInstance(data)).map(({ instance }) => ({ data, instance })))
    .filter(({ instance }) => !instance.contiguous);
  expect(
    components.filter(({ data, instance }) => instance.items.length < data.items.length).length,
  ).toBeGreaterThan(50);
  for (const { instance } of components) {
    const { network, items, values } = instance;
    expect([network.stations.length, rootedTree(network).order.length]).toEqual([
      items.length + 1,
      items.length + 1,
    ]);
    expect(values.every((_, e) => oddStations(network, bundleOf(instance, e)).length === 2)).toBe(true);
  }
});
