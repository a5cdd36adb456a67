import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DISTRIBUTION_IDS, ORDER_IDS } from '../../generators/family.js';
import { FAMILIES } from '../../generators/index.js';
import { evaluate } from '../../harness/api/evaluate.js';
import { generate } from '../../harness/api/generate.js';
import { solve } from '../../harness/api/solve.js';
import { alternativesOf } from '../../model/alternatives.js';
import { bundleOf, bundleSizes } from '../../model/instance.js';
import { sidesOf } from '../../model/structure/bipartite.js';
import { hierarchyOf, isRooted } from '../../model/structure/hierarchy.js';
import { fixture } from '../support/solving.js';

const rowsOf = (instance) =>
  [...instance.rows.customers].map((e, row) => [
    [...bundleOf(instance, e)].map((i) => instance.items[i]),
    instance.values[e],
    instance.rows.counts[row],
  ]);
const fingerprint = (instance) =>
  createHash('sha256')
    .update(
      JSON.stringify(
        instance.joinsPrevious
          ? [rowsOf(instance), rowsOf(alternativesOf(instance).bundles)]
          : rowsOf(instance),
      ),
    )
    .digest('hex')
    .slice(0, 16);

// Users keep seeds instead of files. An entry here may be added, but never changed.
const RELEASED = readdirSync(fixture('released'))
  .filter((name) => /^generated.*\.json$/.test(name))
  .flatMap((name) => JSON.parse(readFileSync(fixture(`released/${name}`), 'utf8')));

it.each(RELEASED)('$family $options gives the instance it was released with', ({ family, options, rows }) => {
  expect(fingerprint(generate(family, options))).toBe(rows);
});

describe.each(FAMILIES.map((family) => [family.id, family]))('%s', (id, family) => {
  it('is pinned', () => {
    expect(RELEASED.map((entry) => entry.family)).toContain(id);
  });

  it('gives valid bundles of the size asked for', () => {
    const instance = generate(id, { items: 32, customers: 77 });
    expect(instance.items.length).toBe(32);
    if (family.parameters.includes('customers')) expect(instance.rows.customers.length).toBe(77);
    for (const [bundle, value] of rowsOf(alternativesOf(instance).bundles)) {
      expect(bundle.length > 0 && new Set(bundle).size === bundle.length && !bundle.includes(undefined)).toBe(
        true,
      );
      expect(Number.isInteger(value) && value >= 1).toBe(true);
    }
  });

  it('varies with the seed unless it says otherwise', () => {
    expect(new Set([1, 11, 111].map((seed) => fingerprint(generate(id, { seed })))).size).toBe(
      family.deterministic ? 1 : 3,
    );
  });
});

it('gives each family its structure', () => {
  const large = (family, options = {}) => generate(family, { items: 20, customers: 500, ...options });
  expect(bundleSizes(large('graph'))).toMatchObject({ smallest: 1, largest: 2 });
  expect(bundleSizes(large('graph', { loops: 0 })).smallest).toBe(2);
  expect([sidesOf(large('graph')), sidesOf(large('bipartite'))].map(Boolean)).toEqual([false, true]);
  expect(bundleSizes(large('hypergraph', { k: 5 }))).toMatchObject({ smallest: 5, largest: 5 });
  expect(bundleSizes(large('equal-length', { length: 3, maxLength: 6 }))).toMatchObject({
    smallest: 3,
    largest: 6,
  });
  expect(large('highway').contiguous).toBe(true);
  expect(['rooted', 'hierarchical'].map((family) => isRooted(hierarchyOf(large(family))))).toEqual([
    true,
    false,
  ]);
  expect(hierarchyOf(large('hierarchical'))).toBeDefined();
  expect(bundleSizes(large('smbpp', { density: 0.4 })).entries / (20 * 500)).toBeCloseTo(0.4, 1);
});

it('draws values from the distribution named', () => {
  const draw = (values) => rowsOf(generate('rooted', { items: 10, customers: 20_000, values }));
  const share = (rows, least) => rows.filter(([, value]) => value >= least).length / rows.length;
  const [uniform, equalRevenue, logNormal, additive] = DISTRIBUTION_IDS.map(draw);
  expect([share(uniform, 1), share(uniform, 101)]).toEqual([1, 0]);
  expect(share(uniform, 26)).toBeCloseTo(0.75, 1);
  for (const price of [2, 5, 20]) expect(Math.abs(price * share(equalRevenue, price) - 1)).toBeLessThan(0.1);
  expect(share(logNormal, 21)).toBeCloseTo(0.49, 1);
  expect(share(logNormal, 41)).toBeCloseTo(0.16, 1);
  const whole = additive.filter(([bundle]) => bundle.length === 10).map(([, value]) => value);
  expect(Math.max(...whole) / Math.min(...whole)).toBeCloseTo(3, 1);
});

it.each([
  [2, 2, '2'],
  [4, 20, '18'],
  [8, 136, '104'],
])('the positivity gap for n = %i', async (n, belowCost, aboveCost) => {
  const instance = generate('positivity-gap', { items: 2 * n });
  expect(rowsOf(instance).reduce((sum, [, value, count]) => sum + value * count, 0)).toBe(belowCost);
  const result = await solve(instance, { solver: 'milp' });
  expect([result.status, result.exactProfit]).toEqual(['optimal', aboveCost]);
  expect(evaluate(instance, result.exactPrices).exactProfit).toBe(aboveCost);
});

it('brings the same customers in every order', () => {
  const draw = (order) => rowsOf(generate('highway', { items: 10, customers: 400, order }));
  const [random, rising, falling, shifting] = ORDER_IDS.map(draw);
  const values = (rows) => rows.map(([, value]) => value);
  for (const rows of [rising, falling, shifting])
    expect(rows.map(String).sort()).toEqual(random.map(String).sort());
  expect(values(rising)).toEqual(values(random).sort((a, b) => a - b));
  expect(values(falling)).toEqual(values(rising).reverse());
  const meanOf = (rows, measure) => rows.reduce((sum, row) => sum + measure(row), 0) / rows.length;
  const [first, middle, last] = [0, 160, 320].map((from) => shifting.slice(from, from + 80));
  const [value, place] = [([, amount]) => amount, ([bundle]) => Number(bundle[0])];
  expect(Math.min(meanOf(first, value), meanOf(last, value))).toBeGreaterThan(2 * meanOf(middle, value));
  expect(meanOf(last, place)).toBeGreaterThan(meanOf(first, place) + 2);
});
