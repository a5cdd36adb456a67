// An item, an order or a station that several columns name together, as in `--columns item=pizza+size`.
import { withColumn } from './derived.js';
import { bestRank, type InputTable, titled } from './header.js';
import { MISSING } from './name-index.js';
import { namedColumn } from './named-columns.js';
import { isUnreadable } from './unreadable.js';

export const JOIN = '+';
/** The part of a date and time that follows the day. */
export const TIME_OF_DAY = /(?<=\d)[ T]+\d\d?:\d\d.*/;
const JOINABLE = ['customer', 'item', 'entry', 'exit'] as const;
type Roles = Partial<Record<(typeof JOINABLE)[number], string>>;

/** The roles by which a header is found before its columns are joined. */
export function unjoinedRoles<Given extends Roles>(roles: Given): Given[] {
  const joined = JOINABLE.filter((role) => roles[role]?.includes(JOIN));
  const firsts = joined.map((role) => [role, roles[role]?.split(JOIN)[0].trim()]);
  return joined.length > 0 ? [roles, { ...roles, ...Object.fromEntries(firsts) }] : [roles];
}

/** The positions of the columns in `A+B`. A title that holds the sign itself stands for its one column. */
export function partsOf(table: InputTable, title = ''): number[] {
  if (title === '') return [];
  const parts = title.split(JOIN).map((part) => part.trim());
  const isKnown = (part: string): boolean => bestRank(table.header, titled('', part)) < Infinity;
  const isWhole = table.header.includes(title) || (!parts.every(isKnown) && isKnown(title));
  return (isWhole ? [title] : parts).map((part) => namedColumn(table, part, '--columns'));
}

/**
 * Adds a column for each such role, and returns the positions of all parts too.
 * @param isOrderId beside such a title, a date counts by its day, since the lines of one order may differ in their time
 */
export function withJoinedColumns(
  given: InputTable,
  roles: Roles,
  isOrderId: (title: string) => boolean = () => false,
): { table: InputTable; parts: number[] } {
  let table = given;
  const parts: number[] = [];
  for (const role of JOINABLE) {
    const title = roles[role];
    const at = title?.includes(JOIN) ? partsOf(given, title) : [];
    if (!title || at.length < 2) continue;
    parts.push(...at);
    const isByDay = role === 'customer' && at.some((c) => isOrderId(given.header[c]));
    table = withColumn(table, title, (cells) => {
      const names = at
        .map((c) => String(cells[c] ?? ''))
        .map((name) => (isByDay ? name.replace(TIME_OF_DAY, '') : name));
      // An item need not have a size or a flavour, but an order needs every part of its name.
      const needed = role === 'item' ? names.slice(0, 1) : names;
      if (needed.some((name) => MISSING.test(name))) return '';
      while (MISSING.test(names[names.length - 1])) names.pop();
      return names.find(isUnreadable) ?? names.join(' / ');
    });
  }
  return { table, parts };
}
