// results.csv: one row a run. It is read back as written, or as a spreadsheet saved it again.
import { formatRational, parseRational } from '../../model/rational.js';
import { CAUSES, type Row, STATUSES } from '../../model/row.js';
import { faultAt, quote } from '../io/messages.js';
import { type InputCell, openTabularFile } from '../table/cells.js';
import { formatCsv, spreadsheetProof } from '../table/csv.js';
import { type ColumnSpec, columnOf, findTable, type InputTable } from '../table/header.js';
import { type Mark, parseNumeral } from '../table/numerals.js';
import { missingHeader } from '../table/unknown-header.js';

import { causeIn } from './causes.js';

type Kind = 'text' | 'number' | 'numbers' | 'flag' | 'exact' | readonly string[];

/** In the order of the file. A list holds the words that the column may have. */
const KINDS: Readonly<Record<keyof Row, Kind>> = {
  family: 'text',
  instance: 'text',
  items: 'number',
  customers: 'number',
  seed: 'number',
  solver: 'text',
  repetition: 'number',
  status: STATUSES,
  profit: 'number',
  optimum: 'number',
  upperBound: 'number',
  ratio: 'number',
  ratioBasis: ['optimum', 'bound'],
  guarantee: 'number',
  guaranteeKind: ['always', 'expected'],
  seconds: 'number',
  stopped: 'flag',
  reason: 'text',
  violation: 'text',
  exactProfit: 'exact',
  solverBound: 'number',
  parameters: 'text',
  digest: 'text',
  prices: 'text',
  samples: 'numbers',
  settings: 'text',
  belowCostOptimum: 'number',
  arrivals: 'number',
  stream: 'text',
  offlineSolver: 'text',
  offlineProfit: 'number',
  regret: 'number',
  promised: 'number',
  regretCurve: 'numbers',
  kind: ['solver', 'mechanism'],
  cause: CAUSES,
  defaultParameters: 'text',
  calibration: 'number',
  traceSeconds: 'numbers',
  traceProfit: 'numbers',
  traceBound: 'numbers',
  largestBundle: 'number',
  maxItemLoad: 'number',
  domain: 'text',
  currentProfit: 'number',
  startUp: ['included'],
  overtime: 'number',
  timeLimit: 'number',
  repairedProfit: 'number',
  unrepairedProfit: 'number',
  bestRegretCurve: 'numbers',
  testCustomers: 'number',
  testValue: 'number',
  testProfit: 'number',
};
const KEYS = Object.keys(KINDS) as (keyof Row)[];
const FILLED = [
  'family',
  'instance',
  'items',
  'customers',
  'solver',
  'repetition',
  'status',
  'digest',
] as const;
const ROWS_A_PIECE = 1000;

export function columnName(key: keyof Row): string {
  return key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

function columnFor(key: keyof Row): ColumnSpec {
  return { name: columnName(key), synonyms: [] };
}

/** @param columns only so many, from the first. Columns are only ever added at the end, so that gives a shorter file's form */
export function* resultsCsv(rows: readonly Row[], columns = KEYS.length): Generator<string> {
  yield formatCsv([KEYS.slice(0, columns).map((key) => columnName(key))]);
  for (let from = 0; from < rows.length; from += ROWS_A_PIECE)
    yield resultLines(rows.slice(from, from + ROWS_A_PIECE), columns);
}

export function resultLines(rows: readonly Row[], columns = KEYS.length): string {
  const keys = KEYS.slice(0, columns);
  return formatCsv(rows.map((row) => keys.map((key) => cellOf(row[key], KINDS[key]))));
}

function cellOf(value: Row[keyof Row], kind: Kind): string | number {
  if (kind === 'exact' && typeof value === 'string') return spreadsheetProof(value);
  if (typeof value === 'boolean') return value ? 'yes' : '';
  return typeof value === 'object' ? value.join(' ') : (value ?? '');
}

/** @param onTornRow given for a run that did not finish, whose last line may be incomplete and is then left out */
export async function readResults(path: string, onTornRow?: (message: string) => void): Promise<Row[]> {
  const whole = await openTabularFile(path, {});
  const isTorn = onTornRow && 'text' in whole && !whole.text.endsWith('\n');
  if (isTorn)
    onTornRow(`${path}: the last line is incomplete, and is left out. Resuming the experiment mends it`);
  const source = isTorn ? { path, text: whole.text.slice(0, whole.text.lastIndexOf('\n') + 1) } : whole;
  const shapes = [FILLED.map(columnFor)];
  const table = findTable(source, shapes, {});
  if (!table)
    throw missingHeader(source, {}, `as "pricebench experiment" did, with ${FILLED.join(', ')}`, shapes);
  const positions = KEYS.map((key) => columnOf(table, columnFor(key)));
  const mark = decimalMarkOf(table, positions[KEYS.indexOf('seconds')]);
  const rows: Row[] = [];
  table.scan((cells, line) => {
    const row: Record<string, unknown> = {};
    for (const [k, key] of KEYS.entries()) {
      const cell = cells[positions[k]] ?? '';
      const value = readCell(cell, KINDS[key], mark);
      if (value === null || (value === undefined && (FILLED as readonly string[]).includes(key))) {
        throw faultAt(
          table.locate(line),
          `the ${columnName(key)} cannot be ${quote(cell)}. Restore what the experiment wrote`,
        );
      }
      row[key] = key !== 'samples' && KINDS[key] === 'numbers' && cell === '' ? undefined : value;
    }
    row.cause ??= causeIn(row.reason as string | undefined);
    rows.push(row as unknown as Row);
  });
  return rows;
}

/** Times are fractions of a second, so their column shows the file's decimal mark. */
function decimalMarkOf(table: InputTable, secondsAt: number): Mark {
  let mark: Mark | undefined;
  table.scan((cells) => {
    mark = parseNumeral(cells[secondsAt] ?? '')?.proves;
    return mark !== undefined;
  });
  return mark ?? 'point';
}

/** Null if the cell does not fit its column. */
function readCell(cell: InputCell, kind: Kind, mark: Mark): Row[keyof Row] | null {
  const text = String(cell);
  if (kind === 'flag') return text === '' ? false : /^yes$/i.test(text) || null;
  if (kind === 'numbers') {
    const numbers = text === '' ? [] : text.split(/\s+/).map((part) => numberOf(part, mark));
    return numbers.every((number) => number !== null) ? numbers : null;
  }
  if (text === '') return undefined;
  if (kind === 'text') return text;
  if (kind === 'number') return numberOf(cell, mark);
  // A spreadsheet may have made a date of a fraction. The profit column still has its value.
  if (kind === 'exact') return exactOf(text.replace(',', '.'));
  return kind.find((word) => word === text.toLowerCase()) ?? null;
}

function exactOf(text: string): string | undefined {
  const exact = parseRational(text);
  return exact && formatRational(exact);
}

function numberOf(cell: InputCell, mark: Mark): number | null {
  const numeral = parseNumeral(cell);
  if (!numeral) return null;
  const places = numeral.assumes && numeral.assumes !== mark ? 0 : numeral.places;
  return Number(`${numeral.negative ? '-' : ''}${numeral.digits}e${-places}`);
}
