import { writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { readResults, resultsCsv } from '../../../formats/run/results.js';
import { scratch } from '../../support/cli.js';
import { rowWith } from '../../support/rows.js';

const path = scratch();
const ROWS = [
  rowWith({
    instance: '=SUM(A1)',
    profit: 1.125,
    exactProfit: '1.125',
    seconds: 2.5e-7,
    samples: [2.5e-7, 0.5],
  }),
  rowWith({ instance: 'a, "b"', stopped: true, reason: 'two\nlines', exactProfit: '37/3' }),
  rowWith({ status: 'skipped', profit: undefined, exactProfit: undefined, seed: undefined, samples: [] }),
];
const TEXT = [...resultsCsv(ROWS)].join('');

function read(content) {
  writeFileSync(path('results.csv'), content);
  return readResults(path('results.csv'));
}

it('reads back what it wrote, with formulas as text', async () => {
  expect(TEXT).toContain("'=SUM(A1)");
  expect(await read(TEXT)).toEqual(ROWS);
});

it('reads it as a European spreadsheet saves it again, with a column added', async () => {
  const cells = Papa.parse(TEXT.trim()).data.map((row, r) => [
    r === 0 ? 'my notes' : '',
    ...row.map((cell) => (/^[\d.e-]+$/.test(cell) ? cell.replace('.', ',').toUpperCase() : cell)),
  ]);
  const saved = `\ufeff${Papa.unparse(cells, { delimiter: ';', newline: '\r\n' })}`;
  expect(await read(saved)).toEqual(ROWS);
  expect(await read(Buffer.from(saved, 'utf16le'))).toEqual(ROWS);
});

it.each([
  ['feasible', 'good', /line 2: the status cannot be "good"/],
  [',8,', ',eight,', /line 2: the items cannot be "eight"/],
  ['uniform', '', /line 2: the solver cannot be ""/],
  ['solver,', 'method,', /solver/],
])('refuses a file in which %s became "%s"', async (before, after, message) => {
  await expect(read(TEXT.replace(before, after))).rejects.toThrow(message);
});

it('reads back every column that it writes', async () => {
  const cells = {
    reason: 'why',
    violation: 'what',
    guarantee: 0.25,
    guaranteeKind: 'always',
    solverBound: 120,
    parameters: 'epsilon=0.1',
    prices: 'p.csv',
  };
  const stream = {
    arrivals: 12,
    stream: 'h9',
    offlineSolver: 'highway',
    offlineProfit: 40,
    regret: -10,
    promised: -0.5,
    regretCurve: [-1.5, -10],
    bestRegretCurve: [2, 50],
  };
  const row = rowWith({
    ...cells,
    ...stream,
    settings: 'k=3',
    kind: 'mechanism',
    belowCostOptimum: 136,
    cause: 'work-limit',
    stopped: true,
    exactProfit: '123456789.0125',
    defaultParameters: 'temperature=1',
    calibration: 0.0003,
    largestBundle: 3,
    maxItemLoad: 7.5,
    domain: 'tick=0.1 limits',
    currentProfit: 41.5,
    traceSeconds: [0.1, 0.25],
    traceProfit: [40, 50],
    traceBound: [130, 120],
    startUp: 'included',
    overtime: 0.25,
    timeLimit: 30,
    repairedProfit: 60,
    unrepairedProfit: 40,
    testCustomers: 500,
    testValue: 2600,
    testProfit: 1100.5,
  });
  const text = [...resultsCsv([row])].join('');
  expect(text).not.toMatch(/,,|,\n/);
  writeFileSync(path('every.csv'), text);
  expect(await readResults(path('every.csv'))).toEqual([row]);
});
