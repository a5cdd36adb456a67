import { expect, it } from 'vitest';
import { columnsOf, tableMarkdown, tableTex } from '../../../reports/tables/table.js';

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

it('spells accents and Greek letters in LaTeX, and gives the code points of other characters', () => {
  const tex = tableTex(tableOf('Zürich e\u0301 λ --out 価🚀'));
  expect(tex).toContain('Z\\"{u}rich \\\'{e} $\\lambda$ -{}-out {[}U+4FA1{]}{[}U+1F680{]} \\\\');
  expect(tex).toContain('gives the Unicode number');
});

it('continues a long LaTeX table in further floats, each with the titles and the heading', () => {
  const rows = Array.from({ length: 100 }, (_, r) => ({
    cells: ['a long name '.repeat(7), `s${r}`, '0.500'].map((text) => ({ text })),
  }));
  const tex = tableTex({ ...tableOf(''), columns: columnsOf(['family', 'solver'], ['ratio']), rows });
  expect(tex.match(/^s\d+/gm)).toEqual(rows.map(({ cells }) => cells[1].text));
  expect(
    [/begin\{table/g, /solver & ratio/g, /family: a long/g, /\\caption/g].map(
      (part) => tex.match(part).length,
    ),
  ).toEqual([3, 3, 3, 1]);
});

it('spans two columns only with a wide LaTeX table, and gives it its caption', () => {
  expect(tableTex(tableOf('narrow'))).toContain('\\begin{table}');
  expect(tableTex({ ...tableOf('wide '.repeat(12)), caption: '5% more.' })).toMatch(
    /begin\{table\*\}.*caption\{5\\% more\.\}/s,
  );
});

it('keeps a long name beside its numbers on a LaTeX page that has the room', () => {
  const cells = ['long-name-'.repeat(4), ...Array(4).fill('0.12345678')].map((text) => ({ text }));
  const columns = columnsOf(['solver'], [...'abcd']);
  const [wide, narrow] = tableTex({ ...tableOf(''), columns, rows: [{ cells }] }).split('\\else');
  expect(wide).toMatch(/^\\ifdim.*long-name- & 0/s);
  expect(narrow).toContain('long-name-}');
});
