// The columns that a flag names by their titles.
import { InputError } from '../../model/errors.js';
import { faultAt, quote, quoteSome } from '../io/messages.js';
import { columnOf, type InputTable, titled } from './header.js';

/** Reads `ROLE=HEADER,...`. Only the `optional` roles may have an empty title, which says that no column has them. */
export function parseRoles<Role extends string>(
  flag: string,
  text: string | undefined,
  known: readonly Role[],
  optional: readonly Role[],
): Partial<Record<Role, string>> {
  const roles: Partial<Record<Role, string>> = {};
  // A title may hold a comma itself.
  for (const pair of text?.replace(/,\s*$/, '').split(/,(?=\s*[\w -]+=)/) ?? []) {
    const [, name, title = ''] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    const role = known.find((one) => one === name?.trim().toLowerCase().replace(/[_ ]/, '-'));
    if (!role)
      throw new InputError(
        `${flag} cannot take ${quote(pair)}. Write ROLE=HEADER, with a role among ${known.join(', ')}`,
      );
    if (role in roles) throw new InputError(`${flag} names the role ${role} twice. Name it once`);
    roles[role] = title.trim().replace(/^"(.*)"$/s, '$1');
    if (roles[role] === '' && !optional.includes(role))
      throw new InputError(`${flag} gives no header for ${role}. Write ${role}=HEADER`);
  }
  return roles;
}

/** The position of the column with this title, which must be there. */
export function namedColumn(table: InputTable, title: string, flag: string): number {
  const column = columnOf(table, titled(title, title));
  if (column >= 0) return column;
  throw faultAt(
    table.locate(table.headerLine),
    `there is no column ${quote(title)}. Give ${flag} one of ${quoteSome(table.header.filter(Boolean))}`,
  );
}
