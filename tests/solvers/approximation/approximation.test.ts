import { describe, expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { bundleOf, bundleSizes } from '../../../model/instance.js';
import { conditional } from '../../../solvers/approximation/conditional.js';
import { equalLength } from '../../../solvers/approximation/equal-length.js';
import { graph } from '../../../solvers/approximation/graph.js';
import { paritySpace } from '../../../solvers/approximation/graph-derandomized.js';
import { highway } from '../../../solvers/approximation/highway.js';
import { hypergraph } from '../../../solvers/approximation/hypergraph.js';
import { laminar } from '../../../solvers/approximation/laminar.js';
import { laminarFptas } from '../../../solvers/approximation/laminar-fptas.js';
import { pointsOf, sizeOf, spaceFor } from '../../../solvers/approximation/polynomial-space.js';
import { rooted } from '../../../solvers/approximation/rooted.js';
import { milp } from '../../../solvers/milp/glpk.js';
import { asNumber, enumerateOptimum } from '../../support/enumerate.js';
import { sampleMarkets } from '../../support/markets.js';
import { run } from '../../support/solving.js';

const theorem41 = (k) => (1 / k) * (1 - 1 / k) ** (k - 1);

/** The exact mean profit: each draw takes the middle of each of `parts` equal parts of [0, 1). */
async function expectedProfit(solver, instance, parts) {
  const outcomes = parts ** instance.items.length;
  let total = 0;
  for (let outcome = 0; outcome < outcomes; outcome++) {
    let draws = 0;
    const random = () => ((Math.floor(outcome / parts ** draws++) % parts) + 0.5) / parts;
    total += asNumber((await run(solver, instance, { random })).profit);
    expect(draws).toBe(instance.items.length);
  }
  return total / outcomes;
}

describe('guarantees in expectation, over all random choices', () => {
  it.each([
    ['graph', graph, ['graph'], () => [2, 1 / 4]],
    ['hypergraph', hypergraph, ['any', 'graph', 'triples'], (k) => [k, theorem41(k)]],
  ])('%s', async (_, solver, shapes, expected) => {
    for (const data of sampleMarkets(150, { shapes, items: 4 })) {
      const instance = createInstance(data);
      const [parts, fraction] = expected(bundleSizes(instance).largest);
      expect(solver.guarantee(instance).fraction).toBeCloseTo(fraction, 14);
      const floor = fraction * asNumber(enumerateOptimum(data)) * (1 - 1e-12);
      expect(await expectedProfit(solver, instance, parts), JSON.stringify(data)).toBeGreaterThanOrEqual(
        floor,
      );
    }
  });
});

describe('sample spaces', () => {
  it.each([2, 3, 8, 13])('the parity space on %i items is pairwise independent and small', (n) => {
    const points = [...paritySpace(n)];
    expect(points.length).toBeLessThan(4 * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        if (i !== j) expect(points.filter((side) => side[i] && !side[j]).length).toBe(points.length / 4);
      }
    }
  });

  it.each([
    ['hypergraph', { k: 1 }],
    ['hypergraph', { k: 2 }],
    ['hypergraph', { k: 3 }],
    ['hypergraph', { k: 4, items: 9, customers: 12 }],
    ['hypergraph', { k: 6, items: 10, customers: 8 }],
    ['highway', { items: 12, customers: 12 }],
    ['smbpp', { items: 30, density: 0.3 }],
  ])('the polynomial space isolates every item as often as it says: %s %o', (family, options) => {
    const instance = generate(family, options);
    const space = spaceFor(instance);
    const bundles = [...instance.values.keys()].map((e) => [...bundleOf(instance, e)]);
    const isolated = bundles.map((bundle) => bundle.map(() => 0));
    for (const charged of pointsOf(space)) {
      for (const [e, bundle] of bundles.entries()) {
        const first = bundle.findIndex((item) => charged[item]);
        if (first >= 0 && first === bundle.findLastIndex((item) => charged[item])) isolated[e][first]++;
      }
    }
    const k = bundleSizes(instance).largest;
    expect(Math.min(...isolated.flat()) / sizeOf(space)).toBeGreaterThanOrEqual(space.isolation - 1e-12);
    expect(space.isolation).toBeGreaterThan((k <= 4 ? 0.98 : 0.65) * theorem41(k));
  });
});

describe('highways', () => {
  it('a lone trip pays in full wherever it lies, also on the last segment', async () => {
    for (const n of [1, 2, 4, 7, 8, 9, 16]) {
      const items = Array.from({ length: n }, (_, i) => `s${i}`);
      for (let first = 0; first < n; first++) {
        for (let last = first; last < n; last++) {
          const instance = createInstance({
            items,
            customers: [{ bundle: items.slice(first, last + 1), value: 7 }],
          });
          for (const solver of [highway, equalLength, rooted])
            expect(asNumber((await run(solver, instance)).profit)).toBe(7);
        }
      }
    }
  });

  it.each([
    [1, 1 / 2],
    [7, 1 / 6],
    [8, 1 / 8],
    [15, 1 / 8],
    [16, 1 / 10],
  ])('the guarantee on %i segments is %f', (items, fraction) => {
    expect(highway.guarantee(generate('highway', { items })).fraction).toBe(fraction);
  });

  it.each([
    [4, 4, 1 / 4],
    [2, 5, 1 / 6],
    [3, 8, 1 / 8],
  ])('the guarantee for lengths %i to %i is %f', (length, maxLength, fraction) => {
    expect(
      equalLength.guarantee(generate('equal-length', { length, maxLength, customers: 200 })).fraction,
    ).toBe(fraction);
  });
});

describe('beyond what enumeration reaches', () => {
  it.each([
    ['rooted', rooted],
    ['hierarchical', laminar],
  ])('the optimum of %s instances agrees with the MILP', async (family, solver) => {
    for (let seed = 1; seed <= 10; seed++) {
      const instance = generate(family, { items: 12, customers: 22, seed });
      const reference = await run(milp, instance);
      expect(reference.optimal).toBe(true);
      expect((await run(solver, instance)).profit).toEqual(reference.profit);
    }
  });

  it('the two dynamic programs agree on large rooted instances', async () => {
    for (let seed = 1; seed <= 5; seed++) {
      const instance = generate('rooted', { items: 30, customers: 200, maxValue: 100_000, seed });
      expect((await run(laminar, instance)).profit).toEqual((await run(rooted, instance)).profit);
    }
  });

  it('the FPTAS keeps its guarantee at 32 items and 100 customers', async () => {
    const instance = generate('hierarchical', { items: 32, customers: 100, maxValue: 1_000_000 });
    const ratio =
      asNumber((await run(laminarFptas, instance)).profit) / asNumber((await run(laminar, instance)).profit);
    expect(ratio).toBeGreaterThanOrEqual(0.9);
    expect(ratio).toBeLessThan(1);
  });

  it('conditional earns its guarantee of its own bound', async () => {
    const small = sampleMarkets(500).map(createInstance);
    for (const instance of [
      ...small,
      ...[2, 3, 5].map((k) => generate('hypergraph', { items: 300, customers: 5000, k })),
    ]) {
      const { profit, upperBound } = await run(conditional, instance);
      expect(asNumber(profit)).toBeGreaterThanOrEqual(
        theorem41(bundleSizes(instance).largest) * asNumber(upperBound) * (1 - 1e-12),
      );
    }
  });
});
