// Cells that have no usable content, such as a spreadsheet's errors. Each travels as marked text, so that it stops
// the reading only where a number or a name is taken from it, and is harmless in a column that nobody reads.
import { unescape as unescapeQuery } from 'node:querystring';
import { RowFault } from './row-faults.js';

/** An invisible character, which no name or number begins with and which trimming leaves in place. */
const MARK = '\u2063';

const CAUSES = {
  error: (place: string, error: string) =>
    `cell ${place} holds the error ${error}. Mend its formula, or type in what it should hold`,
  formula: (place: string) =>
    `cell ${place} holds a formula with no saved result. Open the workbook in a spreadsheet, recalculate it and save it`,
  unlisted: (place: string, file: string) =>
    `${unescapeQuery(file)} gives no amount for ${place}. Add it there`,
  separator: (key: string) =>
    `a name in the list "${key}" holds the separator of items. Give --bundle-separator with a character that no name holds, such as "~"`,
  nested: (key: string) => `the list "${key}" holds something other than names. Write it like ["A", "B"]`,
  digits: (key: string) => `the number "${key}" is too long to be read exactly. Put it in double quotes`,
};
type Cause = keyof typeof CAUSES;

/** The text holds nothing at which a bundle could be split, except within `detail`. */
export function unreadableCell(cause: Cause, place: string, detail = ''): string {
  return `${MARK}${cause}:${encodeURIComponent(Buffer.from(place).toString())}:${detail}`;
}

export function isUnreadable(cell: string | number): boolean {
  return typeof cell === 'string' && cell[0] === MARK;
}

/** Throws if the cell is unreadable, and says why. */
export function checkReadable(cell: string | number, locate: (line: number) => string, line: number): void {
  if (!isUnreadable(cell)) return;
  const [cause, place = '', detail = ''] = String(cell).slice(1).split(':');
  if (Object.hasOwn(CAUSES, cause))
    throw new RowFault(locate(line), 'unreadable cell', CAUSES[cause as Cause](unescapeQuery(place), detail));
}
