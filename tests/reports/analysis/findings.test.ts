import { expect, it } from 'vitest';
import { randomStream } from '../../../model/random.js';
import { countText } from '../../../reports/analysis/findings.js';
import { pairedTest } from '../../../reports/analysis/inference.js';
import { experimentReport } from '../../../reports/documents/experiment.js';
import { manifestWith, rowsWithRatios, rowWith } from '../../support/rows.js';

const rankingOf = (ratios) => experimentReport(rowsWithRatios(ratios), manifestWith()).findings[1];

it('calls solvers tied where the higher mean loses on most instances', () => {
  const sentence = rankingOf({
    lucky: Array.from({ length: 30 }, (_, i) => (i < 12 ? 0.785 : 0.72)),
    steady: Array(30).fill(0.74),
    weak: Array.from({ length: 30 }, (_, i) => 0.3 + i / 1000),
  });
  expect(sentence).toMatch(
    /no difference was detected between “lucky” and “steady”.*none is best.*on 12 instances, and less on 18/,
  );
});

it.each([[{ a: [0.9], b: [0.5] }], [{ a: Array(20).fill(0.7), b: Array(20).fill(0.7) }]])(
  'calls nobody best on one instance or in a tie',
  (ratios) => {
    expect(rankingOf(ratios)).toMatch(/no difference was detected/);
  },
);

it('names a best solver that is ahead throughout, and among equal ones at most once in 20', () => {
  const random = randomStream('ranking');
  const draws = (shift) => Array.from({ length: 12 }, () => shift + 0.2 * random());
  expect(rankingOf({ a: draws(0.5), b: draws(0.7), c: draws(0.4) })).toMatch(/“b” is best/);
  const named = Array.from({ length: 400 }, () => rankingOf({ a: draws(0.5), b: draws(0.5) })).filter(
    (text) => /” is best/.test(text),
  );
  expect(named.length).toBeLessThan(30);
});

it("gives the p-value of Student's sleep data", () => {
  expect(pairedTest([1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4])).toBeCloseTo(0.002833, 6);
});

it('counts a time-out against a solver in a profile, and not an instance that was skipped', () => {
  const unpriced = (solver, status) => rowWith({ solver, instance: 'i1', status, ratio: undefined });
  const rows = [
    ...rowsWithRatios({ all: [1, 1], skips: [1], late: [1] }),
    unpriced('skips', 'skipped'),
    unpriced('late', 'timeout'),
  ];
  const [{ spec, note }] = experimentReport(rows, manifestWith()).figures.find(
    ({ id }) => id === 'profile',
  ).panels;
  expect(Object.fromEntries(spec.data.values.map(({ solver, share }) => [solver, share]))).toEqual({
    all: 1,
    skips: 1,
    late: 0.5,
  });
  expect(note).toBe('skips ran on 1 of 2 instances.');
  expect(countText(rows)).toMatch(
    /^5 runs on 2 instances. In 1 more case a solver was skipped, which makes 6 rows/,
  );
});
