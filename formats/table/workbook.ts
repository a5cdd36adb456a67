import { InputError } from '../../model/errors.js';
import { quote, quoteSome } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { fillMergedCells } from './merged-cells.js';
import { isUnreadable } from './unreadable.js';
import { repairWorkbook } from './workbook-repair.js';

/** A table needs two columns, so only a row with this many cells can have one to spare. */
const SPARE_COLUMN_WIDTH = 3;
const SIXTEEN_DIGITS = 1e15;

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly (string | number)[])[];
}

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 4) === '504b0304';
}

export async function readWorkbook(bytes: Buffer, path: string, options: ReadOptions): Promise<Sheet[]> {
  // The entry for Node streams the archive, so it would not see the parts that were checked.
  const { default: readXlsx } = await import('read-excel-file/universal');
  const { checkExtent, packWorkbook, unpackWorkbook } = await import('./workbook-check.js');
  try {
    const parts = unpackWorkbook(bytes, path);
    const xml = repairWorkbook(parts).map((tab) => parts.get(tab) ?? Buffer.alloc(0));
    checkExtent(xml, path, options);
    const sheets = await readXlsx(packWorkbook(parts));
    return sheets.map(({ sheet, data }, s) => {
      const warn = (message: string): void => options.warn?.(`${path}, sheet ${quote(sheet)}: ${message}`);
      // A spreadsheet keeps 15 digits of a number. A program that has written a 16th has kept them all.
      const keepsDigits = data.some((row) => row.some((cell) => isLongId(cell) && cell % 10 !== 0));
      const rows = data.map((row) => row.map((cell) => cellOf(cell, keepsDigits)));
      const strays = clearStrayErrors(rows);
      if (strays.length > 0) {
        warn(
          `rows that hold only one error or uncalculated formula are read as blank: ${strays.length} from row ${strays[0]} on`,
        );
      }
      const merged = fillMergedCells(rows, xml[s]);
      if (merged.length > 0) {
        warn(
          `the merged cells ${quoteSome(merged)} count in full for each row that they span. If the rows share an amount, unmerge the cells and divide it`,
        );
      }
      return { name: sheet, rows };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path} is a zip archive, but no readable .xlsx workbook. Unpack it, or save it again as .xlsx or CSV`,
      { cause: error },
    );
  }
}

/** Clears what a formula leaves when it is filled down past the end of a table. Returns the numbers of those rows. */
function clearStrayErrors(rows: (string | number)[][]): number[] {
  let width = 0;
  return rows.flatMap((row, r) => {
    const filled = row.filter((cell) => cell !== '');
    const isStray = filled.length === 1 && isUnreadable(filled[0]) && width >= SPARE_COLUMN_WIDTH;
    if (isStray) row.fill('');
    else width = filled.length || width;
    return isStray ? [r + 1] : [];
  });
}

function isLongId(cell: unknown): cell is number {
  return Number.isSafeInteger(cell) && Number(cell) >= SIXTEEN_DIGITS;
}

function cellOf(cell: unknown, keepsDigits: boolean): string | number {
  if (keepsDigits && isLongId(cell)) return String(cell);
  // In this form, the number is refused as a name that may have lost digits.
  if (typeof cell === 'number' && cell >= SIXTEEN_DIGITS) return cell.toExponential().toUpperCase();
  // A spreadsheet shows 15 digits. Those it stores beyond them are the noise of its floats.
  if (typeof cell === 'number') return Number(cell.toPrecision(15));
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? 'invalid date';
  return String(cell ?? '');
}
