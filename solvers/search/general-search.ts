// Simulated annealing for any customer model, with quantities and the whole price domain. A move sets one price so that
// some alternative just sells or just does not, or changes it by a random step. It may then set further prices, so that
// buyers of the last item pay all they would again. Each change pushes along the prices that a rule ties to it, so the
// search never leaves the domain. A move costs time in proportion to the customers who want the changed items.
//
// At an optimum many customers are indifferent, so the profit has narrow peaks. While the search is warm, it widens them
// by a penalty method: a customer may take an alternative that they like less, at a charge for what they give up.
import { paymentOf, premiumOf } from '../../model/customers/index.js';
import { gridOver } from '../../model/grid.js';
import type { Instance } from '../../model/instance.js';
import type { PriceRule } from '../../model/problem.js';
import { buys } from '../../model/purchase.js';
import { type Alternative, choosersOf, priceRangeOf } from '../alternatives.js';
import type { Cooling, SweepSearch } from './sweep-annealing.js';

/** A sweep makes this many moves for each item. */
const MOVES_PER_ITEM = 10;
/** The shares of the moves that begin with a random step, and with a price just above what a customer would pay. */
const STEP_SHARE = 0.35;
const REFUSAL_SHARE = 0.05;
/** A random step is log-uniform, from this fraction of the item's range to all of it. */
const MIN_STEP = 0.002;
/** A move goes on to a further item with this probability, up to so many times. */
const FURTHER_PROBABILITY = 0.6;
const MAX_FURTHER_ITEMS = 4;
/** Of so many alternatives drawn, the one that is nearest to a change of mind is taken. */
const DRAWS = 3;
/** With more items, the best prices are noted only after each sweep, as copying them takes long. */
const MAX_COPIED_ITEMS = 200;
/** The work that is counted for drawing a change, and for looking at one alternative. */
const WORK_PER_CHANGE = 60;
const WORK_PER_ROW = 3;
/**
 * The penalty is this factor times the mean number of rows that hold an item, over the root of the temperature. Profits
 * are exact below the given temperature, and in the first sweeps, which are all that a large instance gets.
 */
const PENALTY = { factor: 0.06, exactBelow: 0.003, exactSweeps: 80 };
const NONE = -1;

/** Prices are whole numbers of one `parts`-th of the unit of the values. */
export class GeneralSearch implements SweepSearch {
  readonly temperatures = { first: 0.3, last: 0.002 };
  private readonly rows: Alternative[];
  private readonly values: Float64Array;
  private readonly costs: Float64Array;
  private readonly totals: Float64Array;
  private readonly customerOf: Int32Array;
  /** Each customer's first row, and after those the number of rows. */
  private readonly starts: Int32Array;
  private readonly counts: Float64Array;
  /** For each item, the rows that hold it, and how many units they hold. */
  private readonly holders: { rows: number[]; quantities: number[] }[];
  private readonly meanLoad: number;
  private readonly rulesOf: PriceRule[][];
  private readonly low: number[];
  private readonly high: number[];
  private readonly period: number;
  private readonly residues: number[];
  private readonly payment: (total: number) => number;
  private readonly premium: (value: number, otherValue: number) => number;
  /** The profit from each customer, and from all. */
  private readonly gains: Float64Array;
  private profit = 0;
  private penalty = Infinity;
  private sweeps = 0;
  private best?: { profit: number; prices: Float64Array };
  /** During a move: the items with their earlier prices, and the customers with their new profit. */
  private readonly changes: number[] = [];
  private readonly touched: Int32Array;
  private readonly newGains: Float64Array;
  private readonly isTouched: Uint8Array;

  /** @param prices allowed ones, within the range that is worth trying */
  constructor(
    instance: Instance,
    readonly prices: Float64Array,
    private readonly parts: number,
    private readonly cooling: Cooling,
  ) {
    const choosers = choosersOf(instance);
    [this.payment, this.premium] = [paymentOf(instance), premiumOf(instance)];
    this.rows = choosers.flatMap(({ alternatives }) => alternatives);
    this.values = Float64Array.from(this.rows, ({ value }) => parts * value);
    this.costs = Float64Array.from(this.rows, ({ cost }) => parts * cost);
    this.totals = new Float64Array(this.rows.length);
    this.customerOf = Int32Array.from(choosers.flatMap(({ alternatives }, c) => alternatives.map(() => c)));
    this.starts = new Int32Array(choosers.length + 1);
    for (const [c, { alternatives }] of choosers.entries())
      this.starts[c + 1] = this.starts[c] + alternatives.length;
    this.counts = Float64Array.from(choosers, ({ count }) => count);
    this.holders = instance.items.map(() => ({ rows: [], quantities: [] }));
    for (const [row, { units }] of this.rows.entries()) {
      for (const [item, quantity] of units) {
        this.holders[item].rows.push(row);
        this.holders[item].quantities.push(quantity);
      }
    }
    this.meanLoad = this.holders.reduce((sum, { rows }) => sum + rows.length, 0) / this.holders.length;
    this.rulesOf = instance.items.map(() => []);
    for (const own of instance.domain.rules ?? [])
      for (const item of [own.lesser, own.greater]) this.rulesOf[item].push(own);
    const { low, high } = priceRangeOf(instance);
    [this.low, this.high] = [low, high].map((ends) => ends.map((end) => parts * end));
    const grid = gridOver(instance.domain, BigInt(instance.valueScale) * BigInt(parts));
    [this.period, this.residues] = [Number(grid.period), grid.residues.map(Number)];
    [this.gains, this.newGains] = [0, 1].map(() => new Float64Array(choosers.length));
    [this.touched, this.isTouched] = [new Int32Array(choosers.length), new Uint8Array(choosers.length)];
  }

  sweep(temperature: number, fraction: number): void {
    const { prices, holders } = this;
    const isExact = this.sweeps++ < PENALTY.exactSweeps || fraction < PENALTY.exactBelow;
    this.penalty = isExact ? Infinity : (PENALTY.factor * this.meanLoad) / Math.sqrt(fraction);
    this.recount();
    for (let move = 0; move < MOVES_PER_ITEM * prices.length && !this.cooling.clock.exhausted(); move++) {
      const item = move % prices.length;
      if (holders[item].rows.length === 0) continue;
      this.propose(item);
      this.decide(temperature);
      if (this.penalty === Infinity && prices.length <= MAX_COPIED_ITEMS) this.noteBest();
    }
  }

  evaluate(): { profit: number; prices: Float64Array } {
    const isStale = !this.best || this.penalty < Infinity;
    this.penalty = Infinity;
    if (isStale) this.recount();
    return this.noteBest();
  }

  private noteBest(): { profit: number; prices: Float64Array } {
    if (!this.best || this.profit > this.best.profit)
      this.best = { profit: this.profit, prices: this.prices.slice() };
    return this.best;
  }

  private recount(): void {
    const { totals, gains, prices } = this;
    totals.fill(0);
    for (const [item, { rows, quantities }] of this.holders.entries()) {
      for (let k = 0; k < rows.length; k++) totals[rows[k]] += quantities[k] * prices[item];
      this.cooling.clock.spent += WORK_PER_CHANGE + WORK_PER_ROW * rows.length;
    }
    this.profit = 0;
    for (let c = 0; c < gains.length; c++) {
      gains[c] = this.gainFrom(c);
      this.profit += gains[c];
    }
  }

  private propose(first: number): void {
    const { random } = this.cooling;
    const { rows, quantities } = this.holders[first];
    const [kind, price] = [random(), this.prices[first]];
    if (kind < STEP_SHARE) {
      const step = Math.ceil((this.high[first] - this.low[first]) * MIN_STEP ** random());
      this.set(first, random() < 0.5 ? this.floor(price - step) : this.ceiling(price + step));
    } else {
      const k = Math.floor(random() * rows.length);
      const most = price + Math.floor(this.slackOf(rows[k]) / quantities[k]);
      this.set(first, kind < STEP_SHARE + REFUSAL_SHARE ? this.ceiling(most + 1) : this.floor(most));
    }
    for (
      let [item, further] = [first, 0];
      further < MAX_FURTHER_ITEMS && random() < FURTHER_PROBABILITY;
      further++
    ) {
      const own = this.nearRow(item);
      // Another alternative of the same customer may have to follow too.
      const customer = this.customerOf[own];
      const row =
        this.starts[customer] + Math.floor(random() * (this.starts[customer + 1] - this.starts[customer]));
      const { units } = this.rows[row];
      const [other, quantity] = units[Math.floor(random() * units.length)];
      if (other === item) continue;
      this.set(other, this.floor(this.prices[other] + Math.floor(this.slackOf(row) / quantity)));
      item = other;
    }
  }

  /** A row with this item, whose total tends to lie near its value. */
  private nearRow(item: number): number {
    const { rows } = this.holders[item];
    let [best, distance] = [NONE, Infinity];
    for (let draw = 0; draw < DRAWS; draw++) {
      const row = rows[Math.floor(this.cooling.random() * rows.length)];
      const own = Math.abs(this.values[row] - this.totals[row]);
      if (own < distance) [best, distance] = [row, own];
    }
    return best;
  }

  /** By how much the row's total may rise, or must fall, for its customer to take it. */
  private slackOf(row: number): number {
    const { values, totals } = this;
    const other = this.choiceOf(this.customerOf[row], row);
    if (other === NONE) return values[row] - totals[row];
    const most = totals[other] + this.premium(values[row], values[other]) - Number(other < row);
    return Math.min(values[row], most) - totals[row];
  }

  /** The ends of the range keep the rules, so no price is pushed beyond them. */
  private set(first: number, wanted: number): void {
    const { prices, changes, parts } = this;
    const change = (item: number, price: number): void => {
      if (price === prices[item]) return;
      changes.push(item, prices[item]);
      this.write(item, price);
    };
    let next = changes.length;
    const isRising = wanted > prices[first];
    change(first, Math.max(this.low[first], Math.min(this.high[first], wanted)));
    for (; next < changes.length; next += 2) {
      for (const { lesser, greater, step } of this.rulesOf[changes[next]]) {
        if (prices[lesser] + parts * step <= prices[greater]) continue;
        if (isRising) change(greater, this.ceiling(prices[lesser] + parts * step));
        else change(lesser, this.floor(prices[greater] - parts * step));
      }
    }
    this.cooling.clock.spent += WORK_PER_CHANGE;
  }

  private write(item: number, price: number): void {
    const { totals } = this;
    const { rows, quantities } = this.holders[item];
    const step = price - this.prices[item];
    for (let k = 0; k < rows.length; k++) totals[rows[k]] += quantities[k] * step;
    this.prices[item] = price;
    this.cooling.clock.spent += WORK_PER_ROW * rows.length;
  }

  /** Keeps the changes by the rule of Metropolis, or takes them back. */
  private decide(temperature: number): void {
    const { changes, touched, isTouched, gains, newGains, customerOf } = this;
    let count = 0;
    let difference = 0;
    for (let c = 0; c < changes.length; c += 2) {
      const { rows } = this.holders[changes[c]];
      for (let k = 0; k < rows.length; k++) {
        const customer = customerOf[rows[k]];
        if (isTouched[customer]) continue;
        isTouched[customer] = 1;
        touched[count++] = customer;
        newGains[customer] = this.gainFrom(customer);
        difference += newGains[customer] - gains[customer];
      }
    }
    const isKept = difference >= 0 || difference > temperature * Math.log(this.cooling.random());
    for (let t = 0; t < count; t++) {
      isTouched[touched[t]] = 0;
      if (isKept) gains[touched[t]] = newGains[touched[t]];
    }
    if (isKept) this.profit += difference;
    else for (let c = changes.length - 2; c >= 0; c -= 2) this.write(changes[c], changes[c + 1]);
    changes.length = 0;
    this.cooling.clock.spent += WORK_PER_ROW * count;
  }

  private gainFrom(customer: number): number {
    const { totals, values, costs, starts, penalty } = this;
    const chosen = this.choiceOf(customer, NONE);
    let gain = chosen === NONE ? 0 : this.payment(totals[chosen]) - costs[chosen];
    for (let row = starts[customer]; penalty < Infinity && row < starts[customer + 1]; row++) {
      if (row === chosen) continue;
      const most = chosen === NONE ? Infinity : totals[chosen] + this.premium(values[row], values[chosen]);
      const excess = totals[row] - Math.min(values[row], most);
      gain = Math.max(gain, this.payment(totals[row]) - costs[row] - penalty * excess);
    }
    return this.counts[customer] * gain;
  }

  /** An earlier row wins a tie. */
  private choiceOf(customer: number, without: number): number {
    const { values, totals } = this;
    let best = NONE;
    for (let row = this.starts[customer], end = this.starts[customer + 1]; row < end; row++) {
      if (row === without || !buys(totals[row], values[row])) continue;
      if (best === NONE || totals[row] < totals[best] + this.premium(values[row], values[best])) best = row;
    }
    return best;
  }

  private floor(price: number): number {
    const { period, residues } = this;
    const base = period * Math.floor(price / period);
    for (let r = residues.length - 1; r >= 0; r--) if (base + residues[r] <= price) return base + residues[r];
    return base - period + residues[residues.length - 1];
  }

  private ceiling(price: number): number {
    const { period, residues } = this;
    const base = period * Math.floor(price / period);
    for (let r = 0; r < residues.length; r++) if (base + residues[r] >= price) return base + residues[r];
    return base + period + residues[0];
  }
}
