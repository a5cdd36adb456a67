// Renders a report as one page that needs no network. Figures hold summaries rather than rows, so the page does
// not grow with the number of runs.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { distinct } from '../../model/statistics.js';
import type { Fold, Headline, Report } from '../documents/report.js';
import type { Figure, Select } from '../figures/figure.js';
import { escapeHtml, filterAttributes, scriptJson } from '../html.js';
import { tableHtml } from '../tables/table.js';
import { runPage } from './browser.js';
import { searchableHtml } from './searchable.js';
import { themed } from './spec.js';
import { STYLE } from './style.js';

const DETAILS = { id: 'details', title: 'Details' };

export function reportPage({
  title,
  alerts,
  headlines = [],
  findings,
  tables,
  figures,
  appendix = [],
  folds = [],
  searchable,
  provenance,
}: Report): string {
  const rows = [...tables, ...appendix, ...folds.flatMap((fold) => fold.tables)].flatMap(
    (table) => table.rows,
  );
  const [leading, following] = [true, false].map((wanted) =>
    figures.filter(({ leads = false }) => leads === wanted),
  );
  // The script finds a chart's spec by its place in the page.
  const panels = [...leading, ...following, ...folds.flatMap((fold) => fold.figures)].flatMap(
    (figure) => figure.panels,
  );
  const links = [
    ...leading,
    ...tables,
    ...following,
    ...appendix,
    ...(folds.length > 0 ? [DETAILS] : []),
    ...(searchable ? [searchable] : []),
  ].map((part) => `<a href="#${part.id}">${escapeHtml(part.title)}</a>`);
  const filters = `<div id="filters">${filterHtml(
    'family',
    'Families',
    [...rows, ...panels].map(({ family }) => family),
  )}
${filterHtml(
  'solver',
  'Solvers',
  rows.map(({ solver }) => solver),
)}</div>`;
  // The filters stand before the first figures that follow the tables.
  const filtersLead = following.length > 0 || folds.length === 0;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title><link rel="icon" href="data:,"><style>${STYLE}</style></head>
<body aria-busy="true"><h1>${escapeHtml(title)}</h1>
${alerts.length > 0 ? `<div class="alert">${alerts.map((alert) => `<p>${escapeHtml(alert)}</p>`).join(' ')}</div>` : ''}
${headlines.length > 0 ? `<div id="headlines">${headlines.map(headlineHtml).join('')}</div>` : ''}
${leading
  .filter(({ opens }) => opens)
  .map(figureHtml)
  .join('\n')}
<ul id="findings">${findings.map((finding) => `<li>${escapeHtml(finding)}</li>`).join('')}</ul>
<nav>${rows.some(({ solver }) => solver) ? '<a href="#filters">Filters</a> ' : ''}${links.join(' ')}</nav>
${leading
  .filter(({ opens }) => !opens)
  .map(figureHtml)
  .join('\n')}
${tables.map(tableHtml).join('\n')}
${filtersLead ? filters : ''}
${following.map(figureHtml).join('\n')}
${appendix.map(tableHtml).join('\n')}
${folds.length > 0 ? `<section id="${DETAILS.id}"><h2>${DETAILS.title}</h2>${filtersLead ? '' : filters}${folds.map(foldHtml).join('\n')}</section>` : ''}
${searchable ? searchableHtml(searchable) : ''}
<section id="provenance"><h2>Provenance</h2>
<dl>${provenance.map(([label, text]) => `<dt>${escapeHtml(label)}</dt><dd>${escapeHtml(text)}</dd>`).join('')}</dl></section>
<script type="application/json" id="specs">${scriptJson(panels.map(({ spec }) => themed(spec)))}</script>
${['vega', 'vega-lite', 'vega-embed'].map((name) => `<script>${browserBuild(name)}</script>`).join('\n')}
<script>(${runPage})(vegaEmbed);</script></body></html>
`;
}

function headlineHtml({ label, figure, text }: Headline): string {
  return `<section><h2>${escapeHtml(label)}</h2><strong>${escapeHtml(figure)}</strong><p>${escapeHtml(text)}</p></section>`;
}

function filterHtml(name: string, legend: string, values: readonly (string | undefined)[]): string {
  const choices = distinct(values)
    .filter((value) => value !== undefined)
    .map(escapeHtml);
  if (choices.length === 0) return '';
  const boxes = choices.map(
    (value) =>
      `<label><input type="checkbox" name="${name}" value="${value}" autocomplete="off" checked> ${value}</label>`,
  );
  return `<fieldset><legend>${legend} shown in tables and figures</legend>${boxes.join(' ')} <button value="all">all</button> <button value="none">none</button></fieldset>`;
}

function figureHtml({ id, title, caption, panels, selects = [] }: Figure): string {
  const charts = panels.map(
    (panel) =>
      `<figure${filterAttributes(panel)}><figcaption>${escapeHtml(panel.name)}</figcaption><div class="chart"></div>${panel.note ? `<p class="note">${escapeHtml(panel.note)}</p>` : ''}</figure>`,
  );
  return `<section class="figure" id="${id}"><h2>${escapeHtml(title)}</h2><p class="note">${escapeHtml(caption)}</p>${selects.map(selectHtml).join('')}<div class="panels">${charts.join('')}</div></section>`;
}

function foldHtml({ id, title, tables, figures }: Fold): string {
  const parts = [...tables.map(tableHtml), ...figures.map(figureHtml)];
  return `<details id="${id}"><summary>${escapeHtml(title)}</summary>${parts.join('\n')}</details>`;
}

function selectHtml({ param, label, options, selected }: Select): string {
  const choices = options.map(
    (option, o) => `<option${o === selected ? ' selected' : ''}>${escapeHtml(option)}</option>`,
  );
  return `<label>${escapeHtml(label)} <select name="${param}" autocomplete="off">${choices.join('')}</select></label>`;
}

function browserBuild(name: string): string {
  const folder = dirname(createRequire(import.meta.url).resolve(name));
  return readFileSync(join(folder, `${name}.min.js`), 'utf8').replace(/\/\/# sourceMappingURL=.*/, '');
}
