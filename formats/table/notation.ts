// Infers from the cells of a column how its numbers are written, and so what `1,234` means there.
import { faultAt, type Locate, quote } from '../io/messages.js';
import type { InputCell } from './cells.js';
import { type Mark, type Numeral, parseNumeral } from './numerals.js';
import { RowFault } from './row-faults.js';
import { checkReadable } from './unreadable.js';

interface ExampleCell {
  readonly cell: InputCell;
  readonly line: number;
}

export interface Notation {
  /** What the column holds, such as `value`. */
  readonly what: string;
  readonly locate: Locate;
  /** Whether the column may hold negative numbers. */
  readonly signed?: boolean;
  /** The first cell that shows which decimal mark the column uses. */
  proof?: ExampleCell & { readonly mark: Mark };
  currency?: ExampleCell & { readonly sign: string };
  /** The first cell like `1.234`, and the first like `1,234`. */
  readonly ambiguous: Partial<Record<Mark, ExampleCell>>;
}

export function newNotation(what: string, locate: Locate): Notation {
  return { what, locate, ambiguous: {} };
}

/** Reads a number, and notes what its spelling shows. */
export function readNumeral(
  notation: Notation,
  cell: InputCell,
  line: number,
  parse = parseNumeral,
): Numeral {
  const { what, locate, proof, currency } = notation;
  if (cell === '')
    throw new RowFault(
      locate(line),
      `missing ${what}`,
      `the ${what} is missing. Fill it in, or delete the row`,
    );
  const numeral = parse(cell);
  const fault = (problem: string): Error => faultAt(locate(line), `the ${what} ${quote(cell)} ${problem}`);
  if (!numeral) checkReadable(cell, locate, line);
  if (!numeral || (numeral.negative && !notation.signed)) {
    const [kind, problem] = numeral
      ? [`negative ${what}`, 'is negative. It must be 0 or more']
      : [`${what} that is no number`, 'is not a number. Write it like 12 or 12.5'];
    throw new RowFault(locate(line), kind, `the ${what} ${quote(cell)} ${problem}`);
  }

  if (numeral.assumes) notation.ambiguous[numeral.assumes] ??= { cell, line };
  if (numeral.proves) notation.proof ??= { cell, line, mark: numeral.proves };
  if (numeral.proves && proof && proof.mark !== numeral.proves) {
    throw fault(
      `implies a decimal ${numeral.proves}, but ${quote(proof.cell)} (${locate(proof.line)}) a decimal ${proof.mark}. Use one mark throughout the column`,
    );
  }
  if (numeral.currency) notation.currency ??= { cell, line, sign: numeral.currency };
  if (numeral.currency && currency && !sameCurrency(currency.sign, numeral.currency)) {
    throw fault(
      `is in another currency than ${quote(currency.cell)} (${locate(currency.line)}). Convert the column to one currency`,
    );
  }
  return numeral;
}

/** The currency that a text names and nothing else, in one spelling for `USD` and `$`. */
export function currencyNamed(text: string): string | undefined {
  const sign = /\d|^(ft|fr|kr|rs|try)$/i.test(text) ? undefined : parseNumeral(`${text} 1`)?.currency;
  return sign && symbolOf(sign);
}

function sameCurrency(a: string, b: string): boolean {
  return a === b || symbolOf(a) === symbolOf(b);
}

function symbolOf(currency: string): string {
  return currency
    .replace(/^EUR(OS?)?$/, '€')
    .replace(/^(USD|US\$|DOLLARS?)$/, '$')
    .replace('GBP', '£');
}

/**
 * The column's decimal mark: by its own cells, else the one given, else by the other columns.
 * Throws if that leaves a cell in doubt.
 */
export function decimalMark(
  notation: Notation,
  others: readonly Notation[],
  delimiter: string | undefined,
  given: Mark | undefined,
): Mark {
  const elsewhere = new Set(others.flatMap(({ proof }) => proof?.mark ?? []));
  const known = notation.proof?.mark ?? given ?? (elsewhere.size === 1 ? [...elsewhere][0] : undefined);
  if (known) return known;
  // In a comma-separated file, a bare 1.234 is how every program writes a decimal.
  const usual = delimiter === ',' && (notation.currency?.sign ?? '$') === '$';
  const example = notation.ambiguous.comma ?? (usual ? undefined : notation.ambiguous.point);
  if (!example) return 'point';
  const digits = String(example.cell).replace(/\D/g, '');
  const [small, large] = notation.ambiguous.comma ? ['comma', 'point'] : ['point', 'comma'];
  throw faultAt(
    notation.locate(example.line),
    `the ${notation.what} ${quote(example.cell)} is ambiguous, and no other number shows the decimal mark. Give --decimal ${large} if it means ${digits}, or --decimal ${small} if it means ${digits.slice(0, -3)} and ${Number(digits.slice(-3))} thousandths`,
  );
}

/** Refuses a column whose own cells contradict `--decimal`. */
export function checkGivenMark({ what, locate, proof }: Notation, given: Mark | undefined): void {
  if (!given || !proof || proof.mark === given) return;
  throw faultAt(
    locate(proof.line),
    `the ${what} ${quote(proof.cell)} does not fit --decimal ${given}. Correct the number, or give --decimal ${proof.mark}`,
  );
}
