// Prices for the next customers. The optimum of a sample sits exactly at the values of some of its customers, and so
// fits their noise. This solver estimates demand instead, in three steps:
//
// 1. A ridge regression forecasts each bundle's value. Cross-validation chooses the ridge, and gives the distribution of
//    a new customer's value around its forecast, with the error of the forecast in it.
// 2. The prices maximise the profit that is expected under that distribution.
// 3. The model may be wrong, so those prices are the centre of a second fit, to the customers' own values with a smooth
//    purchase rule. That fit, one price for all items, or today's prices are taken only if they earn clearly more from
//    held-out customers.
//
// It has no guarantee, and draws no random numbers. Cost: a few thousand passes over the customers that it tunes on, and
// a few hundred over all.
import { project } from '../../model/domain.js';
import { bundleTotals, type Instance } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import { uniformMargin } from '../approximation/uniform.js';
import { type Budget, type Context, SINGLE_MINDED, type Solution, type Solver } from '../solver.js';
import { type DemandCurve, logisticCurve, Residuals } from './demand-curve.js';
import { bestPrices, type DemandEstimate, expectedProfit } from './expected-profit.js';
import { floatsOf, rounded } from './rounding.js';
import { type Fold, foldOf, type Sample, sampleOf, sumOf } from './sample.js';
import { covariateOf, leastValue, lossOf, type ValueModel, valueRegression } from './value-model.js';

const FOLDS = 5;
/** Tuning uses at most this many customers. Every ridge is a prior's precision, so it carries over to more of them. */
const MAX_TUNING_CUSTOMERS = 20_000;
/** They are tried in this order, until two in a row are no better. */
const VALUE_RIDGES = [1000, 100, 30, 10, 3, 1, 0.3, 0.1, 0.03, 0.01];
/** The factors of the kernels' widths in the second and the third step. */
const [MODEL_WIDTH, OWN_WIDTH] = [0.5, 0.3];
/** In the second step, the ridge only holds items that few customers want. */
const MODEL_RIDGE = 0.3;
const OWN_RIDGES = [15, 1.5];
/** An alternative must lead by this many standard errors. */
const MIN_LEAD = 1.5;
/** An item's first price is sought at one in so many points of the demand curve. */
const SEARCH_STRIDE = 4;

export const regularized: Solver = {
  id: 'regularized',
  summary: 'prices for new customers: a regularised estimate of demand, tuned by cross-validation',
  version: '1',
  role: 'estimator',
  supports: [...SINGLE_MINDED, 'below-cost', 'limits', 'quantities', 'rules', 'endings'],
  runsByDefault: false,
  solve,
};

type Regression = ReturnType<typeof valueRegression>;

function solve(instance: Instance, { start, budget }: Context): Solution {
  const all = sampleOf(instance);
  if (!all.demand.values.some((value) => value > 0))
    return { pricing: project(instance, start ?? freePricing(instance)) };
  const today = start && floatsOf(instance, start);
  const covariates = [today, instance.costs].flatMap((amounts) => (amounts ? [covariateOf(amounts)] : []));
  // Tuning leaves half of the time to the last fit.
  const reserve = budget.remaining() < Infinity ? budget.remaining() / 2 : 0;
  const early: Budget = { remaining: () => Math.max(0, budget.remaining() - reserve) };
  const isLarge = all.weights.length > MAX_TUNING_CUSTOMERS;
  const some = isLarge ? sampleOf(instance, MAX_TUNING_CUSTOMERS) : all;
  const folds = foldsOf(some, FOLDS);
  const { ridge, models } = tunedRegression(valueRegression(some, covariates, early), folds, early);
  const tuned = residualsOf(folds, models);
  const fixed = [uniformMargin({ ...instance, ...some.demand }), ...(start ? [start] : [])];
  const choice = chosenFit(instance, folds, models, tuned, fixed, early);
  const isCutShort = early.remaining() === 0;
  const answer = (pricing: Pricing): Solution => ({
    pricing,
    stopped: isCutShort || budget.remaining() === 0 ? 'time-limit' : undefined,
    note: 'it aims at new customers, and not at the best profit from this file',
  });
  if (typeof choice === 'object') return answer(choice);

  const regress = valueRegression(all, covariates, budget);
  const [part] = isLarge ? foldsOf(all, 1) : [];
  const partial = part && regress(part.training, ridge, models[0]);
  const residuals = partial ? residualsOf([part], [partial]) : tuned;
  const model = regress(all, ridge, partial ?? models[0]);
  // What a part of the customers cannot show of the model's faults, all of them may.
  const ownRidge = choice ?? (isLarge ? OWN_RIDGES[0] : undefined);
  const byModel = modelFit(instance, all, model, residuals, budget);
  const { estimate, prices } = ownRidge
    ? ownFit(instance, all, byModel.prices, residuals, ownRidge, budget)
    : byModel;
  return answer(rounded(instance, prices, (own) => expectedProfit(estimate, own)));
}

/** The first of the folds. A single customer is all that there is to train on and to test on. */
function foldsOf(sample: Sample, count: number): Fold[] {
  const folds = Array.from({ length: count }, (_, fold) => foldOf(sample, fold, FOLDS)).filter(
    ({ training, heldOut }) => sumOf(training.weights) > 0 && sumOf(heldOut.weights) > 0,
  );
  return folds.length > 0 ? folds : [{ training: sample, heldOut: sample }];
}

function tunedRegression(
  regress: Regression,
  folds: readonly Fold[],
  budget: Budget,
): { ridge: number; models: ValueModel[] } {
  let best = { ridge: VALUE_RIDGES[0], models: [] as ValueModel[], loss: Infinity };
  let [models, failures] = [best.models, 0];
  for (const ridge of VALUE_RIDGES) {
    models = folds.map(({ training }, fold) => regress(training, ridge, models[fold]));
    let loss = 0;
    for (const [fold, { heldOut }] of folds.entries()) {
      const { demand, weights } = heldOut;
      for (let e = 0; e < weights.length; e++)
        if (weights[e] > 0)
          loss += weights[e] * lossOf(leastValue(demand.values[e]), models[fold].expected[e]);
    }
    if (loss < best.loss || best.models.length === 0) [best, failures] = [{ ridge, models, loss }, 0];
    else failures++;
    if (failures === 2 || budget.remaining() === 0) break;
  }
  return best;
}

function residualsOf(folds: readonly Fold[], models: readonly ValueModel[]): Residuals {
  const [logs, people]: number[][] = [[], []];
  for (const [fold, { heldOut }] of folds.entries()) {
    const { demand, weights } = heldOut;
    for (let e = 0; e < weights.length; e++) {
      if (weights[e] === 0) continue;
      logs.push(Math.log(leastValue(demand.values[e]) / models[fold].expected[e]));
      people.push(weights[e]);
    }
  }
  return new Residuals(Float64Array.from(logs), Float64Array.from(people));
}

interface Fit {
  readonly estimate: DemandEstimate;
  readonly prices: Float64Array;
}

function modelFit(
  instance: Instance,
  sample: Sample,
  { worths, expected }: ValueModel,
  residuals: Residuals,
  budget: Budget,
): Fit {
  const { demand, weights } = sample;
  const curve = residuals.curve(residuals.widthFor(MODEL_WIDTH, sumOf(weights)));
  const weighted = (amounts: Float64Array): number => sumOf(amounts.map((amount, e) => amount * weights[e]));
  const inBundles = weighted(expected) / weighted(bundleTotals(demand, worths));
  const centre = worths.map((worth, item) =>
    bestPriceAlone(curve, worth * inBundles, instance.costs?.[item] ?? 0),
  );
  const estimate = { sample, references: expected, curve };
  return { estimate, prices: bestPrices(instance, estimate, centre, MODEL_RIDGE, budget) };
}

/** The best price of an item that is sold by itself, or its cost if none earns anything. */
function bestPriceAlone({ from, step, shares }: DemandCurve, worth: number, cost: number): number {
  const growth = Math.exp(SEARCH_STRIDE * step);
  let [best, most] = [Math.max(cost, worth), 0];
  for (let k = 0, price = worth * Math.exp(from); k < shares.length; k += SEARCH_STRIDE, price *= growth)
    if ((price - cost) * shares[k] > most) [best, most] = [price, (price - cost) * shares[k]];
  return best;
}

function ownFit(
  instance: Instance,
  sample: Sample,
  centre: Float64Array,
  residuals: Residuals,
  ridge: number,
  budget: Budget,
): Fit {
  const curve = logisticCurve(residuals.widthFor(OWN_WIDTH, sumOf(sample.weights)));
  const estimate = { sample, references: sample.demand.values, curve };
  return { estimate, prices: bestPrices(instance, estimate, centre, ridge, budget) };
}

/** The ridge of the third step, or some of the fixed prices, or undefined for the prices of the second step. */
function chosenFit(
  instance: Instance,
  folds: readonly Fold[],
  models: readonly ValueModel[],
  residuals: Residuals,
  fixed: readonly Pricing[],
  budget: Budget,
): number | Pricing | undefined {
  const centres = folds.map(
    ({ training }, fold) => modelFit(instance, training, models[fold], residuals, budget).prices,
  );
  let best: { choice?: number | Pricing; prices: Float64Array[] } = { prices: centres };
  for (const choice of [...OWN_RIDGES, ...fixed]) {
    const prices = folds.map(({ training }, fold) =>
      typeof choice === 'object'
        ? floatsOf(instance, choice)
        : ownFit(instance, training, centres[fold], residuals, choice, budget).prices,
    );
    if (earnsClearlyMore(folds, prices, best.prices)) best = { choice, prices };
  }
  return best.choice;
}

/** A paired test on the held-out customers. Both lists have the prices of each fold. */
function earnsClearlyMore(
  folds: readonly Fold[],
  prices: readonly Float64Array[],
  others: readonly Float64Array[],
): boolean {
  let [people, sum, squares] = [0, 0, 0];
  for (const [fold, { heldOut }] of folds.entries()) {
    const { demand, weights, costs } = heldOut;
    const [own, other] = [prices, others].map((list) => bundleTotals(demand, list[fold]));
    const profit = (total: number, e: number): number => (total <= demand.values[e] ? total - costs[e] : 0);
    for (let e = 0; e < weights.length; e++) {
      const gain = profit(own[e], e) - profit(other[e], e);
      people += weights[e];
      sum += weights[e] * gain;
      squares += weights[e] * gain ** 2;
    }
  }
  return sum > MIN_LEAD * Math.sqrt(Math.max(0, squares - sum ** 2 / people));
}
