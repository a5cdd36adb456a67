// Looks among the names of the items for signs that the bundles were split wrongly or damaged on their way.
import { faultAt, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputTable } from '../../table/header.js';
import type { NameIndex } from '../../table/name-index.js';
import { SEPARATORS, separatorFlag, UNLIKELY_SEPARATORS, withAsciiSeparators } from './bundle-cells.js';

const JOINERS = [...SEPARATORS, ...UNLIKELY_SEPARATORS];
const HAS_JOINER = /[\s;+,/&>_:~#*-]/;

/**
 * Stops at a name that is other names joined. `separator` is the one in use, if the cells were split at one, and
 * `splitRows` is the number of rows that held several items.
 */
export function checkJoinedNames(
  table: InputTable,
  { names, lines }: NameIndex,
  separator: string | undefined,
  splitRows: number,
  options: ReadOptions,
): void {
  const ascii = names.map(withAsciiSeparators);
  const suspects = ascii.flatMap((name, id) => (HAS_JOINER.test(name) ? [id] : []));
  const known = new Set(suspects.length > 0 ? names : []);
  const warn = (id: number, advice: string): void =>
    options.warn?.(`${table.locate(lines[id])}: ${quote(names[id])} is read as one item${advice}`);
  for (const joiner of JOINERS) {
    const holders = suspects.filter((id) => ascii[id].includes(joiner));
    const partsOf = (id: number): string[] => ascii[id].split(joiner).map((part) => part.trim());
    // Where a usual separator is as common as the one in use, one known part is evidence enough.
    const rival = SEPARATORS.includes(joiner) && holders.length >= splitRows;
    const joined = holders.find((id) => {
      const parts = partsOf(id);
      return !parts.includes('') && parts[rival ? 'some' : 'every']((part) => known.has(part));
    });
    if (joined === undefined) continue;
    // `ice cream` may well be sold beside `ice` and `cream`.
    if (options.bundleSeparator !== undefined || options.names === 'exact' || joiner === ' ') {
      warn(joined, '. If it is several, join them as in the other rows');
      break;
    }
    const [alone, both] = [
      separatorFlag([joiner]),
      separator && separatorFlag([separator, joiner.trim() || joiner]),
    ];
    const remedies = [
      ...(separator && holders.length > splitRows
        ? [`${alone} if only ${quote(joiner)} separates items`]
        : []),
      ...(both ? [`${both} to split at both`] : []),
      '--names exact if it is one item',
    ];
    throw faultAt(
      table.locate(lines[joined]),
      `${quote(names[joined])} looks like other items joined by ${quote(joiner)}, so the separators are mixed. Join all bundles in one way, or give ${remedies.join(', or ')}`,
    );
  }
  const broken = suspects.find((id) => names[id].includes('\n'));
  if (broken !== undefined) warn(broken, ', though it spans lines. Check for a stray double quote');
}
