// Draws a chart without a browser: as SVG, and from that as PNG or PDF. Each library is loaded only when it is needed.
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import type { TopLevelSpec } from 'vega-lite';
import { replaceControlCharacters } from '../control-characters.js';
import { codePointOf } from '../tables/tex-text.js';
import { LETTER_WIDTH } from './layout.js';

/** A PNG is enlarged by this factor, so that it stays sharp in print. */
const PNG_SCALE = 3;
const POINTS_PER_PIXEL = 72 / 96;

const require = createRequire(import.meta.url);

/** With a font of its own, a picture is the same on a machine that has none. */
function fontFile(isBold: boolean): string {
  return require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${isBold ? '-Bold' : ''}.ttf`);
}

/** Replaces each character that the font of a PNG or a PDF lacks with its code point. */
export function inOwnFont(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  const { openSync } = require('fontkit') as { openSync(file: string): Font };
  font ??= openSync(fontFile(true));
  return text.replace(/[^\n -~]/gu, (character) =>
    font?.hasGlyphForCodePoint(character.codePointAt(0) ?? 0) ? character : codePointOf(character),
  );
}

type Font = { hasGlyphForCodePoint(code: number): boolean };
let font: Font | undefined;

export async function drawSvg(spec: TopLevelSpec): Promise<string> {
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

export async function drawPng(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js');
  const fonts = {
    fontFiles: [false, true].map(fontFile),
    loadSystemFonts: false,
    defaultFontFamily: 'DejaVu Sans',
    sansSerifFamily: 'DejaVu Sans',
  };
  return new Resvg(svg, { font: fonts, fitTo: { mode: 'zoom', value: PNG_SCALE } }).render().asPng();
}

/** The page is as large as the chart, and holds lines and text with the font embedded. */
export async function drawPdf(svg: string): Promise<Buffer> {
  // These two come without types.
  const Document = require('pdfkit') as new (options: object) => NodeJS.ReadableStream & { end(): void };
  const addSvg = require('svg-to-pdfkit') as (to: object, svg: string, x: 0, y: 0, options: object) => void;
  const [, ...pixels] = /viewBox="0 0 (\S+) ([^"]+)"/.exec(svg) ?? [];
  const [width, height] = pixels.map((length) => POINTS_PER_PIXEL * Number(length));
  // A fixed date makes the same chart the same file.
  const info = { Creator: 'pricebench', CreationDate: new Date(0) };
  const document = new Document({ size: [width, height], font: fontFile(false), pdfVersion: '1.4', info });
  addSvg(document, svg, 0, 0, {
    width,
    height,
    fontCallback: (_: string, bold: boolean) => fontFile(bold),
  });
  document.end();
  return buffer(document);
}
