import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pointsOf } from '../../support/charts.js';
import { rowsWithRatios } from '../../support/rows.js';

/** The share that the line of `own` shows at a factor, and the true one, beside a solver that is always optimal. */
function sharesOf(own) {
  const rows = rowsWithRatios({ best: own.map(() => 1), own });
  const line = pointsOf(rows, 'profile').filter(({ solver }) => solver === 'own');
  const at = (factor) => [
    line.findLast((point) => point.factor <= factor).share,
    own.filter((ratio) => 1 / ratio <= factor).length / own.length,
  ];
  const factors = own.flatMap((ratio) => [(1 - 1e-7) / ratio, (1 + 1e-7) / ratio]);
  return { line, shares: factors.filter((factor) => factor >= 1 && factor <= 20).map(at) };
}

it('has each step exactly at its factor', () => {
  const ratio = fc.integer({ min: 0, max: 1000 }).map((profit) => profit / 1000);
  fc.assert(
    fc.property(fc.array(ratio, { minLength: 1, maxLength: 30 }), (own) => {
      for (const [shown, truth] of sharesOf(own).shares) expect(shown).toBe(truth);
    }),
    { seed: 1, numRuns: 30 },
  );
});

it('thins a line of very many steps, and is then at most half a percent too low', () => {
  const { line, shares } = sharesOf(Array.from({ length: 900 }, (_, i) => 1 - i / 2000));
  expect(line.length).toBeLessThan(205);
  expect(shares.filter(([shown, truth]) => shown > truth || truth - shown > 0.005)).toEqual([]);
});
