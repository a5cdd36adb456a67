/** No level weighs less than this in a belief, where the likeliest weighs 1. */
const MIN_WEIGHT = 1e-9;

/**
 * Cuts the levels into intervals of about equal weight, where a level weighs exp(belief / temperature). The cuts rise, and
 * differ as long as there are levels enough.
 */
export function quantileCuts(belief: Float32Array, temperature: number, intervals: number): number[] {
  const best = belief.reduce((a, b) => Math.max(a, b));
  const weights = Array.from(belief, (amount) => Math.exp((amount - best) / temperature));
  const gaps = weights.slice(1).map((weight, k) => weight + weights[k] + MIN_WEIGHT);
  const cuts: number[] = [];
  let rest = gaps.reduce((sum, gap) => sum + gap, 0);
  for (let level = 0, left = intervals; left > 1; left--) {
    let taken = 0;
    const takesNext = (): boolean =>
      taken === 0 || (taken + gaps[level] / 2 < rest / left && gaps.length - level >= left);
    while (level < gaps.length && takesNext()) taken += gaps[level++];
    rest -= taken;
    cuts.push(level);
  }
  return cuts;
}
