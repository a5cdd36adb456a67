import { expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { generate } from '../../../harness/api/generate.js';
import { range } from '../../../model/instance.js';
import { toNumber } from '../../../model/rational.js';
import { centroidDecomposition, centroidLevels } from '../../../model/structure/centroids.js';
import { rootedTreeOptimum } from '../../../solvers/approximation/rooted-tree.js';
import { tollbooth } from '../../../solvers/approximation/tollbooth.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { revenueOf } from '../../../solvers/revenue.js';
import { budgetOf, run } from '../../support/solving.js';
import { sampleTrees, treeMarket } from '../../support/trees.js';

const profitOf = async (solver, instance) => toNumber((await run(solver, instance)).profit);

it('earns its guarantee on trees', async () => {
  for (const data of sampleTrees(120, { links: 12 })) {
    const instance = createInstance(data);
    const promised = tollbooth.guarantee(instance).fraction * (await profitOf(exact, instance));
    expect(await profitOf(tollbooth, instance), JSON.stringify(data)).toBeGreaterThanOrEqual(promised);
  }
});

it('earns a quarter on a star, which has one level, whichever two leaves a trip joins', async () => {
  const leaves = [1, 2, 3, 4, 5, 6];
  const star = leaves.map(() => 0);
  const trips = leaves.flatMap((a) => leaves.filter((b) => a < b).map((b) => [a, b, '8']));
  for (const trip of trips)
    expect(await profitOf(tollbooth, createInstance(treeMarket(star, [trip])))).toBe(8);
  expect(await profitOf(tollbooth, createInstance(treeMarket(star, trips)))).toBeGreaterThanOrEqual(
    (8 * trips.length) / 4,
  );
});

it('serves a lone trip in full, at whichever level it lies', async () => {
  const parents = [0, 1, 2, 3, 2, 5, 5, 7, 8, 9, 0];
  for (let origin = 0; origin <= parents.length; origin++)
    for (let destination = 0; destination < origin; destination++)
      expect(
        await profitOf(tollbooth, createInstance(treeMarket(parents, [[origin, destination, '5']]))),
      ).toBe(5);
});

it('prices trips from the root of a tree optimally', async () => {
  for (const { links, customers } of sampleTrees(60, { numbers: ['ties', 'plain'], links: 9 })) {
    const parents = links.map(({ from }) => Number(from.slice(1)));
    const trips = customers.map(({ bundle, value, count }) => [
      0,
      Number(bundle[0].slice('link'.length)),
      value,
      count,
    ]);
    const instance = createInstance(treeMarket(parents, trips));
    // Station s is at position n - s, so that children come before their parents.
    const n = parents.length;
    const parent = Int32Array.from(parents.toReversed(), (station) => n - station);
    const destination = instance.end.map((end) => n - 1 - instance.members[end - 1]);
    const { steps, revenue } = rootedTreeOptimum(instance, parent, range(destination.length), destination);
    const optimum = await profitOf(exact, instance);
    expect([revenue, revenueOf(instance, steps.toReversed())]).toEqual([optimum, optimum]);
  }
});

it('has no more levels than its guarantee allows for', () => {
  const line = (links) => createInstance(treeMarket([...range(links)], [[0, 1, '1']]));
  for (let links = 1; links <= 70; links++) {
    const [onLine, onTree] = [line(links), generate('tollbooth', { items: links + 1 })].map(
      ({ network }) => [...centroidDecomposition(network)].length,
    );
    expect(onLine).toBe(centroidLevels(links));
    expect(onTree).toBeLessThanOrEqual(centroidLevels(links + 1));
  }
});

it('claims no guarantee once it is stopped, and is skipped without a tree', async () => {
  const instance = generate('tollbooth', {});
  expect((await run(tollbooth, instance, { budget: budgetOf(3) })).stopped).toBe('time-limit');
  expect(tollbooth.skip({ ...instance, network: undefined })).toMatch(/has no network/);
});
