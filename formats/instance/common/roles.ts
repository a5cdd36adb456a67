// The flag --columns: reading it, and writing it for a message that advises it.
import { InputError } from '../../../model/errors.js';
import { shellWord } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { parseRoles } from '../../table/named-columns.js';

const ROLES = [
  'bundle',
  'customer',
  'item',
  'value',
  'unit-price',
  'line-total',
  'quantity',
  'count',
  'first',
  'last',
  'entry',
  'exit',
  'ignore',
] as const;
export type Role = (typeof ROLES)[number];

/** The title of the column that has each role. An empty title says that no column has it. */
export type Roles = Partial<Record<Role, string>>;

/** Stands between the titles at the two ends of a range of columns. */
export const RANGE = '..';

/** The only roles that a table can do without. */
const OPTIONAL: readonly Role[] = ['customer', 'count', 'quantity'];

/** No role on the left of a pair goes with a role on its right. */
const CLASHES: readonly (readonly [readonly Role[], readonly Role[]])[] = [
  [['value'], ['unit-price', 'line-total']],
  [['unit-price'], ['line-total']],
  [['quantity'], ['first', 'last', 'entry', 'exit']],
  [['bundle'], ['item']],
  [
    ['bundle', 'item'],
    ['first', 'last', 'entry', 'exit'],
  ],
  [
    ['first', 'last'],
    ['entry', 'exit'],
  ],
];

export function givenRoles({ columns }: ReadOptions): Roles {
  const roles: Roles = parseRoles('--columns', columns, ROLES, OPTIONAL);
  for (const sides of CLASHES) {
    const [one, other] = sides.map((side) => side.find((role) => role in roles));
    if (one && other) throw new InputError(`--columns names both ${one} and ${other}. Keep one of them`);
  }
  return roles;
}

/** The title of the column whose amounts add up to an order's value, if one does. */
export function lineAmountOf(roles: Roles): string | undefined {
  return roles['unit-price'] ?? roles['line-total'];
}

/** The value of the flag as it was given, with these changes. A role that is set to undefined is dropped. */
export function columnsWith(options: ReadOptions, changes: Roles): string {
  return Object.entries({ ...givenRoles(options), ...changes })
    .flatMap(([role, title]) => (title === undefined ? [] : [`${role}=${title}`]))
    .join(',');
}

/** The whole flag, for a message. */
export function columnsFlag(options: ReadOptions, changes: Roles): string {
  return `--columns ${shellWord(columnsWith(options, changes))}`;
}
