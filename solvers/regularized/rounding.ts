// From floats to prices that may be charged.
import { denominatorOf, project } from '../../model/domain.js';
import { ceilingOn, floorOn, gridOver } from '../../model/grid.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { lcm } from '../../model/rational.js';
import { median } from '../../model/statistics.js';

/** Without a tick, prices are whole cents, or finer if the median price would have fewer steps than this. */
const [CENTS, MIN_STEPS] = [100n, 20];
/** A price is rounded up if it lies further than such a share of the way to the next allowed one. */
const THRESHOLDS = [0.5, 0.25, 0.75, 1];

/** In the unit of the values. */
export function floatsOf({ valueScale }: Instance, { numerators, denominator }: Pricing): Float64Array {
  return Float64Array.from(numerators, (numerator) => (Number(numerator) * valueScale) / Number(denominator));
}

/** Of several ways to round, the one with the best score. */
export function rounded(
  instance: Instance,
  prices: Float64Array,
  score: (prices: Float64Array) => number,
): Pricing {
  const { valueScale, domain } = instance;
  let denominator = lcm(denominatorOf(instance), CENTS);
  const typical = median([...prices]) / valueScale;
  while (!domain.tick && typical > 0 && typical * Number(denominator) < MIN_STEPS) denominator *= 10n;
  const grid = gridOver(domain, denominator);
  const neighbours = Array.from(prices, (price) => {
    const exact = (price * Number(denominator)) / valueScale;
    const below = floorOn(grid, BigInt(Math.floor(exact)));
    const above = ceilingOn(grid, below + 1n);
    return { below, above, share: (exact - Number(below)) / Number(above - below) };
  });
  const candidates = THRESHOLDS.map((threshold) => {
    const numerators = neighbours.map(({ below, above, share }) => (share > threshold ? above : below));
    const pricing = project(instance, { numerators, denominator });
    return { pricing, profit: score(floatsOf(instance, pricing)) };
  });
  return candidates.reduce((best, other) => (other.profit > best.profit ? other : best)).pricing;
}
