// The textbook model for the proof by a MILP engine. Only the engine's choice of buyers is kept, and the best prices for
// those buyers are found in exact arithmetic.

import { audit } from '../../model/audit.js';
import { harmlessPrices } from '../../model/costs.js';
import { totalsOf } from '../../model/customers/bundles.js';
import { project } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Inequality } from '../../model/purchase.js';
import { compare } from '../../model/rational.js';
import { textbookModel } from '../../model/textbook-model.js';
import { fitPrices } from '../fit-prices.js';
import { withoutTick } from '../reductions/ticks.js';
import { pricesAboveFloors } from '../relaxation/buyer-prices.js';
import type { Budget } from '../solver.js';
import { type MilpModel, profitFromBuyers, unitsFor } from './model.js';

/**
 * The engine's prices are rounded to each of these denominators. All but the last, which is simply fine, are
 * multiples of many small numbers.
 */
const DENOMINATORS = [1, 2, 12, 5040, 720720, 1e9];

export function singleMindedModel(instance: Instance, gap: number): MilpModel {
  const { items, values } = instance;
  const { valueUnit, countUnit } = unitsFor(instance);
  return {
    program: textbookModel(instance, valueUnit, countUnit, gap),
    complete(point, budget) {
      const buyers = [...values.keys()].filter((e) => point[items.length + e] > 0.5);
      const exact = bestPricesFor(instance, buyers, gap, budget);
      const pricing = exact === 'infeasible' ? undefined : exact;
      return {
        pricing: pricing ?? roundedPrices(instance, point, valueUnit, buyers),
        objective: pricing && profitFromBuyers(instance, buyers, pricing),
        cut: exact && buyersCut(instance, buyers, pricing),
      };
    },
  };
}

/** The model's linear program with the buyers fixed. Below cost, the other customers must do no harm. */
function bestPricesFor(
  instance: Instance,
  buyers: readonly number[],
  gap: number,
  budget: Budget,
): ReturnType<typeof pricesAboveFloors> {
  const buying = new Set(buyers);
  const harmless = instance.domain.belowCost ? [...harmlessPrices(instance, gap)] : [];
  const floors = harmless.flatMap((price, customer) =>
    buying.has(customer) || instance.counts[customer] === 0 ? [] : { customer, price },
  );
  return pricesAboveFloors(instance, buyers, floors, budget);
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
  return DENOMINATORS.map((parts) =>
    project(instance, fitPrices(withoutTick(instance), floats, buyers, parts)),
  ).reduce((a, b) => (compare(audit(instance, b).profit, audit(instance, a).profit) > 0 ? b : a));
}
