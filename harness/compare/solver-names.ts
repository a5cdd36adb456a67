// Finds the setting of a solver that a user names, as in `search`, `search work=10` or `search:work=10`.
import { InputError } from '../../model/errors.js';
import { distinct } from '../../model/statistics.js';
import { assignmentsOf, parametersOf } from '../../reports/analysis/assignments.js';
import type { LabelledRow } from '../../reports/analysis/labels.js';

/** Returns the label of the one setting that the name fits. */
export function seriesNamed(name: string, rows: readonly LabelledRow[]): string {
  const fitting = fittingSeries(name, rows);
  if (fitting.includes(labelIn(name))) return labelIn(name);
  if (fitting.length === 1) return fitting[0];
  throw fitting.length > 0 ? refusal(name, 'has several settings', fitting) : unknown(name, rows);
}

/** Returns the rows of all settings that the names fit. */
export function rowsNamed<R extends LabelledRow>(names: readonly string[], rows: readonly R[]): R[] {
  const chosen = new Set(
    names.flatMap((name) => {
      const fitting = fittingSeries(name, rows);
      if (fitting.length === 0) throw unknown(name, rows);
      return fitting;
    }),
  );
  return rows.filter(({ series }) => chosen.has(series));
}

function labelIn(name: string): string {
  return name.replace(/[:\s]+(?=[^\s:=]+=)/g, ' ');
}

function fittingSeries(name: string, rows: readonly LabelledRow[]): string[] {
  const [id, ...words] = labelIn(name).split(' ');
  const wanted = [...assignmentsOf(words.join(' '))];
  const fits = (row: LabelledRow): boolean =>
    row.series === labelIn(name) ||
    (row.solver === id && wanted.every(([key, value]) => isSame(parametersOf(row).get(key), value)));
  return [...new Map(rows.map((row) => [row.series, row])).values()].filter(fits).map(({ series }) => series);
}

function unknown(name: string, rows: readonly LabelledRow[]): InputError {
  return refusal(name, 'has no runs', distinct(rows.map(({ series }) => series)));
}

function refusal(name: string, problem: string, choices: readonly string[]): InputError {
  const list = choices.map((series) => `"${series}"`).join(', ');
  return new InputError(`--solvers: ${JSON.stringify(name)} ${problem} in this folder. Choose from: ${list}`);
}

/** `0.50` names the value `0.5`. */
function isSame(value: string | undefined, wanted: string): boolean {
  return value === wanted || (wanted !== '' && Number(value) === Number(wanted));
}
