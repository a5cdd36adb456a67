import { expect, it } from 'vitest';
import { marksIn, svgOf } from '../../support/charts.js';
import { rowsWithRatios } from '../../support/rows.js';

const SAME = [0.9, 0.8, 0.7, 0.5];
const ROWS = rowsWithRatios({ a: SAME, apart: [0.1, 0.3, 0.2, 0.15], b: SAME, c: SAME }, (i) => ({
  customers: i < 2 ? 10 : 20,
}));

it.each(['ratio-by-size', 'profile'])(
  'draws equal lines of %s ever thinner, and leaves others alone',
  async (id) => {
    const lines = marksIn(await svgOf(ROWS, id), 'line');
    const [a, apart, b, c] = lines.map((line) => Number(line['stroke-width']));
    expect(a - b).toBeGreaterThan(2);
    expect(b - c).toBeGreaterThan(2);
    expect(apart).toBe(c);
  },
);

it('leaves a line alone that meets another at only half of its points', async () => {
  const ratios = { a: [0.9, 0.8, 0.6, 0.6], b: [0.3, 0.4, 0.6, 0.6] };
  const rows = rowsWithRatios(ratios, (i) => ({ customers: 10 * (i + 1) }));
  const [a, b] = marksIn(await svgOf(rows, 'ratio-by-size'), 'line');
  expect(Number(a['stroke-width'])).toBe(Number(b['stroke-width']));
});

it('sets equal error bars and points side by side', async () => {
  const svg = await svgOf(ROWS, 'ratio-by-size');
  for (const type of ['rule', 'symbol']) {
    const places = marksIn(svg, type).map(({ transform }) => Number(/[\d.]+/.exec(transform)[0]));
    const gaps = places.sort((a, b) => a - b).flatMap((place, p) => (p > 0 ? place - places[p - 1] : []));
    expect(places.length).toBe(8);
    expect(Math.min(...gaps)).toBeGreaterThan(4);
  }
});
