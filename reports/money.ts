// Amounts of money for people to read. JSON and CSV files hold exact strings instead.
import type { Reading } from '../formats/io/options.js';
import type { Pricing } from '../model/pricing.js';
import type { Demand } from '../model/problem.js';
import { formatRational, fromFloat, parseRational, type Rational } from '../model/rational.js';

export interface MoneyStyle {
  readonly decimals: number;
  readonly currency?: Reading['currency'];
}

/** Stands before an amount that is not shown exactly. */
export const ROUNDED = '≈';
/** An amount that the file's decimals cannot show gets at least this many, so that 12.5 is never shown as 12. */
const CENT_DECIMALS = 2;
/** A float keeps every decimal number of up to this many digits. */
const FLOAT_DIGITS = 15;

/** The file's currency and decimals. There are more decimals only if the tick or the prices need them. */
export function moneyStyleOf(
  { valueScale }: Pick<Demand, 'valueScale'>,
  { reading, tick, pricing }: { reading?: Reading; tick?: Rational; pricing?: Pricing } = {},
): MoneyStyle {
  const ofTick = tick ? (formatRational(tick).split('.')[1]?.length ?? 0) : 0;
  const decimals = Math.max(reading?.decimals ?? Math.round(Math.log10(valueScale)), ofTick);
  const allFit =
    pricing?.numerators.every((numerator) =>
      fits({ numerator, denominator: pricing.denominator }, decimals),
    ) ?? true;
  return { decimals: allFit ? decimals : Math.max(decimals, CENT_DECIMALS), currency: reading?.currency };
}

/** Such as `$1,077.80`. An amount that cannot be shown exactly is rounded towards zero and marked, as in `≈$12.33`. */
export function formatMoney(amount: Rational, style: MoneyStyle): string {
  return (isRounded(amount, style) ? ROUNDED : '') + written(amount, style, 'towards zero');
}

/** A difference, with its sign. */
export function formatChange(amount: Rational, style: MoneyStyle): string {
  const mark = isRounded(amount, style) ? ROUNDED : '';
  return mark + (amount.numerator > 0n ? '+' : '') + written(amount, style, 'towards zero');
}

/** An amount that is not exact to begin with. It is rounded to the nearest cent, or to the style's decimals if they are more. */
export function formatEstimate(amount: number, style: MoneyStyle): string {
  return written(
    decimalOf(Number(amount.toFixed(Math.max(style.decimals, CENT_DECIMALS)))),
    style,
    'towards zero',
  );
}

/** An amount of 0 or more after the words "at most". It is rounded up, so that they stay true. */
export function formatAtMost(amount: Rational, style: MoneyStyle): string {
  return written(amount, style, 'away from zero');
}

/** An amount of 0 or more after the words "at least". It is rounded down, so that they stay true. */
export function formatAtLeast(amount: Rational, style: MoneyStyle): string {
  return written(amount, style, 'towards zero');
}

export function isRounded(amount: Rational, { decimals }: MoneyStyle): boolean {
  return !fits(amount, Math.max(decimals, CENT_DECIMALS));
}

/** The decimal that a float prints as. */
export function decimalOf(amount: number): Rational {
  return parseRational(String(amount)) ?? fromFloat(amount);
}

/** Reads the float nearest to an upper bound. One that needs all its digits may lie below the bound, and is raised. */
export function boundOf(nearest: number): Rational {
  const isShort = Number(nearest.toPrecision(FLOAT_DIGITS)) === nearest;
  return isShort ? decimalOf(nearest) : fromFloat(nearest * (1 + Number.EPSILON));
}

function fits({ numerator, denominator }: Rational, decimals: number): boolean {
  return (numerator * 10n ** BigInt(decimals)) % denominator === 0n;
}

function written(amount: Rational, style: MoneyStyle, rounding: 'towards zero' | 'away from zero'): string {
  const { numerator, denominator } = amount;
  const decimals = fits(amount, style.decimals) ? style.decimals : Math.max(style.decimals, CENT_DECIMALS);
  const scaled = (numerator < 0n ? -numerator : numerator) * 10n ** BigInt(decimals);
  const units = (scaled + (rounding === 'away from zero' ? denominator - 1n : 0n)) / denominator;
  const digits = String(units).padStart(decimals + 1, '0');
  const whole = digits.slice(0, digits.length - decimals).replace(/\B(?=(\d{3})+$)/g, ',');
  const number = decimals > 0 ? `${whole}.${digits.slice(-decimals)}` : whole;
  return (numerator < 0n ? '-' : '') + withCurrency(number, style);
}

function withCurrency(number: string, { currency }: MoneyStyle): string {
  if (!currency) return number;
  if (!currency.before) return `${number} ${currency.symbol}`;
  return `${currency.symbol}${/[\p{L}.]$/u.test(currency.symbol) ? ' ' : ''}${number}`;
}

/** An exact amount with more characters than this is too long to read, and is shown only rounded. */
const MAX_EXACT_WIDTH = 20;

export function withExact(amount: Rational, money: MoneyStyle): string {
  const exact = exactly(amount, money);
  return formatMoney(amount, money) + (exact ? ` (${exact})` : '');
}

export function exactly(amount: Rational, money: MoneyStyle): string | undefined {
  const exact = formatRational(amount);
  return isRounded(amount, money) && exact.length <= MAX_EXACT_WIDTH ? `exactly ${exact}` : undefined;
}
