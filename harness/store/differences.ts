// Sets two lists of rows of one experiment side by side.
import { quote } from '../../formats/io/messages.js';
import { columnName } from '../../formats/run/results.js';
import type { Row } from '../../model/row.js';
import { groupsOf } from '../../model/statistics.js';
import { type RunName, runKey } from './run-index.js';

/** These cells depend on all runs of the instance, and not only on the row's own. */
export const SHARED_CELLS: readonly (keyof Row)[] = [
  'optimum',
  'upperBound',
  'ratio',
  'ratioBasis',
  'violation',
  'belowCostOptimum',
];

export interface CellDifference {
  readonly column: string;
  readonly stored: string;
  readonly other: string;
}

/** The name of a run as results.csv gives it back, which is without spaces at the ends of a cell. */
export function nameOf({ instance, solver, parameters, repetition }: RunName): RunName {
  return { instance: instance.trim(), solver, parameters, repetition };
}

export function describeRun({ instance, solver, parameters, repetition }: RunName): string {
  const run = [solver, parameters].filter(Boolean).join(' ');
  return `${run} on ${instance}${repetition === 1 ? '' : `, repetition ${repetition}`}`;
}

/** Pairs rows by the names of their runs. A row that stands twice has no partner the second time. */
export function pairByName(
  stored: readonly Row[],
  others: readonly Row[],
): { name: RunName; stored?: Row; other?: Row }[] {
  const keyOf = (row: Row): string => runKey(nameOf(row));
  const waiting = new Map(groupsOf(others, (row) => [keyOf(row)]).map((rows) => [keyOf(rows[0]), rows]));
  const pairs = stored.map((row) => ({
    name: nameOf(row),
    stored: row,
    other: waiting.get(keyOf(row))?.shift(),
  }));
  return [...pairs, ...[...waiting.values()].flat().map((other) => ({ name: nameOf(other), other }))];
}

/** Sentences may be worded otherwise by another release, so a reason is left out, and of a violation only its presence counts. */
export function differingCells(stored: Row, other: Row, ignored: readonly (keyof Row)[]): CellDifference[] {
  return (Object.keys({ ...stored, ...other }) as (keyof Row)[]).flatMap((key) => {
    if (key === 'reason' || ignored.includes(key)) return [];
    const [before, after] = [stored, other].map((row) => [row[key] ?? []].flat().join(' ').trim());
    const agrees = key === 'violation' ? !before === !after : before === after;
    return agrees ? [] : { column: columnName(key), stored: before, other: after };
  });
}

/** Such as `profit "12" against "11", ratio "1" against "0.9"`. */
export function describeCells(cells: readonly CellDifference[]): string {
  return cells
    .map(({ column, stored, other }) => `${column} ${quote(stored)} against ${quote(other)}`)
    .join(', ');
}
