// The incumbent: the best prices found so far. The simplex offers floating-point prices, which may exceed a
// value by a rounding error. They are rounded to integers before their profit is counted, so that it is known
// exactly who buys.

import { audit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { type Instance, toMoney } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import type { PriceLimits } from '../../model/problem.js';
import { compare, divide, fromFloat, multiply, type Rational, toNumber, ZERO } from '../../model/rational.js';
import { fitPrices } from '../fit-prices.js';
import type { Budget } from '../solver.js';
import { type BuyerDuals, optimumForBuyers } from './buyer-prices.js';
import { bundlePrice, type Formulation, levelAt, onStep } from './formulation.js';
import { exactVertex } from './vertex.js';

/** A bundle whose price exceeds a value by at most this fraction is meant to sell at that value. */
const OVERSHOOT = 1e-9;
/** The final exact LP is solved after the work limit, so it has its own limit: a few tenths of a second. */
const MAX_UPDATES = 3e6;
/** It is not attempted if it is estimated to need more updates than this. */
const HOPELESS_UPDATES = 1.5 * MAX_UPDATES;
/** A system of equations counts as dense if the average bundle has more than this share of the items. */
const DENSE_SHARE = 0.08;
/** A dense system in this many items takes about 50 ms to solve exactly. */
const MAX_QUICK_SUPPORT = 50;
/** A larger one is not begun with fewer seconds than this, which is about what a time limit leaves. */
const MIN_VERTEX_SECONDS = 0.5;
/** Scaled prices are multiplied by this, so that the rounding error of the scaling cannot lose a buyer. */
const ROUND_DOWN = 1 - 1e-14;
/** A profit has one rounding error for each level, and at most this many others. */
const EXTRA_ROUNDINGS = 4;

export interface Audited {
  readonly pricing: Pricing;
  readonly profit: Rational;
}

export class Incumbent {
  /** The primal bound, in the formulation's units. It never exceeds what the best prices really earn. */
  profit = 0;
  /** The best prices that were offered, in the formulation's unit. */
  prices: Float64Array;
  /** The same prices after rounding. They are kept until `best` has made them exact. */
  private pending?: Float64Array;
  private audited: Audited;
  /** One unit of the formulation's profit, in money. */
  private readonly profitUnit: Rational;
  /** The limits in the formulation's unit. Where they are fractions there, its own bounds lie outside them. */
  private readonly limits?: PriceLimits;

  constructor(
    private readonly instance: Instance,
    private readonly formulation: Formulation,
  ) {
    this.prices = formulation.lowerBounds.slice();
    this.audited = { pricing: project(instance, freePricing(instance)), profit: ZERO };
    const units = toMoney(instance, BigInt(formulation.unit) * BigInt(formulation.countUnit));
    this.profitUnit = divide(units, fromFloat(formulation.subdivisions));
    const { limits } = instance.domain;
    if (!limits) return;
    const inUnits = (limit: number): number => (limit / formulation.unit) * formulation.subdivisions;
    this.limits = { min: limits.min.map(inUnits), max: limits.max.map(inUnits) };
    this.keep(this.audited.pricing);
  }

  /** What the best exact prices so far earn, in money. */
  get auditedProfit(): Rational {
    return this.audited.profit;
  }

  inMoney(amount: number): Rational {
    return multiply(this.profitUnit, fromFloat(amount));
  }

  /** Keeps the prices if they beat the incumbent. Only the leading entries, those of the items, are read. */
  offer(prices: Float64Array): void {
    const { formulation } = this;
    const rounded = this.roundPrices(prices.subarray(0, formulation.items));
    let profit = 0;
    for (let bundle = 0; bundle < formulation.bundles; bundle++) {
      const price = bundlePrice(formulation, rounded, bundle);
      profit += price * formulation.demand[levelAt(formulation, bundle, price)];
    }
    const finestStep = this.limits ? Math.min(1, formulation.subdivisions) : 1;
    if (profit > Number.MAX_SAFE_INTEGER * finestStep)
      profit *= 1 - (formulation.value.length + EXTRA_ROUNDINGS) * Number.EPSILON;
    if (profit <= this.profit) return;
    this.profit = profit;
    this.prices = prices.slice(0, formulation.items);
    this.pending = rounded;
  }

  /**
   * Offers the exact best prices at which each bundle sells to the given level and those above it. Returns
   * the dual solution, or undefined if finding them is too much work.
   */
  offerBuyers(
    lowestBuyer: (bundle: number) => number,
    budget: Budget,
    maxUpdates?: number,
  ): BuyerDuals | undefined {
    const optimum = optimumForBuyers(this.instance, this.buyers(lowestBuyer), budget, maxUpdates);
    if (optimum) this.keep(optimum.pricing);
    return optimum;
  }

  /** Returns the best prices, exact and audited. */
  best(budget: Budget): Audited {
    const { pending, formulation, instance } = this;
    this.pending = undefined;
    if (!pending || !this.isBehind()) return this.audited;
    const lowestBuyer = (bundle: number): number =>
      levelAt(formulation, bundle, bundlePrice(formulation, pending, bundle));
    if (formulation.integral) {
      const numerators = Array.from(pending, (price) => BigInt(price) * BigInt(formulation.unit));
      this.keep({ numerators, denominator: BigInt(formulation.subdivisions) * BigInt(instance.valueScale) });
      return this.audited;
    }
    const prices = this.prices.map((price) => (price / formulation.subdivisions) * formulation.unit);
    const support = pending.filter((price, item) => price > formulation.lowerBounds[item]).length;
    const vertex = this.hasTimeForVertex(support, budget) && exactVertex(instance, prices, budget);
    if (vertex) this.keep(vertex);
    const buyers = this.buyers(lowestBuyer);
    // The exact LP needs about one pivot for each item that is above its lower bound.
    if (this.isBehind() && support * buyers.length * formulation.items <= HOPELESS_UPDATES)
      this.offerBuyers(lowestBuyer, budget, MAX_UPDATES);
    if (this.isBehind()) this.keep(fitPrices(instance, prices, buyers));
    return this.audited;
  }

  /**
   * A dense system fills up, and solving it exactly takes the cube of its size. That gains only about 1e-9 of the
   * profit, which is not worth overrunning a time limit.
   */
  private hasTimeForVertex(support: number, budget: Budget): boolean {
    const { members, items, bundles } = this.formulation;
    const isDense = members.length - items > DENSE_SHARE * items * (bundles - items);
    return !isDense || support <= MAX_QUICK_SUPPORT || budget.remaining() > MIN_VERTEX_SECONDS;
  }

  /** Whether the exact prices earn less than those that were offered. */
  private isBehind(): boolean {
    return compare(this.audited.profit, this.inMoney(this.profit)) < 0;
  }

  private keep(candidate: Pricing): void {
    const pricing = project(this.instance, candidate);
    const { profit } = audit(this.instance, pricing);
    if (compare(profit, this.audited.profit) <= 0) return;
    this.audited = { pricing, profit };
    const inUnits = divide(profit, this.profitUnit);
    const nearest = toNumber(inUnits);
    const isExact = compare(fromFloat(nearest), inUnits) === 0;
    this.profit = Math.max(this.profit, isExact ? nearest : nearest * (1 - 2 * Number.EPSILON));
  }

  private buyers(lowestBuyer: (bundle: number) => number): number[] {
    const { bundles, levels, customer } = this.formulation;
    const buyers: number[] = [];
    for (let bundle = 0; bundle < bundles; bundle++)
      for (let level = lowestBuyer(bundle); level < levels[bundle + 1] - 1; level++)
        buyers.push(customer[level]);
    return buyers;
  }

  private roundPrices(floats: Float64Array): Float64Array {
    const { formulation } = this;
    const prices = floats.map((price, item) =>
      price > formulation.lowerBounds[item]
        ? Math.min(price, formulation.upperBounds[item])
        : formulation.lowerBounds[item],
    );
    if (formulation.step > 0) return prices.map((price, item) => onStep(formulation, item, price));
    if (formulation.integral) return prices.map(Math.round);
    if (this.limits) return trimOvershoots(formulation, this.limits, prices.map(Math.round));
    let scale = 1;
    for (let bundle = 0; bundle < formulation.bundles; bundle++) {
      const price = bundlePrice(formulation, prices, bundle);
      const value = formulation.value[levelAt(formulation, bundle, price * (1 - OVERSHOOT))];
      if (value < price) scale = Math.min(scale, value / price);
    }
    return prices.map((price) => Math.floor(price * scale * ROUND_DOWN));
  }
}

/**
 * Moves whole prices into their limits, and lowers them in place until no bundle just exceeds a value. Scaling all
 * prices alike would take some of them below their lower limits.
 */
function trimOvershoots(
  formulation: Formulation,
  { min, max }: PriceLimits,
  prices: Float64Array,
): Float64Array {
  const { bundles, starts, members, value } = formulation;
  for (let item = 0; item < prices.length; item++)
    prices[item] = Math.max(min[item], Math.min(max[item], prices[item]));
  for (let bundle = 0; bundle < bundles; bundle++) {
    const price = bundlePrice(formulation, prices, bundle);
    let excess = Math.ceil(price - value[levelAt(formulation, bundle, price * (1 - OVERSHOOT))]);
    for (let k = starts[bundle]; k < starts[bundle + 1] && excess > 0; k++) {
      const cut = Math.min(excess, prices[members[k]] - min[members[k]]);
      prices[members[k]] -= cut;
      excess -= cut;
    }
  }
  return prices;
}
