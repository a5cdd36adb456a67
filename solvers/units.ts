import type { Problem } from '../model/problem.js';

/** The greatest common divisor of whole numbers, or 1 if all are 0. */
export function commonUnit(numbers: Float64Array): number {
  let unit = 0;
  for (let i = 0; i < numbers.length && unit !== 1; i++) {
    for (let rest = numbers[i]; rest !== 0; ) [unit, rest] = [rest, unit % rest];
  }
  return unit || 1;
}

/** The greatest common divisor of these amounts of money and all limits. An optimum may lie at any of them. */
export function unitWithLimits({ domain: { limits } }: Problem, amounts: Float64Array): number {
  if (!limits) return commonUnit(amounts);
  return commonUnit(Float64Array.from([...amounts, ...limits.min, ...limits.max.filter(Number.isFinite)]));
}

/** A whole amount in whole steps, rounded up. Unlike `Math.ceil` of the quotient, this is exact up to 2^53. */
export function stepsUp(amount: number, step: number): number {
  const rest = amount % step;
  return (amount - rest) / step + Number(rest > 0);
}
