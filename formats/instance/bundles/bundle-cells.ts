// Splits the cells of a bundle column into names. The separator is `|` wherever a file uses it at all;
// another is taken only when the items it yields recur, since a name may hold `;`, `+` or a comma.
import { InputError } from '../../../model/errors.js';
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { doubtName, SHORTENED_ID } from '../../table/doubtful-names.js';
import type { InputTable } from '../../table/header.js';
import { isPrintedList, listBody, listElements } from './printed-lists.js';
import { withoutQuantities } from './quantities.js';

export const SEPARATORS = [';', '+', ',', '\n'];
/** These are too common inside names to be taken for separators without asking. */
export const UNLIKELY_SEPARATORS = [
  ' and ',
  ' - ',
  '/',
  '&',
  '->',
  '>',
  '-',
  '_',
  ':',
  '~',
  '#',
  '*',
  '\t',
  ' ',
];
/** A separator made of several different characters among these means any one of them. */
const ANY_OF = /^(?!.*(.).*\1)[|;+,/&_:\n-]{2,}$/s;
/** The forms that other scripts have of the separators. */
const OTHER_FORMS: Readonly<Record<string, string>> = { ',': '，、､﹐،', ';': '；﹔؛', '+': '＋', '|': '｜' };
const ASCII_OF = new Map(
  Object.entries(OTHER_FORMS).flatMap(([ascii, forms]) => [...forms].map((form) => [form, ascii] as const)),
);
const OTHER_FORM = new RegExp(`[${[...ASCII_OF.keys()].join('')}]`, 'g');
const DATE_AND_TIME = /^\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?$/;
/** The separator is inferred from a sample of this many distinct cells. */
const MAX_SAMPLED_CELLS = 50_000;

export type Split = (cell: string) => string[];

export function withAsciiSeparators(text: string): string {
  return text.replace(OTHER_FORM, (form) => ASCII_OF.get(form) ?? form);
}

/** Whether a reader could take this name for several, in a file that has no `|`. */
export function looksJoined(name: string): boolean {
  return (
    SEPARATORS.some((separator) => name.includes(separator)) ||
    isPrintedList(name) ||
    name.search(OTHER_FORM) >= 0
  );
}

/** The flag that splits at any of these separators, if there is one. */
export function separatorFlag(separators: readonly string[]): string | undefined {
  const joined = separators.join('');
  return separators.length === 1 || ANY_OF.test(joined) ? `--bundle-separator ${quote(joined)}` : undefined;
}

/** If the column is `bracketed`, even a single item loses its brackets. */
function splitAt(separator: string, bracketed = false): Split {
  const pattern = ANY_OF.test(separator) ? new RegExp(`[${separator.replace('-', '\\-')}]`) : separator;
  // A `|` also says that the cells are not to be split at anything else.
  const forms = separator === '|' ? '' : [...separator].map((sign) => OTHER_FORMS[sign] ?? '').join('');
  const others = forms && (separator.length === 1 || pattern !== separator) && new RegExp(`[${forms}]`, 'g');
  return (written) => {
    const cell = others ? written.replace(others, separator[0]) : written;
    const body = cell[0] === '[' || cell[0] === '{' || cell[0] === '(' ? listBody(cell) : undefined;
    if (separator === ' ') return (body ?? cell).split(/\s+/).filter(Boolean);
    if (separator === ',' && body !== undefined && cell[0] !== '(') return listElements(cell);
    const parts = cell.split(pattern);
    if (body !== undefined && (bracketed || parts.length > 1)) return body.split(pattern);
    // A closing separator adds nothing, but `A+` is a name.
    if (parts[parts.length - 1] === '' && (separator !== '+' || cell === '')) parts.pop();
    return parts;
  };
}

/** Works out how the cells of the column are split. `separator` is missing for printed lists. */
export function findSplit(
  table: InputTable,
  column: number,
  options: ReadOptions,
): { split: Split; separator?: string } {
  const given = options.bundleSeparator?.replace(/\\n/, '\n').replace(/\\t/, '\t');
  if (given === '') throw new InputError('--bundle-separator is empty. Give one such as ";"');
  const bracketed = (separator: string): boolean => {
    let [rows, found] = [0, false];
    table.scan((cells) => {
      const body = listBody(String(cells[column] ?? ''));
      found = body?.includes(separator) ?? false;
      return found || body === undefined || ++rows >= MAX_SAMPLED_CELLS;
    });
    return found;
  };
  const at = (separator: string): { split: Split; separator: string } => ({
    split: splitAt(separator, bracketed(separator)),
    separator,
  });
  if (given !== undefined && given !== ',' && given !== ' ') return at(given);
  const lineOf = new Map<string, number>();
  let [piped, joined] = [false, 0];
  table.scan((cells, line) => {
    const cell = String(cells[column] ?? '');
    const wanted = lineOf.size < MAX_SAMPLED_CELLS || (joined < MAX_SAMPLED_CELLS && looksJoined(cell));
    if (wanted && !lineOf.has(cell)) {
      lineOf.set(cell, line);
      if (looksJoined(cell)) joined++;
    }
    piped = cell.includes('|') && !(isPrintedList(cell) && /['"]/.test(cell));
    return piped;
  });
  if (piped) return at(given ?? '|');
  if (given === undefined && [...lineOf.keys()].some((cell) => cell.includes(OTHER_FORMS['|'])))
    return at(OTHER_FORMS['|']);
  const written = new Map<string, string>();
  const respell = (change: (cell: string) => string): void => {
    for (const [cell, line] of [...lineOf]) {
      const changed = change(cell);
      if (changed === cell || !lineOf.delete(cell) || lineOf.has(changed)) continue;
      lineOf.set(changed, line);
      written.set(changed, written.get(cell) ?? cell);
    }
  };
  const shown = (cell: string): string => quote(written.get(cell) ?? cell);
  respell(withAsciiSeparators);

  const partsQuantities = (separator: string) => (cell: string) =>
    cell.includes(separator) && cell.split(separator).every((part) => withoutQuantities(part) !== part);
  const beside = SEPARATORS.find((separator) => [...lineOf.keys()].some(partsQuantities(separator)));
  if (beside && given === undefined && ![...lineOf.keys()].some(isPrintedList)) return at(beside);
  // Otherwise the separator is found among the bare names.
  respell(withoutQuantities);
  const cells = [...lineOf.keys()].filter((cell) => !SHORTENED_ID.test(cell) && !DATE_AND_TIME.test(cell));
  const placeOf = (cell: string): string => table.locate(lineOf.get(cell) ?? table.headerLine);
  const list = cells.find(isPrintedList);
  if (
    list !== undefined &&
    (given === undefined || /['"]|^\w/.test(list) || (given === ',' && list[0] === '('))
  ) {
    if (given === undefined) {
      options.warn?.(
        `${placeOf(list)}: bundles such as ${quote(list)} are split at the elements of the list. If that is one item, give --bundle-separator "|"`,
      );
    }
    return {
      split:
        given === ',' ? (cell) => (isPrintedList(cell) ? listElements : splitAt(given))(cell) : listElements,
    };
  }
  if (given !== undefined) return at(given);

  const example = (separator: string): string | undefined =>
    cells.find(
      (cell) => cell.includes(separator) && trimmedParts(cell, separator).filter(Boolean).length > 1,
    );
  const ambiguity = (separators: readonly string[]): [place: string, cause: string, remedy: string] => {
    const cell = example(separators[0]) ?? '';
    return [
      placeOf(cell),
      `it is ambiguous whether ${shown(cell)} is one item or several`,
      `Give ${separatorFlag(separators)} to split it there, or --bundle-separator "|" to keep it whole`,
    ];
  };
  const possible = SEPARATORS.filter((separator) => example(separator) !== undefined);
  if (possible.length === 0) {
    const singular = /^(item|product|sku)$/i.test(table.header[column]);
    const suspect = UNLIKELY_SEPARATORS.find(
      (separator) => example(separator) && joinsItems(cells, separator, singular),
    );
    if (suspect) doubtName(...ambiguity([suspect]), options);
    return at('|');
  }
  // `Salt, coarse` and `Salt, fine` also share a part, so a comma with a space must pass the strict test.
  const prose = cells.some((cell) => cell.includes(', ') && !/^[[{]/.test(cell));
  const likely = possible.filter((separator) => itemsRecur(cells, separator, separator === ',' && prose));
  if (likely.length !== 1) {
    const [place, cause, remedy] = ambiguity(likely.length > 1 ? likely : possible);
    throw faultAt(place, `${cause}. ${remedy}`);
  }
  const cell = example(likely[0]) ?? '';
  options.warn?.(
    `${placeOf(cell)}: bundles such as ${shown(cell)} are split at ${quote(likely[0])}. If that is one item, give --bundle-separator "|"`,
  );
  return at(likely[0]);
}

function trimmedParts(cell: string, separator: string): string[] {
  return (cell.includes(separator) ? splitAt(separator)(cell) : [cell]).map((part) => part.trim());
}

/**
 * Whether an unlikely separator joins items after all: the parts of a cell also stand alone, or they recur as the
 * words of names would not. Under a `singular` title, such as `item`, all parts of a cell must stand alone.
 */
function joinsItems(cells: readonly string[], separator: string, singular: boolean): boolean {
  const whole = new Set(cells);
  const joined = cells
    .filter((cell) => cell.includes(separator))
    .map((cell) => trimmedParts(cell, separator));
  if (joined.some((parts) => parts.length > 1 && parts.every((part) => whole.has(part)))) return true;
  if (singular) return false;
  if (joined.some((parts) => parts.length > 1 && parts.some((part) => whole.has(part)))) return true;
  const codes = separator === ' ' && joined.every((parts) => parts.every((part) => /\d|^.$/.test(part)));
  return itemsRecur(cells, separator, !codes);
}

/** Whether some part occurs in two bundles. If `strict`, it must come first in one and later in the other. */
function itemsRecur(cells: readonly string[], separator: string, strict: boolean): boolean {
  const [front, back] = [new Set<string>(), new Set<string>()];
  let recurs = false;
  for (const cell of cells.filter(Boolean)) {
    const parts = trimmedParts(cell, separator);
    if (parts.includes('')) return false;
    recurs ||= parts.some((part, k) =>
      strict ? (k === 0 ? back : front).has(part) : front.has(part) || back.has(part),
    );
    for (const [k, part] of parts.entries()) (k === 0 ? front : back).add(part);
  }
  return recurs;
}
