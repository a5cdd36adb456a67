// Splits the customers at random into groups.
import { selectCustomers } from './build.js';
import { type Instance, range } from './instance.js';
import type { Random } from './random.js';

/** A count up to this is split person by person, and a larger one by the normal approximation. */
const MAX_EXACT_COUNT = 1000;

export interface Split {
  readonly sample: Instance;
  readonly rest: Instance;
}

/**
 * Samples the share of the people without replacement, so a row with a count may end up in both groups. Fractional
 * counts are weights and not people, so then whole rows are sampled. Returns undefined if a group would be empty.
 */
export function splitCustomers(instance: Instance, share: number, random: Random): Split | undefined {
  const sizes = observationsOf(instance);
  const population = sizes.reduce((sum, size) => sum + size, 0);
  const wanted = Math.round(share * population);
  return wanted === 0 || wanted === population ? undefined : drawSample(instance, sizes, wanted, random);
}

/** The same for each of several disjoint samples that hold all people. Each is drawn when it is asked for. */
export function splitIntoFolds(
  instance: Instance,
  folds: number,
  random: Random,
): Iterable<Split> | undefined {
  const sizes = observationsOf(instance);
  const population = sizes.reduce((sum, size) => sum + size, 0);
  function* draw(): Generator<Split> {
    for (let fold = 0; fold < folds; fold++)
      yield drawSample(
        instance,
        sizes,
        Math.floor(population / folds) + Number(fold < population % folds),
        random,
      );
  }
  return population < folds ? undefined : draw();
}

/** By customer, or by row if the counts are weights. */
function observationsOf({ rows, counts, countScale }: Instance): Float64Array {
  return countScale > 1 ? rows.counts.map(Math.sign) : counts.slice();
}

/** It takes the sample out of `sizes`. */
function drawSample(instance: Instance, sizes: Float64Array, size: number, random: Random): Split {
  const { rows, counts, countScale } = instance;
  let [population, wanted] = [sizes.reduce((sum, own) => sum + own, 0), size];
  const sampled = new Float64Array(counts.length);
  for (const [k, own] of sizes.entries()) {
    const drawn = hypergeometric(random, population, wanted, own);
    if (countScale > 1) sampled[rows.customers[k]] += drawn * rows.counts[k];
    else sampled[k] = drawn;
    population -= own;
    wanted -= drawn;
    sizes[k] -= drawn;
  }
  const rest = counts.map((count, e) => count - sampled[e]);
  return { sample: withCounts(instance, sampled), rest: withCounts(instance, rest) };
}

/** How many of `draws` draws without replacement are successes. */
function hypergeometric(random: Random, population: number, successes: number, draws: number): number {
  if (draws <= MAX_EXACT_COUNT) {
    let drawn = 0;
    for (let k = 0; k < draws; k++) if (random() * (population - k) < successes - drawn) drawn++;
    return drawn;
  }
  const p = successes / population;
  const deviation = Math.sqrt((draws * p * (1 - p) * (population - draws)) / (population - 1));
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const least = Math.max(0, draws - (population - successes));
  return Math.min(Math.max(Math.round(draws * p + deviation * normal), least), draws, successes);
}

/** Leaves out the customers whose count is 0, so that a solver learns nothing about them. */
function withCounts(instance: Instance, counts: Float64Array): Instance {
  const kept = range(counts.length).filter((e) => counts[e] > 0);
  const customers = selectCustomers({ ...instance, counts }, kept);
  return { ...instance, ...customers, rows: { customers: range(kept.length), counts: customers.counts } };
}
