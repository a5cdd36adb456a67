// Writes the steps of the proof for one component, in the checker's units.
//
// The checker repeats each step exactly, and its propagation has no thresholds. So its ranges are never wider than the
// solver's, and its bounds are never above the solver's safe bounds. Where only the checker finds a node empty, it
// defers the node with a bound of 0. No cutoff exceeds the optimum. That is why every step here is accepted.
import { type Instance, range } from '../../model/instance.js';
import { MAX_CERTIFICATE_SIZES as MAX_SIZES } from '../../model/max-sizes.js';
import {
  compare,
  divide,
  formatRational,
  fromFloat,
  multiply,
  type Rational,
  rational,
  ZERO,
} from '../../model/rational.js';
import { sidesOf } from '../../model/structure/bipartite.js';
import type { BuyerDuals } from '../relaxation/buyer-prices.js';
import type { Formulation } from '../relaxation/formulation.js';
import type { KernelLog } from '../relaxation/kernel.js';
import type { LineWriter } from './line-writer.js';
import type { LoggedNode, ProofLog } from './proof-log.js';

/** Where prices need not be whole, the largest value has at least 2 to this power steps. */
const PRICE_BITS = 16;
/** Multipliers are rounded to this many bits of a typical demand. */
const MULTIPLIER_BITS = 14;

export class ComponentLog implements KernelLog {
  readonly priceStep: number;
  readonly multiplierStep: number;
  private readonly lines: LineWriter;
  private readonly root: LoggedNode;
  /** One unit of the certificate's profit, in money. */
  private readonly profitUnit: Rational;
  /** The multipliers that the checker holds, and their step. Both are NaN after exact multipliers. */
  private readonly written: Float64Array;
  private writtenStep = 1;
  private cutoff = ZERO;
  private primalBound = 0;

  /** Declares the component. All components are declared before the first step. */
  constructor(
    readonly proof: ProofLog,
    private readonly instance: Instance,
    private readonly formulation: Formulation,
  ) {
    const { bundles, unit, countUnit, subdivisions, integral } = formulation;
    const refinement = 2 ** Math.max(0, PRICE_BITS - Math.floor(Math.log2(instance.values[0] / unit)));
    this.priceStep = integral ? 1 : subdivisions / refinement;
    const meanCount =
      instance.counts.reduce((sum, count) => sum + count) / instance.counts.length / countUnit;
    this.multiplierStep = Math.min(1, 2 ** (Math.floor(Math.log2(meanCount)) - MULTIPLIER_BITS));
    this.written = new Float64Array(bundles);
    this.lines = proof.lines;

    const units = [
      multiply(rational(BigInt(unit), BigInt(instance.valueScale)), fromFloat(this.priceStep / subdivisions)),
      rational(BigInt(countUnit), BigInt(instance.countScale)),
    ];
    this.profitUnit = multiply(units[0], units[1]);
    this.declare(units);
    this.root = proof.addRoot();
  }

  /** @param node by default the root */
  resume(node = this.root): void {
    const { items, bundles, highway } = this.formulation;
    this.proof.resume(node, 2 * bundles + (highway && items <= MAX_SIZES.pathItems ? (items + 1) ** 2 : 0));
  }

  /** The side that is named becomes the current node. */
  branch(bundle: number, level: number, buys: boolean): void {
    this.condition('branch', bundle, buys, this.formulation.value[level]);
    this.proof.split();
  }

  /** Runs strong branching on one side, and keeps its steps only if they prune that side. */
  probe(bundle: number, level: number, buys: boolean, survives: () => boolean): boolean {
    this.lines.hold();
    this.condition('branch', bundle, buys, this.formulation.value[level]);
    const alive = survives();
    this.lines.settle(!alive);
    if (alive) return true;
    this.proof.split();
    this.proof.prune();
    return false;
  }

  /** @param primalBound in the formulation's units */
  updateCutoff(primalBound: number): void {
    if (primalBound <= this.primalBound) return;
    this.primalBound = primalBound;
    this.raiseCutoff(fromFloat(primalBound / this.priceStep));
  }

  /**
   * Prunes a node whose buyers are all decided, by the exact dual solution of its linear program. A bundle's
   * multiplier is its demand less its buyers' dual values.
   *
   * @param profit in money, and at least the program's optimum
   */
  pruneLeaf({ duals, denominator }: BuyerDuals, profit: Rational): void {
    const { items, bundles, levels, customer, countUnit } = this.formulation;
    this.raiseCutoff(divide(profit, this.profitUnit));
    this.lines.text(`dual ${denominator * BigInt(countUnit)}`);
    for (let bundle = items; bundle < bundles; bundle++) {
      let multiplier = 0n;
      for (const e of customer.subarray(levels[bundle], levels[bundle + 1])) {
        const dual = duals.get(e);
        if (dual !== undefined) multiplier += BigInt(this.instance.counts[e]) * denominator - dual;
      }
      this.lines.text(` ${bundle} ${multiplier}`);
    }
    this.lines.end();
    this.written.fill(Number.NaN);
    this.writtenStep = Number.NaN;
    this.proof.prune();
  }

  /** Writes only the multipliers that differ from the checker's, which a new denominator sets to 0. */
  dual(multipliers: Float64Array, step: number): void {
    const { lines, written } = this;
    if (step !== this.writtenStep && !Number.isNaN(this.writtenStep)) written.fill(0);
    this.writtenStep = step;
    lines.text('dual').integer(1 / step);
    for (let bundle = this.formulation.items; bundle < written.length; bundle++) {
      if (multipliers[bundle] === written[bundle]) continue;
      written[bundle] = multipliers[bundle];
      lines.integer(bundle).integer(multipliers[bundle] / step);
    }
    lines.end();
  }

  narrow(bundle: number, atMost: boolean, price: number): void {
    this.condition('narrow', bundle, atMost, price);
  }

  sums(): void {
    this.lines.text('sums').end();
  }

  items(bundle: number): void {
    this.lines.text('items').integer(bundle).end();
  }

  cover(bundle: number, others: Int32Array): void {
    this.lines.text('cover').integer(bundle);
    this.list(others);
  }

  paths(): void {
    this.lines.text('paths').end();
  }

  private declare(units: readonly Rational[]): void {
    const { lines, instance } = this;
    const { items, bundles, starts, members, highway, integral } = this.formulation;
    lines.text(`component ${units.map(formatRational).join(' ')}`).end();
    for (const name of instance.items) lines.text('item').string(name).end();
    for (let bundle = items; bundle < bundles; bundle++) {
      lines.text('bundle');
      this.list(members.subarray(starts[bundle], starts[bundle + 1]));
    }
    const sides = integral && !highway ? sidesOf(instance) : undefined;
    lines.text(`root ${!integral ? 'general' : highway ? 'highway' : sides ? 'bipartite' : 'graph'}`);
    this.list(range(items).filter((item) => sides?.[item]));
  }

  private raiseCutoff(cutoff: Rational): void {
    if (compare(cutoff, this.cutoff) <= 0) return;
    this.cutoff = cutoff;
    const { numerator, denominator } = cutoff;
    this.lines.text(`cutoff ${numerator}${denominator > 1n ? `/${denominator}` : ''}`).end();
  }

  private condition(name: string, bundle: number, atMost: boolean, price: number): void {
    const { lines } = this;
    lines.text(name).integer(bundle);
    lines.text(atMost ? ' <=' : ' >');
    lines.integer(price / this.priceStep).end();
  }

  /** Ends the line with these numbers. */
  private list(numbers: Int32Array): void {
    for (const number of numbers) this.lines.integer(number);
    this.lines.end();
  }
}
