// Amounts of money that belong to an instance are whole numbers in the unit of its values. A new amount with more
// decimals makes that unit finer.
import type { Instance } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import { lcm, type Rational } from './rational.js';

const LARGEST = 10n ** BigInt(MAX_SIZES.digits);

/**
 * The instance in a unit in which the amounts are whole numbers too, and the amounts in that unit. Undefined if the
 * largest value and all amounts would add up to more digits than a float holds exactly.
 */
export function rescaledFor(
  instance: Instance,
  amounts: readonly Rational[],
): { instance: Instance; amounts: Float64Array } | undefined {
  const { values, itemValues, valueScale, costs, domain } = instance;
  const { limits, rules } = domain;
  const denominator = amounts.reduce((common, amount) => lcm(common, amount.denominator), 1n);
  let scale = BigInt(valueScale);
  while (scale % denominator !== 0n && scale <= LARGEST) scale *= 10n;
  const scaled = amounts.map((amount) => (amount.numerator * scale) / amount.denominator);
  const factor = scale / BigInt(valueScale);
  const present = [values.subarray(0, 1), costs, limits?.min, limits?.max, rules?.map(({ step }) => step)]
    .flatMap((numbers) => [...(numbers ?? [])])
    .reduce((sum, amount) => (Number.isFinite(amount) ? sum + BigInt(Math.abs(amount)) : sum), 0n);
  if (
    scale > LARGEST ||
    scaled.reduce((sum, amount) => sum + (amount < 0n ? -amount : amount), present * factor) > LARGEST
  )
    return undefined;
  const finer = (amount: number): number => amount * Number(factor);
  return {
    instance: {
      ...instance,
      values: values.map(finer),
      valueScale: Number(scale),
      ...(costs && { costs: costs.map(finer) }),
      ...(itemValues && { itemValues: itemValues.map(finer) }),
      domain: {
        ...domain,
        ...(limits && { limits: { min: limits.min.map(finer), max: limits.max.map(finer) } }),
        ...(rules && { rules: rules.map((rule) => ({ ...rule, step: finer(rule.step) })) }),
      },
    },
    amounts: Float64Array.from(scaled, Number),
  };
}
