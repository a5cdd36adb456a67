import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { columnsOf, tableTex } from '../../../reports/tables/table.js';
import { escapeTex, isTypesettable, texWidth } from '../../../reports/tables/tex-text.js';
import { ROOT, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { findProgram } from '../../support/programs.js';
import { TABLES } from '../../support/tables.js';

const PDFLATEX = findProgram('PDFLATEX', 'pdflatex');
const PDFTOTEXT = findProgram('PDFTOTEXT', 'pdftotext');
const path = scratch();
const [RUN, REPRODUCTION] = ['run', 'reproduction'].map((name) =>
  join(ROOT, 'tests/fixtures/released', name),
);

function expectToCompile(body, options = '10pt', preamble = '') {
  const document = `\\documentclass[${options}]{article}${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;
  writeFileSync(path('paper.tex'), document);
  const { status, stdout } = spawnSync(
    PDFLATEX,
    ['-interaction=nonstopmode', '-no-shell-escape', 'paper.tex'],
    {
      cwd: path(),
      encoding: 'utf8',
    },
  );
  const log = readFileSync(path('paper.log'), 'utf8');
  expect(log.match(/^(!|Overfull|Missing character|LaTeX Warning: Float too large).*/gm)).toBeNull();
  expect(status, stdout).toBe(0);
}

const texOf = (columns, rows, notes = [], title = 'A table') =>
  tableTex({
    id: 'a',
    title,
    columns,
    rows: rows.map((row) => ({ cells: row.map((text) => ({ text })) })),
    notes,
  });

describe.skipIf(!PDFLATEX)('pdflatex sets with no error and within the page', () => {
  it.each([
    ['an experiment', [RUN]],
    ['a trend', [RUN, RUN]],
    ['a reproduction', [REPRODUCTION]],
  ])('the tables of %s', async (name, folders) => {
    await inProcess('report --format tex --out', path(name), ...folders);
    const files = readdirSync(path(name));
    expect(files).not.toEqual([]);
    const tables = files.map((file) => readFileSync(path(name, file), 'utf8')).join('\n');
    for (const options of ['onecolumn', 'twocolumn']) expectToCompile(tables, options);
  });

  it.each([
    [10, 'onecolumn'],
    [12, 'onecolumn'],
    [10, 'twocolumn'],
    [12, 'twocolumn'],
  ])('awkward tables at %d points, %s', (points, columns) => {
    const names = [
      'Zürich Łódź Ærø',
      'Ελλάδα',
      '価格 🚀 Москва',
      'W'.repeat(200),
      '[a] *b \\end{table} $ ^^M #1',
    ];
    const many = Array.from({ length: 400 }, (_, r) => [names[Math.floor(r / 80)], `solver-${r}`, '0.500']);
    const long = 'A long remark. '.repeat(500);
    const random = fc.sample(TABLES, { seed: points, numRuns: 6 }).map(({ header, rows, alignments }) =>
      texOf(
        header.map((title, c) => ({ title, align: alignments[c] })),
        rows,
      ),
    );
    const tables = [
      texOf(columnsOf(['family', 'solver'], ['ratio']), many, names, names.join(' ')),
      texOf(columnsOf(['solver'], [], ['reason']), [['exact', long]], [long]),
      texOf(columnsOf(['solver'], []), [['0'.repeat(45)]], [long, ...names], names.join(' ')),
      ...random,
    ];
    expectToCompile(tables.join('\\clearpage\n'), `${points}pt,${columns}`);
  });

  it.skipIf(!PDFTOTEXT).each(['OT1', 'T1'])('the signs of money under %s', (encoding) => {
    const table = texOf(columnsOf(['price'], []), [['£1 $2']], [], 'In £3');
    expectToCompile(table, '10pt', `\\usepackage[${encoding}]{fontenc}`);
    const { stdout } = spawnSync(PDFTOTEXT, [path('paper.pdf'), '-'], { encoding: 'utf8' });
    expect(stdout.match(/[£$]\d/g).sort()).toEqual(['$2', '£1', '£3']);
  });

  it('each supported character, no wider than it was estimated', () => {
    const characters = Array.from({ length: 0x2300 }, (_, code) => String.fromCodePoint(code)).filter(
      isTypesettable,
    );
    expect(characters).toEqual(expect.arrayContaining([...'aéřßλΩ≥']));
    const boxes = characters.map((character) => {
      const text = `0${character.repeat(4)}0`;
      return `\\hbox to ${texWidth(text) / 2 + 0.01}em{${escapeTex(text)}\\hfil}`;
    });
    expectToCompile(`\\footnotesize\\frenchspacing\n${boxes.join('\n')}`);
  });
});
