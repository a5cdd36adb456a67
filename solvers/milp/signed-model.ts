// The mixed-integer program for the discount and coupon models. It is the textbook model with prices of either sign.
// Its big-M constants need a range that holds some optimal prices. docs/models.md derives it.

import { audit } from '../../model/audit.js';
import { withDomain } from '../../model/domain.js';
import { bundleOf, bundleSizes, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { compare } from '../../model/rational.js';
import { highwayOf } from '../../model/structure/highway.js';
import { pricesAboveFloors } from '../relaxation/buyer-prices.js';
import type { Budget } from '../solver.js';
import { commonUnit } from '../units.js';
import {
  type Completion,
  distrustOf,
  type MilpModel,
  noGoodCut,
  ProgramBuilder,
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

export function signedModel(instance: Instance): MilpModel {
  const { items, values, counts, model } = instance;
  const { valueUnit, countUnit } = unitsFor(instance);
  const proved = optimalRange(instance);
  // The sum over a trip on a highway is within the same range as one price.
  const totalRange = (size: number, range: number): number => (highwayOf(instance) ? range : size * range);
  const isTrusted = totalRange(bundleSizes(instance).largest, proved) <= MAX_BIG_M * values[0];
  const range = isTrusted ? proved : FALLBACK_RANGE * values[0];

  const program = new ProgramBuilder();
  const prices = items.map(() => program.continuous(-range / valueUnit, range / valueUnit));
  const customers = [...values.keys()].filter((e) => counts[e] > 0);
  const binaries = customers.map((e) => {
    const bundle = [...bundleOf(instance, e)];
    const [value, bigM] = [values[e] / valueUnit, totalRange(bundle.length, range) / valueUnit];
    const total = (sign: number): Term[] => bundle.map((item) => [sign, prices[item]]);
    const pays = program.binary();
    const payment = program.continuous(model === 'coupon' ? 0 : -bigM, value, counts[e] / countUnit);
    program.atMost(
      [
        [1, payment],
        [-value, pays],
      ],
      0,
    );
    program.atMost([[-1, payment], ...total(1), [bigM, pays]], bigM);
    if (model === 'coupon') program.atMost([[1, payment], ...total(-1), [bigM, pays]], bigM);
    else {
      // A customer whose total is negative cannot be ignored.
      program.atMost([[1, payment], ...total(-1)], 0);
      program.atMost(
        [
          [-1, payment],
          [-bigM, pays],
        ],
        0,
      );
    }
    return pays;
  });
  return {
    program,
    unit: valueUnit * countUnit,
    lastDigit: commonUnit(values) * commonUnit(counts),
    gross: values.reduce((sum, value, e) => sum + value * counts[e], 0),
    distrust: isTrusted
      ? distrustOf(values, counts)
      : 'with bundles of three or more items, no range that is small enough for a MILP engine is known to hold optimal prices',
    complete(point, budget): Completion {
      const [buyers, others] = [true, false].map((buys) =>
        customers.filter((_, c) => point[binaries[c]] > 0.5 === buys),
      );
      const pricing = pricesFor(instance, buyers, model === 'discount' ? others : [], range, budget);
      if (pricing !== undefined)
        return { pricing: pricing === 'infeasible' ? undefined : pricing, cut: noGoodCut(binaries, point) };
      const numerators = prices.map((price) => BigInt(Math.floor(point[price] * valueUnit * FINE_PARTS - 1)));
      return { pricing: { numerators, denominator: BigInt(FINE_PARTS) * BigInt(instance.valueScale) } };
    },
  };
}

/**
 * Some optimum solves a square system of at most n bundles, each at its value or at 0. By Cramer's rule a price is then
 * at most the sum of n values, times the largest minor. That is 1 on a highway and, after dividing by the determinant,
 * on a graph. Otherwise Hadamard's inequality bounds it.
 */
function optimalRange(instance: Instance): number {
  const [n, k] = [instance.items.length, bundleSizes(instance).largest];
  const minor = k <= 2 || highwayOf(instance) ? 1 : Math.min(k ** ((n - 1) / 2), 2 * (Math.sqrt(n) / 2) ** n);
  return Math.ceil(
    Math.max(1, minor) * instance.values.subarray(0, n).reduce((sum, value) => sum + value, 0),
  );
}

/** The best prices at which the buyers buy and the others' totals are not negative. Undefined if that takes too long. */
function pricesFor(
  instance: Instance,
  buyers: readonly number[],
  others: readonly number[],
  range: number,
  budget: Budget,
): Pricing | 'infeasible' | undefined {
  const floors = others.map((customer) => ({ customer, price: 0 }));
  const above = (lowest: number): ReturnType<typeof pricesAboveFloors> => {
    const wanted = new Set([...buyers, ...others].flatMap((e) => [...bundleOf(instance, e)]));
    const min = Float64Array.from(instance.items, (_, item) => (wanted.has(item) ? lowest : 0));
    return pricesAboveFloors(
      withDomain(instance, { limits: { min, max: min.map(() => Infinity) } }),
      buyers,
      floors,
      budget,
    );
  };
  if (range * instance.items.length > Number.MAX_SAFE_INTEGER / 2) return undefined;
  const widest = above(-range);
  if (typeof widest !== 'object') return widest;
  const { profit } = audit(instance, widest);
  for (const multiple of PREFERRED_RANGES.filter((own) => own * instance.values[0] < range)) {
    const plainer = above(-multiple * instance.values[0]);
    if (typeof plainer === 'object' && compare(audit(instance, plainer).profit, profit) >= 0) return plainer;
  }
  return widest;
}
