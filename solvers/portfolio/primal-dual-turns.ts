// Decides where the primal-dual search runs, and how it divides the work on the prices with the annealer.

import { bundleSizes, type Instance } from '../../model/instance.js';
import type { Random } from '../../model/random.js';
import type { DeterministicClock } from '../clock.js';
import type { Formulation } from '../relaxation/formulation.js';
import type { Incumbent } from '../relaxation/incumbent.js';
import { hasCoarseTick } from '../search/grid.js';
import { firstRunWork, PrimalDualSearch } from '../search/primal-dual.js';

/** With fewer customers than this, the search over sets of buyers finds the optimum as soon. */
const MIN_CUSTOMERS = 100;
/** The formulation is built in one step that cannot be interrupted, so the bundles may list this many items in all. */
const MAX_ENTRIES = 2e6;
/** A cautious estimate of the time for a step of the first run, which is useless unless it ends. */
const SECONDS_PER_STEP = 5e-9;
/** The primal-dual search gets this share of a slice as long as it keeps up with the other searches. */
const LEADING_SHARE = 0.8;
/** It gets this share otherwise. */
const TRAILING_SHARE = 0.1;
/** It keeps up if its own best prices earn at least this fraction of the best profit. */
const KEEPING_UP = 0.995;

/** On highways and graphs the annealer does better, as its moves lead from vertex to vertex there. So it does on a coarse tick. */
export function suitsPrimalDual(instance: Instance, clock: DeterministicClock): boolean {
  const { items, values, contiguous } = instance;
  if (contiguous || values.length < MIN_CUSTOMERS || hasCoarseTick(instance)) return false;
  const { largest, entries } = bundleSizes(instance);
  const work = firstRunWork(items.length, values.length, entries);
  return (
    largest > 2 && entries <= MAX_ENTRIES && clock.hasWork(work) && clock.hasSeconds(work * SECONDS_PER_STEP)
  );
}

export class PrimalDualTurns {
  private readonly search: PrimalDualSearch;
  /** The profit of its own best prices, in the formulation's units. */
  private bestProfit?: number;

  constructor(
    formulation: Formulation,
    private readonly incumbent: Incumbent,
    random: Random,
    private readonly clock: DeterministicClock,
  ) {
    this.search = new PrimalDualSearch(formulation, random, clock);
  }

  /**
   * Works for its share of the slice that ends at `until`, and returns whether it improved the incumbent. A run has no
   * prices before it ends, so the first is finished whatever the slice.
   * @param profit the best profit of all searches, in the formulation's units
   */
  take(until: number, profit: number): boolean {
    const { clock, incumbent, search } = this;
    const before = incumbent.profit;
    const share = (this.bestProfit ?? profit) >= KEEPING_UP * profit ? LEADING_SHARE : TRAILING_SHARE;
    const end = clock.spent + share * (until - clock.spent);
    for (;;) {
      const found = search.run(this.bestProfit === undefined ? Infinity : end);
      if (!found) return incumbent.profit > before;
      this.bestProfit = Math.max(this.bestProfit ?? 0, found.profit);
      if (found.profit > incumbent.profit) incumbent.offer(found.prices);
    }
  }
}
