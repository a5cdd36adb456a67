import { expect, it } from 'vitest';
import { doubtRecords } from '../../../reports/analysis/doubts.js';
import { trendOf } from '../../../reports/analysis/trend.js';
import { experimentReport, summaryText } from '../../../reports/documents/experiment.js';
import { manifestWith, rowWith } from '../../support/rows.js';

const UNPROVED = { instance: 'large', optimum: undefined, ratioBasis: 'bound' };

/** Runs that are to earn half of the optimum, which is at most 100. */
const draws = (count, profit, cellsOf = () => ({})) =>
  Array.from({ length: count }, (_, k) =>
    rowWith({
      solver: 'coin',
      repetition: k + 1,
      profit,
      ratio: profit / 100,
      guarantee: 0.5,
      guaranteeKind: 'expected',
      ...cellsOf(k),
    }),
  );
const added = (k) => ({ cause: k >= 30 ? 'added' : undefined });
const verdictsOf = (rows) => doubtRecords(rows).map(({ verdict }) => verdict);
const findingsOf = (rows) => experimentReport(rows, manifestWith()).findings.join(' ');

it.each([
  ['lies below its guarantee', draws(30, 49)],
  ['has only just returned to its guarantee', draws(40, 50.1, added)],
  ['was in doubt up to the limit, with no optimum', draws(1000, 45, (k) => ({ ...UNPROVED, ...added(k) }))],
])('says "too few runs to tell" of a mean that %s', (_, rows) => {
  expect(verdictsOf(rows)).toEqual(['too few runs to tell']);
  expect(summaryText(rows)).toContain('too few runs to tell');
  expect(findingsOf(rows)).toContain('too few runs to tell');
  expect(findingsOf(rows)).not.toContain('No guarantee was broken');
});

it('has no doubt of a mean that was never low, or that added runs have confirmed', () => {
  for (const rows of [draws(30, 50), draws(60, 80, added)]) {
    expect(verdictsOf(rows)).toEqual([]);
    expect(findingsOf(rows)).toContain('No guarantee was broken');
  }
});

it('lets a bound confirm a guarantee, but never refute it', () => {
  const [high, low] = [60, 10].map((profit) => [...draws(30, 60), ...draws(30, profit, () => UNPROVED)]);
  expect([verdictsOf(high), verdictsOf(low)]).toEqual([[], ['no proved optimum']]);
  expect(findingsOf(low)).not.toContain('No guarantee was broken');
});

it('finds a broken guarantee in rows that name no violation', () => {
  expect(verdictsOf(draws(30, 20))).toEqual(['broken']);
});

it('does not take a beaten bound for a broken guarantee', () => {
  const violating = (cells) => draws(30, 49, (k) => (k === 0 ? { violation: 'a claim', ...cells } : {}));
  expect([verdictsOf(violating({})), verdictsOf(violating({ solverBound: 49 }))]).toEqual([
    ['broken'],
    ['too few runs to tell'],
  ]);
});

it('leaves the single calls of added runs out of the times', () => {
  const rows = draws(70, 80, (k) => ({ ...added(k), seconds: k < 30 ? 0.25 : 9 }));
  expect(summaryText(rows)).toContain('250 ms');
  expect(trendOf([{ name: 'one', rows, manifest: manifestWith() }])[0].seconds).toBeCloseTo(0.25);
});
