// Checking a certificate, as `verify --json` and the library give it. The checker itself is in checker/.

import { checkCertificate } from '../../checker/check.js';
import { explained, readPieces } from '../../formats/io/files.js';
import { INVALID_UTF8 } from '../../formats/io/utf8-pieces.js';
import { instanceLine } from '../../formats/prices/certificate.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { compare, formatRational, toNumber } from '../../model/rational.js';
import { whyUncertifiable } from '../certifiable.js';
import { optionLabel } from '../options/flag-name.js';
import { LIMIT_SETTINGS } from '../options/limits.js';
import { PROBLEM_SETTINGS, type ProblemOptions, poseProblem } from '../options/problem.js';
import { parseSettings } from '../options/settings.js';
import { checkInstanceArgument } from './instance-argument.js';

/** A step can be millions of characters long. A rejection quotes this many. */
const MAX_STEP_LENGTH = 80;

/** The first two bytes of a gzip file, as they are read in UTF-8. */
const GZIP_START = `\u001f${INVALID_UTF8}`;

export const VERIFY_SETTINGS = {
  costs: PROBLEM_SETTINGS.costs,
  ...LIMIT_SETTINGS,
  current: LIMIT_SETTINGS.current.describe(
    "for --max-change: today's prices, as a file with the columns item,price",
  ),
};

/** The costs and limits of the problem. They are never taken from the certificate. */
export type VerifyOptions = Pick<ProblemOptions, keyof typeof VERIFY_SETTINGS>;

export type Verification =
  | {
      readonly accepted: true;
      /** `optimal` only if the bound equals the profit, with no tolerance. */
      readonly status: 'optimal' | 'feasible';
      readonly profit: number;
      readonly exactProfit: string;
      readonly upperBound: number;
      readonly exactUpperBound: string;
      readonly exactPrices: Record<string, string>;
    }
  | {
      readonly accepted: false;
      /** The line that fails, counted from 1, and the start of its text. */
      readonly line: number;
      readonly step: string;
      readonly reason: string;
      /** A likely cause, if the file is compressed or says that it was written for something else. */
      readonly hint: string | null;
    };

/**
 * Checks the certificate in this file against the instance, in exact arithmetic. A certificate that is wrong in any way
 * is rejected, and only a file that cannot be read is an error.
 */
export async function verify(
  instance: Instance,
  file: string,
  options: VerifyOptions = {},
): Promise<Verification> {
  checkInstanceArgument(instance, 'verify');
  if (typeof file !== 'string') throw new InputError('verify needs a certificate. Give the path of its file');
  const given = parseSettings(VERIFY_SETTINGS, options, optionLabel);
  return verifyFile((await poseProblem(instance, given)).instance, file);
}

/** @param instance with its costs and limits */
export function verifyFile(instance: Instance, file: string): Verification {
  const refusal = whyUncertifiable(instance);
  if (refusal) throw new InputError(`${file} cannot be checked: ${refusal}`);
  let start: string | undefined;
  function* pieces(): Generator<string> {
    try {
      for (const piece of readPieces(file)) {
        start ??= piece;
        yield piece;
      }
    } catch (error) {
      throw explained(error, `cannot read ${file}`);
    }
  }
  const verdict = checkCertificate(instance, pieces());
  if (!verdict.accepted) {
    const { step } = verdict;
    const shortened = step.length > MAX_STEP_LENGTH ? `${step.slice(0, MAX_STEP_LENGTH)}...` : step;
    return { ...verdict, step: shortened, hint: hintFor(instance, start ?? '') };
  }
  const { prices, profit, upperBound } = verdict;
  return {
    accepted: true,
    status: compare(profit, upperBound) === 0 ? 'optimal' : 'feasible',
    profit: toNumber(profit),
    exactProfit: formatRational(profit),
    upperBound: toNumber(upperBound),
    exactUpperBound: formatRational(upperBound),
    exactPrices: Object.fromEntries(instance.items.map((name, item) => [name, formatRational(prices[item])])),
  };
}

function hintFor(instance: Instance, start: string): string | null {
  if (start.startsWith(GZIP_START))
    return 'The file is compressed. Unpack it, or pipe it from zcat and give /dev/stdin as the certificate';
  const line = /^instance [\w ]+/m.exec(start)?.[0].trim();
  if (line === undefined || line === instanceLine(instance)) return null;
  const words = line.split(' ');
  const flags = [
    words.includes('costs') && '--costs',
    words.includes('limits') && '--limits or --max-change',
  ].filter(Boolean);
  const options = flags.length > 0 ? `with ${flags.join(' and ')}` : 'without costs or limits';
  return `The certificate says that it is for another instance or other options. It was written ${options}. Give the same file and flags as to "solve"`;
}
