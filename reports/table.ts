// A table as plain data, and its forms for a terminal and for a page.
import { escapeHtml } from './html.js';
import { type Alignment, textTable } from './text-table.js';

export interface Cell {
  readonly text: string;
  /** What it sorts by, if not its text. */
  readonly value?: number;
}

export interface Table {
  readonly id: string;
  readonly columns: readonly { readonly title: string; readonly align: Alignment }[];
  readonly rows: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

export function tableText({ columns, rows, notes }: Table): string {
  const text = textTable(
    columns.map(({ title }) => title),
    rows.map((cells) => cells.map((cell) => cell.text)),
    columns.map(({ align }) => align),
  );
  return notes.length > 0 ? `${text}\n${notes.join('\n').replace(/[^\P{Cc}\n]/gu, '\uFFFD')}\n` : text;
}

export function tableHtml({ id, columns, rows, notes }: Table): string {
  const head = columns.map(({ title, align }) => `<th class="${align}">${escapeHtml(title)}</th>`);
  const body = rows.map(
    (cells) =>
      `<tr>${cells.map(({ text }, c) => `<td class="${columns[c].align}">${escapeHtml(text)}</td>`).join('')}</tr>`,
  );
  return `<div class="scroll"><table id="${id}"><thead><tr>${head.join('')}</tr></thead>
<tbody>${body.join('\n')}</tbody></table></div>
${notes.map((note) => `<p class="note">${escapeHtml(note)}</p>`).join('\n')}`;
}
