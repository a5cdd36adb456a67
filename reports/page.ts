// The report: one page that needs no network, built from a run folder's rows and manifest alone.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Manifest } from '../formats/manifest.js';
import type { Row } from '../model/row.js';
import { type Figure, paletteOf } from './figures/figure.js';
import { ratiosFigure } from './figures/ratios.js';
import { timesFigure } from './figures/times.js';
import { escapeHtml, scriptJson } from './html.js';
import { scoresOf } from './scores.js';
import { summarize } from './summary.js';
import { summaryTable } from './summary-table.js';
import { tableHtml } from './table.js';

const STYLE = `body { font: 16px/1.5 system-ui, sans-serif; color: #222; max-width: 72rem; margin: 0 auto; padding: 1rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 0.2rem 0.6rem; border-bottom: 1px solid #ddd; }
.left { text-align: left; } .right { text-align: right; }
.scroll { overflow-x: auto; } .note { color: #555; font-size: 0.9rem; margin: 0.4rem 0; }
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 1rem; }
.chart { width: 100%; }`;

const SCRIPT = `const specs = JSON.parse(document.getElementById('specs').textContent);
document.querySelectorAll('.chart').forEach((chart, c) =>
  vegaEmbed(chart, { ...specs[c], width: 'container', autosize: { type: 'fit-x', contains: 'padding' } }, { actions: false, renderer: 'svg' }));`;

export function reportPage(rows: readonly Row[], manifest: Manifest): string {
  const scores = scoresOf(rows);
  const palette = paletteOf([...new Set(scores.map(({ solver }) => solver))]);
  const figures = [ratiosFigure(scores, palette), timesFigure(scores, palette)];
  const { pricebench, commit, node, cpu, startedAt } = manifest;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>pricebench report</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body><h1>pricebench report</h1>
${manifest.finishedAt ? '' : '<p>This run did not finish. The page shows the instances that did.</p>'}
${tableHtml(summaryTable(summarize(rows)))}
${figures.map(figureHtml).join('\n')}
<p class="note">${escapeHtml(`pricebench ${pricebench} (${commit ?? 'no commit'}), Node ${node}, ${cpu.model}, ${cpu.cores} cores, ${startedAt}`)}</p>
<script type="application/json" id="specs">${scriptJson(figures.flatMap(({ panels }) => panels.map(({ spec }) => spec)))}</script>
${['vega', 'vega-lite', 'vega-embed'].map((name) => `<script>${browserBuild(name)}</script>`).join('\n')}
<script>${SCRIPT}</script></body></html>
`;
}

function figureHtml({ id, title, caption, panels }: Figure): string {
  const charts = panels.map(({ name }) => `<div><h3>${escapeHtml(name)}</h3><div class="chart"></div></div>`);
  return `<section id="${id}"><h2>${title}</h2><p>${escapeHtml(caption)}</p><div class="panels">${charts.join('')}</div></section>`;
}

function browserBuild(name: string): string {
  const folder = dirname(createRequire(import.meta.url).resolve(name));
  return readFileSync(join(folder, `${name}.min.js`), 'utf8').replace(/\/\/# sourceMappingURL=.*/, '');
}
