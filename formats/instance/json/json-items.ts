// Numbers the items that the customers of a JSON instance name.
import { faultAt, type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { type NameIndex, nameIndex } from '../../table/name-index.js';

export function undeclaredItem(place: string, spelling: string): Error {
  return faultAt(place, `${quote(spelling)} is not in "items". Correct it, or add it there`);
}

/** @param declared the list `items`, if there is one. Any other name is then refused. */
export function itemIndex(declared: NameIndex | undefined, locate: Locate, options: ReadOptions): NameIndex {
  if (!declared) return nameIndex('item', locate, options.names ?? 'exact');
  const known = declared.names.length;
  return {
    ...declared,
    idOf(spelling, row) {
      const id = declared.idOf(spelling, row);
      if (id >= known) throw undeclaredItem(locate(row), spelling);
      return id;
    },
  };
}
