// Reliability branching (Achterberg, Koch and Martin 2005). It chooses the customer whose two branches,
// buying and not buying, have the largest gains. The gain of a branch is how much it lowers the bound. Gains
// are estimated from the bundle's pseudo-costs, and measured by strong branching while the pseudo-costs rest
// on too few observations. On a tick, it branches on a price where no customer is left to branch on.
import { downTo } from '../../model/domain.js';
import { onStep, STEP_TOLERANCE, typicalRevenue } from '../relaxation/formulation.js';
import type { SearchNode } from './node.js';
import { type BranchSide, BUYS, complement, type Decision, REFUSES } from './subproblem.js';

/** This fraction of the typical revenue is added to each gain, so that a zero does not erase the score. */
const MIN_GAIN = 0.02;

export interface Branch {
  readonly bundle: number;
  readonly level: number;
  /** For each side, how far the LP solution is from it, as revenue. This plays the part of fractionality. */
  readonly distances: readonly [number, number];
}

/** A bundle's pseudo-costs are reliable after this many observations on each side. */
const RELIABILITY = 4;
/** The choice is made once this many consecutive candidates have failed to beat the best. */
const LOOKAHEAD = 4;
/** The limit on simplex iterations for each side in strong branching. */
const STRONG_BRANCHING_ITERATIONS = 30;
/** The weight that earlier observations keep at each new one. */
const PSEUDO_COST_DECAY = 0.98;

export class Brancher {
  /**
   * The pseudo-costs, at `2 * bundle + side`: decayed sums of gains and distances, and the number of
   * observations.
   */
  private readonly gains: Float64Array;
  private readonly distances: Float64Array;
  private readonly observations: Int32Array;
  /**
   * The bundles whose envelope exceeds their true revenue at the LP solution. Their branches and scores
   * follow.
   */
  private readonly candidates: Int32Array;
  private readonly levelOf: Int32Array;
  private readonly distanceOf: Float64Array;
  private readonly scores: Float64Array;
  private count = 0;
  private readonly minGain: number;

  constructor(private readonly node: SearchNode) {
    const { bundles } = node.formulation;
    this.gains = new Float64Array(2 * bundles);
    this.distances = new Float64Array(2 * bundles);
    this.observations = new Int32Array(2 * bundles);
    this.candidates = new Int32Array(bundles);
    this.levelOf = new Int32Array(bundles);
    this.distanceOf = new Float64Array(2 * bundles);
    this.scores = new Float64Array(bundles);
    this.minGain = MIN_GAIN * typicalRevenue(node.formulation);
  }

  updatePseudoCost({ bundle, level, distances }: Branch, side: BranchSide, gain: number): void {
    if (level < 0) return;
    const at = 2 * bundle + side;
    this.gains[at] = this.gains[at] * PSEUDO_COST_DECAY + Math.max(0, gain);
    this.distances[at] = this.distances[at] * PSEUDO_COST_DECAY + distances[side];
    this.observations[at]++;
  }

  /**
   * Finds and scores the candidates. Returns how far the LP objective exceeds the true profit of its prices.
   */
  findCandidates(cutoff: number): number {
    const { formulation, simplex, bound, candidates } = this.node;
    const { value, demand } = formulation;
    let totalViolation = 0;
    this.count = this.node.findCandidates();
    for (let k = 0; k < this.count; k++) {
      const bundle = candidates.bundles[k];
      const level = candidates.levels[k];
      const violation = candidates.violations[k];
      const price = simplex.price[bundle];
      totalViolation += violation;
      this.candidates[k] = bundle;
      this.levelOf[bundle] = level;
      this.distanceOf[2 * bundle + BUYS] =
        price > value[level] ? (price - value[level]) * demand[level] : violation;
      this.distanceOf[2 * bundle + REFUSES] = violation;
      this.scores[bundle] = this.score(
        this.estimateGain(2 * bundle + BUYS),
        this.estimateGain(2 * bundle + REFUSES),
        bound - cutoff,
      );
    }
    return totalViolation;
  }

  /**
   * Returns the best candidate, or undefined if every customer is decided and, on a tick, every price. If strong branching
   * prunes one side, it applies the other side to the node and returns that decision. The node must then be solved
   * again.
   *
   * @param saved a snapshot of the node
   */
  choose(cutoff: number, saved: Uint8Array): Branch | Decision | undefined {
    const { node } = this;
    const { bound } = node;
    let best: Branch | undefined;
    let bestScore = -1;
    for (let misses = 0; misses < LOOKAHEAD && this.count > 0; misses++) {
      const branch = this.takeCandidate();
      const { bundle, level } = branch;
      let score = this.scores[bundle];
      if (
        Math.min(this.observations[2 * bundle + BUYS], this.observations[2 * bundle + REFUSES]) < RELIABILITY
      ) {
        const gains = [0, 0];
        for (const side of [BUYS, REFUSES] as const) {
          const alive = node.probe({ bundle, level, side }, cutoff, STRONG_BRANCHING_ITERATIONS);
          gains[side] = Math.max(0, bound - Math.max(cutoff, node.bound));
          this.updatePseudoCost(branch, side, gains[side]);
          node.restore(saved);
          if (alive) continue;
          const forced: Decision = { bundle, level, side: side === BUYS ? REFUSES : BUYS };
          node.apply(forced);
          return forced;
        }
        score = this.score(gains[BUYS], gains[REFUSES], bound - cutoff);
      }
      if (best && !(score > bestScore)) continue;
      [best, bestScore, misses] = [branch, score, -1];
    }
    return best ?? this.mostFractional() ?? this.anyUndecided() ?? this.anyOpenPrice();
  }

  private estimateGain(at: number): number {
    return this.observations[at] === 0
      ? this.distanceOf[at]
      : (this.distanceOf[at] * this.gains[at]) / this.distances[at];
  }

  /**
   * The product score, with extra weight on the larger gain: a side that is soon pruned fixes the customer.
   */
  private score(first: number, second: number, gap: number): number {
    const smaller = Math.min(first, second, gap) + this.minGain;
    const larger = Math.min(Math.max(first, second), gap) + this.minGain;
    return smaller * larger * Math.sqrt(larger);
  }

  private takeCandidate(): Branch {
    const { candidates, scores, distanceOf } = this;
    let top = 0;
    for (let k = 1; k < this.count; k++) if (scores[candidates[k]] > scores[candidates[top]]) top = k;
    const bundle = candidates[top];
    candidates[top] = candidates[--this.count];
    return {
      bundle,
      level: this.levelOf[bundle],
      distances: [distanceOf[2 * bundle], distanceOf[2 * bundle + 1]],
    };
  }

  /** The item whose price in the LP solution is furthest from the tick, if any is off it. */
  private mostFractional(): Branch | undefined {
    const { formulation, simplex } = this.node;
    const { items, step } = formulation;
    const { lower, upper } = simplex.domain;
    let best: Branch | undefined;
    for (let item = 0, furthest = STEP_TOLERANCE * step; step > 0 && item < items; item++) {
      const price = Math.max(lower[item], Math.min(upper[item], simplex.price[item]));
      const below = onStep(formulation, item, price);
      const distance = Math.min(price - below, below + step - price);
      if (distance > furthest) [best, furthest] = [this.onPrice(item, below), distance];
    }
    return best;
  }

  /** The last resort on a tick halves the range of a price, so the search ends however inaccurate the LP is. */
  private anyOpenPrice(): Branch | undefined {
    const { lowerBounds, step } = this.node.formulation;
    const { lower, upper } = this.node.simplex.domain;
    const item = step > 0 ? lowerBounds.findIndex((_, i) => lower[i] < upper[i]) : -1;
    if (item < 0) return undefined;
    const middle = Math.floor((lower[item] + upper[item]) / 2);
    return this.onPrice(item, lowerBounds[item] + downTo(step, middle - lowerBounds[item]));
  }

  private onPrice(item: number, price: number): Branch {
    return { bundle: item, level: complement(price), distances: [this.minGain, this.minGain] };
  }

  /** The fallback without candidates, for when the LP solution ties with the incumbent or is inaccurate. */
  private anyUndecided(): Branch | undefined {
    const { first, last } = this.node.simplex.domain;
    const bundle = first.findIndex((level, b) => level < last[b]);
    if (bundle < 0) return undefined;
    return {
      bundle,
      level: (first[bundle] + last[bundle] - 1) >> 1,
      distances: [this.minGain, this.minGain],
    };
  }
}
