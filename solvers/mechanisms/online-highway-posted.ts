// Section 8.3 as a bandit: it is told only what it earned. It draws a pricing of Theorem 6.1 by exponential
// weights, and the amount names the trip (markers.ts). That gives an unbiased estimate for one step and level:
// the price over the chance of having posted it. What trips of other depths pay is credited to the depth.
//
// After t customers a share of about t^(-1/3) explores, and the rate is sqrt(entropy / second moments), so the
// regret grows as m^(2/3). That holds once the rate is small against the exploring, so no constant is claimed for it.
import { quickRandom, type Random, randomInteger } from '../../model/random.js';
import { highway, levelsOf, midpointOf } from '../approximation/highway.js';
import { ChainWeights, logSum } from './chain-weights.js';
import { firstReaching } from './exp3.js';
import { type Block, blocksByRoot, lastStepOf, priceSide } from './halving.js';
import { Ladder, lowestLevel } from './ladder.js';
import { LONGEST_MARKED_ROAD, Markers } from './markers.js';
import type { BoundedShop, Means, Mechanism, Seller } from './mechanism.js';

export const onlineHighwayPosted: Mechanism = {
  id: 'online-highway-posted',
  summary:
    'sees only what it earned: a bandit over the pricings of Theorem 6.1 (section 8.3); needs --max-value',
  version: '1',
  sees: 'earnings',
  offline: highway,
  longestRoad: LONGEST_MARKED_ROAD,
  lowestPrice,
  open: (shop, means) => new Bandit(shop, means),
};

/** Levels must be whole grains apart. */
function lowestPrice(maxValue: number, epsilon: number): number {
  return Math.max(lowestLevel(maxValue), (10 * new Markers(1, maxValue).grain) / epsilon);
}

interface Learner {
  readonly block: Block;
  readonly sides: readonly ChainWeights[];
  /** The chance of the left side. */
  left: number;
  /** What was last drawn: a side, and a level for each of its steps. */
  side: number;
  chain: readonly number[];
}

interface Depth {
  readonly learners: readonly Learner[];
  /** The estimated earnings from trips of other depths. */
  extra: number;
  chance: number;
}

class Bandit implements Seller<number> {
  private readonly random: Random;
  private readonly markers: Markers;
  private readonly levels: Float64Array;
  /** The levels summed up. Exploring draws each in proportion to its price. */
  private readonly sums: Float64Array;
  private readonly byRoot: readonly Learner[];
  private readonly depths: readonly Depth[];
  private readonly prices: Float64Array;
  private posted: Depth;
  private customers = 0;
  private nextReweighing = 0;
  private moments: number;
  private exploring = 1;
  private rate = 0;

  constructor({ items, maxValue }: BoundedShop, means: Means) {
    this.random = quickRandom(means.stream('draws'));
    this.markers = new Markers(items.length, maxValue);
    this.levels = new Ladder(means.epsilon).between(lowestPrice(maxValue, means.epsilon), maxValue);
    this.sums = this.levels.slice();
    for (let j = 1; j < this.sums.length; j++) this.sums[j] += this.sums[j - 1];
    this.byRoot = blocksByRoot(items.length).map((block) => ({
      block,
      sides: block.sides.map(({ length }) => new ChainWeights(length, this.levels.length)),
      left: 1 / 2,
      side: 0,
      chain: [],
    }));
    this.depths = Array.from({ length: levelsOf(items.length) }, (_, depth) => ({
      learners: this.byRoot.filter(({ block }) => block.depth === depth),
      extra: 0,
      chance: 0,
    }));
    this.posted = this.depths[0];
    this.prices = new Float64Array(items.length);
    this.moments = (maxValue * this.levels.length) ** 2;
  }

  post(): Float64Array {
    if (this.customers >= this.nextReweighing) this.reweigh();
    const { random, depths, prices, levels, sums } = this;
    const explores = random() < this.exploring;
    this.posted = explores ? depths[randomInteger(random, 0, depths.length - 1)] : this.drawDepth();
    prices.fill(0);
    for (const learner of this.posted.learners) {
      learner.side = Number(random() < (explores ? 1 / 2 : learner.left));
      const weights = learner.sides[learner.side];
      const flat = explores ? firstReaching(sums, random() * sums[sums.length - 1]) : 0;
      learner.chain = explores ? weights.gains.map(() => flat) : weights.draw(random);
      const prefix = learner.chain.map((level) => levels[level]);
      priceSide(prices, learner.block, learner.side, prefix);
    }
    this.markers.addTo(prices);
    return prices;
  }

  learn(earned: number): void {
    this.customers++;
    const trip = this.markers.tripOf(earned);
    if (!trip) return;
    const { posted, exploring, depths, levels, sums } = this;
    const { block, sides, side, left, chain } = this.byRoot[midpointOf(trip[0], trip[1] + 1)];
    const [explored, exploited] = [exploring / depths.length, (1 - exploring) * posted.chance];
    if (depths[block.depth] !== posted) {
      posted.extra += this.estimate(earned, explored + exploited);
      return;
    }
    const step = lastStepOf(block.sides[side], ...trip);
    const level = chain[step];
    const chance =
      (explored * levels[level]) / (2 * sums[sums.length - 1]) +
      exploited * (side ? left : 1 - left) * sides[side].chances[step][level];
    sides[side].gains[step][level] += this.estimate(earned, chance);
  }

  private estimate(earned: number, chance: number): number {
    const estimate = earned / chance;
    this.moments += earned * estimate;
    return estimate;
  }

  private drawDepth(): Depth {
    let left = this.random();
    for (const depth of this.depths) {
      left -= depth.chance;
      if (left < 0) return depth;
    }
    return this.depths[0];
  }

  /** Done ever more rarely, which costs less than the exploring does. */
  private reweigh(): void {
    const { customers, depths, byRoot } = this;
    this.nextReweighing = customers + Math.sqrt(customers);
    this.exploring = Math.min(1 / 2, Math.cbrt((2 * byRoot.length) / (1 + customers)));
    this.rate = Math.sqrt((byRoot.length * Math.log(this.levels.length + 1)) / this.moments);
    const weights = depths.map(({ learners, extra }) => {
      let weight = this.rate * extra;
      for (const learner of learners) {
        for (const side of learner.sides) side.reweigh(this.rate);
        const both = logSum(learner.sides[0].weight, learner.sides[1].weight);
        learner.left = Math.exp(learner.sides[1].weight - both);
        weight += both - Math.LN2;
      }
      return weight;
    });
    const total = weights.reduce(logSum);
    for (const [d, depth] of depths.entries()) depth.chance = Math.exp(weights[d] - total);
  }
}
