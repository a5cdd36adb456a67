// Unpacks and checks a workbook before it is parsed. The library trusts the archive's sizes, ignores its checksums, and
// pads each sheet to a rectangle, so a small file with one stray cell far away can ask for gigabytes.
import { crc32, inflateRawSync } from 'node:zlib';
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
/** Zip64's placeholder for a size, which streaming writers also use for small files. */
const UNSTATED = 0xffffffff;
/** The tag of the extra field that holds Zip64's sizes. */
const ZIP64_TAG = 1;
/** The XML of a sheet is searched in blocks of this size. */
const BLOCK_BYTES = 1 << 20;

interface ZipEntry {
  readonly name: string;
  readonly size: number;
  readonly checksum: number;
  readonly deflated: boolean;
  readonly offset: number;
}

/** Throws if the archive is too large. Errors from a damaged archive pass through, for the caller to explain. */
export function unpackWorkbook(bytes: Buffer, path: string): Parts {
  const entries = [...zipEntries(bytes)];
  if (entries.reduce((sum, { size }) => sum + (size === UNSTATED ? 0 : size), 0) > MAX_SIZES.fileBytes) {
    throw faultAt(
      path,
      `it unpacks to more than ${MAX_SIZES.fileBytes / 1e6} MB, which is the limit. Save the sheet as CSV`,
    );
  }
  const parts = entries.filter(({ name }) => /\.(xml|rels)$/i.test(name));
  return new Map(parts.map((entry) => [entry.name, unpack(bytes, entry)]));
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

/** The entries of the zip's central directory. */
function* zipEntries(bytes: Buffer): Generator<ZipEntry> {
  const end = bytes.lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 20 > bytes.length) return;
  let first = bytes.readUInt32LE(end + 16);
  // Zip64 states where the directory begins in a record of its own.
  if (first === UNSTATED) first = Number(bytes.readBigUInt64LE(bytes.lastIndexOf('PK\x06\x06', end) + 48));
  for (let at = first; at + 46 <= end && bytes.readUInt32LE(at) === 0x02014b50; ) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const wide = zip64Fields(bytes.subarray(nameEnd, extraEnd));
    const [size, , offset] = [24, 20, 42]
      .map((field) => bytes.readUInt32LE(at + field))
      .map((stated) => (stated === UNSTATED ? (wide.shift() ?? stated) : stated));
    yield {
      name: bytes.toString('utf8', at + 46, nameEnd),
      size,
      checksum: bytes.readUInt32LE(at + 16),
      deflated: bytes.readUInt16LE(at + 10) === 8,
      offset,
    };
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
}

/** The size, packed size and offset of an entry, as far as its header leaves them unstated. */
function zip64Fields(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_TAG) continue;
    const length = extra.readUInt16LE(at + 2) >> 3;
    return Array.from({ length }, (_, k) => Number(extra.readBigUInt64LE(at + 4 + 8 * k)));
  }
  return [];
}

function unpack(bytes: Buffer, { name, size, checksum, deflated, offset }: ZipEntry): Buffer {
  const data = bytes.subarray(
    offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28),
  );
  const content = deflated
    ? inflateRawSync(data, { maxOutputLength: MAX_SIZES.fileBytes })
    : data.subarray(0, size);
  const intact = size === UNSTATED || (content.length === size && crc32(content) === checksum);
  if (!intact) throw new Error(`${name} is damaged`);
  return content;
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
