import { expect, it } from 'vitest';
import { checkpointsOf } from '../../../model/arrivals.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { paletteOf } from '../../../reports/figures/palette.js';
import { regretFigure } from '../../../reports/figures/regret.js';
import { rowWith } from '../../support/rows.js';

/** A run whose regret per customer falls from about `size` / 3 to `size` / 100. */
const run = (size, cells) =>
  rowWith({
    kind: 'mechanism',
    solver: 'online',
    arrivals: 10_000,
    profit: 1e5 - 100 * size,
    optimum: 1e5,
    bestRegretCurve: checkpointsOf(10_000).map((customers) => size * Math.sqrt(customers)),
    ...cells,
  });

function panelsOf(...runs) {
  const rows = labelled(runs);
  return regretFigure(rows, paletteOf(rows)).panels;
}

it('shares a scale among the panels, except for one that it would flatten', () => {
  const panels = panelsOf(run(100), run(-30, { family: 'highway' }), run(0.01, { family: 'rooted' }));
  const [large, negative, tiny] = panels.map(({ spec }) => spec.encoding.y.scale);
  expect(negative).toEqual(large);
  expect(tiny.domain[1]).toBeLessThan(0.01);
  expect(panels.map(({ note }) => note)).toEqual([undefined, undefined, expect.stringMatching(/of its own/)]);
});

it('keeps the end of a good curve in the logarithmic part, beside a bad mechanism', () => {
  const [{ spec }] = panelsOf(run(10), run(100, { solver: 'online-posted' }));
  expect(spec.encoding.y.scale).toMatchObject({ type: 'symlog', constant: 0.1 });
});

it('has a scale even if there is no regret at all', () => {
  expect(panelsOf(run(0))[0].spec.encoding.y.scale.domain).toEqual([-1, 1]);
});

it('draws intervals over instances, and none for repetitions on one instance', () => {
  const lastPoint = (cellsOf) =>
    panelsOf(...[100, 200, 300].map((size) => run(size, cellsOf(size))))[0].spec.data.values.at(-1);
  // Student's quantile for two degrees of freedom is 4.3027.
  expect(lastPoint((size) => ({ instance: `i${size}` })).high).toBeCloseTo(2 + 4.3027 / Math.sqrt(3), 3);
  expect(lastPoint((size) => ({ repetition: size }))).not.toHaveProperty('high');
});

it.each([
  ['a released row', { bestRegretCurve: undefined, regretCurve: checkpointsOf(10_000).map(() => 7) }],
  ['a curve against prices that were beaten later', { bestRegretCurve: checkpointsOf(10_000).map(() => 7) }],
])('draws only the final regret of %s', (_, cells) => {
  const [{ spec, note }] = panelsOf(run(100, cells));
  expect(spec.data.values).toMatchObject([{ customers: 10_000, regret: 1 }]);
  expect(note).toMatch(/single point/);
});

it('takes the curve of an offline algorithm that found the best prices, and says if they are not proved', () => {
  const { bestRegretCurve: regretCurve } = run(100);
  const [{ spec, note }] = panelsOf(
    run(100, { bestRegretCurve: undefined, regretCurve, optimum: undefined, offlineProfit: 1e5 }),
  );
  expect([spec.data.values.length, note]).toEqual([regretCurve.length, expect.stringMatching(/proved/)]);
});
