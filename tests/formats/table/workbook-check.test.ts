import { randomBytes } from 'node:crypto';
import { Zip, ZipDeflate, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { unpackWorkbook } from '../../../formats/table/workbook-check.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { zip } from '../../support/workbook.js';

const TEXTS = { 'a.xml': '<a>1111111111</a>', 'xl/é.xml': '<b>PK\x01\x02 2222222222</b>', 'c.rels': '<c/>' };
const FILES = Object.fromEntries(Object.entries(TEXTS).map(([name, text]) => [name, Buffer.from(text)]));
/** The positions of fields in a record of the directory. */
const FIELDS = { checksum: 16, packedSize: 20, size: 24, extraLength: 30, name: 46 };

const stored = (files) => Buffer.from(zipSync(files, { level: 0 }));
const recordOf = (archive, name) => archive.lastIndexOf(name) - FIELDS.name;
const unpacked = (archive) =>
  Object.fromEntries(Array.from(unpackWorkbook(archive, 'book'), ([name, xml]) => [name, String(xml)]));

/** Sizes and checksums follow the data, and are not in the header before it. */
function streamed(files) {
  const pieces = [];
  const archive = new Zip((_, piece) => pieces.push(piece));
  for (const [name, content] of Object.entries(files)) {
    const entry = new ZipDeflate(name);
    archive.add(entry);
    entry.push(content, true);
  }
  archive.end();
  return Buffer.concat(pieces);
}

/** The size of the last entry stands in Zip64's extra field. */
function zip64(files) {
  const archive = zip(files);
  const at = recordOf(archive, 'c.rels');
  const extra = Buffer.from([1, 0, 8, 0, archive[at + FIELDS.size], 0, 0, 0, 0, 0, 0, 0]);
  archive.writeUInt32LE(0xffffffff, at + FIELDS.size);
  archive.writeUInt16LE(extra.length, at + FIELDS.extraLength);
  return Buffer.concat([archive.subarray(0, -22), extra, archive.subarray(-22)]);
}

it('unpacks a Zip64 archive', () => {
  expect(unpacked(zip64(FILES))).toEqual(TEXTS);
});

describe.each([
  ['deflated', zip],
  ['stored', stored],
  ['streamed', streamed],
])('a %s archive', (_, pack) => {
  it('gives its XML parts', () => {
    expect(unpacked(pack({ 'logo.png': Buffer.from('picture'), ...FILES }))).toEqual(TEXTS);
  });

  it.each([
    ['checksum', 1],
    ['size', 1],
    ['size', -1],
  ])('is refused if the %s of any part is off by %i', (field, change) => {
    for (const name of Object.keys(FILES)) {
      const archive = pack(FILES);
      archive[recordOf(archive, name) + FIELDS[field]] += change;
      expect(() => unpacked(archive)).toThrow(`${name} is damaged`);
    }
  });

  it('never gives other content, whichever byte is damaged', () => {
    const sound = pack(FILES);
    const texts = Array.from(sound).flatMap((byte, at) => {
      try {
        return Object.values(unpacked(Buffer.from(sound).fill(byte ^ 1, at, at + 1)));
      } catch {
        return [];
      }
    });
    expect(new Set(texts)).toEqual(new Set(Object.values(TEXTS)));
  });
});

it('refuses parts that are too large only together', () => {
  const names = ['a.png', 'b.png'];
  const archive = Buffer.from(zipSync(Object.fromEntries(names.map((name) => [name, randomBytes(300_000)]))));
  const claiming = (size) => {
    for (const name of names) archive.writeUInt32LE(size, recordOf(archive, name) + FIELDS.size);
    return archive;
  };
  expect(unpacked(claiming(MAX_SIZES.fileBytes / 2))).toEqual({});
  expect(() => unpacked(claiming(MAX_SIZES.fileBytes / 2 + 1))).toThrow(
    /book: it unpacks to more than 500 MB/,
  );
});

it('counts a stored part with the bytes that it takes, whatever size it claims', () => {
  const bytes = 1_000_000;
  const names = Array.from({ length: MAX_SIZES.fileBytes / bytes }, (_, k) => `part${k}.png`);
  const archive = stored({
    ...Object.fromEntries(names.map((name) => [name, Buffer.alloc(0)])),
    'last.png': Buffer.alloc(bytes),
  });
  for (const name of names) archive.writeUInt32LE(bytes, recordOf(archive, name) + FIELDS.packedSize);
  expect(() => unpacked(archive)).toThrow(/unpacks to more than 500 MB/);
});
