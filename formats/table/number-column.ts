// Collects a column of decimals and scales them exactly to integers over a common power of ten.
import { InputError } from '../../model/errors.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { faultAt, type Locate, pastLimit, quote } from '../io/messages.js';
import type { InputCell } from './cells.js';
import { filled, type Growing, growing, push } from './growing.js';
import { type Notation, newNotation, readNumeral } from './notation.js';
import { formatScaled, type Mark, parseNumeral } from './numerals.js';

export interface NumberColumn extends Notation {
  readonly round?: number;
  readonly parse: typeof parseNumeral;
  readonly digits: Growing<Float64Array>;
  /** The number of decimals of each entry, or a code from `AMBIGUOUS_PLACES` until the decimal mark is known. */
  readonly places: Growing<Int8Array>;
  readonly lines: Growing<Int32Array>;
  /** The most decimals that an entry was written with, trailing zeros included. */
  writtenPlaces: number;
}

export interface Scaled {
  readonly numbers: Float64Array;
  readonly scale: number;
}

const AMBIGUOUS_PLACES = { point: -1, comma: -2 };
const POWERS = Array.from({ length: MAX_SIZES.digits + 1 }, (_, power) => Number(`1e${power}`));
const [ZERO, POINT] = ['0'.charCodeAt(0), '.'.charCodeAt(0)];
const TOO_LARGE = POWERS[MAX_SIZES.digits];

export function numberColumn(
  what: string,
  locate: Locate,
  round?: number,
  parse = parseNumeral,
): NumberColumn {
  if (round !== undefined && !(Number.isInteger(round) && round >= 0 && round <= MAX_SIZES.digits)) {
    throw new InputError(`--round must be a whole number from 0 to ${MAX_SIZES.digits}, not ${round}`);
  }
  const [digits, places, lines] = [growing(Float64Array), growing(Int8Array), growing(Int32Array)];
  return { ...newNotation(what, locate), round, parse, digits, places, lines, writtenPlaces: 0 };
}

export function addNumber(column: NumberColumn, cell: InputCell, line: number): void {
  const { what, locate, round } = column;
  if (column.lines.length === MAX_SIZES.customers)
    throw pastLimit(locate(line), MAX_SIZES.customers, 'customers');
  if (typeof cell === 'string' && addPlain(column, cell, line)) return;
  let { digits, places, assumes } = readNumeral(column, cell, line, column.parse);
  if (!assumes) {
    column.writtenPlaces = Math.max(column.writtenPlaces, Math.min(places, MAX_SIZES.digits));
    if (round !== undefined && places > round) [digits, places] = [roundOff(digits, places - round), round];
    if (places < 0) [digits, places] = [digits + '0'.repeat(-places), 0];
    for (; places > 0 && (digits === '' || digits.endsWith('0')); places--) digits = digits.slice(0, -1);
  }
  const number = Number(digits);
  if (number >= TOO_LARGE || places > MAX_SIZES.digits) {
    const whole = digits.replace(/^0+/, '').length - places;
    throw faultAt(
      locate(line),
      `the ${what} ${quote(cell)} has more than ${MAX_SIZES.digits} digits. ${remedy(whole)}`,
    );
  }
  push(column.digits, number);
  push(column.places, assumes ? AMBIGUOUS_PLACES[assumes] : places);
  push(column.lines, line);
}

/**
 * The fast path for most cells: bare digits, or digits with one or two decimals in a column that is known to have a
 * decimal point. Returns false for any other cell.
 */
function addPlain(column: NumberColumn, cell: string, line: number): boolean {
  if (cell === '' || cell.length > MAX_SIZES.digits) return false;
  let [number, places] = [0, 0];
  for (let k = 0; k < cell.length; k++) {
    const code = cell.charCodeAt(k);
    if (code >= ZERO && code <= ZERO + 9) number = 10 * number + code - ZERO;
    else if (code === POINT && places === 0 && k < cell.length - 1) places = cell.length - 1 - k;
    else return false;
  }
  if (places > 0 && (places > Math.min(2, column.round ?? 2) || column.proof?.mark !== 'point')) return false;
  if (places > column.writtenPlaces) column.writtenPlaces = places;
  for (; places > 0 && number % 10 === 0; places--) number /= 10;
  push(column.digits, number);
  push(column.places, places);
  push(column.lines, line);
  return true;
}

/** Takes back the entries after the first `length`. */
export function truncateColumn(column: NumberColumn, length: number): void {
  column.digits.length = length;
  column.places.length = length;
  column.lines.length = length;
}

/** Scales the column to integers. It reuses the column's arrays, so nothing may be added afterwards. */
export function scaleColumn(column: NumberColumn, mark: Mark = 'point'): Scaled {
  const [numbers, places, lines] = [filled(column.digits), filled(column.places), column.lines.data];
  let [finest, largest, largestSize] = [0, 0, 0];
  for (let row = 0; row < numbers.length; row++) {
    if (places[row] < 0) {
      places[row] = places[row] === AMBIGUOUS_PLACES[mark] ? 3 : 0;
      column.writtenPlaces = Math.max(column.writtenPlaces, places[row]);
      const excess = places[row] - (column.round ?? 3);
      if (excess > 0) numbers[row] = Number(roundOff(String(numbers[row]), excess));
      if (excess > 0) places[row] -= excess;
      for (; places[row] > 0 && numbers[row] % 10 === 0; places[row]--) numbers[row] /= 10;
    }
    if (places[row] > places[finest]) finest = row;
    const size = numbers[row] / POWERS[places[row]];
    if (size > largestSize) [largest, largestSize] = [row, size];
  }
  const common = places[finest] ?? 0;
  if (numbers[largest] * POWERS[common - places[largest]] >= TOO_LARGE) {
    const [fine, large] = [finest, largest].map((row) => formatScaled(numbers[row], POWERS[places[row]]));
    throw faultAt(
      column.locate(lines[finest]),
      `the ${column.what} ${fine} has ${common} decimals, and ${large} (${column.locate(lines[largest])}) would need more than ${MAX_SIZES.digits} digits with as many. ${remedy(large.split('.')[0].length)}`,
    );
  }
  for (let row = 0; row < numbers.length; row++) numbers[row] *= POWERS[common - places[row]];
  return { numbers, scale: POWERS[common] };
}

function roundOff(digits: string, dropped: number): string {
  const unit = 10n ** BigInt(dropped);
  return String((BigInt(digits) + unit / 2n) / unit);
}

function remedy(wholeDigits: number): string {
  if (wholeDigits > MAX_SIZES.digits) return 'Correct it, or use a larger unit';
  return `Round the numbers, for example with --round ${Math.min(6, MAX_SIZES.digits - wholeDigits)}`;
}
