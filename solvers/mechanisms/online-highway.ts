// Balcan and Blum (2007), section 8.3, by following the perturbed leader (Kalai and Vempala, 2005). What one depth of
// the halved highway earns from its own trips is linear in the choice of a prefix price for each step, and algorithm
// A maximises it exactly. So each step and level gets hallucinated sales as in perturbed-leader.ts, and every depth
// follows its leader. The offline algorithm takes the depth that earns most from all trips, and a second perturbed
// leader does the same.
//
// Let ALG be what the best of the L depths earns from its own trips. In expectation the mechanism earns (1 - epsilon)
// ALG, less 2n + L times the additive loss of one leader with d = epsilon / 4, which includes 8 h / d for fading in
// its hallucinated sales. That is (1 - epsilon) ALG - O((n h / epsilon) log(n / epsilon)).
// Cost: for each customer, the length of their block times the number of levels.
import { toMoney } from '../../model/instance.js';
import { buysUpToRounding } from '../../model/purchase.js';
import { quickRandom } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { midpointOf } from '../../model/structure/highway.js';
import { countedRevenue, highway, levelsOf } from '../approximation/highway.js';
import { EPSILON } from '../parameters.js';
import {
  bestPrefixPrices,
  blocksByRoot,
  lastStepOf,
  type PrefixPrices,
  priceSide,
} from './highway-blocks.js';
import type {
  Mechanism,
  MechanismContext,
  PublicInformation,
  RevealedCustomer,
  Seller,
} from './mechanism.js';
import { hallucinationLoss, PerturbedLeader } from './perturbed-leader.js';
import { PriceGrid } from './price-grid.js';

/** Hallucinated sales reach their full weight after (this / d)^2 real ones. */
const FADE_IN_RATE = 2;
/** Fading them in at that rate loses at most this many times h / d. */
const FADE_IN_LOSS = 8;

export const onlineHighway: Mechanism = {
  id: 'online-highway',
  summary: 'full information: follow the perturbed leader over the pricings of Theorem 6.1 (section 8.3)',
  version: '1',
  parameters: { epsilon: EPSILON },
  sees: 'customer',
  offline: highway,
  longestRoad: 255,
  // Half of epsilon goes to the levels, and a quarter to each of the two leaders.
  open: (info, context) => highwayLeader(info, context, context.epsilon / 4),
};

/** @param stopProbability the parameter d of the hallucinated sales. At 1 there are none */
export function highwayLeader(
  { items }: PublicInformation,
  context: MechanismContext,
  stopProbability: number,
): Seller<RevealedCustomer> {
  const priceGrid = new PriceGrid(context.epsilon / 2);
  const random = quickRandom(context.stream('imagined'));
  const blocks = blocksByRoot(items.length);
  const steps = blocks.map(({ sides }) =>
    sides.map(({ length }) =>
      Array.from({ length }, () => new PerturbedLeader(priceGrid, random, stopProbability)),
    ),
  );
  const depths = Array.from({ length: levelsOf(items.length) }, () => ({
    prices: new Float64Array(items.length),
    earned: 0,
    perturbation: -Math.log(1 - random()) / stopProbability,
  }));
  let [highest, customers] = [0, 0];
  return {
    post() {
      const scale = highest * fadeIn(customers, stopProbability);
      return depths.reduce((a, b) =>
        b.earned + b.perturbation * scale > a.earned + a.perturbation * scale ? b : a,
      ).prices;
    },
    learn({ bundle, value }) {
      const level = priceGrid.levelOf(value);
      if (level < 0) return;
      highest = Math.max(highest, value);
      customers++;
      for (const depth of depths) {
        const price = bundle.reduce((sum, segment) => sum + depth.prices[segment], 0);
        if (buysUpToRounding(price, value)) depth.earned += price;
      }
      const [first, last] = [bundle[0], bundle[bundle.length - 1]];
      const root = midpointOf(first, last + 1);
      const [right, left] = steps[root].map((chain, side) => {
        for (const step of chain) step.reach(level);
        chain[lastStepOf(blocks[root].sides[side], first, last)].add(level);
        return leadingPrefixPrices(chain, priceGrid, stopProbability);
      });
      const side = Number(left.earnings > right.earnings);
      priceSide(depths[blocks[root].depth].prices, blocks[root], side, (side ? left : right).prefix);
    },
    promise(instance) {
      if (instance.values.some((value) => value > 0 && value < instance.valueScale)) return undefined;
      // A depth has at most 2n steps. Choosing the depth loses its perturbation, and a sale each time the highest level rises.
      const loss =
        (2 * items.length + depths.length) *
        (hallucinationLoss(priceGrid, stopProbability, highest) + (FADE_IN_LOSS * highest) / stopProbability);
      return (1 - context.epsilon) * toNumber(toMoney(instance, countedRevenue(instance))) - loss;
    },
  };
}

/**
 * The weight of hallucinated sales after so many real ones: 1/c, for c = ceil(2 / (d sqrt(customers + 1))). At full
 * weight they would dominate a short stream. A leader then needs c hallucinated sales to spare, which loses
 * 8 h / d in all.
 */
function fadeIn(customers: number, stopProbability: number): number {
  return 1 / Math.ceil(FADE_IN_RATE / (stopProbability * Math.sqrt(customers + 1)));
}

/** Runs algorithm A on the hallucinated and real sales together. */
function leadingPrefixPrices(
  chain: readonly PerturbedLeader[],
  { prices }: PriceGrid,
  stopProbability: number,
): PrefixPrices {
  const levels = prices.subarray(chain[0].low, chain[0].low + chain[0].real.length);
  return bestPrefixPrices(chain.length, levels, (step, totals) => {
    const { real, hallucinated, customers } = chain[step];
    const weight = fadeIn(customers, stopProbability);
    for (let j = 0; j < levels.length; j++) totals[j] += (real[j] + weight * hallucinated[j]) * levels[j];
  });
}
