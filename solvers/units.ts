/** The greatest common divisor of whole numbers, or 1 if all are 0. */
export function commonUnit(numbers: Float64Array): number {
  let unit = 0;
  for (let i = 0; i < numbers.length && unit !== 1; i++) {
    for (let rest = numbers[i]; rest !== 0; ) [unit, rest] = [rest, unit % rest];
  }
  return unit || 1;
}
