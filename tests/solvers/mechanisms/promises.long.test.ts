// What every mechanism must do.
import { expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { finish } from '../../../harness/simulation/simulate.js';
import { toNumber } from '../../../model/rational.js';
import { mean } from '../../../model/statistics.js';
import { MECHANISMS } from '../../../solvers/mechanisms/index.js';
import { playOn, start } from '../../support/streams.js';

const cases = (mechanisms) => mechanisms.map((mechanism) => [mechanism.id, mechanism]);
const ONLINE = MECHANISMS.filter(({ sees }) => sees !== 'bids');
const SEEDS = [1, 2, 3, 4];

it.each(cases(ONLINE.filter(({ sees }) => sees !== 'earnings')))(
  '%s earns its promise, in any order',
  (_, mechanism) => {
    const values = [2, 4, 4, 5];
    const block = (value) => [['1'], ['1', '2']].map((bundle) => ({ bundle, value, count: 10_000 }));
    for (const [customers, shuffle] of [
      [values, false],
      [values.toReversed(), false],
      [values, true],
    ]) {
      const plays = SEEDS.map((seed) =>
        playOn(
          mechanism,
          customers.flatMap(block),
          { stream: [seed], shuffle, maxValue: 5 },
          mechanism.offline,
          ['1', '2'],
        ),
      );
      const [earned, promised] = ['earned', 'promised'].map((key) => mean(plays.map((one) => one[key])));
      expect(earned).toBeGreaterThanOrEqual(promised);
      if (shuffle) expect(promised).toBeGreaterThan(0);
    }
  },
);

it('the bandit earns its promise on a stream that is long enough to make it positive', () => {
  const mechanism = MECHANISMS.find(({ id }) => id === 'online-highway-posted');
  const instance = createInstance({ customers: [{ bundle: ['A'], value: 2, count: 16e6 }] });
  const { profit, promised } = finish(start(mechanism, instance, { epsilon: 0.5, stream: [1], maxValue: 2 }));
  expect(promised).toBeGreaterThan(0);
  expect(toNumber(profit)).toBeGreaterThan(promised);
});
