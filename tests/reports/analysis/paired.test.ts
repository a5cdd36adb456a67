import { describe, expect, it } from 'vitest';
import { seriesNamed } from '../../../harness/compare/solver-names.js';
import { randomStream } from '../../../model/random.js';
import { allPairsOf } from '../../../reports/analysis/all-pairs.js';
import { headToHead } from '../../../reports/analysis/head-to-head.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { competitorsOf } from '../../../reports/analysis/paired.js';
import { experimentReport } from '../../../reports/documents/experiment.js';
import { profitVerdict, timeVerdict } from '../../../reports/documents/head-to-head.js';
import { manifestWith, rowsWithRatios, rowWith } from '../../support/rows.js';

const compare = (rows) => headToHead(...competitorsOf(labelled(rows)), 0.1);
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 7));
const RATIOS = {
  a: [0.91, 0.85, 1, 0.78, 0.95, 0.88, 1, 0.97, 0.83, 0.9],
  b: [0.87, 0.86, 1, 0.7, 0.9, 0.8, 0.96, 0.97, 0.75, 0.89],
  c: [0.9, 0.8, 0.97, 0.8, 0.9, 0.85, 0.99, 0.93, 0.84, 0.86],
};
const SECONDS = { a: [1, 2, 4, 3, 9, 5, 2, 8, 6, 7], b: [2, 2.1, 9, 2, 20, 11, 5, 9, 15, 7] };
const { a, b } = RATIOS;

describe('agrees with SciPy 1.17.1 and statsmodels 0.15.0', () => {
  // t = ttest_rel(a, b); t.pvalue, t.confidence_interval()
  it('on profit', () => {
    expect(compare(rowsWithRatios({ a, b }))).toMatchObject({
      wins: 7,
      ties: 2,
      losses: 1,
      meanDifference: expect.closeTo(0.037, 9),
      meanProfitDifference: expect.closeTo(3.7, 9),
      interval: near([0.0115291, 0.0624709]),
      pValue: expect.closeTo(0.00943698, 7),
      better: 'a',
    });
    expect(profitVerdict(compare(rowsWithRatios({ b, a })))).toMatch(
      /^“a” earns more than “b”.* -0\.037 \(95% interval -0\.063 to -0\.011, p = 0\.009\)/,
    );
  });

  // t = ttest_rel(log(a), log(b)); t.pvalue, exp(t.confidence_interval()), gmean(a / b)
  it('on time', () => {
    expect(
      compare(rowsWithRatios({ a, b }, (i, solver) => ({ seconds: SECONDS[solver][i] }))).time,
    ).toMatchObject({
      wins: 7,
      ties: 2,
      losses: 1,
      factor: expect.closeTo(0.62595725, 7),
      interval: near([0.44444704, 0.88159544]),
      pValue: expect.closeTo(0.01283318, 7),
      better: 'a',
    });
  });

  // multipletests([ttest_rel(*pair).pvalue for pair in [(a, c), (a, b), (c, b)]], method='holm')[1]
  it('on all pairs', () => {
    const [{ pairs }] = allPairsOf(labelled(rowsWithRatios(RATIOS)));
    expect(pairs.map((pair) => pair.a + pair.b)).toEqual(['ac', 'ab', 'cb']);
    expect(pairs.map(({ pValue }) => pValue)).toEqual(near([0.0315817, 0.02831094, 0.44333185]));
  });
});

it('gains no evidence from repetitions, or from copies of an instance', () => {
  const rows = rowsWithRatios({ a, b });
  const copies = rows.map((row) => ({ ...row, instance: `copy of ${row.instance}` }));
  const repeated = rows.flatMap((row) =>
    [-0.1, 0.1].map((noise, r) => ({ ...row, ratio: row.ratio + noise, repetition: r + 2 })),
  );
  expect(compare([...rows, ...copies, ...repeated])).toMatchObject({
    instances: 10,
    ties: 2,
    interval: near(compare(rows).interval),
  });
});

it('withdraws the verdict of a family that does not survive the correction', () => {
  const families = Array.from({ length: 6 }, (_, f) =>
    rowsWithRatios({ a, b: f === 0 ? b : a }, (i) => ({ family: `f${f}`, digest: `${f} ${i}` })),
  );
  expect(compare(families.flat()).byFamily[0]).toMatchObject({
    wins: 7,
    pValue: expect.closeTo(6 * 0.00943698, 6),
    better: null,
  });
});

it.each([
  [{ a: [0.9], b: [0.5] }, /^Neither.*One instance says nothing/],
  [{ a: [0.9, 0.91, 0.92], b: [0.5, 0.5, 0.5] }, /^Neither.*only 3 instances, which is too few/],
  [{ a, b: a }, /earn the same on the 10 instances.*may still differ on up to 25\.9%/],
  [{ a: Array(8).fill(0.9), b: Array(8).fill(0.5) }, /^“a” earns more.* 0\.400 \(p = 0\.007\).*no interval/],
  [{ a: [...a, 1, 1], b }, /^“a” earns more[^.]*leaves out 2 that only “a” priced\./],
])('says how little %j shows', (ratios, sentence) => {
  expect(profitVerdict(compare(rowsWithRatios(ratios)))).toMatch(sentence);
});

it('says where a bound, a limit or a shared seed is behind a number', () => {
  const result = compare(
    rowsWithRatios({ a, b }, (i) => (i < 3 ? { ratioBasis: 'bound', stopped: true, seed: 1 } : {})),
  );
  expect(profitVerdict(result)).toMatch(
    /3 share their family, size and seed.*On 3 instances no optimum is proved/,
  );
  expect(timeVerdict(result)).toMatch(/^Neither.*On 3 of 10 instances a time or work limit/);
});

it('calls a solver best in the findings exactly where the table of pairs has it ahead of all', () => {
  const random = randomStream('agreement');
  const draws = (shift) => Array.from({ length: 8 }, () => shift + 0.2 * random());
  const verdicts = Array.from({ length: 60 }, () => {
    const rows = rowsWithRatios({ a: draws(0.63), b: draws(0.5), c: draws(0.5) }, (i) =>
      i < 2 ? { ratioBasis: 'bound' } : {},
    );
    const { findings, folds } = experimentReport(rows, manifestWith());
    const isAhead = folds[0].tables[0].rows.slice(0, 2).every(({ cells }) => cells[7].text === 'A');
    expect(/” is best/.test(findings[1])).toBe(isAhead);
    return isAhead;
  });
  expect(new Set(verdicts).size).toBe(2);
});

describe('a name', () => {
  const rows = labelled([
    rowWith({ solver: 'search', parameters: 'work=10', defaultParameters: 'temperature=1' }),
    rowWith({ solver: 'search', parameters: 'temperature=0.5 work=10' }),
    rowWith({ solver: 'grid', parameters: 'epsilon=0.5' }),
  ]);

  it.each([
    ['search temperature=1', 'search temperature=1'],
    ['search:work=10:temperature=.50', 'search temperature=0.5'],
    ['grid:epsilon=0.5', 'grid'],
  ])('%s finds its setting', (name, series) => {
    expect(seriesNamed(name, rows)).toBe(series);
  });

  it.each([
    ['search:work=10', /several settings.*"search temperature=1", "search temperature=0.5"$/],
    ['search:work=1', /no runs.*"grid"$/],
    ['constructor', /no runs/],
  ])('%s is refused', (name, message) => {
    expect(() => seriesNamed(name, rows)).toThrow(message);
  });
});
