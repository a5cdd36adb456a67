// Cells in columns that have no title and no role are remarks, unless they name items.
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import type { InputTable } from '../../table/header.js';
import type { ColumnPlan } from './column-plan.js';

/** This many distinct cells are remembered. */
const MAX_REMARKS = 10_000;

export interface UntitledWatch {
  see(cells: readonly InputCell[], line: number): void;
  check(items: readonly string[]): void;
}

export function watchUntitled(
  table: InputTable,
  { wants, roles }: ColumnPlan,
  options: ReadOptions,
): UntitledWatch {
  const columns = table.header.flatMap((title, c) => (title === '' && !wants.at.includes(c) ? [c] : []));
  const lineOf = new Map<string, number>();
  return {
    see(cells, line) {
      for (const c of columns) {
        const cell = String(cells[c] ?? '');
        // A data frame's index has no title either. It numbers the rows or repeats their names.
        if (/^\d*$/.test(cell) || cell === cells[wants.at[0]]) continue;
        if (lineOf.size < MAX_REMARKS && !lineOf.has(cell)) lineOf.set(cell, line);
      }
    },
    check(items) {
      if (lineOf.size === 0) return;
      const item = roles.bundle ? undefined : items.find((name) => lineOf.has(name));
      const [cell] = item === undefined ? lineOf.keys() : [item];
      const place = table.locate(lineOf.get(cell) ?? table.headerLine);
      if (item !== undefined) {
        throw faultAt(
          place,
          `${quote(cell)} stands under no title, but is also an item. Move it into its bundle, or give the column a name to ignore it`,
        );
      }
      options.warn?.(`${place}: ${quote(cell)} stands under no title, and is ignored`);
    },
  };
}
