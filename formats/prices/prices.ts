// Price tables. `price` is for people and spreadsheets; `exact_price` restores what it had to round away.

import { allowsNegativePrices } from '../../model/customers/index.js';
import { type Pricing, pricesOf, pricingOf } from '../../model/pricing.js';
import type { Demand, Problem } from '../../model/problem.js';
import { compare, formatRational, lcm, type Rational, rational } from '../../model/rational.js';
import { faultAt, quote } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import type { InputCell } from '../table/cells.js';
import { formatCsv, spreadsheetProof } from '../table/csv.js';
import type { ColumnSpec } from '../table/header.js';
import { MAX_NUMERAL_LENGTH, parseNumeral } from '../table/numerals.js';
import { PRICE, parseFraction, rationalOf, readAmounts } from './amounts.js';

/** At most this many prices that disagree with their `exact_price` get a warning of their own. */
const MAX_WARNINGS = 5;

const EXACT_PRICE: ColumnSpec = { name: 'exact_price', synonyms: [] };

export function pricesCsv({ items }: Demand, pricing: Pricing): string {
  const rows = pricesOf(pricing).map((price, item) => {
    const exact = formatRational(price);
    return [
      items[item],
      formatRational(shownPrice(price)),
      price.denominator === 1n ? exact : spreadsheetProof(exact),
    ];
  });
  return formatCsv([['item', 'price', 'exact_price'], ...rows]);
}

/** Reads `item,price`, where a price may be a fraction, and `exact_price` where it agrees with `price`. */
export async function readPrices(
  path: string,
  instance: Problem,
  options: ReadOptions = {},
  unsold?: Map<string, Rational | undefined>,
): Promise<Pricing> {
  const warnings: string[] = [];
  const settle = (price: Rational, cell: InputCell, place: string): Rational => {
    const candidates = exactCandidates(cell);
    const agreeing = candidates.find((exact) => same(price, exact) || same(price, shownPrice(exact)));
    if (agreeing) return agreeing;
    const longer = candidates.find((exact) => isShortened(price, exact));
    warnings.push(
      longer
        ? `${place}: the price ${formatRational(price)} is taken for a shortened ${formatRational(longer)}. To use it as it stands, clear its exact_price`
        : `${place}: the price ${formatRational(price)} disagrees with the exact_price ${quote(cell)}, and is used in its place. To use exact_price, copy it into price`,
    );
    return longer ?? price;
  };
  const prices = await readAmounts(
    path,
    instance,
    {
      amount: PRICE,
      exact: { ...EXACT_PRICE, settle },
      signed: allowsNegativePrices(instance.model),
      unsold,
    },
    options,
  );
  for (const warning of warnings.slice(0, MAX_WARNINGS)) options.warn?.(warning);
  if (warnings.length > MAX_WARNINGS)
    options.warn?.(`${path}: ${warnings.length - MAX_WARNINGS} more prices differ from their exact_price`);
  checkDenominators(prices, path);
  return pricingOf(prices);
}

/** The price as a decimal. Where none is exact it is rounded down, so that no buyer is lost. */
export function shownPrice(price: Rational): Rational {
  const { numerator, denominator } = price;
  if (!formatRational(price).includes('/')) return price;
  const size = numerator < 0n ? -numerator : numerator;
  let unit = 10n ** 9n;
  while ((size * unit) / denominator < 10n ** 8n) unit *= 10n;
  // Division rounds towards zero, and the quotient is not whole.
  return rational((numerator * unit) / denominator - (numerator < 0n ? 1n : 0n), unit);
}

/** Returns what the cell may have held before a spreadsheet changed it. The `price` column decides which. */
function exactCandidates(cell: InputCell): Rational[] {
  const fraction = parseFraction(cell);
  if (fraction) return [fraction];
  const numeral = parseNumeral(cell);
  if (numeral) return [rationalOf(numeral, 'point'), rationalOf(numeral, 'comma')];
  // A spreadsheet makes a date of 1/3, such as `03-Jan` or `2026-01-03`. Both numbers are still in it.
  const written = (String(cell).match(/\d{1,4}/g) ?? []).slice(0, 3).map(Number);
  const months = /\p{L}/u.test(String(cell)) ? Array.from({ length: 12 }, (_, month) => month + 1) : [];
  const numbers = [...written, ...written.map((year) => year % 100), ...months].filter(Boolean).map(BigInt);
  const pairs =
    written.length === 0 ? [] : numbers.flatMap((top) => numbers.map((bottom) => rational(top, bottom)));
  // Only a price with no short decimal is ever written as a fraction.
  return pairs.filter((pair) => /\/|.{12}/.test(formatRational(pair)));
}

/** Whether the price is the exact one, cut or rounded to no fewer than eight digits. */
function isShortened(price: Rational, exact: Rational): boolean {
  const [whole, decimals = ''] = formatRational(price).split('.');
  if (price.denominator === 1n || whole.includes('/') || BigInt(whole + decimals) < 10n ** 7n) return false;
  const doubled = (2n * exact.numerator * 10n ** BigInt(decimals.length)) / exact.denominator;
  return [doubled / 2n, (doubled + 1n) / 2n].includes(BigInt(whole + decimals));
}

function same(a: Rational, b: Rational): boolean {
  return compare(a, b) === 0;
}

/** Refuses prices whose common denominator is huge, because every numerator would grow with it. */
function checkDenominators(prices: readonly Rational[], path: string): void {
  const limit = 10n ** BigInt(MAX_NUMERAL_LENGTH);
  let common = 1n;
  for (const { denominator } of prices) {
    common = lcm(common, denominator);
    if (common < limit) continue;
    throw faultAt(
      path,
      `the prices have no common denominator of up to ${MAX_NUMERAL_LENGTH} digits. Write them as decimals`,
    );
  }
}
