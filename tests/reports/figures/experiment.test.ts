import { expect, it } from 'vitest';
import { experimentReport } from '../../../reports/documents/experiment.js';
import { figureOf, filesOf, pointsOf } from '../../support/charts.js';
import { manifestWith, rowsWithRatios, rowWith } from '../../support/rows.js';

const TRACED = [
  { instance: 'a', traceSeconds: [1, 4], traceProfit: [20, 100], traceBound: [200, 100] },
  { instance: 'b', traceSeconds: [2, 8], traceProfit: [40, 80], traceBound: [160, 120] },
].map((cells) => rowWith({ solver: 'exact', ...cells }));

it("charts a family's parameter with the guarantee, and only a parameter that varies", () => {
  const rows = [2, 4].map((k) =>
    rowWith({ instance: `k${k}`, settings: `k=${k} values=uniform`, guarantee: 1 / k }),
  );
  expect(pointsOf(rows, 'ratio-by-k')).toMatchObject([
    { x: 2, guarantee: 0.5 },
    { x: 4, guarantee: 0.25 },
  ]);
  expect(figureOf(rows, 'ratio-by-values')).toBeUndefined();
});

it("places a solver's default on the axis, with a line for each setting of its other parameters", () => {
  const rows = [
    { parameters: 'heat=0 work=10' },
    { parameters: 'work=10', defaultParameters: 'heat=1' },
    { parameters: 'heat=0' },
    { defaultParameters: 'heat=1' },
  ].map((cells) => rowWith({ solver: 'search', ...cells }));
  const placesOf = (id) => pointsOf(rows, id).map(({ series, x }) => [series, x]);
  expect(placesOf('time-by-heat')).toEqual([
    ['search work=10', 0],
    ['search work=10', 1],
    ['search', 0],
    ['search', 1],
  ]);
  expect(placesOf('ratio-by-work')).toEqual([
    ['search heat=0', '10'],
    ['search heat=1', '10'],
    ['search heat=0', 'default'],
    ['search heat=1', 'default'],
  ]);
});

it('gives the instances without an optimum a panel of their own in a sweep', () => {
  const rows = ['work=1', 'work=2'].flatMap((parameters) =>
    rowsWithRatios({ search: [1, 0.5] }, (i) => ({ parameters, ratioBasis: i ? 'bound' : 'optimum' })),
  );
  expect(
    figureOf(rows, 'ratio-by-work').panels.map(({ name, spec }) => [name, spec.data.values[0].ratio]),
  ).toEqual([
    ['graph, with a proved optimum', 1],
    ['graph, without a proved optimum', 0.5],
  ]);
});

it('averages every run at each moment of a convergence curve', () => {
  const ends = (curve) => {
    const points = pointsOf(TRACED, 'convergence').filter((point) => point.curve === curve);
    return [points[0], points.at(-1)].map(({ seconds, ratio }) => [seconds, Number(ratio.toFixed(9))]);
  };
  expect(ends('profit')).toEqual([
    [2, 0.3],
    [8, 0.9],
  ]);
  expect(ends('bound')).toEqual([
    [2, 1.8],
    [8, 1.1],
  ]);
});

it('gives the panels of a figure one domain', () => {
  const rows = ['low', 'high'].flatMap((family, f) =>
    rowsWithRatios({ a: [0.2 + f / 2, 0.3 + f / 2], b: [0.1, 0.4] }, (i) => ({
      family,
      digest: family + i,
      customers: 10 + i + f,
      seconds: 100 ** f,
    })),
  );
  for (const id of ['ratio-by-size', 'time-by-size', 'pareto', 'profile']) {
    const [first, second] = figureOf(rows, id).panels.map(({ spec }) =>
      ['x', 'y'].flatMap((channel) => spec.encoding[channel].scale.domain),
    );
    expect(first.every(Number.isFinite)).toBe(true);
    expect(second).toEqual(first);
  }
});

it('exports the scatter of the two leading solvers, and draws names as text', async () => {
  const odd = `it's "odd" <b>`;
  const rows = rowsWithRatios({ weak: [0.1, 0.2], [odd]: [0.9, 0.8], second: [0.7, 0.6] }, (i) => ({
    settings: `a.b[0]=${i ? 'two words' : '<i>'}`,
  }));
  const report = experimentReport(
    [...rows, ...TRACED.map((row) => ({ ...row, family: 'other' }))],
    manifestWith(),
  );
  const figures = report.figures.filter(({ id }) => /scatter|ratio-by-parameter|convergence/.test(id));
  const files = await filesOf({ ...report, figures }, ['svg']);
  expect(files.get('scatter-ratio.svg')).toMatch(/>ratio of second<.*>ratio of it's "odd" &lt;b&gt;</s);
  expect(files.get('ratio-by-parameter-1-graph.svg')).toMatch(/>&lt;i&gt;<.*>two words</s);
  expect(files.get('convergence-other-8-items-20-customers.svg')).toContain('stroke-dasharray');
});
