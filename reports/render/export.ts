// Exports each figure and table of a report as a file for a paper, without a browser.
import type { Report } from '../documents/report.js';
import type { Figure, Panel } from '../figures/figure.js';
import { escapeMarkdown, tableMarkdown, tableTex } from '../tables/table.js';
import { drawPdf, drawPng, drawSvg, inOwnFont } from './draw.js';
import { type Layout, laidOut } from './layout.js';
import { reportPage } from './page.js';
import { withTexts } from './spec.js';

export const CHART_FORMATS = ['svg', 'png', 'pdf', 'vl'] as const;
export const FORMATS = ['html', ...CHART_FORMATS, 'md', 'tex'] as const;
export type Format = (typeof FORMATS)[number];

export async function* exportReport(
  report: Report,
  formats: readonly Format[],
  layout: Layout = {},
): AsyncGenerator<[name: string, content: string | Buffer]> {
  const wants = (format: Format): boolean => formats.includes(format);
  const flat = unfolded(report);
  const tables = [...flat.tables, ...(flat.appendix ?? [])];
  if (wants('html')) yield ['report.html', reportPage(report)];
  if (wants('md'))
    yield [
      'report.md',
      reportMarkdown(
        flat,
        formats.find((format) => format === 'svg' || format === 'png') ?? (wants('pdf') ? 'pdf' : undefined),
      ),
    ];
  for (const table of tables) {
    if (wants('md')) yield [`${table.id}.md`, tableMarkdown(table)];
    if (wants('tex')) yield [`${table.id}.tex`, tableTex(table)];
  }
  if (!CHART_FORMATS.some(wants)) return;
  for (const { name, title, panel } of flat.figures.flatMap(chartsOf)) {
    const spec = laidOut(title, panel, layout);
    if (wants('vl')) yield [`${name}.vl.json`, `${JSON.stringify(spec, null, 2)}\n`];
    if (wants('svg')) yield [`${name}.svg`, await drawSvg(spec)];
    if (!wants('png') && !wants('pdf')) continue;
    const svg = await drawSvg(laidOut(inOwnFont(title), withTexts(panel, inOwnFont), layout));
    if (wants('png')) yield [`${name}.png`, await drawPng(svg)];
    if (wants('pdf')) yield [`${name}.pdf`, await drawPdf(svg)];
  }
}

function unfolded({ folds = [], ...report }: Report): Report {
  return {
    ...report,
    figures: [report, ...folds].flatMap(({ figures }) => figures),
    appendix: [...(report.appendix ?? []), ...folds.flatMap(({ tables }) => tables)],
  };
}

function chartsOf({ id, title, panels }: Figure): { name: string; title: string; panel: Panel }[] {
  const stems = panels.map(({ name }) =>
    `${id}-${name}`
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .slice(0, 100)
      .replace(/-$/, ''),
  );
  return panels.map((panel, p) => ({
    name: stems.indexOf(stems[p]) === p ? stems[p] : `${stems[p]}_${p + 1}`,
    title,
    panel,
  }));
}

function reportMarkdown(
  { title, alerts, findings, tables, figures, appendix = [], provenance }: Report,
  pictures?: Format,
): string {
  const figureText = (figure: Figure): string[] => [
    `## ${figure.title}`,
    escapeMarkdown(figure.caption),
    ...chartsOf(figure).flatMap(({ name, panel }) => [
      `${pictures === 'pdf' ? '' : '!'}[${name}](${name}.${pictures})`,
      ...(panel.note ? [escapeMarkdown(panel.note)] : []),
    ]),
  ];
  const parts = [
    `# ${escapeMarkdown(title)}`,
    [...alerts, ...findings].map((sentence) => `- ${escapeMarkdown(sentence)}`).join('\n'),
    ...[...tables, ...appendix].flatMap((table) => [`## ${table.title}`, tableMarkdown(table).trimEnd()]),
    ...(pictures ? figures.flatMap(figureText) : []),
    '## Provenance',
    provenance.map(([label, text]) => `- ${escapeMarkdown(`${label}: ${text}`)}`).join('\n'),
  ];
  return `${parts.join('\n\n')}\n`;
}
