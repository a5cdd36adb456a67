/** An exact fraction in lowest terms, with a positive denominator. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function gcd(first: bigint, second: bigint): bigint {
  let a = first < 0n ? -first : first;
  let b = second < 0n ? -second : second;
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function lcm(a: bigint, b: bigint): bigint {
  return (a / gcd(a, b)) * b;
}

export function rational(numerator: bigint, denominator = 1n): Rational {
  if (denominator === 0n) throw new RangeError('a fraction cannot have the denominator 0');
  if (denominator === 1n) return { numerator, denominator };
  const divisor = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

export const ZERO: Rational = rational(0n);

export function add(a: Rational, b: Rational): Rational {
  return rational(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
}

export function subtract(a: Rational, b: Rational): Rational {
  return add(a, { numerator: -b.numerator, denominator: b.denominator });
}

export function multiply(a: Rational, b: Rational): Rational {
  return rational(a.numerator * b.numerator, a.denominator * b.denominator);
}

export function divide(a: Rational, b: Rational): Rational {
  return rational(a.numerator * b.denominator, a.denominator * b.numerator);
}

/** Negative, zero or positive as `a` is below, equal to or above `b`. */
export function compare(a: Rational, b: Rational): number {
  const difference = a.numerator * b.denominator - b.numerator * a.denominator;
  return difference < 0n ? -1 : Number(difference > 0n);
}

export function min(a: Rational, b: Rational): Rational {
  return compare(a, b) <= 0 ? a : b;
}

export function max(a: Rational, b: Rational): Rational {
  return compare(a, b) >= 0 ? a : b;
}

/** The exact value of a finite float. */
export function fromFloat(float: number): Rational {
  if (!Number.isFinite(float)) throw new RangeError(`${float} is not a finite number`);
  let [scaled, denominator] = [float, 1n];
  while (!Number.isInteger(scaled)) [scaled, denominator] = [scaled * 2, denominator * 2n];
  return rational(BigInt(scaled), denominator);
}

/** A quotient is computed to about this many decimal digits, far more than a float holds, before it is rounded. */
const QUOTIENT_DIGITS = 40;

/** The nearest float, also when numerator and denominator are themselves too large for one. */
export function toNumber({ numerator, denominator }: Rational): number {
  const [top, bottom] = [Number(numerator), Number(denominator)];
  if (Number.isSafeInteger(top) && Number.isSafeInteger(bottom)) return top / bottom;
  const shift = Math.max(0, QUOTIENT_DIGITS + String(denominator).length - String(numerator).length);
  return Number(`${(numerator * 10n ** BigInt(shift)) / denominator}e-${shift}`);
}

/** `12`, `12.5` or `37/3`: a decimal where one is exact, else a fraction. */
export function formatRational({ numerator, denominator }: Rational): string {
  let [rest, places] = [denominator, 0];
  for (let factor = gcd(rest, 10n); factor > 1n; factor = gcd(rest, 10n))
    [rest, places] = [rest / factor, places + 1];
  if (rest !== 1n) return `${numerator}/${denominator}`;
  if (places === 0) return String(numerator);
  const size = numerator < 0n ? -numerator : numerator;
  const digits = String((size * 10n ** BigInt(places)) / denominator).padStart(places + 1, '0');
  return `${numerator < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Reads what `formatRational` writes, and exponents (`1.5e3`). Anything else gives undefined. */
export function parseRational(text: string): Rational | undefined {
  const fraction = /^(-?\d+)\/(0*[1-9]\d*)$/.exec(text);
  if (fraction) return rational(BigInt(fraction[1]), BigInt(fraction[2]));
  const decimal = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i.exec(text);
  if (!decimal) return undefined;
  const [, sign, whole, places = '', exponent = '0'] = decimal;
  const digits = BigInt(`${sign}${whole}${places}`);
  const power = BigInt(Number(exponent) - places.length);
  return power < 0n ? rational(digits, 10n ** -power) : rational(digits * 10n ** power);
}
