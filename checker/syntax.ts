// The lines and numbers of a certificate. Nothing here is lenient: what is not well formed is rejected.
import { MAX_CERTIFICATE_SIZES as MAX_SIZES } from '../model/max-sizes.js';
import { lcm, parseRational, type Rational } from '../model/rational.js';

/** The reason why a step is not accepted. */
export class Rejection extends Error {}

export function ensure(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new Rejection(reason);
}

/** Splits a stream of text into trimmed lines, without holding more than one of them beyond the current piece. */
export function* linesOf(pieces: Iterable<string>): Generator<string> {
  let [rest, atStart] = ['', true];
  for (const piece of pieces) {
    const lines = (atStart ? piece.replace(/^\ufeff/, '') : piece).split('\n');
    atStart &&= piece === '';
    lines[0] = rest + lines[0];
    ensure(
      lines[0].length <= MAX_SIZES.lineLength,
      `a line may have at most ${MAX_SIZES.lineLength} characters`,
    );
    rest = lines.pop() as string;
    for (const line of lines) yield trimmed(line);
  }
  if (rest) yield trimmed(rest);
}

function trimmed(line: string): string {
  ensure(!/\p{Surrogate}/u.test(line), 'a certificate is text in UTF-8, and this line is not');
  let [from, to] = [0, line.length];
  while (from < to && ' \t\r'.includes(line[from])) from++;
  while (from < to && ' \t\r'.includes(line[to - 1])) to--;
  return line.slice(from, to);
}

export function integer(word = '', digits: number = MAX_SIZES.digits): bigint {
  ensure(/^-?\d+$/.test(word), 'a whole number is missing or malformed');
  if (word.length - Number(word[0] === '-') > digits)
    throw new Rejection(`this number may have at most ${digits} digits`);
  return BigInt(word);
}

/** The number of an item, a bundle or a node: from `first` up to, but not including, `end`. */
export function index(word = '', first: number, end: number): number {
  const number = word.length <= MAX_SIZES.digits && /^\d+$/.test(word) ? Number(word) : -1;
  ensure(number >= first && number < end, 'it names an item, a bundle or a node that cannot stand here');
  return number;
}

/** A number of 0 or more, written as `12`, `12.5` or `37/3`. */
export function fraction(word = ''): Rational {
  ensure(/^\d+([./]\d+)?$/.test(word), 'a number such as 12, 12.5 or 37/3 is missing or malformed');
  for (const digits of word.split(/[./]/)) integer(digits);
  const number = parseRational(word);
  ensure(number, 'a denominator cannot be 0');
  return number;
}

const TOO_LARGE = 10n ** BigInt(MAX_SIZES.digits);

/** Writes fractions over their least common denominator. */
export function overOneDenominator(fractions: readonly Rational[]): [numerators: bigint[], bigint] {
  let common = 1n;
  for (const { denominator } of fractions) {
    if (common % denominator !== 0n) common = lcm(common, denominator);
    ensure(common < TOO_LARGE, `a common denominator may have at most ${MAX_SIZES.digits} digits`);
  }
  return [fractions.map(({ numerator, denominator }) => numerator * (common / denominator)), common];
}
