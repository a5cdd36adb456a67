// The one loop over the rows of an instance's table. It reads values and counts, and keeps the faults and the labels of
// totals. What a row says beyond those depends on the customer model, which brings its own roles.
import { type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { filled } from '../../table/growing.js';
import type { InputTable } from '../../table/header.js';
import { checkGivenMark, decimalMark } from '../../table/notation.js';
import {
  addNumber,
  type NumberColumn,
  numberColumn,
  type Scaled,
  scaleColumn,
  truncateColumn,
} from '../../table/number-column.js';
import { checkFaults, type FaultLog, faultLog, logFault, RowFault } from '../../table/row-faults.js';
import { addsUpOthers, isTotalLabel, labelledTotals, TOTAL } from './totals.js';

/** The faults that show only when the whole table has been read, by line. The table is then read again. */
export type LateFaults = ReadonlyMap<number, RowFault>;

/** The positions of a table's columns, where -1 is none, and what is done with each row. */
export interface RowRoles {
  readonly value: number;
  readonly count: number;
  /** The columns that may label a total. If several do, the last is quoted. */
  readonly labels: readonly number[];
  /** The value that an empty cell stands for, if it is no fault. */
  readonly blankValue?: number;
  /** Whether cells beyond the header's width are read too. */
  readonly open?: boolean;
  /** Throws the row's fault, before its numbers are read. */
  check?(cells: readonly InputCell[], line: number): void;
  /** Reads what the customer wants, or throws the row's fault. */
  read(cells: readonly InputCell[], line: number): void;
  /** Takes back what a faulty row has left behind the first `rows`. */
  discard?(rows: number): void;
  /** Sees each sound row. */
  keep?(cells: readonly InputCell[], line: number): void;
  /** Throws a fault of the whole table, which goes before those of its rows. */
  checkTable?(): void;
}

/** The sound rows of a table, numbered from 0. */
export interface SoundRows {
  readonly values: Scaled;
  readonly counts?: Scaled;
  readonly valueColumn: NumberColumn;
  readonly lines: Int32Array;
  readonly locate: Locate;
  /** The rows that were left out. */
  readonly faults: FaultLog;
  /** The rows that are labelled as totals, and add up others. */
  readonly totals: readonly number[];
  /** The rows that are labelled as totals and nothing else, whether they add up or not. */
  readonly namedTotals: readonly number[];
  /** Scales a further column of the same table. */
  scale(column: NumberColumn): Scaled;
  /** An entry of `LateFaults`. */
  lateFault(row: number, kind: string, message: string): [number, RowFault];
  /** The same for a row that adds up others. */
  totalFault(row: number, label?: string): [number, RowFault];
  /** Warns of the first row that is named as a total, but is read as `what`. */
  warnOfTotal(what: string): void;
}

export function readRows(
  table: InputTable,
  roles: RowRoles,
  options: ReadOptions,
  late: LateFaults,
): SoundRows {
  const values = numberColumn('value', table.locate, options.round);
  const counts = numberColumn('count', table.locate, options.round);
  const faults = faultLog();
  const labels = new Map<number, string>();
  const labelAt = options.keepTotals ? [] : roles.labels;
  const lastPlain: InputCell[] = [];
  table[roles.open ? 'scanWhole' : 'scan']((cells, line) => {
    const row = values.lines.length;
    try {
      if (late.size > 0 && late.has(line)) throw late.get(line);
      roles.check?.(cells, line);
      const value = cells[roles.value] ?? '';
      addNumber(values, value === '' ? (roles.blankValue ?? '') : value, line);
      if (roles.count >= 0) addNumber(counts, cells[roles.count] ?? '', line);
      roles.read(cells, line);
    } catch (error) {
      logFault(faults, error);
      truncateColumn(values, row);
      if (roles.count >= 0) truncateColumn(counts, row);
      roles.discard?.(row);
      return;
    }
    roles.keep?.(cells, line);
    for (const c of labelAt) {
      if (cells[c] === lastPlain[c]) continue;
      if (isTotalLabel(cells[c])) labels.set(row, String(cells[c]));
      else lastPlain[c] = cells[c];
    }
  });
  roles.checkTable?.();
  const lines = filled(values.lines);
  checkFaults(faults, lines.length, options.skipInvalid);

  const scale = (column: NumberColumn): Scaled => {
    checkGivenMark(column, options.decimal);
    return scaleColumn(column, decimalMark(column, [values, counts], table.delimiter, options.decimal));
  };
  const locate: Locate = (row) => table.locate(lines[row]);
  const lateFault: SoundRows['lateFault'] = (row, kind, message) => [
    lines[row],
    new RowFault(locate(row), kind, message),
  ];
  const amounts = { values: scale(values), counts: roles.count < 0 ? undefined : scale(counts) };
  const namedTotals = [...labels].flatMap(([row, label]) => (TOTAL.test(label) ? [row] : []));
  return {
    ...amounts,
    valueColumn: values,
    lines,
    locate,
    faults,
    totals: labelledTotals(
      [...labels.keys()],
      amounts.values.numbers,
      amounts.counts?.numbers,
      amounts.counts?.scale,
    ),
    namedTotals,
    scale,
    lateFault,
    totalFault: (row, label = labels.get(row) ?? '') =>
      lateFault(row, 'total of other rows', addsUpOthers(label)),
    warnOfTotal(what) {
      for (const row of namedTotals.slice(0, 1))
        options.warn?.(
          `${locate(row)}: ${quote(labels.get(row) ?? '')} is read as ${what}. If the row is a total, delete it`,
        );
    },
  };
}
