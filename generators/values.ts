// The distributions of customers' values. All of them give integers of at least 1.
import type { Demand } from '../model/problem.js';
import { type Random, randomInteger } from '../model/random.js';
import type { FamilyParameters } from './family.js';

export type DrawnBundles = Pick<Demand, 'members' | 'begin' | 'end' | 'contiguous'>;
type ValueSampler = (customer: number) => number;
type Distribution = (parameters: FamilyParameters, random: Random, bundles: DrawnBundles) => ValueSampler;

// The instance that a seed gives depends on these constants, so they never change.
/** The median of log-normal values is the largest value divided by this. */
const LOG_NORMAL_MEDIAN_DIVISOR = 5;
/** The standard deviation of the logarithm of log-normal values. */
const LOG_NORMAL_SIGMA = 0.7;

const DISTRIBUTIONS: Record<FamilyParameters['values'], Distribution> = {
  uniform:
    ({ maxValue }, random) =>
    () =>
      randomInteger(random, 1, maxValue),

  // A share 1/v of the customers values the bundle at v or more, so every price earns the same.
  'equal-revenue':
    ({ maxValue }, random) =>
    () =>
      Math.min(maxValue, Math.floor(1 / (1 - random()))),

  // The Box-Muller transform gives the normal draw. Values are rounded and clamped to [1, maxValue].
  'log-normal':
    ({ maxValue }, random) =>
    () => {
      const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
      return Math.min(
        maxValue,
        Math.max(1, Math.round((maxValue / LOG_NORMAL_MEDIAN_DIVISOR) * Math.exp(LOG_NORMAL_SIGMA * normal))),
      );
    },

  // Each item has a worth, and a customer values a bundle at 50% to 150% of its items' worth.
  'noisy-additive': ({ items, maxValue }, random, { members, begin, end, contiguous }) => {
    const prefixSums = new Float64Array(items + 1);
    for (let item = 0; item < items; item++)
      prefixSums[item + 1] = prefixSums[item] + randomInteger(random, 1, maxValue);
    return (e) => {
      const worth = contiguous
        ? prefixSums[end[e]] - prefixSums[begin[e]]
        : members
            .subarray(begin[e], end[e])
            .reduce((sum, item) => sum + prefixSums[item + 1] - prefixSums[item], 0);
      return Math.round(worth * (0.5 + random()));
    };
  },
};

export function drawValues(
  parameters: FamilyParameters,
  random: Random,
  bundles: DrawnBundles,
): Float64Array {
  const draw = DISTRIBUTIONS[parameters.values](parameters, random, bundles);
  return new Float64Array(bundles.begin.length).map((_, e) => draw(e));
}
