// Numbers the names in a file as they turn up, and notices two spellings of what may be one name.
import { MAX_SIZES } from '../../model/max-sizes.js';
import { faultAt, type Locate, pastLimit, quote } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { RowFault } from './row-faults.js';
import { checkReadable } from './unreadable.js';

/** How databases and data frames write a missing cell. */
export const MISSING = /^(|NA|N\/A|#N\/A|<NA>|NaN|nan|NULL|null|None)$/;

export interface NameIndex {
  /** What is named, such as `item`. */
  readonly what: string;
  readonly names: readonly string[];
  /** The line on which each name first appeared. */
  readonly lines: readonly number[];
  idOf(spelling: string, line: number): number;
}

/** Removes differences that are hard to see: stray spaces, zero-width marks and the encoding of accents. */
export function cleanName(text: string): string {
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[ \u00a0\u2007\u2009\u202f]+/g, ' ')
    .trim()
    .normalize('NFC');
}

/** A whole number that has been written as a float, such as `101.0`. */
export const FLOAT_ID = /^(\d+)\.0*$/;

/**
 * Returns the same key for names that differ only in letter case, spacing, the style of quotes and dashes, or the
 * `.0` behind a whole number.
 */
export function foldName(name: string): string {
  return name
    .toLowerCase()
    .replace(FLOAT_ID, '$1')
    .replace(/\s+/g, ' ')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—]/g, '-');
}

export function nameIndex(what: string, locate: Locate, rule: ReadOptions['names']): NameIndex {
  const names: string[] = [];
  const lines: number[] = [];
  const bySpelling = new Map<string, number>();
  const byKey = new Map<string, number>();

  function register(spelling: string, line: number): number {
    checkReadable(spelling, locate, line);
    const name = cleanName(spelling);
    if (name === '')
      throw new RowFault(
        locate(line),
        `missing ${what}`,
        `the name of one ${what} is missing. Fill it in, or remove it`,
      );
    const key = rule === 'exact' ? name : foldName(name);
    const id = byKey.get(key) ?? names.length;
    if (id === names.length) {
      if (id === MAX_SIZES.items) throw pastLimit(locate(line), MAX_SIZES.items, `${what}s`);
      byKey.set(key, id);
      names.push(name);
      lines.push(line);
    } else if (names[id] !== name && rule === undefined) {
      const difference =
        FLOAT_ID.test(name) || FLOAT_ID.test(names[id])
          ? 'in being written as a float'
          : 'in letter case or typography';
      throw faultAt(
        locate(line),
        `${quote(name)} differs from ${quote(names[id])} (${locate(lines[id])}) only ${difference}. Give --names fold-case if they are one ${what}, or --names exact if they are two`,
      );
    } else if (name < names[id]) {
      // Keep the spelling that sorts first, so that the order of the rows does not matter.
      names[id] = name;
    }
    // A Map holds at most 2^24 keys, and spellings, unlike names, have no limit.
    if (bySpelling.size < 4 * MAX_SIZES.items) bySpelling.set(spelling, id);
    return id;
  }

  return {
    what,
    names,
    lines,
    idOf: (spelling, line) => bySpelling.get(spelling) ?? register(spelling, line),
  };
}
