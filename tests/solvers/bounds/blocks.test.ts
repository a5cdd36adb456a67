import { describe, expect, it } from 'vitest';
import { generate } from '../../../harness/api/generate.js';
import { quickRandom, randomInteger, randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { advanceBounds, dualBounds } from '../../../solvers/bounds/dual-bounds.js';
import { BlockBounds } from '../../../solvers/bounds/triangles/block-bounds.js';
import { blocksOf, cutIntoBlocks } from '../../../solvers/bounds/triangles/blocks.js';
import { DeterministicClock } from '../../../solvers/clock.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { search } from '../../../solvers/portfolio/search.js';
import { SHARED_MEMORY_BYTES } from '../../../solvers/solver.js';
import { withRandomLimits } from '../../support/markets.js';
import { run } from '../../support/solving.js';
import { volume } from '../../support/volume.js';

const UNLIMITED = { remaining: () => Infinity };
const optimumOf = async (instance) => toNumber((await run(exact, instance)).profit);
const roadOf = (seed) =>
  generate('equal-length', { items: 600, customers: 3000, length: 1, maxLength: 3, seed });

function boundOf(instance, work, concurrent) {
  const clock = new DeterministicClock(UNLIMITED, work);
  return advanceBounds(dualBounds(instance, clock, concurrent), clock, work).bound;
}

describe('the blocks of a highway', () => {
  async function checkBlocks(cut) {
    const random = quickRandom(randomStream('blocks'));
    for (let seed = 1; seed <= volume(30, 200); seed++) {
      const road = generate('equal-length', { items: 14, customers: 24, length: 1, maxLength: 4, seed });
      const instance = seed % 2 === 0 ? withRandomLimits(road, random) : road;
      const { blocks, rest } = cut(instance, randomInteger(random, 2, 5), randomInteger(random, 2, 4));
      let sum = rest;
      for (const block of blocks) sum += await optimumOf(block);
      expect(sum).toBeGreaterThanOrEqual(await optimumOf(instance));
    }
  }

  it('have optima that add up to at least that of the highway, with or without limits', () =>
    checkBlocks(cutIntoBlocks));

  it('would fail that test if the long trips were forgotten', async () => {
    const forgetful = (...given) => ({ ...cutIntoBlocks(...given), rest: 0 });
    await expect(checkBlocks(forgetful)).rejects.toThrow('to be greater than or equal to');
  });

  it('are made only where the highway is much longer than nearly all trips', () => {
    const road = roadOf(1);
    const withOneLongTrip = { ...road, begin: road.begin.with(0, 0), end: road.end.with(0, 600) };
    const counts = [road, withOneLongTrip, generate('highway', { items: 600 })].map(
      (instance) => blocksOf(instance)?.blocks.length,
    );
    expect(counts).toEqual([4, 4, undefined]);
    expect(blocksOf(withOneLongTrip).rest).toBe(road.values[0] * road.counts[0]);
  });

  it('give a close bound', async () => {
    const road = roadOf(1);
    const profit = toNumber((await run(search, road, { parameters: { work: 50 } })).profit);
    expect(boundOf(road, 1e8) / profit).toSatisfy((ratio) => ratio >= 1 && ratio < 1.05);
  });
});

describe('the threads of a concurrent solve', () => {
  const threads = (size) => {
    const memory = new SharedArrayBuffer(SHARED_MEMORY_BYTES);
    return Array.from({ length: size }, (_, rank) => ({ rank, size, memory }));
  };

  it.each([2, 3, 9])('take each block once when there are %i', (size) => {
    const road = blocksOf(roadOf(1));
    expect(threads(size).flatMap((thread) => [...new BlockBounds(road, thread).own])).toEqual([0, 1, 2, 3]);
  });

  it("add up each other's bounds", () => {
    const road = roadOf(1);
    const [first, second] = threads(3)
      .slice(1)
      .map((thread) => boundOf(road, 6e7, thread));
    expect(second).toBeLessThan(0.95 * first);
    expect(second / boundOf(road, 1e8)).toBeCloseTo(1, 1);
  });

  it('share nothing if their blocks differ in one value', () => {
    const road = roadOf(1);
    const other = { ...road, values: road.values.with(0, road.values[0] + 1) };
    const [first, second] = threads(2).map(
      (thread, k) => new BlockBounds(blocksOf([road, other][k]), thread),
    );
    const before = second.total();
    first.lower(0, 1);
    expect([second.total(), second.own.length]).toEqual([before, 4]);
    expect(first.total()).toBeLessThan(0.8 * before);
  });
});
