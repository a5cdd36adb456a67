// Forecasts the profit from new customers by cross-validation. Each fold is priced as the whole file is, without it.

import { faultOf } from '../../model/audit.js';
import { profitsAt } from '../../model/customers/index.js';
import { project } from '../../model/domain.js';
import { elasticProfits } from '../../model/elasticity.js';
import { InputError } from '../../model/errors.js';
import { bundleTotals, headcount, type Instance, wantedItems } from '../../model/instance.js';
import { type Pricing, pricesOf, pricingOf } from '../../model/pricing.js';
import type { Random } from '../../model/random.js';
import { type Split, splitIntoFolds } from '../../model/split.js';
import type { Forecast, ForecastRival } from '../../reports/analysis/forecast.js';
import { type Interval, intervalAround } from '../../reports/analysis/inference.js';
import { bestAllowedUniform } from '../../solvers/approximation/uniform.js';
import type { PosedProblem } from '../options/problem.js';

/**
 * The folds share most of their training customers, and the file's own prices are one more random fit. The variance
 * over customers shows neither, so it is multiplied by this. Without it, the intervals covered 89% to 93% of simulated
 * markets. docs/measurements.md has the coverage on others.
 */
const VARIANCE_FACTOR = 1.5;

/** Prices some of the customers as the whole file is priced. `demand` is what the solver was given for them. */
export type Refit = (customers: Instance) => Promise<{ pricing: Pricing; demand: Instance }>;

export function foldsOf(instance: Instance, folds: number, random: Random): Iterable<Split> {
  const splits = splitIntoFolds(instance, folds, random);
  if (splits) return splits;
  throw new InputError(
    `--folds ${folds} would leave a fold without a customer. Give fewer folds, or more customers`,
  );
}

/** What the prices earn from one person of each customer of the file, or of a part of it. */
function profitsFrom({ paid }: PosedProblem, customers: Instance, pricing: Pricing): Float64Array {
  return paid?.elasticity
    ? elasticProfits(customers, paid.elasticity, pricing)
    : profitsAt(customers, pricing);
}

export async function forecastOf(
  problem: PosedProblem,
  splits: Iterable<Split>,
  refit: Refit,
): Promise<Forecast> {
  const { instance, current } = problem;
  const today = current && project(instance, current);
  const fixed = {
    current: today,
    currentAsGiven: current && faultOf(instance, current) ? current : undefined,
  };
  const own = new RunningMean();
  const rivals = new Map<string, readonly [own: RunningMean, difference: RunningMean]>();
  let [folds, unseen] = [0, 0];
  for (const { sample, rest } of splits) {
    const { pricing, demand } = await refit(rest);
    const uniform = bestAllowedUniform(demand);
    const seen = wantedItems(rest);
    const [fitted, fallback] = [pricing, today ?? uniform].map(pricesOf);
    const completed = project(
      instance,
      pricingOf(fitted.map((price, item) => (seen[item] ? price : fallback[item]))),
    );
    const profits = profitsFrom(problem, sample, completed);
    own.add(sample, profits);
    for (const [name, prices] of Object.entries({ uniform, ...fixed })) {
      if (!prices) continue;
      const [level, difference] = rivals.get(name) ?? [new RunningMean(), new RunningMean()];
      const others = profitsFrom(problem, sample, prices);
      level.add(sample, others);
      difference.add(
        sample,
        profits.map((profit, e) => profit - others[e]),
      );
      rivals.set(name, [level, difference]);
    }
    const lacking = bundleTotals(
      sample,
      Float64Array.from(instance.items, (_, item) => Number(!seen[item])),
    );
    unseen += headcount({ ...sample, counts: sample.counts.filter((_, e) => lacking[e] > 0) });
    folds++;
  }
  const compared = Array.from(rivals, ([name, [level, difference]]): [string, ForecastRival] => [
    name,
    { perCustomer: level.mean, difference: difference.mean, interval: difference.interval },
  ]);
  const { uniform, ...others } = Object.fromEntries(compared);
  return {
    folds,
    perCustomer: own.mean,
    interval: own.interval,
    uniform,
    ...others,
    withUnseenItems: unseen,
  };
}

/** People are independent observations. Where counts are weights, each row is one, with its weight. */
class RunningMean {
  private observations = 0;
  private weight = 0;
  private sum = 0;
  /** The sums of 1, x and x², each times the square of an observation's weight. */
  private readonly squares = [0, 0, 0];

  add({ counts, countScale }: Instance, amounts: Float64Array): void {
    for (const [e, amount] of amounts.entries()) {
      const square = countScale > 1 ? counts[e] ** 2 : counts[e];
      this.observations += countScale > 1 ? 1 : counts[e];
      this.weight += counts[e];
      this.sum += counts[e] * amount;
      for (let power = 0; power < 3; power++) this.squares[power] += square * amount ** power;
    }
  }

  get mean(): number {
    return this.sum / this.weight;
  }

  get interval(): Interval {
    const { mean, observations, squares } = this;
    const spread = Math.max(0, squares[2] - 2 * mean * squares[1] + mean ** 2 * squares[0]);
    const variance = (spread / this.weight ** 2) * (observations / (observations - 1));
    return intervalAround(mean, VARIANCE_FACTOR * variance, observations);
  }
}
