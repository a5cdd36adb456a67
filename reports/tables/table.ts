// A table as plain data, and its renderings for a terminal, HTML, Markdown and LaTeX. Each escapes users' text.
import { escapeHtml, filterAttributes } from '../html.js';
import { formatRatio } from '../words.js';
import type { Alignment } from './table-layout.js';
import { texTable } from './tex-table.js';
import { textTable, wrapText } from './text-table.js';

export interface Cell {
  readonly text: string;
  /** The number to sort by. A cell without one is sorted by its text. */
  readonly value?: number;
  readonly tone?: 'good' | 'bad' | 'unsure';
}

export interface Column {
  readonly title: string;
  readonly align: Alignment;
  /** Whether the column holds sentences, which a page may break across lines. */
  readonly wraps?: boolean;
}

export interface Table {
  readonly id: string;
  readonly title: string;
  /** What the table shows, in sentences, for a reader who sees it without the report. By default, the title. */
  readonly caption?: string;
  readonly columns: readonly Column[];
  /** The filters of a page hide a row by its family and its solver. */
  readonly rows: readonly {
    readonly cells: readonly Cell[];
    readonly family?: string;
    readonly solver?: string;
  }[];
  readonly notes: readonly string[];
}

/** In a terminal, the later lines of a note are indented, so that the next note stands out. */
const NOTE_INDENT = 2;

export const NONE: Cell = { text: '-' };

export function ratioCell(ratio: number | null, prefix = ''): Cell {
  return ratio === null ? NONE : { text: prefix + formatRatio(ratio), value: ratio };
}

/** Returns left-aligned text columns, then right-aligned number columns, then more text columns. */
export function columnsOf(
  before: readonly string[],
  numbers: readonly string[],
  after: readonly string[] = [],
): Column[] {
  const aligned = (titles: readonly string[], align: Alignment): Column[] =>
    titles.map((title) => ({ title, align }));
  return [...aligned(before, 'left'), ...aligned(numbers, 'right'), ...aligned(after, 'left')];
}

export function tableText({ columns, rows, notes }: Table): string {
  const text = textTable(
    columns.map(({ title }) => title),
    rows.map(({ cells }) => cells.map((cell) => cell.text)),
    columns.map(({ align }) => align),
  );
  if (notes.length === 0) return text;
  return `${text}\n${wrapText(notes.join('\n'), NOTE_INDENT)}\n`;
}

export function tableHtml({ id, title, columns, rows, notes }: Table): string {
  const head = columns.map(
    (column) => `<th class="${column.align}" scope="col"><button>${escapeHtml(column.title)}</button></th>`,
  );
  const cellHtml = ({ text, value, tone }: Cell, c: number): string => {
    const classes = [columns[c].align, columns[c].wraps && 'wraps', tone].filter(Boolean).join(' ');
    return `<td class="${classes}"${value === undefined ? '' : ` data-value="${value}"`}>${escapeHtml(text)}</td>`;
  };
  const body = rows.map((row) => `<tr${filterAttributes(row)}>${row.cells.map(cellHtml).join('')}</tr>`);
  return `<section id="${id}"><h2>${escapeHtml(title)}</h2>
<div class="scroll" tabindex="0"><table><thead><tr>${head.join('')}</tr></thead>
<tbody>${body.join('\n')}</tbody></table></div>
${notes.map((note) => `<p class="note">${escapeHtml(note)}</p>`).join('\n')}</section>`;
}

/** A line break would end a row of a Markdown or LaTeX table, so control characters become spaces there. */
function onOneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

export function escapeMarkdown(text: string): string {
  return onOneLine(text).replace(/[\\`*_[\]<>|&~$#]/g, '\\$&');
}

export function tableMarkdown({ columns, rows, notes }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;
  return [
    line(columns.map(({ title }) => escapeMarkdown(title))),
    line(columns.map(({ align }) => (align === 'right' ? '---:' : '---'))),
    ...rows.map(({ cells }) => line(cells.map(({ text }) => escapeMarkdown(text)))),
    ...notes.map((note) => `\n${escapeMarkdown(note)}\n`),
  ].join('');
}

/** Returns a LaTeX table that needs no package. A long one takes several floats. */
export function tableTex({ id, title, caption = `${title}.`, columns, rows, notes }: Table): string {
  return texTable({
    label: id,
    caption: onOneLine(caption),
    columns: columns
      .map((column, c) => ({
        title: onOneLine(column.title),
        align: column.align,
        cells: rows.map(({ cells }) => onOneLine(cells[c].text)),
      }))
      // A page offers an empty column for sorting, but paper has no room for one.
      .filter(({ cells }, c) => c === 0 || cells.length === 0 || cells.some(Boolean)),
    notes: notes.map(onOneLine),
  });
}
