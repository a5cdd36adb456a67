import { expect, it } from 'vitest';
import { MEAN_TEST_ERROR, testMean } from '../../model/mean-test.js';
import { volume } from '../support/volume.js';

/** The exact probability of each verdict for a coin that earns 1 or 0, if the test follows every draw. */
function verdictsOn(probability, claimed, draws) {
  const total = { below: 0, above: 0 };
  let open = [1];
  for (let n = 1; n <= draws; n++) {
    open = [...open, 0].map((mass, wins) => mass * (1 - probability) + (open[wins - 1] ?? 0) * probability);
    for (const [wins, mass] of open.entries()) {
      const verdict = mass > 0 && testMean(new Array(n).fill(0).fill(1, 0, wins), claimed, 1);
      if (!verdict) continue;
      total[verdict] += mass;
      open[wins] = 0;
    }
  }
  return total;
}

it.each([0.1, 0.5, 0.9])(
  'keeps its error rate at a mean of %f, though it looks after every draw',
  (claimed) => {
    const { below, above } = verdictsOn(claimed, claimed, volume(60, 300));
    expect(Math.max(below, above)).toBeLessThanOrEqual(MEAN_TEST_ERROR);
    expect(Math.max(below, above)).toBeGreaterThan(MEAN_TEST_ERROR / 10);
  },
);

it('finds the side of a mean that is far from the claim', () => {
  expect(verdictsOn(0.1, 0.5, 60).below).toBeGreaterThan(0.99);
  expect(verdictsOn(0.9, 0.5, 60).above).toBeGreaterThan(0.99);
});
