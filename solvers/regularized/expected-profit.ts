// Maximises a smooth estimate of the profit, in the logarithms of the prices. A ridge penalty keeps them near a centre,
// up to one common factor. The limits are bounds, and a broken rule has a steep quadratic penalty.
import { priceEnds } from '../../model/domain.js';
import { bundleTotals, type Instance, sumByItem } from '../../model/instance.js';
import type { Budget } from '../solver.js';
import type { DemandCurve } from './demand-curve.js';
import { minimize } from './lbfgs.js';
import { loadsOf, type Sample, sumOf } from './sample.js';

const MAX_STEPS = 60;
/** As a share of the profit. */
const TOLERANCE = 1e-6;
/** A rule is this many times as stiff as the profit from its items. */
const RULE_STIFFNESS = 300;
/** No price falls below this share of its centre, unless a limit demands it. */
const LEAST_SHARE = 1e-4;

/** Customer `e` buys with the probability that the curve gives at the bundle's price over `references[e]`. */
export interface DemandEstimate {
  readonly sample: Sample;
  readonly references: Float64Array;
  readonly curve: DemandCurve;
}

/** @param slopes receives the derivative by each bundle's price */
export function expectedProfit(
  { sample: { demand, weights, costs }, references, curve: { from, step, shares } }: DemandEstimate,
  prices: Float64Array,
  slopes?: Float64Array,
): number {
  const totals = bundleTotals(demand, prices);
  let profit = 0;
  slopes?.fill(0);
  for (let e = 0; e < totals.length; e++) {
    if (weights[e] === 0) continue;
    const place = Math.max(0, (Math.log(totals[e] / references[e]) - from) / step);
    if (!(place < shares.length - 1)) continue;
    const k = Math.floor(place);
    const fall = shares[k + 1] - shares[k];
    const [share, margin] = [shares[k] + (place - k) * fall, totals[e] - costs[e]];
    profit += weights[e] * margin * share;
    if (slopes) slopes[e] = weights[e] * (share + (margin * fall) / (step * totals[e]));
  }
  return profit;
}

/** @param ridge in units of half a customer's mean value */
export function bestPrices(
  instance: Instance,
  estimate: DemandEstimate,
  centre: Float64Array,
  ridge: number,
  budget: Budget,
): Float64Array {
  const { demand, weights } = estimate.sample;
  const people = sumOf(weights);
  const unit = Math.max(sumOf(weights.map((weight, e) => weight * demand.values[e])) / people, 1) / 2;
  const logs = centre.map(Math.log);
  const { min, max } = priceEnds(instance);
  const upper = max.map((price, i) => Math.log(price || LEAST_SHARE * centre[i]));
  const lower = min.map((price, i) => Math.min(upper[i], Math.log(Math.max(price, LEAST_SHARE * centre[i]))));
  const loads = loadsOf(estimate.sample, centre);
  const curvatures = loads.map((load) => load + 2 * ridge);
  const rules = (instance.domain.rules ?? []).map((rule) => {
    const stiffness = RULE_STIFFNESS * (1 + Math.min(loads[rule.lesser], loads[rule.greater]));
    return {
      ...rule,
      stiffness: stiffness / Math.max(centre[rule.lesser], centre[rule.greater], rule.step) ** 2,
    };
  });
  const slopes = new Float64Array(weights.length);

  function evaluate(x: Float64Array, gradient: Float64Array): number {
    const prices = x.map(Math.exp);
    let loss = -expectedProfit(estimate, prices, slopes) / unit;
    sumByItem(demand, slopes, gradient);
    for (let i = 0; i < x.length; i++) gradient[i] /= -unit;
    for (const { lesser, greater, step, stiffness } of rules) {
      const excess = Math.max(0, prices[lesser] + step - prices[greater]);
      loss += (stiffness * excess ** 2) / 2;
      gradient[lesser] += stiffness * excess;
      gradient[greater] -= stiffness * excess;
    }
    const common = (sumOf(x) - sumOf(logs)) / x.length;
    for (let i = 0; i < x.length; i++) {
      const distance = x[i] - logs[i] - common;
      loss += ridge * distance ** 2;
      gradient[i] = gradient[i] * prices[i] + 2 * ridge * distance;
    }
    return loss;
  }
  const maxSteps = rules.length > 0 ? 3 * MAX_STEPS : MAX_STEPS;
  return minimize(
    { evaluate, curvatures, lower, upper, tolerance: TOLERANCE * people, maxSteps },
    logs,
    budget,
  ).map(Math.exp);
}
