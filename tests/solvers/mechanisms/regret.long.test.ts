// Every mechanism must learn.
import { describe, expect, it } from 'vitest';
import { randomInteger } from '../../../model/random.js';
import { mean } from '../../../model/statistics.js';
import { MECHANISMS } from '../../../solvers/mechanisms/index.js';
import { customersOf, playOn } from '../../support/streams.js';

const SEEDS = [1, 2, 3, 4];
const worthOf = (bundle) => bundle.reduce((sum, item) => sum + [3, 14, 6][item - 1], 0);

const STREAMS = [300, 3000, 30_000].map((length) =>
  SEEDS.map((seed) =>
    customersOf(
      length,
      seed,
      (bundle, random) => (100 * worthOf(bundle) + randomInteger(random, -200, 500)) / 100,
    ),
  ),
);

/** The mean regret per customer at each length of stream. */
function regretsOf(mechanism) {
  return STREAMS.map((streams) =>
    mean(
      streams.map((customers, s) => {
        const { curve, arrivals } = playOn(mechanism, customers, { stream: [SEEDS[s]], maxValue: 25 });
        return curve.at(-1) / arrivals;
      }),
    ),
  );
}

/** The control: a seller who posts random prices and learns nothing. */
const GUESSING = {
  id: 'guessing',
  sees: 'earnings',
  open({ items, maxValue }, { stream }) {
    const random = stream('prices');
    return { post: () => items.map(() => randomInteger(random, 0, maxValue)), learn() {} };
  },
};
const guessed = new Map();

/** The control's regrets against the mechanism's offline algorithm. */
function guessingBeside({ offline }) {
  if (!guessed.has(offline)) guessed.set(offline, regretsOf({ ...GUESSING, offline }));
  return guessed.get(offline);
}

describe.each(MECHANISMS.map((mechanism) => [mechanism.id, mechanism]))('%s', (_, mechanism) => {
  it('has less regret per customer on each tenfold stream, where guessing keeps its own', () => {
    const [short, middle, long] = regretsOf(mechanism);
    expect(middle).toBeLessThan(short);
    expect(long).toBeLessThan(middle);
    expect(long).toBeLessThan(0.75 * short);
    const [guessedShort, , guessedLong] = guessingBeside(mechanism);
    expect(guessedLong).toBeGreaterThan(0.75 * guessedShort);
    expect(long).toBeLessThan(guessedLong);
  });
});
