// Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the item prices. A move is a randomised line
// search, either along one item's price or along a transfer between two items. Its cost is proportional to
// the number of customers that it affects, so this local search suits instances of any size.
import { bundleSizes, bundleTotals, type Instance } from '../../model/instance.js';
import { profitFrom } from '../../model/purchase.js';
import type { Random } from '../../model/random.js';
import type { DeterministicClock } from '../clock.js';
import { BundleMoves } from './bundle-moves.js';
import type { IntegerGrid } from './grid.js';
import { HighwayMoves } from './highway-moves.js';
import { LineSearch } from './line-search.js';
import { type Affected, type Neighbourhood, NO_PARTNER } from './moves.js';
import { TreeMoves } from './tree-moves.js';

/** The temperature at the start of a cooling, as a fraction of the profit per customer. */
const INITIAL_TEMPERATURE = 0.7;
/** The temperature that a cooling falls towards geometrically, in the same unit. */
const FINAL_TEMPERATURE = 0.05;
/** For the temperature, the profit is capped at this multiple of what is left to gain. */
const GAP_FACTOR = 3;
/** The temperature grows with this power of the customers per item, since they make a line more rugged. */
const DENSITY_EXPONENT = 0.3;
/** After this fraction of a cooling, the temperature is 0. */
const DESCENT_START = 0.95;
/** The temperature is lowered this many times in a cooling. */
const TEMPERATURE_STEPS = 200;
/** The first cooling has this much work for each customer and item. */
const FIRST_COOLING = 500;
/** Each later cooling is this many times as long as the one before. */
const COOLING_GROWTH = 8;
/** No cooling has less work than this. */
const MIN_COOLING = 1000;
/** A cooling takes all the remaining work if that is less than this multiple of its planned length. */
const MAX_STRETCH = 3;
/** The probability that a move on a long line searches only near the current prices. */
const NEARBY_PROBABILITY = 0.5;
/** The radius of such a move is log-uniform, from this fraction of the line to all of it. */
const MIN_RADIUS = 0.003;
/** The work that is counted for drawing a move. */
const PROPOSAL_WORK = 50;
/** The work that is counted for a line search, apart from its customers. */
const LINE_SEARCH_WORK = 100;
/** The work that is counted for each customer in a line search. */
const WORK_PER_CUSTOMER = 12;
/** On a highway that is this many times as long as its mean trip, updating the trips costs less than updating prefix sums. */
const LONG_ROAD = 30;
/** That lists every segment of every trip, of which there may be this many. */
const MAX_LISTED_ENTRIES = 2e7;
/** A brief run is as long as this many first coolings, times the square root of the instance's size. */
const BRIEF_LENGTH = 100;
/** The size under that square root is capped at this. */
const MAX_BRIEF_SIZE = 100;

export class Annealer {
  /** The best prices so far, in grid steps. Their profit is in steps times the instance's counts. */
  readonly best: Float64Array;
  bestProfit = -Infinity;
  private profit = 0;
  private readonly neighbourhood: Neighbourhood;
  private readonly lineSearch: LineSearch;
  private readonly affected: Affected;
  /**
   * The items whose price may differ from the best. Once it is as long as the prices, all count as changed.
   */
  private changed: number[] = [];
  private readonly maxPrice: number;
  private readonly totalMargin: number;
  /** The number of coolings so far. The current one runs between the clock readings `started` and `ends`. */
  private coolings = 0;
  private started = 0;
  private ends = 0;

  constructor(
    private readonly instance: Instance,
    private readonly grid: IntegerGrid,
    start: Float64Array,
    private readonly random: Random,
    private readonly clock: DeterministicClock,
    private readonly temperatureFactor = 1,
  ) {
    const size = instance.values.length;
    this.neighbourhood = neighbourhoodOf(instance);
    this.lineSearch = new LineSearch(random);
    this.affected = {
      customers: new Int32Array(size),
      signs: new Int8Array(size),
      totals: new Float64Array(size),
    };
    this.maxPrice = grid.limits.reduce((a, b) => Math.max(a, b)) + 1;
    this.totalMargin = grid.limits.reduce(
      (sum, limit, e) => sum + instance.counts[e] * Math.max(0, limit - grid.costs[e]),
      0,
    );
    this.best = start.slice();
    this.bestProfit = profitOnGrid(instance, grid, start);
  }

  /**
   * Warm-starts from prices that were found elsewhere. Rounding them has lost profit, so it descends first.
   */
  adopt(prices: Float64Array): void {
    this.coolings = this.started = this.ends = 0;
    this.reheat(prices);
  }

  /** Anneals until the clock reads `until`. */
  run(until: number): void {
    const { clock, instance } = this;
    while (clock.allows(until)) {
      if (clock.spent >= this.ends) this.reheat();
      const done = (clock.spent - this.started) / (this.ends - this.started);
      const scale =
        Math.min(
          Math.max(this.bestProfit, this.maxPrice),
          GAP_FACTOR * (this.totalMargin - this.bestProfit),
        ) / instance.values.length;
      const densityFactor = (instance.values.length / instance.items.length) ** DENSITY_EXPONENT;
      // The first cooling is plain descent, and so is the end of each later one.
      const relativeTemperature =
        this.coolings === 1 || done > DESCENT_START
          ? 0
          : INITIAL_TEMPERATURE * (FINAL_TEMPERATURE / INITIAL_TEMPERATURE) ** done;
      const pause = Math.min(until, clock.spent + (this.ends - this.started) / TEMPERATURE_STEPS);
      while (clock.allows(pause))
        this.move(this.temperatureFactor * relativeTemperature * scale * densityFactor);
    }
  }

  /**
   * Starts a cooling. An interrupted cooling is wasted, so the last is stretched or shortened to fit the
   * budget.
   */
  private reheat(from = this.best): void {
    const { clock, instance } = this;
    const wanted =
      COOLING_GROWTH * (this.ends - this.started) ||
      FIRST_COOLING * (instance.values.length + instance.items.length);
    const left = clock.left();
    this.started = clock.spent;
    this.ends =
      clock.spent + Math.max(MIN_COOLING, left < MAX_STRETCH * wanted && this.coolings > 0 ? left : wanted);
    this.coolings++;
    this.neighbourhood.reset(from);
    this.profit = profitOnGrid(instance, this.grid, from);
    this.changed = from === this.best ? [] : [...from.keys()];
  }

  private move(temperature: number): void {
    const { neighbourhood, lineSearch, affected, random } = this;
    const { limits, costs, floors, ceilings } = this.grid;
    const { counts } = this.instance;
    const { customers, signs, totals } = affected;
    const item = Math.floor(random() * floors.length);
    const partner = neighbourhood.partnerOf(item, random);
    let minStep = floors[item] - neighbourhood.prices[item];
    let maxStep = Math.max(
      0,
      partner === NO_PARTNER
        ? this.maxPrice - neighbourhood.prices[item]
        : neighbourhood.prices[partner] - floors[partner],
    );
    if (this.instance.domain.limits) {
      maxStep = Math.min(maxStep, ceilings[item] - neighbourhood.prices[item]);
      if (partner !== NO_PARTNER)
        minStep = Math.max(minStep, neighbourhood.prices[partner] - ceilings[partner]);
    }
    this.clock.spent += PROPOSAL_WORK;
    if (minStep === maxStep) return;
    const count = neighbourhood.gather(item, partner, affected);
    // Buckets lose resolution on a long line, so some moves search only nearby, at a random scale.
    if (maxStep - minStep > count && random() < NEARBY_PROBABILITY) {
      const radius = Math.ceil((maxStep - minStep) * MIN_RADIUS ** random());
      minStep = Math.max(minStep, -radius);
      maxStep = Math.min(maxStep, radius);
    }
    lineSearch.begin(minStep, maxStep, count);
    for (let k = 0; k < count; k++) {
      const e = customers[k];
      lineSearch.add(signs[k], limits[e] - totals[k], totals[k] - costs[e], counts[e]);
    }
    const step = lineSearch.choose(temperature);
    this.clock.spent += WORK_PER_CUSTOMER * count + LINE_SEARCH_WORK;
    if (step === 0) return;

    for (let k = 0; k < count; k++) {
      const e = customers[k];
      const after = totals[k] + signs[k] * step;
      this.profit -= counts[e] * profitFrom(totals[k], limits[e], costs[e]);
      this.profit += counts[e] * profitFrom(after, limits[e], costs[e]);
    }
    neighbourhood.apply(item, partner, step, affected, count);
    this.updateBest(item, partner);
  }

  private updateBest(item: number, partner: number): void {
    const { changed, best } = this;
    const { prices } = this.neighbourhood;
    if (changed.length < best.length) changed.push(item, partner === NO_PARTNER ? item : partner);
    if (this.profit <= this.bestProfit) return;
    this.bestProfit = this.profit;
    if (changed.length >= best.length) best.set(prices);
    else for (const moved of changed) best[moved] = prices[moved];
    changed.length = 0;
  }
}

/**
 * Anneals from the best of the starts, for work that depends on the instance's size. Returns the best prices.
 */
export function annealBriefly(
  instance: Instance,
  grid: IntegerGrid,
  starts: readonly Float64Array[],
  random: Random,
  clock: DeterministicClock,
): Float64Array {
  const profits = starts.map((start) => profitOnGrid(instance, grid, start));
  const start = starts[profits.indexOf(Math.max(...profits))];
  if (clock.exhausted()) return start;
  const annealer = new Annealer(instance, grid, start, random, clock);
  const size = instance.values.length + instance.items.length;
  annealer.run(clock.spent + BRIEF_LENGTH * FIRST_COOLING * size * Math.min(size, MAX_BRIEF_SIZE) ** 0.5);
  return annealer.best;
}

function profitOnGrid(instance: Instance, { limits, costs }: IntegerGrid, prices: Float64Array): number {
  return bundleTotals(instance, prices).reduce(
    (profit, total, e) => profit + instance.counts[e] * profitFrom(total, limits[e], costs[e]),
    0,
  );
}

function neighbourhoodOf(instance: Instance): Neighbourhood {
  if (!instance.contiguous) return instance.network ? new TreeMoves(instance) : new BundleMoves(instance);
  const { entries } = bundleSizes(instance);
  const isLong =
    instance.items.length > (LONG_ROAD * entries) / instance.values.length && entries <= MAX_LISTED_ENTRIES;
  return isLong ? new BundleMoves(instance) : new HighwayMoves(instance);
}
