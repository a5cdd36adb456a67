import type { Problem } from '../model/problem.js';

/** The greatest common divisor of a first whole number and of the finite ones among the others, or 1 if all are 0. */
export function commonUnit(numbers: Float64Array, first = 0): number {
  let unit = first;
  for (let i = 0; i < numbers.length && unit !== 1; i++) {
    for (let rest = Math.abs(numbers[i]); rest > 0 && rest < Infinity; ) [unit, rest] = [rest, unit % rest];
  }
  return unit || 1;
}

/** The greatest common divisor of these amounts of money and all limits. An optimum may lie at any of them. */
export function unitWithLimits({ domain: { limits } }: Problem, amounts: Float64Array): number {
  return commonUnit(limits ? Float64Array.from([...amounts, ...limits.min, ...limits.max]) : amounts);
}

/** A whole amount in whole steps, rounded up. Unlike `Math.ceil` of the quotient, this is exact up to 2^53. */
export function stepsUp(amount: number, step: number): number {
  const rest = amount % step;
  return (amount - rest) / step + Number(rest > 0);
}
