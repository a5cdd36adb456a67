// Tables and sentences for a terminal of 80 columns. Tables also use the room of a wider one.
import { replaceControlCharacters } from '../control-characters.js';
import { breakLines } from './line-breaking.js';
import { type Alignment, type Block, GAP, layOut, type TableLine } from './table-layout.js';

export type { Alignment };

const TERMINAL_WIDTH = 80;

/** Emoji, and the East Asian characters that take two columns. */
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f2ff}\u{20000}-\u{3ffff}]/gu;
/** Accents and invisible characters. U+FE0F counts, as it turns the symbol before it into a wide emoji. */
const ZERO_WIDTH = /(?!\ufe0f)[\p{Mn}\p{Me}\p{Cf}]/gu;

function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(ZERO_WIDTH, '').replace(WIDE, '  ')].length;
}

/** Lays a table out for a terminal, and replaces control characters in the cells. */
export function textTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  alignments: readonly Alignment[],
): string {
  const columns = header.map((title, c) => ({
    title: replaceControlCharacters(title),
    align: alignments[c] ?? 'left',
    cells: rows.map((cells) => replaceControlCharacters(cells[c])),
  }));
  const blockText = (block: Block): string =>
    [...block.header, ...block.rows.flatMap(({ lines }) => lines)]
      .map((line) => `${lineText(line, block).trimEnd()}\n`)
      .join('');
  const width = Math.max(TERMINAL_WIDTH, process.stdout.columns ?? 0);
  return layOut(columns, { width, measure: displayWidth, keepsRowsWhole: true }).map(blockText).join('\n');
}

function lineText(line: TableLine, { indent, columns }: Block): string {
  if ('text' in line) return ' '.repeat(line.indent) + line.text;
  const padded = line.cells.map((cell, c) => {
    const padding = ' '.repeat(columns[c].width - displayWidth(cell));
    return columns[c].align === 'right' ? padding + cell : cell + padding;
  });
  return ' '.repeat(indent) + [...padded, line.overflow ?? ''].join(' '.repeat(GAP));
}

/**
 * Wraps each line of a text that is too long for a terminal, and replaces control characters other than line feeds.
 * @param hanging the indentation of the lines that continue another
 */
export function wrapText(text: string, hanging = 0): string {
  return replaceControlCharacters(text, { keepLineFeeds: true }).replace(/[^\n]+/g, (line) => {
    const [first] = breakLines(line, TERMINAL_WIDTH, displayWidth);
    const rest = line.slice(first.length).trimStart();
    const others = rest ? breakLines(rest, TERMINAL_WIDTH - hanging, displayWidth) : [];
    return [first, ...others].join(`\n${' '.repeat(hanging)}`);
  });
}
