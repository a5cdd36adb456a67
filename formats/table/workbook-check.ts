// Unpacks and checks a workbook before it is parsed. The libraries trust the archive's sizes, ignore its checksums, and
// pad each sheet to a rectangle, so a small file with one stray cell far away can ask for gigabytes.
import { crc32 } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { faultAt } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import { columnNumber, type Parts } from './workbook-repair.js';

/** The limit on rows times columns, counted up to the last filled row and column and summed over all sheets. */
const MAX_CELLS = 50_000_000;
/**
 * A sheet with more rows than this gets a warning. The library copies all rows so far after each piece of a
 * sheet, so its time is quadratic in their number.
 */
const SLOW_ROWS = 100_000;
/** The record of an entry in a zip's directory: how it begins, and the positions of its fields. */
const RECORD = { signature: 'PK\x01\x02', checksum: 16, nameLength: 28, name: 46 };
/** The XML of a sheet is searched in blocks of this size. */
const BLOCK_BYTES = 1 << 20;

/** Throws if the archive is too large. Errors from a damaged archive pass through, for the caller to explain. */
export function unpackWorkbook(bytes: Buffer, path: string): Parts {
  const sizes = new Map<string, number>();
  let [entries, total] = [0, 0];
  const files = unzipSync(bytes, {
    filenameDecoder: (name) => Buffer.from(name).toString(),
    // The library asks before it unpacks an entry. It inflates no more than the stated size, but copies a stored one whole.
    filter({ name, compression, size, originalSize }) {
      total += compression === 0 ? size : originalSize;
      if (total > MAX_SIZES.fileBytes) {
        throw faultAt(
          path,
          `it unpacks to more than ${MAX_SIZES.fileBytes / 1e6} MB, which is the limit. Save the sheet as CSV`,
        );
      }
      entries++;
      sizes.set(name, originalSize);
      return /\.(xml|rels)$/i.test(name);
    },
  });
  const checksums = statedChecksums(bytes, entries);
  return new Map(
    Object.entries(files).map(([name, content]) => {
      if (content.length !== sizes.get(name) || crc32(content) !== checksums.get(name))
        throw new Error(`${name} is damaged`);
      return [name, Buffer.from(content.buffer, content.byteOffset, content.length)];
    }),
  );
}

/** An archive without compression, which is how checked and repaired parts are handed to the parser. */
export function packWorkbook(parts: Parts): ArrayBuffer {
  // A zip cannot state a time before 1980, so the machine's clock is not asked.
  return zipSync(Object.fromEntries(parts), { level: 0, mtime: '2000-01-01' }).buffer;
}

/** Throws if the sheets span too many cells. */
export function checkExtent(sheets: readonly Buffer[], path: string, options: ReadOptions): void {
  let cells = 0;
  for (const xml of sheets) {
    const { column, row } = extentOf(xml);
    cells += row * columnNumber(column);
    if (cells <= MAX_CELLS) {
      if (row > SLOW_ROWS)
        options.warn?.(
          `${path}: a sheet of ${row.toLocaleString('en-US')} rows can take many minutes to read. Saved as CSV it takes seconds`,
        );
      continue;
    }
    throw faultAt(
      path,
      `a sheet reaches to column ${column} and row ${row}, so the workbook spans more than ${MAX_CELLS.toLocaleString('en-US')} cells, which is the limit. Delete stray cells far from the table, or save the sheet as CSV`,
    );
  }
}

/** The checksum of each entry, which fflate does not tell. The directory's records are the last in the archive. */
function statedChecksums(bytes: Buffer, entries: number): Map<string, number> {
  const checksums = new Map<string, number>();
  for (let left = entries, at = bytes.length; left > 0; left--) {
    at = bytes.lastIndexOf(RECORD.signature, at - RECORD.name);
    const end = at + RECORD.name + bytes.readUInt16LE(at + RECORD.nameLength);
    checksums.set(bytes.toString('utf8', at + RECORD.name, end), bytes.readUInt32LE(at + RECORD.checksum));
  }
  return checksums;
}

/** The last column and row that hold anything. A cell with formatting alone is an empty element. */
function extentOf(xml: Buffer): { column: string; row: number } {
  let [column, row] = ['', 0];
  for (let from = 0; from < xml.length; from += BLOCK_BYTES) {
    // Blocks overlap by more than a tag's length.
    const text = xml.toString('latin1', from, from + BLOCK_BYTES + 1000);
    for (const [, letters, digits] of text.matchAll(/\sr="([A-Z]{1,7})(\d+)"[^<>/]*>(?!<\/)/g)) {
      if (letters.length > column.length || (letters.length === column.length && letters > column))
        column = letters;
      row = Math.max(row, Number(digits));
    }
  }
  return { column, row };
}
