// Both checkers read the bytes of a certificate in the same way, and as docs/certificate-format.md says.
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createInstance, verify } from '../../index.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { TEA_AND_CAKE } from '../support/certificates.js';
import { scratch } from '../support/cli.js';
import { PYTHON, secondVerdicts } from '../support/second-checker.js';
import { volume } from '../support/volume.js';

const path = scratch();

/** A lenient reader turns invalid bytes into the last character of this name. */
const NAME = 'té\ufffd';
const DATA = JSON.parse(JSON.stringify(TEA_AND_CAKE.data).replaceAll('tea', NAME));
/** The example, with a number of every kind. */
const TEXT = TEA_AND_CAKE.text
  .replace('\n', '\ninstance any text\n')
  .replaceAll('tea', NAME)
  .replace('root highway', 'root bipartite 0')
  .replace('cutoff 10', 'cutoff 20/2\nitems 2\ncover 2 2\ndual 1\nnarrow 0 <= 5\ndefer\nresume 1')
  .replace('bound 10', 'bound 10.0');
const BYTES = Buffer.from(TEXT);

/** A stray byte of each kind, cut sequences, an overlong form, a surrogate, and a code point beyond Unicode. */
const INVALID = ['80', 'ff', 'c3', 'e282', 'f09f98', 'c0af', 'eda080', 'f4908080'].map((hex) =>
  Buffer.from(hex, 'hex'),
);

const spliced = (bytes, at, added, removed = 0) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);

/** Returns the line at which both reject each certificate, or 0 if both accept it. */
async function rejectedLines(certificates) {
  writeFileSync(path('shop.json'), JSON.stringify(DATA));
  const [instance, lines] = [createInstance(DATA), []];
  for (const [k, bytes] of certificates.entries()) {
    writeFileSync(path(`${k}.cert`), bytes);
    lines.push((await verify(instance, path(`${k}.cert`))).line ?? 0);
  }
  const second = secondVerdicts(certificates.map((_, k) => [path('shop.json'), path(`${k}.cert`)]));
  for (const [k, verdict] of second.entries())
    expect(verdict.startsWith('accepted'), JSON.stringify(String(certificates[k]))).toBe(lines[k] === 0);
  return lines;
}

describe.skipIf(!PYTHON)('both checkers', () => {
  it('allow leading zeros in every number, up to its limit on digits', async () => {
    const numbers = [...TEXT.matchAll(/\d+/g)].slice(1);
    const padded = (more) =>
      numbers.map(({ 0: digits, index }) => {
        const most = /(<=|>) $/.test(TEXT.slice(0, index)) ? 40 : 1000;
        return TEXT.slice(0, index) + '0'.repeat(most + more - digits.length) + TEXT.slice(index);
      });
    expect(await rejectedLines(padded(0))).toEqual(numbers.map(() => 0));
    expect(await rejectedLines(padded(1))).toEqual(
      numbers.map(({ index }) => TEXT.slice(0, index).split('\n').length),
    );
  });

  it('reject invalid UTF-8 in the ignored line, in a name and at the very end', async () => {
    const cases = INVALID.flatMap((bytes) => [
      spliced(BYTES, BYTES.indexOf('any'), bytes),
      spliced(BYTES, BYTES.indexOf('\ufffd'), bytes, 3),
      spliced(BYTES, BYTES.length, bytes),
    ]);
    const lines = await rejectedLines(cases);
    expect(lines).toEqual(INVALID.flatMap(() => [2, 5, TEXT.split('\n').length]));
  });

  it('accept a character that lies across two blocks of the file', async () => {
    const cases = ['', 'x', 'xx', 'xxx'].map((shift) => TEXT.replace('any', shift + '😀'.repeat(20_000)));
    expect(await rejectedLines(cases)).toEqual([0, 0, 0, 0]);
  });

  it('ignore a byte order mark only at the start of the file', async () => {
    const cases = ['\ufeff', '\ufeff \t', ' \ufeff', '\ufeff\ufeff'].map((start) => start + TEXT);
    expect(await rejectedLines([...cases, `${TEXT}\ufeff`])).toEqual([0, 0, 1, 1, TEXT.split('\n').length]);
  });

  it('agree wherever odd characters and bytes are put', async () => {
    const random = randomStream('spelling', 2007);
    const odd = [...' \t\r\n\f\v\0\x1c\x85\xa0\u2028\ufeff0-+_./e"\\٣３', '0'.repeat(20), ...INVALID];
    const cases = Array.from({ length: volume(60, 2000) }, () => {
      const added = odd[randomInteger(random, 0, odd.length - 1)];
      return spliced(BYTES, randomInteger(random, 0, BYTES.length), added, randomInteger(random, 0, 1));
    });
    expect(new Set((await rejectedLines(cases)).map(Boolean)).size).toBe(2);
  });
});
