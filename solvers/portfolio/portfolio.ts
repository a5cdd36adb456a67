// The algorithm portfolio behind `exact`, `search` and `auto`, which differ only in their strategy. Presolve splits
// the instance into connected components. On each component the activities take turns in slices of deterministic
// time, and each gets the share of the work that the strategy gives it.

import { audit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import { quickRandom, type Random } from '../../model/random.js';
import { compare } from '../../model/rational.js';
import { tightBoundFor } from '../bounds/dual-bounds.js';
import { ProofLog } from '../certificate/proof-log.js';
import { clockFor, secondsFor } from '../clock.js';
import { presolve, presolveForCertificate } from '../reductions/presolve.js';
import { tableauCells } from '../relaxation/formulation.js';
import { hasCoarseTick } from '../search/grid.js';
import type { Context, Solution } from '../solver.js';
import { ACTIVITIES, Activities, type Activity, type ActivityContext } from './activities.js';
import { polynomialOptimum } from './polynomial.js';
import { type ComponentTask, finishedTask, isProved, runTasks } from './task.js';

/** No linear program is built for a component whose tableau would have more cells than this. */
const MAX_TABLEAU_CELLS = 5e6;
/** An activity does at most this much work before the strategy is asked again. */
const MAX_SLICE = 2e7;
/** Below that limit, a slice is this fraction of the work so far, and at least the warm-up. */
const SLICE_GROWTH = 0.25;
/** Every slice is charged this much extra work, so that the clock advances even if the activity counts none. */
const SLICE_OVERHEAD = 100;
/** Presolve is skipped unless there is time for this many passes over the instance, twice what it takes. */
const PRESOLVE_PASSES = 60;
/** Presolve may split the instance into this many components however short the time is. */
const BASE_COMPONENTS = 100;
/** Each second of the budget allows this many more components, as each takes time to set up. */
const COMPONENTS_PER_SECOND = 4000;
/** The roots of this many components take a tenth of what a checker stores for open nodes. */
const MAX_CERTIFIED_COMPONENTS = 50_000;
/** The estimated work of a pivot on a sparse tableau, for each of its rows. */
const SPARSE_PIVOT_WORK = 100;
/** On other tableaus, a pivot is estimated to touch the bundles' entries and one in this many cells. */
const FILL_IN_DIVISOR = 50;
/** A floating-point profit within this fraction of the bound is taken to have reached it. */
const BOUND_TOLERANCE = 1e-12;
/** A profit that rises by less than this fraction has not improved. Rounding errors can make it creep up without end. */
const MIN_PROGRESS = 1e-9;

/** The state of the work on one component, from which a strategy decides. */
export interface ComponentState {
  readonly customers: number;
  /** Whether the triangle bound or the cycle bound applies, which gain from all the work that they get. */
  readonly hasTightBound: boolean;
  readonly hasCoarseTick: boolean;
  /** The size of the simplex's tableau. Infinity where there is no room for one. */
  readonly cells: number;
  /** About the work that the search over sets of buyers needs to find good prices: one pivot for each customer. */
  readonly warmUp: number;
  /** One linear program over the component would fit into the time left. */
  readonly lpFits: boolean;
  /** About the work of solving that program from scratch if its tableau fills up. It is 0 on a highway or a graph. */
  readonly denseLpWork: number;
  readonly spent: Readonly<Record<Activity, number>>;
  /** All the work on the component so far. */
  readonly total: number;
  /** The value of `total` when the prices last improved. */
  readonly improvedAt: number;
  /** The relative gap between bound and profit, times the number of customers: the gap in average customers. */
  readonly gap: number;
  readonly proofEnded: boolean;
}

/** The share of the work that each activity should have had. With none, the component is done. */
export type Strategy = (state: ComponentState) => Partial<Record<Activity, number>>;

/** @param start prices that the answer is to be no worse than */
export function solveByComponents(
  instance: Instance,
  context: Context,
  strategy: Strategy,
  random: Random,
  start: Pricing = context.start ?? project(instance, freePricing(instance)),
): Solution {
  const clock = clockFor(instance, context);
  const seconds = context.budget.remaining();
  const hasTime = seconds >= secondsFor(instance, PRESOLVE_PASSES);
  const maxComponents = BASE_COMPONENTS + seconds * COMPONENTS_PER_SECOND;
  const proof = context.proof && new ProofLog(context.proof);
  const components = proof
    ? presolveForCertificate(instance, Math.min(maxComponents, MAX_CERTIFIED_COMPONENTS))
    : presolve(instance, hasTime ? maxComponents : 0);
  const { budget, parameters } = context;
  const activityContext = {
    random: quickRandom(random),
    clock,
    budget,
    temperature: parameters.temperature,
    proof,
  };
  const tasks = components.map(({ instance: component, items }, index) => {
    const optimum = component === instance || proof ? undefined : polynomialOptimum(component);
    if (optimum) return finishedTask(component, optimum);
    const prices = { ...start, numerators: Array.from(items, (item) => start.numerators[item]) };
    // All threads share the proof of the largest component. An instance that was not split is too large to prove.
    const concurrent = index === components.length - 1 ? context.concurrent : undefined;
    return componentTask(
      component,
      prices,
      strategy,
      { ...activityContext, concurrent },
      component === instance ? Infinity : tableauCells(component),
    );
  });
  const solution = runTasks(instance, components, tasks, clock, context);
  proof?.close();
  if (solution.optimal) return solution;
  const { profit } = audit(instance, start);
  if (compare(profit, solution.profit) <= 0) return solution;
  return { ...solution, pricing: start, optimal: isProved(context, profit, solution.upperBound) };
}

function componentTask(
  instance: Instance,
  start: Pricing,
  strategy: Strategy,
  activityContext: ActivityContext,
  size: number,
): ComponentTask {
  const { clock } = activityContext;
  const activities = new Activities(instance, start, activityContext, size < Infinity);
  const [items, customers] = [instance.items.length, instance.values.length];
  const cells = size <= MAX_TABLEAU_CELLS ? size : Infinity;
  const rows = items + Math.min(customers, size / items);
  const warmUp = Math.min(SPARSE_PIVOT_WORK * customers * rows, MAX_SLICE);
  // Pivots keep the tableau of a highway or a graph sparse. Elsewhere it fills up with the length of the bundles.
  const { largest, entries } = bundleSizes(instance);
  const staysSparse = instance.contiguous || largest <= 2;
  const lpWork =
    rows * (staysSparse ? SPARSE_PIVOT_WORK * rows : Math.min(cells, cells / FILL_IN_DIVISOR + entries));
  const isCoarse = hasCoarseTick(instance);
  const spent = { searchPrices: 0, searchBuyers: 0, tighten: 0, prove: 0 };
  const ended = new Set<Activity>();
  let [total, improvedAt, profit] = [0, 0, 0];

  function advance(): boolean {
    const { bound } = activities;
    const lpFits =
      cells < Infinity && (spent.searchBuyers > 0 || lpWork < Math.max(MAX_SLICE, clock.left() || 0));
    const gap = (1 - profit / bound) * customers;
    const shares = strategy({
      customers,
      hasTightBound: tightBoundFor(instance) !== undefined,
      hasCoarseTick: isCoarse,
      cells,
      warmUp,
      lpFits,
      denseLpWork: staysSparse ? 0 : (rows * cells) / 2,
      spent,
      total,
      improvedAt,
      gap,
      proofEnded: ended.has('prove'),
    });
    const shareOf = (activity: Activity): number => (ended.has(activity) ? 0 : (shares[activity] ?? 0));
    const due = ACTIVITIES.filter((activity) => shareOf(activity) > 0);
    // A proof that is under way is left to finish: it alone can settle a tie exactly.
    if (due.length === 0 || (profit >= bound * (1 - BOUND_TOLERANCE) && !due.includes('prove'))) {
      activities.release();
      return false;
    }
    const next = due.reduce((a, b) => (spent[b] / shareOf(b) < spent[a] / shareOf(a) ? b : a));
    const slice =
      Math.min(Math.max(warmUp, total * SLICE_GROWTH), MAX_SLICE) *
      (shareOf(next) / Math.max(...due.map(shareOf)));
    const before = clock.spent;
    if (!activities[next](before + slice)) ended.add(next);
    clock.spent += SLICE_OVERHEAD;
    spent[next] += clock.spent - before;
    total += clock.spent - before;
    if (activities.profit > profit * (1 + MIN_PROGRESS)) improvedAt = total;
    profit = Math.max(profit, activities.profit);
    return true;
  }
  return {
    advance,
    progress: () => ({ profit, bound: activities.bound }),
    result: (budget) => activities.result(budget),
  };
}
