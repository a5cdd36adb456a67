import { expect, it } from 'vitest';
import { randomStream } from '../../../model/random.js';
import { pairedTest } from '../../../reports/analysis/inference.js';
import { experimentReport } from '../../../reports/documents/experiment.js';
import { countText } from '../../../reports/documents/findings.js';
import { figureIn, manifestWith, rowsWithRatios, rowWith } from '../../support/rows.js';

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
  const [{ spec, note }] = figureIn(experimentReport(rows, manifestWith()), 'profile').panels;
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

const findingsOf = (rows) =>
  experimentReport(rows, manifestWith(), {
    builtIn: ['uniform', 'highway', 'exact', 'milp'],
    theorems: [],
  }).findings.join(' ');

it.each([
  ['failed', /priced 7 of 8 instances \(1 failed\)/],
  ['timeout', /priced 7 of 8 instances \(1 timed out\)/],
  ['skipped', /priced 7 of 8 instances \(1 skipped\)/],
  [undefined, /priced 7 of 8 instances\./],
])("says how the user's solver did although one run is missing as %s", (status, coverage) => {
  const rising = (from) => Array.from({ length: 8 }, (_, i) => from + i / 100);
  const rows = rowsWithRatios({
    uniform: rising(0.5),
    highway: Array(8).fill(0.7),
    mine: rising(0.8).slice(0, 7),
  });
  const missing = status
    ? [rowWith({ solver: 'mine', instance: 'i7', status, profit: undefined, ratio: undefined })]
    : [];
  const text = findingsOf([...rows, ...missing]);
  expect(text).toMatch(coverage);
  expect(text).toMatch(
    /earns 0\.830 of the optimum on average.*strongest rival is “highway”.*puts “mine” ahead/,
  );
  expect(text).not.toMatch(/your “highway”|“highway” is best/);
});

it("names a user's solver that priced nothing", () => {
  const failed = rowWith({
    solver: 'mine',
    instance: 'i0',
    status: 'failed',
    profit: undefined,
    ratio: undefined,
  });
  expect(findingsOf([...rowsWithRatios({ uniform: [0.5] }), failed])).toMatch(
    /your “mine” priced 0 of 1 instance \(1 failed\)/,
  );
});

it('says that the MILP agrees with exact only if neither was refuted', () => {
  const rowsWith = (cells) =>
    rowsWithRatios({ exact: [1, 1, 1], milp: [1, 1, 0.9] }, (i, solver) => ({
      status: 'optimal',
      ...(i === 2 && solver === 'milp' && cells),
    }));
  expect(findingsOf(rowsWith({ status: 'feasible', stopped: true }))).toMatch(
    /agrees with exact.*same optimum on 2.*On 1 one of them has no proof/,
  );
  const refuted = findingsOf(
    rowsWith({ status: 'feasible', violation: 'claimed the optimum 90, but exact earns 100' }),
  );
  expect(refuted).toMatch(/on 1 of the 3 instances/);
  expect(refuted).not.toContain('agrees');
});
