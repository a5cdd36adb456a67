// Names that may not be what they seem.
import { faultAt, type Locate, quote, quoteSome } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { foldName, type NameIndex } from './name-index.js';

const MAX_SHOWN_GROUPS = 5;

/** Stops at a name that may not be what it seems. With `--names exact` it is taken as written, with a warning. */
export function doubtName(place: string, cause: string, remedy: string, { names, warn }: ReadOptions): void {
  if (names !== 'exact') throw faultAt(place, `${cause}. ${remedy}`);
  warn?.(`${place}: ${cause}. It is taken as it is written, because of --names exact`);
}

/** A long id that a spreadsheet has shortened, such as `5.01235E+12`. */
export const SHORTENED_ID = /^\d([.,]\d+)?E\+\d+$/i;

export function doubtShortenedId(id: string, place: string, options: ReadOptions): void {
  doubtName(
    place,
    `${quote(id)} looks like an id that a spreadsheet has turned into a float, so different ids may have become one`,
    'Export the column as text, or give --names exact to take it as it is',
    options,
  );
}

/** Only a name with such an end, or with a full-width character, can differ from its plain form. */
const MAY_BE_DECORATED = /^\p{P}|\p{P}$|[\u3000\uff01-\uff9f]/u;

export function checkNames(index: NameIndex, locate: Locate, options: ReadOptions): void {
  const shortened = index.names.findIndex((name) => SHORTENED_ID.test(name));
  if (shortened >= 0) doubtShortenedId(index.names[shortened], locate(index.lines[shortened]), options);
  warnOfAlikeNames(index, locate, options);
}

/** Looks for names that differ only by outer punctuation or full-width letters. */
export function warnOfAlikeNames(
  { what, names, lines }: NameIndex,
  locate: Locate,
  options: ReadOptions,
): void {
  const alike = new Map<string, number[]>();
  for (const [id, name] of names.entries()) {
    if (!MAY_BE_DECORATED.test(name)) continue;
    const plain = foldName(name.normalize('NFKC').replace(/^[\p{P}\s]+|(?<![\p{P}\s])[\p{P}\s]+$/gu, ''));
    if (plain !== '') (alike.get(plain) ?? alike.set(plain, []).get(plain))?.push(id);
  }
  if (alike.size === 0) return;
  for (const [id, name] of names.entries())
    if (!MAY_BE_DECORATED.test(name)) alike.get(foldName(name))?.push(id);
  const groups = [...alike.values()].filter((ids) => ids.length > 1).map((ids) => ids.sort((a, b) => a - b));
  if (groups.length === 0) return;
  const shown = groups.slice(0, MAX_SHOWN_GROUPS).map((ids) => quoteSome(ids.map((id) => names[id])));
  const more = groups.length > shown.length ? `, and ${groups.length - shown.length} more such groups` : '';
  options.warn?.(
    `${locate(lines[groups[0][1]])}: names that differ only by outer punctuation or full-width letters are read as different ${what}s: ${shown.join('; ')}${more}. If they are one ${what}, spell it in one way`,
  );
}
