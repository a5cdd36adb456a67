// Section 8.3 by the algorithm of Kakade, Kalai and Ligett (2007): online gradient ascent with any offline solver as
// its approximation oracle.
//
// It keeps a point x of the encoding, and a mixture of pricings that earns at least x from every customer. A round
// steps to z = x + eta g, where g counts the round's customers, and then projects back. The projection asks the
// oracle for the best pricing on the residual, which is what the mixture lacks of z, and blends that pricing in until
// the oracle gains little. If the oracle earns a share alpha of the optimum and could still gain s, then x is no
// further than z, up to 2 s, from alpha times any pricing. So the usual analysis gives alpha OPT less the sum of D^2
// (1/eta - 1/eta') / 2, eta |g|^2 / 2 and s / eta, where D is the diameter. That sum is accumulated during the run,
// and `promise` uses it.
//
// Cost: a round after t customers takes sqrt(t) more, which makes the regret O(m^(3/4)) and needs O(sqrt(m)) calls of
// the oracle.
import { quickRandom } from '../../model/random.js';
import { highway } from '../approximation/highway.js';
import { EPSILON } from '../parameters.js';
import { addTo, dot } from '../vectors.js';
import { Encoding, postable } from './encoding.js';
import type { Mechanism, MechanismContext } from './mechanism.js';
import { Mixture } from './mixture.js';
import { PriceGrid } from './price-grid.js';

/** A projection calls the oracle at most this often. What it could still gain is counted as regret. */
const MAX_ORACLE_CALLS = 12;
/** A projection ends once the oracle gains at most the squared length of the gradient step divided by this. */
const TOLERANCE_DIVISOR = 8;
/** The line search of a Frank-Wolfe step takes this many Newton steps. */
const NEWTON_STEPS = 4;
/** One Newton step divides the step size by at most this, so that it stays positive. */
const MAX_SHRINK = 4;

export const onlineHighwayKkl: Mechanism = {
  id: 'online-highway-kkl',
  summary: 'full information: Kakade-Kalai-Ligett over any offline --solver (section 8.3)',
  version: '1',
  parameters: { epsilon: EPSILON },
  sees: 'customer',
  offline: highway,
  anySolver: true,
  longestRoad: 16,
  open({ items }, context) {
    const priceGrid = new PriceGrid(context.epsilon / 2);
    const random = quickRandom(context.stream('draws'));
    const ascent = new GradientAscent(new Encoding(items), new Mixture(items.length), context);
    let [round, customers]: [number[], number] = [[], 0];
    return {
      post: () => ascent.mixture.draw(random),
      learn({ bundle, value }) {
        const level = priceGrid.levelOf(value);
        if (level < 0) return;
        round.push(
          ascent.encoding.coordinateOf(bundle[0], bundle[0] + bundle.length, priceGrid.prices[level]),
        );
        if (round.length ** 2 < ++customers) return;
        ascent.step(round);
        round = [];
      },
      promise(_, offlineProfit) {
        // The optimum is at least the offline profit, and rounding values down to levels costs half of epsilon.
        const unfinished = round.reduce((sum, c) => sum + ascent.encoding.values[c], 0);
        const promised =
          (ascent.share * offlineProfit) / (1 + context.epsilon / 2) - ascent.loss() - unfinished;
        return ascent.share > 0 ? promised : undefined;
      },
    };
  },
};

class GradientAscent {
  /** The least share of the optimum that the oracle was sure to earn. */
  share = 1;
  private point = new Float64Array();
  private squaredGradients = 0;
  /** The last 1 / eta. */
  private inverseStepSize = 0;
  /** The sum of the increases of 1 / eta. */
  private rises = 0;
  /** The terms of the regret that do not depend on the diameter. */
  private lost = 0;

  constructor(
    readonly encoding: Encoding,
    readonly mixture: Mixture,
    private readonly context: MechanismContext,
  ) {}

  step(round: readonly number[]): void {
    const gradient = new Float64Array(this.encoding.values.length);
    for (const c of round) gradient[c]++;
    const squared = dot(gradient, gradient);
    this.squaredGradients += squared;
    const eta = Math.sqrt(this.squaredDiameter() / (2 * this.squaredGradients));
    const target = gradient.map((count, c) => (this.point[c] ?? 0) + eta * count);
    const slack = this.project(target, (eta * eta * squared) / TOLERANCE_DIVISOR);
    this.lost += (eta * squared) / 2 + slack / eta;
    this.rises += Math.max(0, 1 / eta - this.inverseStepSize);
    this.inverseStepSize = 1 / eta;
  }

  loss(): number {
    return (this.squaredDiameter() * this.rises) / 2 + this.lost;
  }

  private squaredDiameter(): number {
    return dot(this.encoding.values, this.encoding.values);
  }

  /** Frank-Wolfe steps on what the mixture lacks of the target. Returns what the oracle could still gain. */
  private project(target: Float64Array, tolerance: number): number {
    const { encoding, mixture } = this;
    mixture.prune();
    const earned = new Float64Array(target.length);
    for (const { prices, probability } of mixture.support)
      addTo(earned, probability, encoding.pointOf(prices));
    let slack = 0;
    for (let calls = 1; ; calls++) {
      const residual = target.map((wanted, c) => Math.max(0, wanted - earned[c]));
      if (!residual.some((amount) => amount > 0)) break;
      const instance = encoding.instanceOf(residual);
      const answer = this.context.solve(instance);
      this.share = Math.min(this.share, answer.share);
      const prices = postable(instance, answer.pricing);
      const direction = encoding.pointOf(prices);
      addTo(direction, -1, earned);
      slack = Math.max(0, dot(direction, residual));
      if (slack <= tolerance || calls === MAX_ORACLE_CALLS) break;
      const share = lineSearch(target, earned, direction);
      mixture.blend(prices, share);
      addTo(earned, share, direction);
    }
    this.point = target.map((wanted, c) => Math.min(wanted, earned[c]));
    return slack;
  }
}

/** A line search by Newton's method, for the step size from 0 to 1 that leaves the smallest residual. */
function lineSearch(target: Float64Array, earned: Float64Array, direction: Float64Array): number {
  let share = 0;
  for (let round = 0; round < NEWTON_STEPS; round++) {
    let [slope, curvature] = [0, 0];
    for (let c = 0; c < target.length; c++) {
      const residual = target[c] - earned[c] - share * direction[c];
      if (residual < 0) continue;
      slope += residual * direction[c];
      curvature += direction[c] * direction[c];
    }
    if (curvature > 0) share = Math.min(1, Math.max(share / MAX_SHRINK, share + slope / curvature));
  }
  return share;
}
