import { expect, it } from 'vitest';
import { paletteOf } from '../../../reports/figures/palette.js';
import { SOLVERS } from '../../../solvers/index.js';
import { MECHANISMS } from '../../../solvers/mechanisms/index.js';
import { figureOf } from '../../support/charts.js';
import { rowsWithRatios } from '../../support/rows.js';

const BUILT_IN = [...SOLVERS, ...MECHANISMS].map(({ id }) => id);
const PLUGINS = ['constructor', ...Array.from({ length: 60 }, (_, n) => `mine-${n}`)];

const seriesOf = (ids) => ids.map((id) => ({ solver: id, series: id }));
const rangeOf = (channel, all, shown = all) => paletteOf(all)(shown)[channel].scale.range;

it.each(['color', 'shape'])('gives a solver the same %s alone as among others', (channel) => {
  const ids = channel === 'color' ? BUILT_IN : [...BUILT_IN, ...PLUGINS];
  expect(ids.flatMap((id) => rangeOf(channel, seriesOf([id])))).toEqual(rangeOf(channel, seriesOf(ids)));
});

it('never gives two solvers one colour, whatever their order', () => {
  const ids = [...BUILT_IN, ...PLUGINS];
  const colours = rangeOf('color', seriesOf(ids));
  expect(new Set(colours).size).toBe(ids.length);
  expect(rangeOf('color', seriesOf(ids.toReversed())).reverse()).toEqual(colours);
});

it('gives a solver one colour in all figures of a report', () => {
  // Alone, these two have the same colour.
  const ratios = { a: [0.5], l: [0.5] };
  const rows = rowsWithRatios(ratios).flatMap((row) =>
    row.solver === 'l' ? ['work=1', 'work=2'].map((parameters) => ({ ...row, parameters })) : row,
  );
  const colourIn = (id) => {
    const { domain, range } = figureOf(rows, id).panels[0].spec.layer.at(-1).encoding.color.scale;
    return range[domain.findIndex((series) => series.startsWith('l'))];
  };
  expect(colourIn('ratio-by-work')).toBe(colourIn('pareto'));
});

it('tells the settings of a solver apart by colour and shape, in the same way on each chart', () => {
  const all = [0.1, 0.5, 1, 2].map((value) => ({ solver: 'search', series: `search temperature=${value}` }));
  expect(rangeOf('color', all).slice(0, 1)).toEqual(rangeOf('color', seriesOf(['search'])));
  for (const channel of ['color', 'shape']) {
    const range = rangeOf(channel, all);
    expect(new Set(range.map(String)).size).toBe(4);
    expect(rangeOf(channel, all, [all[3], all[1]])).toEqual([range[1], range[3]]);
  }
});
