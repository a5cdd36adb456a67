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
const path = scratch();
const [RUN, REPRODUCTION] = ['run', 'reproduction'].map((name) =>
  join(ROOT, 'tests/fixtures/released', name),
);

function expectToCompile(body, points = 10) {
  const document = `\\documentclass[${points}pt]{article}\n\\begin{document}\n${body}\n\\end{document}\n`;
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
    expectToCompile(files.map((file) => readFileSync(path(name, file), 'utf8')).join('\n'));
  });

  it.each([10, 12])('awkward tables at %d points', (points) => {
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
      ...random,
    ];
    expectToCompile(tables.join('\\clearpage\n'), points);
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
