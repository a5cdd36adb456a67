// Section 8.3 with bandit feedback: the geometric algorithm of McMahan and Blum (2004) over the paper's encoding,
// with the exploration rate t^(-1/3) of Dani and Hayes (2006). It is told only the amount that it earned.
//
// Now and then it explores: it posts a uniformly random pricing of a barycentric spanner (spanner.ts), and the
// amount divided by the probability is an unbiased estimate of what that pricing earns. Otherwise it follows the
// perturbed leader on those estimates (Kalai and Vempala, 2005) over the pricings of Theorem 6.1, which algorithm A
// finds. It learns nothing from those rounds.
//
// With a spanner of d pricings, customer t explores with probability g = min(1/4, (d/t)^(1/3)). Each estimate is
// perturbed by Laplace noise whose scale is d / (12 g^2) times the pricing's level. The regret has three sources:
// - Exploration loses at most h g for each customer.
// - One estimate is at most 12 g times the scale of its noise, so it changes the probability of any leader by a factor
//   of at most exp(12 g). Changes of the leader therefore lose at most 24 n h g exp(12 g) for each customer.
// - The noise itself loses at most 2 n h (1 + ln d) d / (12 g^2) over the whole stream, where g has its final value.
//
// So its regret against the offline algorithm is O(n h d^(1/3) m^(2/3) log d) on m customers. `regretBound` adds it up.
// Cost: algorithm A on one block for each exploring sale, and on all blocks at the start of an epoch.

import { type Instance, toMoney } from '../../model/instance.js';
import { quickRandom, type Random, randomInteger } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { countedRevenue, highway, levelsOf } from '../approximation/highway.js';
import { EPSILON } from '../parameters.js';
import { bestPrefixPrices, type PrefixPrices, priceSide } from './highway-blocks.js';
import type { BoundedInformation, Mechanism, MechanismContext, Seller } from './mechanism.js';
import { lowestLevel, PriceGrid } from './price-grid.js';
import { Spanner } from './spanner.js';

/** The greatest share of the rounds that explore. */
const MAX_EXPLORATION = 1 / 4;
/**
 * In units of its perturbation, one estimate is at most this many times the exploration rate. A larger value
 * learns faster and weakens the bound.
 */
const LEARNING_RATE = 12;
/** The exploration rate and the perturbation are set anew whenever the number of customers has grown by this factor. */
const EPOCH_GROWTH = 1.05;

export const onlineHighwayPosted: Mechanism = {
  id: 'online-highway-posted',
  summary:
    'sees only what it earned: the bandit algorithm of McMahan and Blum (section 8.3); needs --max-value',
  version: '2',
  parameters: { epsilon: EPSILON },
  sees: 'earnings',
  offline: highway,
  longestRoad: 63,
  lowestPrice: lowestLevel,
  open: (info, context) => new GeometricBandit(info, context),
};

class GeometricBandit implements Seller<number> {
  private readonly random: Random;
  private readonly spanner: Spanner;
  /** For each pricing of the spanner: its estimated earnings so far, and their perturbation. */
  private readonly estimates: Float64Array;
  private readonly perturbation: Float64Array;
  /** For each depth of the halved highway, the leading prices and the perturbed earnings of each of its blocks. */
  private readonly depths: { readonly prices: Float64Array; readonly earnings: Map<number, number> }[];
  private leader: Float64Array;
  private customers = 0;
  private epochEnd = 0;
  /** What exploring and changes of the leader may have lost so far, as a multiple of the largest value. */
  private lostRounds = 0;
  private exploration = MAX_EXPLORATION;
  /** The pricing of the spanner that was posted last, if that round explored. */
  private explored?: number;

  constructor(
    private readonly info: BoundedInformation,
    private readonly context: MechanismContext,
  ) {
    const { items, maxValue } = info;
    this.random = quickRandom(context.stream('draws'));
    this.spanner = new Spanner(
      items.length,
      new PriceGrid(context.epsilon).between(lowestLevel(maxValue), maxValue),
      maxValue,
    );
    this.estimates = new Float64Array(this.spanner.size);
    this.perturbation = new Float64Array(this.spanner.size);
    this.depths = Array.from({ length: levelsOf(items.length) }, () => ({
      prices: new Float64Array(items.length),
      earnings: new Map(),
    }));
    this.leader = this.depths[0].prices;
  }

  post(): Float64Array {
    if (this.customers >= this.epochEnd) this.startEpoch();
    const { random, spanner } = this;
    this.explored = random() < this.exploration ? randomInteger(random, 0, spanner.size - 1) : undefined;
    return this.explored === undefined ? this.leader : spanner.pricing(this.explored);
  }

  learn(earned: number): void {
    const { explored, spanner } = this;
    this.customers++;
    if (explored === undefined || earned === 0) return;
    this.estimates[explored] += (earned * spanner.size) / this.exploration;
    this.updateBlock(spanner.rootOf(explored));
    this.updateLeader();
  }

  promise(instance: Instance): number | undefined {
    const { values, valueScale } = instance;
    if (values.some((value) => value > 0 && value / valueScale < this.spanner.levels[0])) return undefined;
    return (
      toNumber(toMoney(instance, countedRevenue(instance))) / (1 + this.context.epsilon) - this.regretBound()
    );
  }

  /** The losses from exploring, from changes of the leader, and from the perturbation. */
  private regretBound(): number {
    const [n, h, d] = [this.info.items.length, this.info.maxValue, this.spanner.size];
    return h * (this.lostRounds + 2 * n * (1 + Math.log(d)) * this.noiseScale());
  }

  /** The scale of the Laplace noise, as a multiple of a pricing's level. */
  private noiseScale(): number {
    return this.spanner.size / (LEARNING_RATE * this.exploration ** 2);
  }

  private startEpoch(): void {
    const { spanner, random } = this;
    const round = this.customers + 1;
    this.epochEnd = Math.floor(EPOCH_GROWTH * round);
    this.exploration = Math.min(MAX_EXPLORATION, Math.cbrt(spanner.size / round));
    const step = LEARNING_RATE * this.exploration;
    this.lostRounds +=
      (this.epochEnd - this.customers) *
      (this.exploration + 2 * this.info.items.length * step * Math.exp(step));
    const scale = this.noiseScale();
    for (let j = 0; j < spanner.size; j++) {
      const laplace = (random() < 1 / 2 ? 1 : -1) * Math.log(1 - random());
      this.perturbation[j] = scale * spanner.priceOf(j) * laplace;
    }
    for (let root = 0; root < spanner.blocks.length; root++) this.updateBlock(root);
    this.updateLeader();
  }

  private updateBlock(root: number): void {
    const { spanner, estimates, perturbation } = this;
    const block = spanner.blocks[root];
    const { levels } = spanner;
    const earnings = (j: number): number => estimates[j] + perturbation[j];
    const chains = spanner.sidesOf(root).map(
      (side): PrefixPrices =>
        bestPrefixPrices(block.sides[side].length, levels, (step, totals) => {
          for (let level = 0; level < levels.length; level++)
            totals[level] += spanner.stepEarnings(root, side, step, level, earnings);
        }),
    );
    const side = Number(chains[chains.length - 1].earnings > chains[0].earnings);
    const depth = this.depths[block.depth];
    priceSide(depth.prices, block, side, chains[side].prefix);
    depth.earnings.set(root, chains[side].earnings);
  }

  private updateLeader(): void {
    const totals = this.depths.map(({ earnings }) => [...earnings.values()].reduce((a, b) => a + b));
    this.leader = this.depths[totals.indexOf(Math.max(...totals))].prices;
  }
}
