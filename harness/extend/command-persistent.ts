// A command that is started once, and answers one line for each line that it reads.
//
// It is never asked before it is known to be reading. That keeps its start-up out of every time, and a surplus line
// from being taken for the next answer. The test needs no help from the command: a space, which JSON ignores, is put
// into its input, and if that cannot be taken back a moment later, the command has read it. Named pipes allow this, and
// can be waited on without an event loop, as a mechanism's offline solver must.

import { execFileSync, spawn } from 'node:child_process';
import {
  closeSync,
  constants,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { codeOf, writeBytes } from '../../formats/io/files.js';
import { quote } from '../../formats/io/messages.js';
import { commandFiles, MAX_OUTPUT_BYTES, TOO_MUCH_OUTPUT } from './command-output.js';
import { failureWith, surroundingsOf } from './command-process.js';
import type { CommandSpec } from './command-spec.js';
import { IMPORT_VARIABLE, importSeconds } from './import-limit.js';

/** Runs the words as they are, and then prints the exit status, so that it wakes a reader who waits for an answer. */
const WRAPPER = '(exec "$@"); printf "\\0%d\\n" $?';
const ENDING = /\0(\d+)\n$/;
/** The pauses between two tests of whether it is reading grow from the first of these milliseconds to the last. */
const PAUSES = { first: 0.02, last: 10 };
/** A command that is not reading this long after its answer may hang. */
const SUSPECT_MILLISECONDS = 200;
const WITHOUT_WAITING = constants.O_RDONLY | constants.O_NONBLOCK;

interface Streams {
  readonly inputPath: string;
  readonly errorsPath: string;
  readonly input: number;
  readonly output: number;
  /** The same pipe, for reading without waiting. */
  readonly pending: number;
  readonly errors: number;
}

/** After any error it is not used again: the supervisor ends this process with all that it has started. */
export class PersistentCommand {
  private streams?: Streams;
  /** What came with the last answer, after the end of its line. */
  private surplus = '';
  private readonly buffer = Buffer.allocUnsafe(1 << 16);
  private readonly sleeper = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

  constructor(private readonly spec: CommandSpec) {}

  /** Returns once the command is reading. */
  start(): void {
    if (this.streams) return;
    const seconds = importSeconds();
    const deadline = performance.now() + 1000 * seconds;
    this.streams = launch(this.spec);
    const unasked = this.untilReading(() => {
      if (performance.now() > deadline)
        throw this.failure(
          `it read no input within ${seconds} s of its start (${IMPORT_VARIABLE} allows more time)`,
        );
    });
    if (unasked) throw this.fault(unasked, 'before it had read an instance');
  }

  /** The first line of the answer, and the time from the question to it. */
  ask(question: string): { line: string; seconds: number } {
    const { input, output, pending } = this.streams as Streams;
    const unasked = this.readPending(pending);
    if (unasked) throw this.fault(unasked, 'after an earlier answer');
    const bytes = Buffer.from(question);
    const started = performance.now();
    try {
      writeBytes(input, bytes);
    } catch (error) {
      // It has ended, and its output says how.
      if (codeOf(error) !== 'EPIPE') throw error;
    }
    const parts: Buffer[] = [];
    for (let total = 0; !parts.at(-1)?.includes('\n'); ) {
      const size = readSync(output, this.buffer);
      if (size === 0) throw this.failure('it ended without an answer');
      total += size;
      if (total > MAX_OUTPUT_BYTES) throw new Error(TOO_MUCH_OUTPUT);
      parts.push(Buffer.from(this.buffer.subarray(0, size)));
    }
    const seconds = (performance.now() - started) / 1000;
    const text = Buffer.concat(parts).toString();
    const line = text.slice(0, text.indexOf('\n') + 1);
    if (ENDING.test(line)) throw this.fault(line, 'without the end of a line');
    this.surplus = text.slice(line.length);
    return { line, seconds };
  }

  /**
   * Returns once the command is reading again, or has ended with success. Then the next call starts it anew.
   * @param onDelay called once if the command may hang
   */
  settle(onDelay: () => void): void {
    let suspectAt = performance.now() + SUSPECT_MILLISECONDS;
    const unasked =
      this.surplus ||
      this.untilReading(() => {
        if (performance.now() < suspectAt) return;
        suspectAt = Infinity;
        onDelay();
      });
    if (unasked && unasked !== '\x000\n') throw this.fault(unasked, 'after its answer');
    this.passErrorsOn();
    if (!unasked) return;
    const { input, output, pending, errors } = this.streams as Streams;
    for (const file of [input, output, pending, errors]) closeSync(file);
    this.streams = undefined;
  }

  /** Ends early with anything that the command prints meanwhile. */
  private untilReading(onPause: () => void): string {
    const { inputPath, input, pending } = this.streams as Streams;
    // While this is open, a write would not notice that the command has ended.
    const back = openSync(inputPath, WITHOUT_WAITING);
    try {
      for (let pause = PAUSES.first; ; pause = Math.min(2 * pause, PAUSES.last)) {
        writeSync(input, ' ');
        Atomics.wait(this.sleeper, 0, 0, pause);
        const isReading = !this.readPending(back);
        const printed = this.readPending(pending);
        if (isReading || printed) return printed;
        onPause();
      }
    } finally {
      closeSync(back);
    }
  }

  private readPending(file: number): string {
    try {
      return this.buffer.toString('utf8', 0, readSync(file, this.buffer));
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') return '';
      throw error;
    }
  }

  /** For output that is no answer. */
  private fault(printed: string, when: string): Error {
    const [, status] = ENDING.exec(printed) ?? [];
    const text = printed.replace(ENDING, '').trim();
    if (status && (status !== '0' || !text)) return this.failure(`it ended with the status ${status}`);
    return new Error(
      `it printed ${quote(text)} ${when}. Print one line for each line that is read, and all else to standard error`,
    );
  }

  private failure(reason: string): Error {
    return failureWith(reason, this.passErrorsOn());
  }

  private passErrorsOn(): string {
    const { errorsPath, errors } = this.streams as Streams;
    const text = readFileSync(errorsPath, 'utf8');
    if (!text) return text;
    ftruncateSync(errors);
    process.stderr.write(text);
    return text;
  }
}

function launch(spec: CommandSpec): Streams {
  // Python would otherwise keep an answer in its buffer.
  const { folder, options } = surroundingsOf(spec, { PYTHONUNBUFFERED: '1' });
  const paths = ['questions', 'answers'].map((name) => join(folder, name));
  for (const path of paths) rmSync(path, { force: true });
  execFileSync('mkfifo', paths);
  // Opening one end of a named pipe waits for the other, unless it is opened like the first of these.
  const [questions, answers] = paths.map((path) => ({
    pending: openSync(path, WITHOUT_WAITING),
    write: openSync(path, 'w'),
    read: openSync(path, 'r'),
  }));
  const errorsPath = commandFiles(folder).errors;
  const errors = openSync(errorsPath, 'a');
  spawn('/bin/sh', ['-c', WRAPPER, 'sh', ...spec.command], {
    ...options,
    stdio: [questions.read, answers.write, errors],
  })
    .on('error', () => undefined)
    .unref();
  for (const file of [questions.pending, questions.read, answers.write]) closeSync(file);
  return {
    inputPath: paths[0],
    errorsPath,
    input: questions.write,
    output: answers.read,
    pending: answers.pending,
    errors,
  };
}
