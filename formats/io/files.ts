// Reading and writing whole files, with failures turned into messages that a user can act on.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { InputError, messageOf } from '../../model/errors.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { decode } from './decode.js';
import { parseJson } from './json-syntax.js';
import { utf8Pieces } from './utf8-pieces.js';

/** Pipes are read, and long texts are written, in blocks of about this size. */
const BLOCK_BYTES = 1 << 16;

// These streams are used through their descriptors. Opening them by name fails on a socket, and truncates a file
// to which they are redirected.
const STANDARD_STREAMS = new Map([
  ['/dev/stdin', 0],
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/0', 0],
  ['/dev/fd/1', 1],
  ['/dev/fd/2', 2],
]);

/** A rename on Windows is tried this often, with this pause between the tries. */
const RENAME_TRIES = 20;
const RENAME_PAUSE_MILLISECONDS = 50;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EISDIR: 'it is a folder. Give the path of a file',
  ENOTDIR: 'a part of the path is a file, not a folder. Check the path',
  EEXIST: 'a part of the path is a file, not a folder. Check the path',
  EACCES: 'permission is denied. Change the permissions, or use another path',
  EPERM: 'permission is denied. Change the permissions, or use another path',
  EBUSY: 'another program has it open. Close it there',
  EROFS: 'the disk is read-only. Use another path',
  ENOSPC: 'the disk is full. Free some space, or use another path',
  EDQUOT: 'the disk quota is used up. Free some space, or use another path',
  EPIPE: 'the program that reads the pipe has ended. Keep it running, or give the path of a file',
  EFBIG: 'the file has reached the largest size allowed. Raise that limit, or use another path',
};

export function isStandardStream(path: string): boolean {
  return STANDARD_STREAMS.has(path);
}

/** The content of a file or pipe. */
export function readBytes(path: string): Buffer {
  try {
    return withInput(path, (file) => {
      const stats = fs.fstatSync(file);
      checkSize(path, stats.size);
      if (stats.isFile() && stats.size > 0) return fs.readFileSync(file);
      const block = Buffer.allocUnsafe(BLOCK_BYTES);
      const parts: Buffer[] = [];
      for (let total = 0; ; ) {
        const size = whenReady(() => fs.readSync(file, block));
        if (size === 0) return Buffer.concat(parts);
        total += size;
        checkSize(path, total);
        parts.push(Buffer.from(block.subarray(0, size)));
      }
    });
  } catch (error) {
    throw explained(error, `cannot read ${path}`);
  }
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with every line end turned into `\n`. */
export function readText(path: string): string {
  return decode(readBytes(path), path);
}

export function fileDigest(...paths: readonly string[]): string {
  return contentDigest(...paths.map(readBytes));
}

/** Returns a hash of the contents that does not depend on their line ends. */
export function contentDigest(...contents: readonly Buffer[]): string {
  const hash = createHash('sha256');
  for (const bytes of contents) hash.update(bytes.toString('latin1').replaceAll('\r\n', '\n'));
  return `h${hash.digest('hex').slice(0, 12)}`;
}

export function isFile(path: string): boolean {
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

export function readJson(path: string): unknown {
  return parseJson(readText(path), path);
}

/** Writes the whole text or leaves the file as it was. Devices and pipes are written directly. */
export function writeText(path: string, text: string | Iterable<string> | Buffer): void {
  try {
    const output = openOutput(path);
    try {
      if (Buffer.isBuffer(text)) writeBytes(output.descriptor, text);
      else writePieces(output.descriptor, typeof text === 'string' ? [text] : text);
      output.commit();
    } finally {
      output.close();
    }
  } catch (error) {
    // The reader of a pipe, such as `head`, has seen all it wants.
    if (codeOf(error) !== 'EPIPE') throw explained(error, `cannot write ${path}`);
  }
}

/** A file that is being written. Unless it is a device or a pipe, its path stays as it was until `commit`. */
export interface Output {
  readonly descriptor: number;
  commit(): void;
  /** Discards what was not committed. It may be called again. */
  close(): void;
}

/** The caller explains any error. */
export function openOutput(path: string): Output {
  const standard = STANDARD_STREAMS.get(path);
  if (standard !== undefined)
    return { descriptor: standard, commit: () => undefined, close: () => undefined };
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const isDirect = (existing && !existing.isFile()) || path.endsWith('/') || path.endsWith(sep);
  // A rename would replace a link rather than its target, and would override a read-only file.
  const target = existing && !isDirect ? fs.realpathSync(path) : path;
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  if (!isDirect) fs.mkdirSync(dirname(target), { recursive: true });
  const temporary = isDirect ? undefined : join(dirname(target), `.${randomUUID()}.tmp`);
  const descriptor = temporary ? fs.openSync(temporary, 'wx') : fs.openSync(path, 'w');
  let isOpen = true;
  const release = (): void => {
    if (!isOpen) return;
    isOpen = false;
    fs.closeSync(descriptor);
  };
  return {
    descriptor,
    commit() {
      release();
      if (!temporary) return;
      if (existing) fs.chmodSync(temporary, existing.mode);
      renameOver(temporary, target);
    },
    close() {
      release();
      if (temporary) fs.rmSync(temporary, { force: true });
    },
  };
}

export function writeBytes(file: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += whenReady(() => fs.writeSync(file, bytes, done));
}

/** Writes to standard error before it returns, also on a worker thread, whose streams would wait for its event loop. */
export function writeErrorNow(text: string): void {
  writePieces(2, [text]);
}

/** A new folder among the system's temporary files. The caller removes it. */
export function temporaryFolder(): string {
  try {
    return fs.mkdtempSync(join(tmpdir(), 'pricebench-'));
  } catch (error) {
    throw explained(error, `cannot write to the temporary folder ${tmpdir()}, which TMPDIR sets`);
  }
}

/** The text of a UTF-8 file of any size, a block at a time. Invalid bytes become a lone surrogate. */
export function readPieces(path: string): Generator<string> {
  return utf8Pieces(readBlocks(path));
}

/** Each block is overwritten by the next. */
function* readBlocks(path: string): Generator<Buffer> {
  const standard = STANDARD_STREAMS.get(path);
  const file = standard ?? fs.openSync(path, 'r');
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  const read = (): number => whenReady(() => fs.readSync(file, block));
  try {
    for (let size = read(); size > 0; size = read()) yield block.subarray(0, size);
  } finally {
    if (standard === undefined) fs.closeSync(file);
  }
}

/** The first of the paths for 1, 2, 3, ... at which nothing exists yet. */
export function unusedPath(pathFor: (copy: number) => string): string {
  let copy = 1;
  while (fs.existsSync(pathFor(copy))) copy++;
  return pathFor(copy);
}

/** Whether this is the name of a temporary file that `writeText` leaves behind when its process is killed. */
export function isTemporary(name: string): boolean {
  return /^\.[\da-f-]{36}\.tmp$/.test(name);
}

export function removeTemporaryFiles(folder: string): void {
  for (const name of fs.readdirSync(folder).filter(isTemporary))
    fs.rmSync(join(folder, name), { force: true });
}

/** Windows refuses this while the target is open, as a virus scanner or an indexer has it for a moment after each write. */
function renameOver(temporary: string, target: string): void {
  for (let tries = 1; ; tries++) {
    try {
      fs.renameSync(temporary, target);
      return;
    } catch (error) {
      const isBusy =
        process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error) ?? '');
      if (!isBusy) throw error;
      if (tries === RENAME_TRIES) throw Object.assign(new Error(messageOf(error)), { code: 'EBUSY' });
      sleep(RENAME_PAUSE_MILLISECONDS);
    }
  }
}

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function writePieces(file: number, pieces: Iterable<string>): void {
  let pending = '';
  const flush = (): void => {
    writeBytes(file, Buffer.from(pending));
    pending = '';
  };
  for (const piece of pieces) {
    pending += piece;
    if (pending.length >= BLOCK_BYTES) flush();
  }
  flush();
}

function withInput<T>(path: string, use: (file: number) => T): T {
  const standard = STANDARD_STREAMS.get(path);
  if (standard !== undefined) return use(standard);
  const file = fs.openSync(path, 'r');
  try {
    return use(file);
  } finally {
    fs.closeSync(file);
  }
}

/** A standard stream may be non-blocking, and then has to be waited for. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleep(2);
    }
  }
}

function checkSize(path: string, bytes: number): void {
  if (bytes <= MAX_SIZES.fileBytes) return;
  throw new InputError(
    `${path} is larger than ${MAX_SIZES.fileBytes / 1e6} MB, which is the limit. Merge identical rows into one with a count, or drop unused columns`,
  );
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Turns the error of a file operation into a message that a user can act on. */
export function explained(error: unknown, action: string): unknown {
  const code = codeOf(error);
  return code === undefined ? error : new InputError(`${action}: ${CAUSES[code] ?? messageOf(error)}`);
}
