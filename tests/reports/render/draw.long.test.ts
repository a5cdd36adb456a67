import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { filesOf, reportOf, SPECIAL_NAMES } from '../../support/charts.js';
import { scratch } from '../../support/cli.js';
import { rowsNamedBy } from '../../support/named-rows.js';
import { findProgram } from '../../support/programs.js';

const [PDFFONTS, PDFTOTEXT] = ['pdffonts', 'pdftotext'].map((name) => findProgram(name.toUpperCase(), name));
const path = scratch();

describe.skipIf(!PDFFONTS || !PDFTOTEXT)('a chart as PDF', () => {
  it('is as wide as asked, has no bitmap, embeds its fonts, and keeps names as text', async () => {
    const names = [...SPECIAL_NAMES.slice(0, 2), 'Łódź £ λ 価', '(a) \\b <i>&amp;'];
    const files = await filesOf(reportOf(rowsNamedBy(names)), ['pdf'], { width: 320 });
    expect(files.size).toBeGreaterThan(10);
    for (const [name, content] of files) {
      writeFileSync(path(name), content);
      expect(content.toString('latin1')).toContain('/MediaBox [0 0 240 ');
      expect(content.toString('latin1')).not.toContain('/Subtype /Image');
      const fonts = execFileSync(PDFFONTS, [path(name)], { encoding: 'utf8' })
        .trim()
        .split('\n')
        .slice(2);
      expect(fonts).toEqual(Array(2).fill(expect.stringMatching(/DejaVu.* yes +yes +yes /)));
    }
    const text = execFileSync(PDFTOTEXT, [path('pareto-constructor.pdf'), '-'], { encoding: 'utf8' });
    for (const name of names) expect(text).toContain(name.replace('価', '[U+4FA1]'));
  });
});
