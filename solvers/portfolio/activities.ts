// The four activities that the portfolio interleaves on one component of an instance, and the prices and
// bounds that they share. Each is set up on first use, since most components need only some of them.

import { audit } from '../../model/audit.js';
import { stepOf } from '../../model/domain.js';
import { type Instance, toMoney } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Random } from '../../model/random.js';
import { compare, max, min, type Rational, toNumber } from '../../model/rational.js';
import { advanceBounds, dualBounds } from '../bounds/dual-bounds.js';
import { quickBound } from '../bounds/index.js';
import { valueBound } from '../bounds/value-bound.js';
import { ComponentLog } from '../certificate/component-log.js';
import type { ProofLog } from '../certificate/proof-log.js';
import type { DeterministicClock } from '../clock.js';
import { NodePool } from '../exact/node-pool.js';
import { Schedule } from '../exact/schedule.js';
import { SearchTree } from '../exact/tree.js';
import { type Formulation, formulate } from '../relaxation/formulation.js';
import { Incumbent } from '../relaxation/incumbent.js';
import { Annealer } from '../search/annealer.js';
import { BuyerSearch } from '../search/buyer-search.js';
import { fromSteps, gridOf, type IntegerGrid, naturalStep, toSteps } from '../search/grid.js';
import type { Budget, ConcurrentSolve } from '../solver.js';
import { PrimalDualTurns, suitsPrimalDual } from './primal-dual-turns.js';
import type { Bracket } from './task.js';

/**
 * Two activities are local searches. `tighten` lowers the dual bounds, and `prove` is the branch and bound.
 */
export const ACTIVITIES = ['searchPrices', 'searchBuyers', 'tighten', 'prove'] as const;
/** One local search takes over the other's prices only if they earn more by this fraction. */
const MIN_IMPROVEMENT = 1e-9;
/** An LP price that falls short of a grid point by this fraction of a step is rounded up to it. */
const ROUNDING_SLACK = 1e-3;
export type Activity = (typeof ACTIVITIES)[number];

export interface ActivityContext {
  readonly random: Random;
  readonly clock: DeterministicClock;
  readonly budget: Budget;
  readonly concurrent?: ConcurrentSolve;
  /** A factor on the temperatures of both kinds of annealing. By default it is 1. */
  readonly temperature?: number;
  /** With a certificate, the only bounds are the sum of the values and that of the branch and bound. */
  readonly proof?: ProofLog;
}

export class Activities {
  private upperBound: Rational;
  private grid?: IntegerGrid;
  /** The profit of the last prices that the annealer took over. */
  private adopted = 0;
  private annealer?: Annealer;
  private lp?: { formulation: Formulation; incumbent: Incumbent };
  private buyerSearch?: BuyerSearch;
  private primalDual?: PrimalDualTurns;
  /** Prices from the primal-dual search that the search over buyers has not yet started from. */
  private unpolished?: Float64Array;
  private bounds?: Generator<number, number>;
  private schedule?: Schedule;
  private readonly log?: ComponentLog;

  constructor(
    private readonly instance: Instance,
    private readonly start: Pricing,
    private readonly context: ActivityContext,
    private readonly isPresolved: boolean,
  ) {
    if (context.proof) {
      this.log = new ComponentLog(context.proof, instance, this.relaxation().formulation);
      this.upperBound = valueBound(instance);
    } else this.upperBound = quickBound(instance);
  }

  /** The best profit so far, in money. */
  get profit(): number {
    return Math.max(this.annealerProfit(), this.incumbentProfit());
  }

  get bound(): number {
    return toNumber(this.upperBound);
  }

  // Each activity works until the clock reads `until`, and returns false if it has nothing more to do.

  searchPrices(until: number): boolean {
    const { instance, context } = this;
    this.searchPrimalDual(until);
    this.grid ??= gridOf(instance, naturalStep(instance));
    this.annealer ??= new Annealer(
      instance,
      this.grid,
      toSteps(this.grid, this.start),
      context.random,
      context.clock,
      context.temperature,
    );
    if (
      this.lp &&
      this.incumbentProfit() > Math.max(this.annealerProfit(), this.adopted) * (1 + MIN_IMPROVEMENT)
    ) {
      const { formulation, incumbent } = this.lp;
      const step = stepIn(formulation, instance, this.grid);
      const { floors, ceilings } = this.grid;
      const steps = incumbent.prices.map((price, item) =>
        Math.floor(price / step + offsetIn(instance, item) + ROUNDING_SLACK),
      );
      this.annealer.adopt(
        instance.domain.limits
          ? steps.map((price, item) => Math.max(floors[item], Math.min(ceilings[item], price)))
          : steps,
      );
      this.adopted = this.incumbentProfit();
    }
    this.annealer.run(until);
    return true;
  }

  searchBuyers(until: number): boolean {
    const { formulation, incumbent } = this.relaxation();
    if (!this.buyerSearch) {
      const { random, clock, temperature } = this.context;
      this.buyerSearch = new BuyerSearch(formulation, incumbent, random, clock, temperature);
      // With more items than customers, nearly everyone can be made to pay their full value.
      if (!this.annealer || formulation.items > this.instance.values.length)
        this.buyerSearch.startFrom(new Float64Array(formulation.items));
    }
    if (
      this.grid &&
      this.annealer &&
      this.annealerProfit() > this.incumbentProfit() * (1 + MIN_IMPROVEMENT)
    ) {
      const scale = stepIn(formulation, this.instance, this.grid);
      const prices = this.annealer.best.map((steps, item) => (steps - offsetIn(this.instance, item)) * scale);
      incumbent.offer(prices);
      this.buyerSearch.startFrom(prices);
    } else if (incumbent.prices === this.unpolished) this.buyerSearch.startFrom(incumbent.prices);
    this.unpolished = undefined;
    this.buyerSearch.run(until);
    return true;
  }

  tighten(until: number): boolean {
    if (this.log) return false;
    this.bounds ??= dualBounds(this.instance, this.context.clock, this.context.concurrent);
    const { bound, done } = advanceBounds(this.bounds, this.context.clock, until);
    if (bound < Number.MAX_VALUE) this.upperBound = min(this.upperBound, toMoney(this.instance, bound));
    return !done;
  }

  prove(until: number): boolean {
    const { clock, budget, concurrent } = this.context;
    const { formulation, incumbent } = this.relaxation();
    if (!this.schedule) {
      const tree = new SearchTree(formulation, incumbent, clock, budget, this.log);
      this.schedule = new Schedule({
        formulation,
        tree,
        incumbent,
        clock,
        pool: concurrent && new NodePool(concurrent),
        isLeader: !concurrent?.rank,
      });
    }
    const hasMore = this.schedule.run(until);
    const value = this.schedule.bound;
    const bound = Math.max(incumbent.profit, formulation.integral ? Math.floor(value) : value);
    if (bound < Infinity) this.upperBound = min(this.upperBound, incumbent.inMoney(bound));
    return hasMore;
  }

  /** Frees the structures that hold most of the memory. */
  release(): void {
    this.buyerSearch = this.primalDual = this.bounds = this.schedule = undefined;
  }

  result(budget: Budget): Bracket {
    const { instance, grid, annealer } = this;
    const pricing = grid && annealer ? fromSteps(grid, annealer.best) : this.start;
    const annealed = { pricing, profit: audit(instance, pricing).profit };
    const incumbent = this.lp?.incumbent.best(budget);
    const best = incumbent && compare(incumbent.profit, annealed.profit) >= 0 ? incumbent : annealed;
    return { ...best, bound: max(best.profit, this.upperBound) };
  }

  private searchPrimalDual(until: number): void {
    const { random, clock } = this.context;
    if (!this.primalDual && !(this.isPresolved && suitsPrimalDual(this.instance, clock))) return;
    const { formulation, incumbent } = this.relaxation();
    this.primalDual ??= new PrimalDualTurns(formulation, incumbent, random, clock);
    if (this.primalDual.take(until, this.profit / toNumber(incumbent.inMoney(1))))
      this.unpolished = incumbent.prices;
  }

  private relaxation(): { formulation: Formulation; incumbent: Incumbent } {
    if (this.lp) return this.lp;
    const formulation = formulate(this.instance);
    this.lp = { formulation, incumbent: new Incumbent(this.instance, formulation) };
    return this.lp;
  }

  private annealerProfit(): number {
    if (!this.grid || !this.annealer) return 0;
    return (this.annealer.bestProfit * toNumber(this.grid.step)) / this.instance.countScale;
  }

  private incumbentProfit(): number {
    const incumbent = this.lp?.incumbent;
    return incumbent ? toNumber(incumbent.inMoney(incumbent.profit)) : 0;
  }
}

/** Returns the grid's step as a price in the formulation's unit. */
function stepIn(
  { subdivisions, unit }: Formulation,
  { valueScale }: Instance,
  { step }: IntegerGrid,
): number {
  return (toNumber(step) * valueScale * subdivisions) / unit;
}

/** Returns an item's offset as a fraction of the tick, which is then the grid's step. */
function offsetIn(instance: Instance, item: number): number {
  const { offsets } = instance.domain;
  return offsets ? offsets[item] / stepOf(instance) : 0;
}
