// The families on which the guarantees are nearly tight, and their planted optima.
import { describe, expect, it } from 'vitest';
import { readResults } from '../../formats/run/results.js';
import { completeParameters, FAMILIES } from '../../generators/index.js';
import { generate, solve } from '../../index.js';
import { scaledPricing } from '../../model/pricing.js';
import { formatRational } from '../../model/rational.js';
import { mean } from '../../model/statistics.js';
import { provedByValues } from '../../solvers/bounds/value-bound.js';
import { linesIn, scratch } from '../support/cli.js';
import { inProcess } from '../support/in-process.js';
import { volume } from '../support/volume.js';

const path = scratch();
const totalValue = ({ values, counts }) =>
  values.reduce((sum, value, e) => sum + BigInt(value) * BigInt(counts[e]), 0n);
const plantedPrices = (id, options) => {
  const family = FAMILIES.find((own) => own.id === id);
  return family.planted(completeParameters(family, options));
};
const ratioOf = async (instance, solver, seed) =>
  (await solve(instance, { solver, seed })).profit / Number(totalValue(instance));

describe.each([
  ['tight-highway', [1, 2, 3, 4, 5, 12, 13, 64, 100, 4095, 100_000].map((items) => ({ items }))],
  [
    'tight-hypergraph',
    [2, 3, 7].flatMap((k) =>
      [k, k + 1, 2 * k + 1, 100, 5000, volume(6000, 200_000)].map((items) => ({ items, k })),
    ),
  ],
])('%s', (id, sizes) => {
  it('has planted prices that take every value in full at every size', () => {
    for (const options of sizes) {
      const instance = generate(id, options);
      const profit = provedByValues(instance, scaledPricing(instance, plantedPrices(id, options)));
      expect(profit && formatRational(profit), JSON.stringify(options)).toBe(String(totalValue(instance)));
    }
  });

  it('has the optimum that exact finds, and no proof for prices that are one unit off', async () => {
    const instance = generate(id, { items: 31 });
    expect(await solve(instance, { solver: 'exact' })).toMatchObject({
      status: 'optimal',
      exactProfit: String(totalValue(instance)),
    });
    const prices = plantedPrices(id, { items: 31 });
    for (const change of [-1, 1]) {
      const item = prices.findLastIndex((price) => price > 0);
      expect(
        provedByValues(instance, scaledPricing(instance, prices.with(item, prices[item] + change))),
      ).toBeUndefined();
    }
  });
});

it.each([
  ['graph', 2, 0.25, 0.3],
  ['hypergraph', 3, 4 / 27, 0.19],
])('holds %s at k = %d between %d and %d', async (solver, k, guarantee, target) => {
  const instance = generate('tight-hypergraph', { k });
  const ratios = [];
  for (let seed = 1; seed <= volume(4, 30); seed++) ratios.push(await ratioOf(instance, solver, seed));
  expect(mean(ratios)).toBeGreaterThan(guarantee);
  expect(mean(ratios)).toBeLessThan(target);
});

it('holds highway to one over its number of levels, and on long roads nearer to its guarantee', async () => {
  for (let levels = 1; levels <= 12; levels++) {
    const ratio = await ratioOf(generate('tight-highway', { items: 2 ** levels - 1 }), 'highway');
    expect(ratio).toBeGreaterThan(1 / (2 * levels));
    expect(ratio).toBeLessThanOrEqual((levels < 10 ? 1 : 0.7) / levels + 1e-12);
  }
});

it('gives an experiment its optimum without a solver, unless the options change the problem', async () => {
  const words = 'experiment --family tight-highway --items 15 --solvers highway --samples 1';
  const solversIn = async (name, flags = '') => {
    await inProcess(`${words} ${flags} --out`, path(name));
    const [row] = await readResults(path(name, 'results.csv'));
    expect(row.ratioBasis).toBe('optimum');
    expect((await inProcess('verify', path(name))).status).toBe(0);
    return linesIn(path(name, 'journal.jsonl')).flatMap((line) => JSON.parse(line).solver ?? []);
  };
  expect(await solversIn('plain')).toEqual(['planted+audit', 'highway']);
  expect(await solversIn('plain')).toEqual(['planted+audit', 'highway']);
  expect(await solversIn('costs', '--costs 1')).toEqual(['exact', 'highway']);
  expect((await inProcess('rerun', path('plain'), '--out', path('again'))).status).toBe(0);
});
