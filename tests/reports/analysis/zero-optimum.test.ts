import { expect, it } from 'vitest';
import { compareExperiments } from '../../../harness/compare/comparison.js';
import { trendOf } from '../../../reports/analysis/trend.js';
import { reportOf } from '../../support/charts.js';
import { manifestWith, rowsWithRatios, rowWith } from '../../support/rows.js';

const ROWS = rowsWithRatios({ a: [0.5, 0.6, 0.7], b: [0.2, 0.4, 0.3] });
const ZEROS = ['a', 'b'].map((solver) =>
  rowWith({ solver, instance: 'zero', profit: 0, exactProfit: '0', optimum: 0, upperBound: 0, ratio: 1 }),
);
const partsOf = (rows) => [reportOf(rows), ...reportOf(rows).folds];
const folderOf = (rows) => ({ name: 'run', rows, manifest: manifestWith() });

it.each([
  ['the tables', (rows) => partsOf(rows).flatMap(({ tables }) => tables.map((table) => table.rows))],
  ['the figures', (rows) => partsOf(rows).map(({ figures }) => figures)],
  ['a trend', (rows) => trendOf([folderOf(rows)])],
  [
    'the means of two folders',
    (rows) =>
      compareExperiments(folderOf(rows), folderOf(rows), { threshold: 0.1, qualityOnly: true }).solvers.map(
        ({ baseRatio, newRatio }) => [baseRatio, newRatio],
      ),
  ],
])('an instance whose optimum is 0 changes nothing in %s', (_, resultOf) => {
  expect(resultOf([...ROWS, ...ZEROS])).toEqual(resultOf(ROWS));
});

it('says that such instances are left out, even if there are no others', () => {
  for (const rows of [ZEROS, [...ROWS, ...ZEROS]])
    expect(reportOf(rows).tables[0].notes.join()).toContain('On 1 instance the optimum is 0');
});
