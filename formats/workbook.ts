import { InputError, messageOf } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { quote } from './messages.js';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly (string | number)[])[];
}

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 4) === '504b0304';
}

export async function readWorkbook(bytes: Buffer, path: string): Promise<Sheet[]> {
  if (unpackedSize(bytes) > LIMITS.fileBytes) {
    throw new InputError(
      `${path} unpacks to more than ${LIMITS.fileBytes / 1e6} MB, which is the limit. Save the sheet as CSV`,
    );
  }
  const { default: readXlsx } = await import('read-excel-file/node');
  try {
    const sheets = await readXlsx(bytes);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellOf)) }));
  } catch (error) {
    throw new InputError(
      `${path} is a zip archive, but no readable .xlsx workbook (${quote(messageOf(error))}). Unpack it, or save it again as .xlsx or CSV`,
    );
  }
}

/** Adds up the sizes in the zip's central directory, since the library unpacks everything into memory. */
function unpackedSize(bytes: Buffer): number {
  const end = bytes.lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 20 > bytes.length) return 0;
  let total = 0;
  let at = bytes.readUInt32LE(end + 16);
  while (at + 46 <= end && bytes.readUInt32LE(at) === 0x02014b50) {
    const size = bytes.readUInt32LE(at + 24);
    // All ones is Zip64's placeholder, which streaming writers also use for small files.
    if (size !== 0xffffffff) total += size;
    at += 46 + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  }
  return total;
}

function cellOf(cell: unknown): string | number {
  // A spreadsheet shows 15 digits. Those it stores beyond them are the noise of its floats.
  if (typeof cell === 'number') return Number(cell.toPrecision(15));
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? 'invalid date';
  return String(cell ?? '');
}
