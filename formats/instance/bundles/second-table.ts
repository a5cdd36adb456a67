// Amounts that stand in another file: today's prices for order lines, and the values of trips. Each becomes a column.
import { basename } from 'node:path';
import { formatRational, parseRational, type Rational } from '../../../model/rational.js';
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { itemFinder, rationalOf, readListedPrices } from '../../prices/amounts.js';
import type { InputCell } from '../../table/cells.js';
import { withColumn } from '../../table/derived.js';
import { bestRank, columnOf, type InputTable, titled } from '../../table/header.js';
import { cleanName } from '../../table/name-index.js';
import { decimalMark, newNotation, readNumeral } from '../../table/notation.js';
import { approximateNumber } from '../../table/numerals.js';
import { isUnreadable, unreadableCell } from '../../table/unreadable.js';
import { BUNDLE, BUNDLE_COLUMNS, UNITS, VALUE } from '../common/columns.js';
import { givenRoles, lineAmountOf, type Roles } from '../common/roles.js';
import { conditionsFor, conditionsOf } from '../common/where.js';
import { readTripValues, type TripCells, valuesByPosition, warnOfDirection } from '../trips/trip-values.js';

/** Whether a table without amounts would get them from another file. */
export function hasSecondTable(options: ReadOptions): boolean {
  const roles = givenRoles(options);
  if (roles.value ?? lineAmountOf(roles)) return false;
  return options.tripValues !== undefined || (options.current !== undefined && Boolean(roles.customer));
}

/** Returns the table with its amounts, the roles that follow, and the conditions that are left for it. */
export async function withAmounts(
  table: InputTable,
  options: ReadOptions,
): Promise<{ table: InputTable; implied: Roles; where?: string[] }> {
  const { tripValues, current } = options;
  const roles = givenRoles(options);
  const isNeeded = hasSecondTable(options) && bestRank(table.header, VALUE) === Infinity;
  if (tripValues !== undefined && !isNeeded)
    throw faultAt(table.locate(table.headerLine), 'the table has values of its own. Leave out --trip-values');
  if (!isNeeded) return { table, implied: {} };
  const position = (column: typeof BUNDLE, title?: string): number =>
    columnOf(table, title ? titled(column.name, title) : column);
  if (tripValues !== undefined) {
    const [entry, exit] = BUNDLE_COLUMNS.stations.map((end, k) =>
      position(end, [roles.entry, roles.exit][k]),
    );
    if (entry < 0 || exit < 0) throw noTripsToValue(table.locate(table.headerLine));
    const listed = await readTripValues(tripValues, options);
    const worthOf = tripValuesIn(listed, basename(tripValues), options);
    const value = `${listed.title ?? 'value'} in ${basename(tripValues)}`;
    const own = conditionsFor(table, options);
    const where = conditionsOf(options).filter(
      (text) => own.includes(text) || !listed.conditions?.includes(text),
    );
    return {
      table: withColumn(table, value, (cells) => worthOf(cells[entry], cells[exit])),
      implied: { value },
      where,
    };
  }
  const item = position(BUNDLE, roles.item ?? roles.bundle);
  const source = typeof current === 'string' ? basename(current) : 'option current';
  const prices =
    typeof current === 'string' ? await readListedPrices(current, options) : pricesByName(current ?? {});
  const [find, amounts] = [itemFinder([...prices.keys()], options), Array.from(prices.values(), cellOf)];
  const priceOf = remembering(
    (name) => amounts[find(name) ?? -1] ?? unlisted(name, `the item ${quote(name)}`, source),
  );
  const quantity = table.header[columnOf(table, UNITS)];
  const implied = { 'unit-price': `price in ${source}`, ...(quantity && !roles.count && { quantity }) };
  return { table: withColumn(table, implied['unit-price'], (cells) => priceOf(cells[item])), implied };
}

export function noTripsToValue(place: string): Error {
  return faultAt(
    place,
    '--trip-values is for trips that have only counts. Give a table "entry,exit,count", or a matrix with --matrix counts, or leave it out',
  );
}

function pricesByName(prices: Readonly<Record<string, number | string>>): Map<string, Rational | undefined> {
  return new Map(Object.entries(prices).map(([name, price]) => [name, parseRational(String(price))]));
}

/** A number has no doubtful decimal mark. An amount that no number holds exactly stays text, and is refused as such. */
function cellOf(amount: Rational | undefined): InputCell | undefined {
  const text = amount && formatRational(amount);
  return text !== undefined && String(Number(text)) === text ? Number(text) : text;
}

function unlisted(name: string, what: string, source: string): string {
  return isUnreadable(name) ? name : unreadableCell('unlisted', what, encodeURIComponent(source));
}

function remembering<T>(ofName: (name: string) => T): (cell: InputCell | undefined) => T {
  const known = new Map<InputCell, T>();
  return (cell = '') => {
    if (!known.has(cell)) known.set(cell, ofName(cleanName(String(cell))));
    return known.get(cell) as T;
  };
}

/** A trip that has no value gets that of the opposite direction. */
function tripValuesIn(
  listed: TripCells,
  source: string,
  options: ReadOptions,
): (entry?: InputCell, exit?: InputCell) => InputCell {
  const stations = [...new Set(listed.trips.flatMap(({ entry, exit }) => [entry, exit]))];
  const positionOf = remembering(itemFinder(stations, options));
  const notation = newNotation('value', listed.locate);
  const numerals = listed.trips.map(({ cell, line }) =>
    approximateNumber(cell) >= 0 ? readNumeral(notation, cell, line) : undefined,
  );
  const mark = decimalMark(notation, [], listed.delimiter, options.decimal);
  const trips = listed.trips.flatMap((trip, k) => {
    const cell = cellOf(numerals[k] && rationalOf(numerals[k], mark));
    return cell === undefined ? [] : [{ ...trip, cell }];
  });
  const lookUp = valuesByPosition({ ...listed, trips }, positionOf);
  let hasWarned = listed.isDirected;
  return (entry = '', exit = '') => {
    // Such a row has a fault of its own.
    if (entry === exit || entry === '' || exit === '') return 0;
    const [from, to] = [positionOf(entry) ?? -1, positionOf(exit) ?? -1];
    const [out, back] = [lookUp(from, to)?.cell, lookUp(to, from)?.cell];
    if (!hasWarned && (out ?? back) !== (back ?? out)) {
      hasWarned = true;
      warnOfDirection(listed.name, options);
    }
    return out ?? back ?? unlisted('', `the trip from ${quote(entry)} to ${quote(exit)}`, source);
  };
}
