// The customers as a statistical sample: each has a weight, and folds are other weights for the same customers.
import { selectCustomers } from '../../model/build.js';
import { bundleTotals, type Instance, range, sumByItem } from '../../model/instance.js';
import type { Demand } from '../../model/problem.js';

/** The count of the people who have been dealt starts again here, where it is still exact. */
const MAX_DEALT = 1e12;

/** The multiples of the golden ratio fill the interval from 0 to 1 evenly, and with no period. */
function spread(k: number): number {
  return (k * (Math.sqrt(5) - 1) * 0.5) % 1;
}

export interface Sample {
  readonly demand: Demand;
  /** How many observations each customer is. */
  readonly weights: Float64Array;
  /** What each bundle costs the seller. */
  readonly costs: Float64Array;
}

/** Fractional counts say nothing of the size of the sample, so each row is then one observation on average. */
export function sampleOf(instance: Instance, maxCustomers = Infinity): Sample {
  const { counts, countScale, costs = new Float64Array(instance.items.length) } = instance;
  const unit = countScale > 1 ? sumOf(counts) / instance.rows.counts.length : 1;
  // Customers stand in order of value, so an even spread over them makes a stratified sample.
  const counting = range(counts.length).filter((e) => counts[e] > 0);
  const chosen = counting.filter((_, k) => spread(k) < maxCustomers / counting.length);
  const demand = chosen.length === counts.length ? instance : selectCustomers(instance, chosen);
  return { demand, weights: demand.counts.map((count) => count / unit), costs: bundleTotals(demand, costs) };
}

export interface Fold {
  readonly training: Sample;
  readonly heldOut: Sample;
}

/**
 * Deals the people to the folds in rounds, which stratifies them by value. Each round starts at another fold, so that no
 * period in the data puts all customers of an item into one. Weighted rows are dealt whole.
 */
export function foldOf(sample: Sample, fold: number, folds: number): Fold {
  const isWeighted = sample.demand.countScale > 1;
  let people = 0;
  const held = sample.weights.map((weight) => {
    const [before, after] = [people, people + (isWeighted ? 1 : weight)];
    const place = (fold + Math.floor(folds * spread(Math.floor(before / folds)))) % folds;
    const dealt = Math.ceil((after - place) / folds) - Math.ceil((before - place) / folds);
    people = after % MAX_DEALT;
    return isWeighted ? dealt * weight : dealt;
  });
  return {
    training: { ...sample, weights: sample.weights.map((weight, e) => weight - held[e]) },
    heldOut: { ...sample, weights: held },
  };
}

/** How strongly the sample bears on the logarithm of each item's amount: the squares of its shares of the bundles. */
export function loadsOf({ demand, weights }: Sample, amounts: Float64Array): Float64Array {
  const totals = bundleTotals(demand, amounts);
  const loads = sumByItem(
    demand,
    weights.map((weight, e) => weight / totals[e] ** 2),
  );
  return loads.map((load, item) => Math.max(0, load) * amounts[item] ** 2);
}

export function sumOf(numbers: Float64Array): number {
  let sum = 0;
  for (const number of numbers) sum += number;
  return sum;
}
