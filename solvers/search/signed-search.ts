// Local search for the discount and coupon models, in which prices may be negative. A move is a line search along one
// item's price, or along a transfer between two items. On a highway, a transfer between neighbours moves the potential
// of their junction. The profit along a line peaks only where some customer pays exactly their value, where
// one who makes a loss is just kept out, or at a limit.

import { bundleCosts, gapOf } from '../../model/costs.js';
import { paymentOf } from '../../model/customers/index.js';
import type { BundleRule } from '../../model/customers/purchase-rule.js';
import { priceEnds } from '../../model/domain.js';
import { bundleTotals, type Instance } from '../../model/instance.js';
import type { PriceLimits } from '../../model/problem.js';
import { buys } from '../../model/purchase.js';
import { type Groups, group } from '../../model/sort.js';
import { incidence } from '../../model/structure/incidence.js';
import { type Cooling, noisy, type SweepSearch } from './sweep-annealing.js';

/** Prices are whole numbers of this part of the values' unit, since optima on graphs have halves. */
export const SIGNED_PARTS = 2;
/** The probability that a move is a transfer. */
const TRANSFER_PROBABILITY = 0.7;
/** A move tries at most this many steps, so that its cost stays linear in the customers that it affects. */
const MAX_CANDIDATES = 24;
/** No price leaves this multiple of the largest value or limit, times the number of items, so that sums stay exact. */
const PRICE_RANGE = 2;
/** The work that is counted for one customer at one candidate step, and for drawing a move. */
const WORK_PER_EVALUATION = 2;
const PROPOSAL_WORK = 100;

export class SignedSearch implements SweepSearch {
  readonly temperatures = { first: 0.5, last: 0.02 };
  private readonly customersOf: Groups;
  private readonly payment: BundleRule['payment'];
  private readonly limits: Float64Array;
  private readonly costs: Float64Array;
  /** For each customer, the total at which the profit from them peaks. */
  private readonly peaks: Float64Array;
  private readonly ends: PriceLimits;
  private readonly maxPrice: number;
  /** How the current move changes each customer's total: by 1, 0 or -1 times its step. */
  private readonly signs: Int8Array;

  constructor(
    private readonly instance: Instance,
    readonly prices: Float64Array,
    private readonly cooling: Cooling,
  ) {
    this.customersOf = incidence(instance, instance.items.length);
    this.payment = paymentOf(instance);
    const inParts = (amounts: Float64Array): Float64Array => amounts.map((amount) => SIGNED_PARTS * amount);
    const { min, max } = priceEnds(instance);
    const gap = SIGNED_PARTS * gapOf(instance);
    this.limits = inParts(instance.values);
    this.costs = inParts(bundleCosts(instance));
    this.peaks = this.limits.map((limit, e) => (this.costs[e] > limit ? limit + gap : limit));
    this.ends = { min: inParts(min), max: inParts(max) };
    const amounts = [this.peaks, this.ends.min, this.ends.max].flatMap((own) =>
      [...own].filter(Number.isFinite),
    );
    const largest = amounts.reduce((most, amount) => Math.max(most, Math.abs(amount)), 0);
    this.maxPrice = Math.min(PRICE_RANGE * prices.length * largest, Number.MAX_SAFE_INTEGER / prices.length);
    this.signs = new Int8Array(instance.values.length);
  }

  sweep(temperature: number): void {
    const totals = bundleTotals(this.instance, this.prices);
    for (let item = 0; item < this.prices.length && !this.cooling.clock.exhausted(); item++)
      this.move(item, this.partnerOf(item), totals, temperature);
  }

  evaluate(): { profit: number; prices: Float64Array } {
    const totals = bundleTotals(this.instance, this.prices);
    this.cooling.clock.spent += this.customersOf.indices.length + PROPOSAL_WORK;
    return {
      profit: totals.reduce((sum, total, e) => sum + this.profitAt(e, total), 0),
      prices: this.prices,
    };
  }

  /** The next segment of a highway, or another item of a random customer. The item itself stands for no partner. */
  private partnerOf(item: number): number {
    const { random } = this.cooling;
    const { members, begin, end, contiguous } = this.instance;
    const customers = group(this.customersOf, item);
    if (customers.length === 0 || random() >= TRANSFER_PROBABILITY) return item;
    if (contiguous) return Math.min(item + 1, this.prices.length - 1);
    const e = customers[Math.floor(random() * customers.length)];
    return members[begin[e] + Math.floor(random() * (end[e] - begin[e]))];
  }

  private move(item: number, partner: number, totals: Float64Array, temperature: number): void {
    const { signs, prices, peaks, ends, maxPrice } = this;
    const { random, clock } = this.cooling;
    const [rising, falling] = [
      group(this.customersOf, item),
      partner === item ? [] : group(this.customersOf, partner),
    ];
    for (const e of rising) signs[e]++;
    for (const e of falling) signs[e]--;
    const affected: number[] = [];
    for (const customers of [rising, falling])
      for (const e of customers) if (signs[e] !== 0) affected.push(e);
    const drawn =
      affected.length <= MAX_CANDIDATES
        ? affected
        : Array.from({ length: MAX_CANDIDATES }, () => affected[Math.floor(random() * affected.length)]);
    const [own, other] = [prices[item], prices[partner]];
    const isAlone = partner === item;
    const minStep = Math.max(ends.min[item] - own, isAlone ? -Infinity : other - ends.max[partner]);
    const maxStep = Math.min(ends.max[item] - own, isAlone ? Infinity : other - ends.min[partner]);
    const stepTo = (e: number): number =>
      Math.max(minStep, Math.min(maxStep, signs[e] * (peaks[e] - totals[e])));

    let [best, bestProfit] = [0, -Infinity];
    for (const step of new Set([0, ...drawn.map(stepTo)])) {
      const largest = Math.max(Math.abs(own + step), isAlone ? 0 : Math.abs(other - step));
      if (step !== 0 && largest > maxPrice) continue;
      let profit = 0;
      for (const e of affected) profit += this.profitAt(e, totals[e] + signs[e] * step);
      profit = noisy(profit, temperature, random);
      if (profit > bestProfit) [best, bestProfit] = [step, profit];
    }
    prices[item] += best;
    if (!isAlone) prices[partner] -= best;
    for (const e of affected) {
      totals[e] += signs[e] * best;
      signs[e] = 0;
    }
    clock.spent +=
      PROPOSAL_WORK +
      WORK_PER_EVALUATION * (rising.length + falling.length + affected.length * (1 + drawn.length));
  }

  private profitAt(e: number, total: number): number {
    return buys(total, this.limits[e]) ? this.instance.counts[e] * (this.payment(total) - this.costs[e]) : 0;
  }
}
