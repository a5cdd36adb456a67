// Exports each figure and table of a report as a file for a paper, without a browser.
import { createRequire } from 'node:module';
import type { TopLevelSpec } from 'vega-lite';
import { replaceControlCharacters } from '../control-characters.js';
import type { Report } from '../documents/report.js';
import { type Figure, themed } from '../figures/figure.js';
import { escapeMarkdown, tableMarkdown, tableTex } from '../tables/table.js';
import { reportPage } from './page.js';

export const FORMATS = ['html', 'svg', 'png', 'vl', 'md', 'tex'] as const;
export type Format = (typeof FORMATS)[number];

/** The width of an exported chart, in pixels. */
const WIDTH = 560;
/** A PNG is enlarged by this factor, so that it stays sharp in print. */
const PNG_SCALE = 3;
/** The average width of a letter, as a share of the font size. */
const LETTER_WIDTH = 0.58;

export async function* exportReport(
  report: Report,
  formats: readonly Format[],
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
        formats.find((format) => format === 'svg' || format === 'png'),
      ),
    ];
  for (const table of tables) {
    if (wants('md')) yield [`${table.id}.md`, tableMarkdown(table)];
    if (wants('tex')) yield [`${table.id}.tex`, tableTex(table)];
  }
  for (const { name, spec } of flat.figures.flatMap(chartsOf)) {
    if (wants('vl')) yield [`${name}.vl.json`, `${JSON.stringify(spec, null, 2)}\n`];
    if (!wants('svg') && !wants('png')) continue;
    const svg = await drawSvg(spec);
    if (wants('svg')) yield [`${name}.svg`, svg];
    if (wants('png')) yield [`${name}.png`, await drawPng(svg)];
  }
}

function unfolded({ folds = [], ...report }: Report): Report {
  return {
    ...report,
    figures: [report, ...folds].flatMap(({ figures }) => figures),
    appendix: [...(report.appendix ?? []), ...folds.flatMap(({ tables }) => tables)],
  };
}

function chartsOf({ id, title, panels }: Figure): { name: string; spec: TopLevelSpec }[] {
  const stems = panels.map(({ name }) =>
    `${id}-${name}`
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .slice(0, 100)
      .replace(/-$/, ''),
  );
  return panels.map(({ name, note, spec }, p) => ({
    name: stems.indexOf(stems[p]) === p ? stems[p] : `${stems[p]}_${p + 1}`,
    spec: themed({
      ...spec,
      title: { text: `${title}: ${name}`, subtitle: note },
      width: WIDTH,
      autosize: { type: 'fit-x', contains: 'padding' },
    } as TopLevelSpec),
  }));
}

function reportMarkdown(
  { title, alerts, findings, tables, figures, appendix = [], provenance }: Report,
  pictures?: Format,
): string {
  const figureText = (figure: Figure): string[] => [
    `## ${figure.title}`,
    escapeMarkdown(figure.caption),
    ...chartsOf(figure).map(({ name }) => `![${name}](${name}.${pictures})`),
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

async function drawSvg(spec: TopLevelSpec): Promise<string> {
  const [{ compile }, vega] = await Promise.all([import('vega-lite'), import('vega')]);
  // With no canvas to measure text on, Vega's own guess is so wide that it cuts labels short.
  const { textMetrics } = vega as unknown as {
    textMetrics: { width(item: { fontSize?: number }, text?: unknown): number };
  };
  textMetrics.width = (item, text = (item as { text?: unknown }).text) =>
    LETTER_WIDTH * (item.fontSize ?? 11) * String(text ?? '').length;
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: 'none' });
  const svg = await view.toSVG().finally(() => view.finalize());
  // Control characters in users' names would make the XML ill-formed.
  return replaceControlCharacters(svg, { keepLineFeeds: true });
}

async function drawPng(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js');
  // With a font of its own, the picture is the same on a machine that has none.
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = ['', '-Bold'].map((weight) =>
    resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${weight}.ttf`),
  );
  const font = {
    fontFiles,
    loadSystemFonts: false,
    defaultFontFamily: 'DejaVu Sans',
    sansSerifFamily: 'DejaVu Sans',
  };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: PNG_SCALE } }).render().asPng();
}
