import { expect, it } from 'vitest';
import { speedsOf } from '../../../harness/compare/speed.js';
import { caveatsOf } from '../../../reports/analysis/caveats.js';
import { headToHead } from '../../../reports/analysis/head-to-head.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { competitorsOf } from '../../../reports/analysis/paired.js';
import { headToHeadTables, timeVerdict } from '../../../reports/documents/head-to-head.js';
import { rowsWithRatios, rowWith } from '../../support/rows.js';

it.each([
  [[], 'a', /^“quick” took less time/],
  [['slow'], null, /^There is no verdict on speed, because only the times of “slow”/],
  [['quick'], null, /only the times of “quick”/],
  [['quick', 'slow'], 'a', /The times of both include their start-up/],
])('with start-up in the times of %j, the faster one is %s', (started, better, verdict) => {
  const ratios = Array(12).fill(0.5);
  const rows = rowsWithRatios({ quick: ratios, slow: ratios }, (i, solver) => ({
    seconds: solver === 'quick' ? 1 : 10 + i,
    startUp: started.includes(solver) ? 'included' : undefined,
  }));
  const result = headToHead(...competitorsOf(labelled(rows)), 0.1);
  expect(headToHeadTables(result).some(({ id }) => id === 'paired-time')).toBe(better !== null);
  const verdicts = [result, ...result.byFamily, ...result.bySize].map(({ time }) => time.better);
  expect([new Set(verdicts), timeVerdict(result)]).toEqual([
    new Set([better]),
    expect.stringMatching(verdict),
  ]);
});

it('does not set a time with start-up against one without, across two folders', () => {
  const verdictFor = (startUp) =>
    speedsOf([[{ base: rowWith({ startUp: 'included' }), next: rowWith({ startUp }) }]], 0.1)[0].verdict;
  expect([verdictFor('included'), verdictFor(undefined)]).toEqual(['same', 'not timed']);
});

it.each([
  [{ startUp: 'included' }, /times of “uniform” include the start-up/],
  [{ overtime: 0.4 }, /In 1 run, “uniform” answered up to 400 ms after/],
  [{ timeLimit: 30 }, /1 run of “uniform” had a longer time limit .* 30 s/],
  [
    { repairedProfit: 90 },
    /in 1 of 2 runs on graph. Its mean ratio is 0.500, and would be 0.700 with --repair/,
  ],
  [{ unrepairedProfit: 0 }, /Its mean ratio is 0.500, and would be 0.250 with its own/],
  [
    { repairedProfit: 90, ratioBasis: 'bound' },
    /1 of 1 run .* against the bounds is 0.500, and would be 0.900/,
  ],
])('tells of a row with %j', (cells, sentence) => {
  const others = [rowWith({ instance: 'other' }), rowWith({ solver: 'exact' })];
  expect(caveatsOf(labelled(others))).toEqual([]);
  expect(caveatsOf(labelled([rowWith(cells), ...others]))).toEqual([expect.stringMatching(sentence)]);
});
