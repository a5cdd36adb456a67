import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { formatManifest } from '../../../formats/run/manifest.js';
import { resultsCsv } from '../../../formats/run/results.js';
import { expectBadInput, ROOT, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { manifestWith, rowsWithRatios } from '../../support/rows.js';

const path = scratch();
const report = (flags, ...more) => inProcess(`report ${flags}`, path(), ...more);
const specOf = (name) => JSON.parse(readFileSync(path('figures', `${name}.vl.json`), 'utf8'));

beforeAll(() => {
  const unproved = { optimum: undefined, ratioBasis: 'bound' };
  const rows = [
    ...rowsWithRatios({ weak: [0.2, 0.2], strong: [0.8, 0.8] }, () => unproved),
    ...['work=1', 'work=2'].flatMap((parameters) =>
      rowsWithRatios({ search: [0.5, 0.5] }, () => ({ ...unproved, parameters })),
    ),
  ];
  writeFileSync(path('results.csv'), [...resultsCsv(rows)].join(''));
  writeFileSync(path('manifest.json'), formatManifest(manifestWith()));
});

it.each([
  ['weak', ['weak']],
  ['weak,search', ['weak', 'search work=1', 'search work=2']],
  ['search:work=2', ['search']],
])('--solvers %s shows only those, in one folder and in a trend', async (names, shown) => {
  const seriesOf = (records) => [...new Set(records.map(({ series }) => series))];
  expect(seriesOf((await report(`--json --solvers ${names}`)).json().summary)).toEqual(shown);
  expect(seriesOf((await report(`--json --solvers ${names}`, path())).json().trend)).toEqual(shown);
  for (const page of ['report.html', 'trend.html'])
    expect(readFileSync(path(page), 'utf8')).toContain('This report shows only');
});

it('keeps the bound and the best known profit of the solvers that are left out', async () => {
  await report('--solvers weak --format vl');
  expect(specOf('ratio-by-size-graph').data.values).toMatchObject([
    { solver: 'weak', ratio: 0.2, upTo: 0.25 },
  ]);
});

it.each([
  ['3in', 288],
  ['7.7cm', 291],
  ['77mm', 291],
  ['229.5pt', 304],
  ['300px', 300],
  ['300', 300],
])('takes --width %s for %i pixels', async (width, pixels) => {
  await report(`--format vl --width ${width}`);
  expect(specOf('ratios-graph')).toMatchObject({ width: pixels, title: {} });
});

it('leaves out titles', async () => {
  await report('--format vl --no-titles');
  expect(specOf('ratios-graph')).not.toHaveProperty('title');
});

it.each([
  ['--solvers weak,wrong', /--solvers: "wrong" has no runs.*Choose from: "weak"/],
  ['--solvers constructor', /--solvers: "constructor" has no runs/],
  ['--format pdf --width 3.3', /--width cannot be "3.3".*such as 3.3in/],
  ['--format pdf --width 3ft', /--width cannot be "3ft"/],
  ['--width 3in', /--width applies to exported charts. Give --format/],
  ['--format tex --no-titles', /--no-titles applies to exported charts/],
])('refuses %s', async (flags, message) => {
  expectBadInput(await report(flags), message);
});

it('refuses --solvers for a reproduction', async () => {
  const folder = join(ROOT, 'tests/fixtures/released/reproduction');
  expectBadInput(await inProcess('report --solvers graph --out', path('x.html'), folder), /does not apply/);
});
