// A table that gives items an amount of money each, such as a price or a cost.

import { type Bundles, wantedItems } from '../../model/instance.js';
import { type Rational, rational, ZERO } from '../../model/rational.js';
import { faultAt, quote, quoteSome } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import type { InputCell } from '../table/cells.js';
import { type ColumnSpec, columnOf, type InputTable } from '../table/header.js';
import { cleanName, foldName } from '../table/name-index.js';
import { decimalMark, type Notation, newNotation, readNumeral } from '../table/notation.js';
import { MAX_NUMERAL_LENGTH, type Mark, type Numeral, parseNumeral } from '../table/numerals.js';
import { readListTable } from './list-table.js';

export const PRICE: ColumnSpec = {
  name: 'price',
  synonyms: ['prices', 'unitprice', 'toll', 'fare'],
  loose: ['exactprice', 'amount', 'value'],
  pattern: /^(current|today( s)?|list|shelf|retail|selling) price$|^(today|current)$/,
};

export interface AmountColumns {
  readonly amount: ColumnSpec;
  /** The amounts may be negative. */
  readonly signed?: boolean;
  /** Receives the items that the instance lacks, with their amounts where they have one. */
  readonly unsold?: Map<string, Rational | undefined>;
  /** An optional column with the exact amount. `settle` decides which of the two amounts to use. */
  readonly exact?: ColumnSpec & { settle(amount: Rational, exact: InputCell, place: string): Rational };
}

interface AmountRow {
  readonly line: number;
  readonly amount: Rational | Numeral;
  readonly exact: InputCell;
}

/** Reads one amount for each item of the instance. An item that nobody wants may be left out, and gets 0. */
export async function readAmounts(
  path: string,
  instance: Bundles,
  columns: AmountColumns,
  options: ReadOptions = {},
): Promise<Rational[]> {
  const what = columns.amount.name;
  const {
    table,
    columns: [itemAt, amountAt],
  } = await readListTable(path, [columns.amount], options);
  const exactAt = columns.exact ? columnOf(table, columns.exact) : -1;

  const find = itemFinder(instance.items, options);
  const notation = { ...newNotation(what, table.locate), signed: columns.signed };
  const entries = new Array<AmountRow | undefined>(instance.items.length).fill(undefined);
  const unknownItems = new Map<string, number>();
  const unsold: [string, AmountRow['amount'] | undefined][] = [];
  table.scan((cells, line) => {
    const name = cleanName(String(cells[itemAt] ?? ''));
    if (name === '') throw faultAt(table.locate(line), 'the item is missing. Fill it in, or delete the row');
    const item = find(name);
    const earlier = item === undefined ? unknownItems.get(name) : entries[item]?.line;
    if (earlier !== undefined) {
      throw faultAt(
        table.locate(line),
        `the item ${quote(name)} is repeated from line ${earlier}. Give it one ${what}`,
      );
    }
    const cell = cells[amountAt] ?? '';
    const amount = item === undefined && cell === '' ? undefined : readAmount(notation, cell, line);
    if (item === undefined) {
      unknownItems.set(name, line);
      unsold.push([name, amount]);
    } else if (amount)
      entries[item] = { line, amount, exact: exactAt === amountAt ? '' : (cells[exactAt] ?? '') };
  });

  const wanted = wantedItems(instance);
  const missing = instance.items.filter((_, item) => wanted[item] && !entries[item]);
  if (missing.length > 0) {
    const hint = remedyForMissing(missing[0], unknownItems);
    throw faultAt(table.name, `there is no ${what} for ${quoteSome(missing)}, which customers want. ${hint}`);
  }
  warnOfUnsold(table, unknownItems, options);
  // A table that pricebench wrote has decimal points, whatever --decimal says about the instance.
  const own = exactAt >= 0 && table.delimiter === ',' && !notation.ambiguous.comma;
  const mark = decimalMark(notation, [], table.delimiter, own ? 'point' : options.decimal);
  for (const [name, amount] of unsold)
    columns.unsold?.set(name, amount && 'digits' in amount ? rationalOf(amount, mark) : amount);
  return entries.map((entry) => {
    if (!entry) return ZERO;
    const amount = 'digits' in entry.amount ? rationalOf(entry.amount, mark) : entry.amount;
    if (entry.exact === '' || !columns.exact) return amount;
    return columns.exact.settle(amount, entry.exact, table.locate(entry.line));
  });
}

/** The price of every item that a table lists with one. */
export async function readListedPrices(
  path: string,
  options: ReadOptions,
): Promise<Map<string, Rational | undefined>> {
  const [unsold, none] = [new Map<string, Rational | undefined>(), new Int32Array()];
  const nothing = { items: [], members: none, begin: none, end: none, contiguous: false };
  await readAmounts(path, nothing, { amount: PRICE, unsold }, { ...options, warn: undefined });
  return unsold;
}

/** @param lines those of the items that the instance lacks */
export function warnOfUnsold(
  { locate }: InputTable,
  lines: ReadonlyMap<string, number>,
  { warn }: ReadOptions,
): void {
  const [line] = lines.values();
  if (lines.size > 0)
    warn?.(
      `${locate(line)}: the instance lacks ${quoteSome([...lines.keys()])}. If an item was sold under another name, correct it`,
    );
}

export function parseFraction(cell: InputCell): Rational | undefined {
  const match =
    String(cell).length <= MAX_NUMERAL_LENGTH && /^'?(-?\d+) ?\/ ?(0*[1-9]\d*)$/.exec(String(cell));
  return match ? rational(BigInt(match[1]), BigInt(match[2])) : undefined;
}

export function rationalOf({ digits, places, assumes, negative }: Numeral, mark: Mark): Rational {
  const power = BigInt(assumes && assumes !== mark ? 0 : places);
  const whole = negative ? -BigInt(digits) : BigInt(digits);
  return power < 0n ? rational(whole * 10n ** -power) : rational(whole, 10n ** power);
}

export function readAmount(notation: Notation, cell: InputCell, line: number): Rational | Numeral {
  const fraction = parseFraction(cell);
  if (!fraction) return readNumeral(notation, cell, line, parseNumeral);
  if (fraction.numerator >= 0n || notation.signed) return fraction;
  throw faultAt(
    notation.locate(line),
    `the ${notation.what} ${quote(cell)} is negative. It must be 0 or more`,
  );
}

export function itemFinder(
  items: readonly string[],
  options: ReadOptions,
): (name: string) => number | undefined {
  const exact = new Map(items.map((name, item) => [cleanName(name), item]));
  if (options.names !== 'fold-case') return (name) => exact.get(name);
  const folded = new Map(items.map((name, item) => [foldName(name), item]));
  return (name) => exact.get(name) ?? folded.get(foldName(name));
}

/** A row for an item that the instance lacks may well be the missing one, misspelt. */
function remedyForMissing(item: string, unknownItems: ReadonlyMap<string, number>): string {
  for (const [name, line] of unknownItems) {
    const found = `Line ${line} has ${quote(name)}`;
    if (foldName(name) === foldName(item))
      return `${found}: if that is the same item, give --names fold-case`;
    if (Number(name) === Number(item))
      return `${found}: if a spreadsheet made a number of the name, restore it`;
  }
  if (unknownItems.size === 0) return 'Add a row for each';
  const [[name, line]] = unknownItems;
  return `Line ${line} has ${quote(name)}, which the instance lacks: correct the name, or add a row`;
}
