import { join } from 'node:path';
import { expect, it } from 'vitest';
import { driftsOf, trendStep } from '../../../harness/compare/trend.js';
import { trendReport } from '../../../reports/documents/trend.js';
import { ROOT, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { manifestWith, rowWith } from '../../support/rows.js';

const path = scratch();
const HEADING = 'From "old" (commit aaaaaaa) to "new" (commit bbbbbbb-dirty):';

/** Eight runs of one solver, each with nine timing samples near `seconds`. */
const runs = ({ seconds = 0.01, ...cells } = {}, first = {}) =>
  Array.from({ length: 8 }, (_, k) =>
    rowWith({
      instance: `i${k}`,
      seconds,
      samples: Array.from({ length: 9 }, (_, s) => seconds * (1 + s / 1000)),
      calibration: 0.001,
      ...cells,
      ...(k === 0 && first),
    }),
  );
const earning = (profit) => ({ profit, exactProfit: String(profit), ratio: profit / 100 });

function opening(before, after, manifest = {}) {
  const solverVersions = { uniform: '1' };
  const experiments = [
    { name: 'old', rows: before, manifest: manifestWith({ commit: 'a'.repeat(40), solverVersions }) },
    {
      name: 'new',
      rows: after,
      manifest: manifestWith({ commit: `${'b'.repeat(40)}-dirty`, solverVersions, ...manifest }),
    },
  ];
  return trendReport(experiments, { steps: [{ from: 0, to: 1, ...trendStep(...experiments) }], drifts: [] })
    .findings[0];
}

it('says that nothing changed, and between which commits', () => {
  expect(opening(runs(), runs({ seconds: 0.0105 }))).toBe(
    `${HEADING} No profit changed in the 8 compared runs. No solver's time changed by more than 10%.`,
  );
});

it('says by how much profit and time changed, and names a new version', () => {
  expect(
    opening(runs(), runs({ ...earning(60), seconds: 0.02 }, earning(20)), {
      solverVersions: { uniform: '2' },
    }),
  ).toBe(
    `${HEADING} The profit of uniform rose in 7 and fell in 1 of 8 runs. Their total rose by 10%. The time of uniform rose by 100%, from 10 ms to 20.1 ms. The version of uniform changed from 1 to 2.`,
  );
});

it.each([
  ['too few samples', { seconds: 0.02, samples: [0.02] }, {}, /cannot tell a change from noise/],
  ['a slower machine', { seconds: 0.02, calibration: 0.002 }, {}, /cannot tell a change from noise/],
  ['another machine', { seconds: 0.02 }, { host: 'h1' }, /the machines differ/],
  [
    'the time limit',
    { ...earning(60), stopped: true, cause: 'time-limit' },
    {},
    /No profits could be compared.*not repeatable/,
  ],
])('claims neither a change nor the same speed because of %s', (_, cells, manifest, sentence) => {
  const text = opening(runs(), runs(cells), manifest);
  expect(text).toMatch(sentence);
  expect(text).not.toMatch(/rose|fell|time changed/);
});

it('does not take a tighter bound for a higher profit', () => {
  const bounded = (upperBound) =>
    runs({ optimum: undefined, upperBound, ratio: 50 / upperBound, ratioBasis: 'bound' });
  expect(opening(bounded(200), bounded(100))).toContain('No profit changed in the 8 compared runs.');
});

it('counts the runs that came, went or failed, and a contradicted optimum', () => {
  const unpriced = (status) => ({ status, profit: undefined, ratio: undefined, samples: [] });
  expect(opening(runs(), runs({}, unpriced('failed')).slice(0, 6))).toContain(
    'uniform newly fails in 1 run and is missing from 2 runs.',
  );
  expect(opening(runs(unpriced('skipped')), runs())).toContain('uniform newly returns prices in 8 runs.');
  expect(opening(runs(), runs({}, { optimum: 90 }))).toContain(
    'the optimum of 1 instance, so a proof is wrong',
  );
});

it('opens the terminal output with each step', async () => {
  const run = join(ROOT, 'tests/fixtures/released/run');
  const { stdout } = await inProcess('report --out', path('trend.html'), run, run, run);
  expect(stdout).toMatch(/^From "1\. run" .*\n- No profit changed.*\n\nFrom "2\. run" /s);
});

it.each([
  ['six runs that are each 7% slower', [0, 1, 2, 3, 4, 5].map((k) => 1.07 ** k), [[0, 5, 'up by 40%']]],
  ['runs that are each 7% faster', [1, 0.93, 0.865], [[0, 2, 'down by 13%']]],
  [
    'a drift on each side of a step',
    [1, 1.07, 1.15, 3, 3.2, 3.45],
    [
      [0, 2, 'up by 15%'],
      [3, 5, 'up by 15%'],
    ],
  ],
  ['one step alone', [1, 1, 2, 2, 2], []],
  ['noise', [1, 1.06, 0.98, 1.04], []],
])('finds the drifts in %s', async (_, factors, expected) => {
  const experiments = factors.map((factor, k) => ({
    name: String(k),
    rows: runs({ seconds: 0.01 * factor }),
    manifest: manifestWith(),
  }));
  const compare = (from, to) => ({ from, to, ...trendStep(experiments[from], experiments[to]) });
  const steps = factors.slice(1).map((_, k) => compare(k, k + 1));
  const drifts = await driftsOf(steps, compare);
  expect(drifts.map(({ from, to }) => [from, to])).toEqual(expected.map(([from, to]) => [from, to]));
  const { findings, figures } = trendReport(experiments, { steps, drifts });
  for (const [, , words] of expected) expect(findings.join()).toContain(`time of uniform drifted ${words}`);
  const ringed = figures[1].panels[0].spec.data.values.filter(({ ring }) => ring?.isDrift);
  expect(ringed.map(({ run }) => Number(run))).toEqual(expected.map(([, to]) => to));
});
