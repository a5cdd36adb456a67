// The textbook model for the proof by a MILP engine. Only the engine's choice of buyers is kept, and the best prices for
// those buyers are found in exact arithmetic.
import { audit } from '../../model/audit.js';
import { bundleCosts, harmlessPrices, hasLossMakers } from '../../model/costs.js';
import { totalsOf } from '../../model/customers/bundles.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Inequality } from '../../model/purchase.js';
import { compare, type Rational } from '../../model/rational.js';
import { textbookModel } from '../../model/textbook-model.js';
import { fitPrices } from '../fit-prices.js';
import { pricesAboveFloors } from '../relaxation/buyer-prices.js';
import type { Budget } from '../solver.js';
import { commonUnit, unitWithLimits } from '../units.js';
import { distrustOf, type MilpModel, unitsFor } from './model.js';

/**
 * The engine's prices are rounded to each of these denominators. All but the last, which is simply fine, are
 * multiples of many small numbers.
 */
const DENOMINATORS = [1, 2, 12, 5040, 720720, 1e9];

export function singleMindedModel(instance: Instance): MilpModel {
  const { items, values, counts } = instance;
  const { limits, belowCost } = instance.domain;
  const { valueUnit, countUnit } = unitsFor(instance);
  return {
    program: textbookModel(instance, valueUnit, countUnit),
    unit: valueUnit * countUnit,
    lastDigit: lastDigit(instance),
    gross: belowCost && grossAmount(instance),
    distrust: distrustOf(amountsOf(instance), counts, limits ? 'values, limits' : 'values'),
    complete(point, budget) {
      const buyers = [...values.keys()].filter((e) => point[items.length + e] > 0.5);
      const exact = bestPricesFor(instance, buyers, budget);
      const pricing = exact === 'infeasible' ? undefined : exact;
      return {
        pricing: pricing ?? roundedPrices(instance, point, valueUnit, buyers),
        objective: pricing && objectiveOf(instance, buyers, pricing),
        cut: exact && buyersCut(instance, buyers, pricing),
      };
    },
  };
}

function lastDigit(instance: Instance): number {
  const { values, counts, costs = values } = instance;
  const { belowCost } = instance.domain;
  const ticks = belowCost && hasLossMakers(instance) ? [belowCost.tick] : [];
  return (
    unitWithLimits(instance, Float64Array.of(commonUnit(values), commonUnit(costs), ...ticks)) *
    commonUnit(counts)
  );
}

/** Below cost the objective is a difference of revenues and costs, and the engine's error grows with both. */
function grossAmount(instance: Instance): number {
  const { values, counts } = instance;
  return bundleCosts(instance).reduce((sum, cost, e) => sum + counts[e] * Math.max(values[e], cost), 0);
}

/** The model's linear program with the buyers fixed. Below cost, the other customers must do no harm. */
function bestPricesFor(
  instance: Instance,
  buyers: readonly number[],
  budget: Budget,
): ReturnType<typeof pricesAboveFloors> {
  const buying = new Set(buyers);
  const harmless = instance.domain.belowCost
    ? [...harmlessPrices(instance, instance.domain.belowCost.tick)]
    : [];
  const floors = harmless.flatMap((price, customer) =>
    buying.has(customer) || instance.counts[customer] === 0 ? [] : { customer, price },
  );
  return pricesAboveFloors(instance, buyers, floors, budget);
}

/** What the model counts: the profit from these buyers alone. */
function objectiveOf(instance: Instance, buyers: readonly number[], pricing: Pricing): Rational {
  const counts = new Float64Array(instance.counts.length);
  for (const e of buyers) counts[e] = instance.counts[e];
  return audit({ ...instance, counts }, pricing).profit;
}

/**
 * Excludes this set of buyers. Where no margin is negative, dropping a buyer who pays less than their value
 * cannot gain anything, so the cut excludes those subsets too.
 */
function buyersCut(instance: Instance, buyers: readonly number[], pricing: Pricing | undefined): Inequality {
  const { items, values, counts, valueScale } = instance;
  const { belowCost } = instance.domain;
  const buying = new Set(buyers);
  const totals = pricing && !belowCost ? totalsOf(instance, pricing) : undefined;
  const isSlack = (e: number): boolean =>
    totals !== undefined &&
    BigInt(totals[e]) * BigInt(valueScale) < BigInt(values[e]) * (pricing as Pricing).denominator;
  const fixed = [...values.keys()].filter((e) => (buying.has(e) ? !isSlack(e) : counts[e] > 0));
  return {
    variables: fixed.map((e) => items.length + e),
    coefficients: fixed.map((e) => (buying.has(e) ? 1 : -1)),
    upper: fixed.filter((e) => buying.has(e)).length - 1,
  };
}

/** The fallback if the exact program is too large or infeasible. A vertex nearly always has a small denominator. */
function roundedPrices(
  instance: Instance,
  point: ArrayLike<number>,
  valueUnit: number,
  buyers: readonly number[],
): Pricing {
  const floats = instance.items.map((_, item) => point[item] * valueUnit);
  return DENOMINATORS.map((parts) => fitPrices(instance, floats, buyers, parts)).reduce((a, b) =>
    compare(audit(instance, b).profit, audit(instance, a).profit) > 0 ? b : a,
  );
}

/** The values, and those limits that enter the model. */
function amountsOf({ values, domain: { limits } }: Instance): Float64Array {
  if (!limits) return values;
  return Float64Array.from([...values, ...limits.min, ...limits.max.filter((max) => max < values[0])]);
}
