import { expect, it } from 'vitest';
import { randomStream } from '../../../model/random.js';
import { slopeOf } from '../../../reports/analysis/inference.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { scalingOf } from '../../../reports/analysis/scaling.js';
import { curveName, curvesOf } from '../../../reports/analysis/size-curves.js';
import { summaryText } from '../../../reports/documents/experiment.js';
import { rowWith } from '../../support/rows.js';

const rowsAt = (sizes, cellsOf = () => ({})) =>
  sizes.flatMap(([items, customers]) =>
    [1, 2, 3].map((seed) =>
      rowWith({ items, customers, seed, instance: `${items}-${customers}-${seed}`, ...cellsOf(items, seed) }),
    ),
  );
const product = (items, customers) => items.flatMap((n) => customers.map((m) => [n, m]));
const together = (items, factor) => items.map((n) => [n, Math.round(factor * n)]);

it.each([
  ['sizes that grow together', together([10, 20, 40], 4), ['graph, 4n customers along items']],
  [
    'two multiples',
    [...together([10, 20, 40], 2), ...together([10, 20, 40], 4)],
    ['graph, 2n customers along items', 'graph, 4n customers along items'],
  ],
  [
    'few numbers of items',
    product([8, 16], [10, 20, 40]),
    ['graph, 8 items along customers', 'graph, 16 items along customers'],
  ],
  ['few numbers of customers', product([8, 16, 32], [10]), ['graph, 10 customers along items']],
  ['items that differ little', product([10, 11, 12], [30]), ['graph along items']],
  [
    'unused items',
    [
      [61, 50],
      [64, 50],
      [59, 50],
      [86, 100],
      [88, 100],
      [97, 200],
      [99, 200],
    ],
    ['graph along customers'],
  ],
  [
    'items of which nearly every one is used once',
    [
      [38, 20],
      [40, 20],
      [75, 40],
      [79, 40],
      [150, 80],
      [156, 80],
    ],
    ['graph along customers'],
  ],
])('finds the curves in %s', (_, sizes, wanted) => {
  expect(curvesOf(rowsAt(sizes)).map((curve) => `${curveName(curve)} along ${curve.along}`)).toEqual(wanted);
});

it('leaves out of a curve the settings that only some of its sizes have', () => {
  const rows = [
    ...rowsAt(product([8, 16], [30]), () => ({ settings: 'k=3' })),
    ...rowsAt([[8, 30]], () => ({ settings: 'k=6' })),
  ];
  const [{ points }] = curvesOf(rows);
  expect(points.map(({ entries }) => entries.length)).toEqual([3, 3]);
});

it("fits the line of Anscombe's first data set", () => {
  const ys = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
  const { slope, interval } = slopeOf([10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5].map((x, i) => [x, ys[i]]));
  expect([slope, ...interval].map((value) => value.toFixed(3))).toEqual(['0.500', '0.233', '0.767']);
});

it('holds the true exponent in 95% of noisy studies, and seldom a wrong one', () => {
  const random = randomStream('exponents');
  const intervals = Array.from({ length: 400 }, () => {
    const rows = rowsAt(together([10, 20, 40, 80], 4), (n) => ({
      seconds: 1e-6 * n ** 2 * (0.7 + 0.6 * random()),
    }));
    return scalingOf(labelled(rows))[0].interval;
  });
  const share = (exponent) =>
    intervals.filter(([low, high]) => low <= exponent && exponent <= high).length / 400;
  expect(share(2)).toBeGreaterThan(0.91);
  expect(share(2)).toBeLessThan(0.99);
  expect(share(1.5)).toBeLessThan(0.1);
});

it.each([
  ['stopped', { stopped: true, seconds: 0.002 }],
  ['timed out', { status: 'timeout', profit: undefined, ratio: undefined, seconds: undefined }],
])('does not fit a size at which one run %s', (_, cut) => {
  const rows = rowsAt(together([10, 20, 40, 80], 4), (n, seed) => ({
    seconds: 1e-6 * n ** (n === 80 ? 1 : 2),
    ...(n === 80 && seed === 1 && cut),
  }));
  expect(scalingOf(labelled(rows))[0].exponent).toBeCloseTo(2, 9);
  expect(summaryText(rows)).toMatch(/1\.6 ms +80 µs\* +2\.00/);
  expect(scalingOf(labelled(rows.filter(({ items }) => items > 10)))[0].exponent).toBeNull();
});

it('fits no exponent to times that include start-up', () => {
  const rows = rowsAt(together([10, 20, 40], 4), (n) => ({
    seconds: 0.05 + 1e-6 * n ** 2,
    startUp: 'included',
  }));
  expect(scalingOf(labelled(rows))[0].exponent).toBeNull();
});
