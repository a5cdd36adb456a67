// A regression of values on bundles. The expected value of a bundle of k units is k^b times the sum of its items'
// worths. The logarithm of a worth is linear in those of today's price and the cost, plus a term of the item's own,
// which a ridge penalty pulls towards 0. The loss is that of the gamma distribution, so errors count as ratios,
// and it grows only with the logarithm of an outlier.
import { bundleTotals, sumByItem } from '../../model/instance.js';
import type { Budget } from '../solver.js';
import { minimize } from './lbfgs.js';
import { loadsOf, type Sample, sumOf } from './sample.js';

const MAX_STEPS = 60;
/** In units of the loss, of which one observation contributes about the variance of its logarithm. */
const TOLERANCE = 1e-3;
/** Keeps the slopes and the exponent finite where the data does not determine them. */
const WEAK_RIDGE = 0.1;
/** A value is an outlier from this multiple of its forecast on. */
const OUTLIER = 3;

export interface ValueModel {
  /** The terms of the items, the intercept, a slope for each covariate, and the exponent b. */
  readonly coefficients: Float64Array;
  readonly worths: Float64Array;
  /** For each customer of the sample, whatever their weight. */
  readonly expected: Float64Array;
}

/** Centred logarithms. An item whose amount is 0 counts as average. */
export function covariateOf(amounts: Float64Array): Float64Array {
  const positive = amounts.filter((amount) => amount > 0);
  const centre = sumOf(positive.map(Math.log)) / positive.length;
  return amounts.map((amount) => (amount > 0 ? Math.log(amount) - centre : 0));
}

/** Returns the fit for samples of these customers. The least value stands in for 0, which the loss would chase for ever. */
export function valueRegression(
  { demand }: Sample,
  covariates: readonly Float64Array[],
  budget: Budget,
): (sample: Sample, ridge: number, start?: ValueModel) => ValueModel {
  const { begin, end } = demand;
  const items = demand.items.length;
  const values = demand.values.map(leastValue);
  const logSizes = values.map((_, e) => Math.log(end[e] - begin[e]));
  const features = [new Float64Array(items).fill(1), ...covariates];
  const exponent = items + features.length;
  const slopes = new Float64Array(values.length);

  function modelOf(x: Float64Array): ValueModel & { totals: Float64Array } {
    const worths = x.slice(0, items);
    for (const [f, feature] of features.entries())
      for (let i = 0; i < items; i++) worths[i] += x[items + f] * feature[i];
    for (let i = 0; i < items; i++) worths[i] = Math.exp(worths[i]);
    const totals = bundleTotals(demand, worths);
    const expected = new Float64Array(totals.length);
    for (let e = 0; e < totals.length; e++) expected[e] = totals[e] * Math.exp(x[exponent] * logSizes[e]);
    return { coefficients: x, worths, totals, expected };
  }

  return (sample, ridge, start) => {
    const { weights } = sample;
    const people = sumOf(weights);
    const first = start?.coefficients ?? new Float64Array(exponent + 1);
    if (!start)
      first[items] = Math.log(
        sumOf(weights.map((weight, e) => (weight * values[e]) / (end[e] - begin[e]))) / people,
      );
    const curvatures = new Float64Array(first.length).fill(people);
    curvatures.set(loadsOf(sample, modelOf(first).worths).map((load) => load + ridge));

    function evaluate(x: Float64Array, gradient: Float64Array): number {
      const { worths, totals, expected } = modelOf(x);
      let [loss, bySize] = [0, 0];
      for (let e = 0; e < weights.length; e++) {
        const slope = weights[e] && weights[e] * (1 - Math.min(values[e] / expected[e], OUTLIER));
        slopes[e] = slope / totals[e];
        bySize += slope * logSizes[e];
        if (weights[e] > 0) loss += weights[e] * lossOf(values[e], expected[e]);
      }
      sumByItem(demand, slopes, gradient.subarray(0, items));
      gradient.fill(0, items);
      gradient[exponent] = bySize;
      for (let i = 0; i < items; i++) gradient[i] *= worths[i];
      for (const [f, feature] of features.entries())
        for (let i = 0; i < items; i++) gradient[items + f] += gradient[i] * feature[i];
      for (let j = 0; j < x.length; j++) {
        const penalty = j < items ? ridge : j === items ? 0 : WEAK_RIDGE;
        loss += (penalty * x[j] ** 2) / 2;
        gradient[j] += penalty * x[j];
      }
      return loss;
    }
    const tolerance = TOLERANCE * Math.max(1, people / 1000);
    return modelOf(minimize({ evaluate, curvatures, tolerance, maxSteps: MAX_STEPS }, first, budget));
  };
}

export function leastValue(value: number): number {
  return Math.max(value, 0.5);
}

export function lossOf(value: number, expected: number): number {
  const ratio = value / expected;
  return ratio <= OUTLIER
    ? ratio - 1 - Math.log(ratio)
    : OUTLIER * (1 + Math.log(ratio / OUTLIER)) - 1 - Math.log(ratio);
}
