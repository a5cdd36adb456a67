// The mixed-integer program for the discount and coupon models. It is the textbook model with prices of either sign.
// Its big-M constants need a range that holds some optimal prices. `optimalRange` derives it.

import { auditAnyPrices, faultOf } from '../../model/audit.js';
import { bundleCosts, harmlessPrices } from '../../model/costs.js';
import { priceEnds, stepOf, upTo, withDomain } from '../../model/domain.js';
import { bundleOf, bundleSizes, type Instance, toMoney } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Rational } from '../../model/rational.js';
import { compare, subtract } from '../../model/rational.js';
import { highwayOf } from '../../model/structure/highway.js';
import type { PriceFloor } from '../relaxation/buyer-prices.js';
import { pricesAboveFloors } from '../relaxation/buyer-prices.js';
import type { Budget } from '../solver.js';
import {
  type Completion,
  type MilpModel,
  noGoodCut,
  ProgramBuilder,
  profitFromBuyers,
  type Term,
  unitsFor,
} from './model.js';

/** An engine is trusted with big-M constants of up to this multiple of the largest value. */
const MAX_BIG_M = 1000;
/** Beyond that, prices are sought within this multiple of the largest value, and nothing is proved. */
const FALLBACK_RANGE = 4;
/** Among equally good prices, those are preferred that stay above these multiples of minus the largest value. */
const PREFERRED_RANGES = [0, 1, 4];
/** If the exact program is too large, the engine's prices are rounded down to this part of the values' unit. */
const FINE_PARTS = 1000;

export function signedModel(instance: Instance, gap: number): MilpModel {
  const { items, values, counts, model } = instance;
  const { valueUnit, countUnit } = unitsFor(instance);
  const [costs, harmless, ends] = [bundleCosts(instance), harmlessPrices(instance, gap), priceEnds(instance)];
  const limits = [...ends.min, ...ends.max].filter(Number.isFinite).map(Math.abs);
  const amounts = Float64Array.from([...values.map((value, e) => Math.max(value, harmless[e])), ...limits])
    .sort()
    .reverse();
  const proved = optimalRange(instance, amounts);
  // The sum over a trip on a highway is within the same range as one price.
  const totalRange = (size: number, range: number): number => (highwayOf(instance) ? range : size * range);
  const isTrusted = totalRange(bundleSizes(instance).largest, proved) <= MAX_BIG_M * amounts[0];
  const range = isTrusted ? proved : limits.reduce((sum, limit) => sum + limit, FALLBACK_RANGE * amounts[0]);

  const program = new ProgramBuilder();
  const prices = items.map((_, item) =>
    program.continuous(
      Math.max(-range, ends.min[item]) / valueUnit,
      Math.min(range, ends.max[item]) / valueUnit,
    ),
  );
  const customers = [...values.keys()].filter((e) => counts[e] > 0);
  const binaries = customers.map((e) => {
    const bundle = [...bundleOf(instance, e)];
    const [value, floor, bigM] = [values[e], harmless[e], totalRange(bundle.length, range)].map(
      (amount) => amount / valueUnit,
    );
    const total = (sign: number): Term[] => bundle.map((item) => [sign, prices[item]]);
    const cost = (counts[e] / countUnit) * (costs[e] / valueUnit);
    const pays = program.binary(cost && -cost);
    const payment = program.continuous(model === 'coupon' ? 0 : -bigM, value, counts[e] / countUnit);
    program.atMost(
      [
        [1, payment],
        [-value, pays],
      ],
      0,
    );
    program.atMost([[-1, payment], ...total(1), [bigM, pays]], bigM);
    if (model !== 'coupon') {
      // A customer who is not counted must do no harm.
      program.atMost([[1, payment], ...total(-1), [-floor, pays]], floor && -floor);
      program.atMost(
        [
          [-1, payment],
          [-bigM, pays],
        ],
        0,
      );
      return { pays, isHarmless: (point: ArrayLike<number>) => point[pays] < 0.5 };
    }
    program.atMost([[1, payment], ...total(-1), [bigM, pays]], bigM);
    if (cost === 0) return { pays, isHarmless: () => false };
    // A customer may also be counted as one who gets their bundle for nothing.
    const free = program.binary(-cost);
    program.atMost([...total(-1), [-floor, pays], [-floor - bigM, free]], -floor);
    return { pays, free, isHarmless: (point: ArrayLike<number>) => point[pays] + point[free] < 0.5 };
  });
  return {
    program,
    distrust: isTrusted
      ? undefined
      : 'with bundles of three or more items, no range that is small enough for a MILP engine is known to hold optimal prices',
    complete(point, budget): Completion {
      const chosen = (variable?: number): boolean => variable !== undefined && point[variable] > 0.5;
      const buyers = customers.filter((_, c) => chosen(binaries[c].pays));
      const floors = customers.flatMap((e, c) =>
        binaries[c].isHarmless(point) ? { customer: e, price: harmless[e] } : [],
      );
      const pricing = pricesFor(instance, buyers, floors, range, budget);
      if (pricing === undefined) {
        const numerators = prices.map((price) =>
          BigInt(Math.floor(point[price] * valueUnit * FINE_PARTS - 1)),
        );
        return { pricing: { numerators, denominator: BigInt(FINE_PARTS) * BigInt(instance.valueScale) } };
      }
      const cut = noGoodCut(
        binaries.flatMap(({ pays, free }) => (free === undefined ? [pays] : [pays, free])),
        point,
      );
      if (pricing === 'infeasible') return { cut };
      if (gap > 0 && !faultOf(instance, pricing)) return { pricing, cut };
      const givenAway = customers.reduce(
        (sum, e, c) => sum + (chosen(binaries[c].free) ? BigInt(counts[e]) * BigInt(costs[e]) : 0n),
        0n,
      );
      return {
        pricing,
        cut,
        objective: subtract(profitFromBuyers(instance, buyers, pricing), toMoney(instance, givenAway)),
      };
    },
  };
}

/**
 * Some optimum solves a square system of at most n equations, each of which sets a bundle or an item to one of the
 * amounts or to 0. By Cramer's rule a price is then at most the sum of n amounts, times the largest minor. That is 1 on
 * a highway and, after dividing by the determinant, on a graph. Otherwise Hadamard's inequality bounds it. Some optimum
 * on a tick lies within n ticks of such a point, times that minor or 2 on a graph (Cook et al. 1986).
 *
 * @param amounts the values, the harmless prices and the sizes of the limits, in falling order
 */
function optimalRange(instance: Instance, amounts: Float64Array): number {
  const [n, k] = [instance.items.length, bundleSizes(instance).largest];
  const minor = k <= 2 || highwayOf(instance) ? 1 : Math.min(k ** ((n - 1) / 2), 2 * (Math.sqrt(n) / 2) ** n);
  const step = stepOf(instance);
  const sum = amounts.subarray(0, n).reduce((total, amount) => total + amount, 2 * n * step);
  return upTo(step, Math.ceil(Math.max(1, minor) * sum));
}

/** The best prices at which the buyers buy and the other totals keep to their floors. Undefined if that takes too long. */
function pricesFor(
  instance: Instance,
  buyers: readonly number[],
  floors: readonly PriceFloor[],
  range: number,
  budget: Budget,
): Pricing | 'infeasible' | undefined {
  const ends = priceEnds(instance);
  const wanted = new Set(
    [...buyers, ...floors.map(({ customer }) => customer)].flatMap((e) => [...bundleOf(instance, e)]),
  );
  const above = (lowest: number): ReturnType<typeof pricesAboveFloors> => {
    const min = ends.min.map((least, item) =>
      Math.min(ends.max[item], Math.max(least, wanted.has(item) ? lowest : 0)),
    );
    return pricesAboveFloors(
      withDomain(instance, { limits: { min, max: ends.max } }),
      buyers,
      floors,
      budget,
    );
  };
  if (range * instance.items.length > Number.MAX_SAFE_INTEGER / 2) return undefined;
  const widest = above(-range);
  if (typeof widest !== 'object') return widest;
  const profitAt = (pricing: Pricing): Rational =>
    instance.costs ? profitFromBuyers(instance, buyers, pricing) : auditAnyPrices(instance, pricing).profit;
  const profit = profitAt(widest);
  for (const multiple of PREFERRED_RANGES.filter((own) => own * instance.values[0] < range)) {
    const plainer = above(-multiple * instance.values[0]);
    if (typeof plainer === 'object' && compare(profitAt(plainer), profit) >= 0) return plainer;
  }
  return widest;
}
