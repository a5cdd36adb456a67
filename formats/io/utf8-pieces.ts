// Decodes UTF-8 a block at a time, so that a reader of the text can tell where the bytes were invalid.
import { isUtf8 } from 'node:buffer';

/** No valid UTF-8 decodes to a lone surrogate, whereas the usual replacement character may stand in a valid file. */
export const INVALID_UTF8 = '\udfff';

const LINE_FEED = 0x0a;
/** A character has at most this many bytes. */
const MAX_BYTES = 4;

/** Invalid bytes become `INVALID_UTF8`. A byte order mark is kept. */
export function* utf8Pieces(blocks: Iterable<Buffer>): Generator<string> {
  let rest = Buffer.alloc(0);
  for (const block of blocks) {
    const bytes = Buffer.concat([rest, block]);
    const end = startOfOpenCharacter(bytes);
    rest = bytes.subarray(end);
    yield decoded(bytes.subarray(0, end));
  }
  yield decoded(rest);
}

/** Where a last character of several bytes starts, which the next block may continue. Without one, the length. */
function startOfOpenCharacter(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= 0 && at > bytes.length - MAX_BYTES && bytes[at] >= 0x80; at--)
    if (bytes[at] >= 0xc0) return at;
  return bytes.length;
}

/** Only the lines with invalid bytes are marked. */
function decoded(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  for (let from = 0; from < bytes.length; ) {
    const line = bytes.subarray(from, bytes.indexOf(LINE_FEED, from) + 1 || bytes.length);
    text += isUtf8(line) ? line.toString() : line.toString().replaceAll('\ufffd', INVALID_UTF8);
    from += line.length;
  }
  return text;
}
