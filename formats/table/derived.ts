// Tables that are made from others while they are scanned: with a further column, or with fewer rows.
import type { InputCell, Visit } from './cells.js';
import type { InputTable } from './header.js';

type Cells = readonly InputCell[];

function derived(table: InputTable, header: readonly string[], wrap: (visit: Visit) => Visit): InputTable {
  return {
    ...table,
    header,
    scan: (visit) => table.scan(wrap(visit)),
    scanWhole: (visit) => table.scanWhole(wrap(visit)),
  };
}

/** The new column is the last. */
export function withColumn(
  table: InputTable,
  title: string,
  cellOf: (cells: Cells) => InputCell,
): InputTable {
  const { header } = table;
  return derived(table, [...header, title], (visit) => (cells, line) => {
    const row = header.map((_, c) => cells[c] ?? '');
    row.push(cellOf(cells));
    return visit(row, line);
  });
}

/** Each scan gets a filter of its own, which may remember the rows before. */
export function withRows(table: InputTable, newFilter: () => (cells: Cells) => boolean): InputTable {
  return derived(table, table.header, (visit) => {
    const keeps = newFilter();
    return (cells, line) => keeps(cells) && visit(cells, line);
  });
}
