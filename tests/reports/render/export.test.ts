import { readdirSync, readFileSync } from 'node:fs';
import { compile } from 'vega-lite';
import { expect, it } from 'vitest';
import { scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();

it('exports every figure and table without a browser', async () => {
  await inProcess(
    'experiment --instances examples/cafe.csv --solvers uniform,exact --mechanisms online --repeats 1 --out',
    path('small'),
  );
  expect((await inProcess('report --format svg,png,vl,md,tex', path('small'))).status).toBe(0);
  const files = readdirSync(path('small', 'figures'));
  const read = (file, encoding = 'utf8') => readFileSync(path('small', 'figures', file), encoding);
  const charts = files.filter((file) => file.endsWith('.svg')).map((file) => file.slice(0, -4));
  expect(charts.length).toBe(7);
  for (const chart of charts) {
    expect(read(`${chart}.svg`)).toMatch(/role-mark[^>]*><(path|line)/);
    expect(read(`${chart}.png`, 'latin1').slice(1, 4)).toBe('PNG');
    expect(compile(JSON.parse(read(`${chart}.vl.json`))).spec.marks.length).toBeGreaterThan(0);
    expect(read('report.md')).toContain(`(${chart}.svg)`);
  }
  expect(read('summary.md')).toMatch(/\| file \| exact \| 1 \| 1\.000 \|/);
  expect(read('summary.tex')).toMatch(/file & exact & 1 & 1\.000 &/);
});
