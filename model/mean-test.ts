// Tests the expectation of bounded draws by betting. A gambler stakes a fixed share of their wealth on each draw, at
// odds that are fair if the expectation is the claimed one. Their wealth is then a martingale that is never negative,
// and so is the mean wealth of several gamblers. By Ville's inequality, the probability that it ever grows by a factor
// of 1/α is at most α. So the test may be repeated after every draw, and its error rate holds wherever one stops.
import { mean } from './statistics.js';

/** The most probability of a wrong verdict on either side. */
export const MEAN_TEST_ERROR = 1e-3;
/** A mean that falls short of a claim by at most this fraction meets it, as the difference may be one of rounding. */
export const MEAN_TOLERANCE = 1e-9;
/** Large shares soon settle draws that vary little. Small ones settle a slight difference in draws that vary much. */
const SHARES = [1, 0.9, 0.7, 0.5, 0.3, 0.15, 0.07, 0.03];

/**
 * Says on which side of `claimed` the expectation lies, or gives undefined if the draws are too few to tell.
 *
 * @param draws independent, and each from 0 to `most`
 * @param claimed above 0 and below `most`
 */
export function testMean(
  draws: readonly number[],
  claimed: number,
  most: number,
): 'below' | 'above' | undefined {
  // A bet on the other side than that of the draws' mean cannot have gained.
  const side = mean(draws) < claimed ? 'below' : 'above';
  const gains = draws.map((draw) => (draw - claimed) / (side === 'below' ? claimed - most : claimed));
  const wealths = SHARES.map((share) =>
    Math.exp(gains.reduce((sum, gain) => sum + Math.log1p(share * gain), 0)),
  );
  return mean(wealths) >= 1 / MEAN_TEST_ERROR ? side : undefined;
}
