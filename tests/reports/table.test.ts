import { expect, it } from 'vitest';
import { paletteOf } from '../../reports/figures/palette.js';
import { columnsOf, tableMarkdown, tableTex } from '../../reports/table.js';
import { SOLVERS } from '../../solvers/index.js';

const tableOf = (text) => ({
  id: 'a',
  title: 'A',
  columns: columnsOf(['name'], []),
  rows: [{ cells: [{ text }] }],
  notes: [],
});

it("keeps users' text as text in Markdown and LaTeX", () => {
  expect(tableMarkdown(tableOf('a|b\n<i>[x](y)'))).toContain('| a\\|b \\<i\\>\\[x\\](y) |');
  expect(tableTex(tableOf('\\input{x} 5% a_b & ≥'))).toContain(
    '\\textbackslash{}input\\{x\\} 5\\% a\\_b \\& $\\geq$ \\\\',
  );
});

it('gives a solver the same colour in every chart, and fourteen solvers a colour each', () => {
  const all = SOLVERS.slice(0, 14).map(({ id }) => ({ solver: id, series: id }));
  const palette = paletteOf(all);
  const { range } = palette(all).color.scale;
  expect(new Set(range).size).toBe(14);
  expect(palette([all[9], all[2]]).color.scale.range).toEqual([range[2], range[9]]);
});
