// A solver's ratio on one small instance: the mean ratio, for a randomised solver.

import { audit } from '../../model/audit.js';
import { unusualModel } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, scaledPricing } from '../../model/pricing.js';
import { quickRandom, type Random, randomStream } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { quickBound } from '../../solvers/bounds/index.js';
import type { ParameterValues } from '../../solvers/parameters.js';
import { exact } from '../../solvers/portfolio/exact.js';
import { revenueOf } from '../../solvers/revenue.js';
import { closesGap, OPTIMALITY_TOLERANCE, type Solver } from '../../solvers/solver.js';
import { SolverCall, type Supervision } from '../call.js';
import { instanceOf, type SearchSpace } from './candidate.js';

/** With up to so many coins, the mean is a sum over all their outcomes. */
export const MAX_COINS = 10;
/** Otherwise it is estimated. The search uses the same few random streams on every instance, so that they compare fairly. */
const SEARCH_DRAWS = 32;
/** The ratio that is reported comes from this many fresh draws. */
const RECORD_DRAWS = 4000;
/** The work limit of a solver that can stop early, in millions of steps. */
const SOLVER_WORK = 0.2;
/** An instance whose optimum takes more work than this to prove is passed over. */
const PROVER = new SolverCall(exact, { parameters: { work: 30 } });

export interface Measure {
  readonly ratio: number;
  readonly profit: number;
  readonly optimum: number;
  /** The number of runs that the mean is estimated from. Null where it is exact. */
  readonly draws: number | null;
}

export class Evaluator {
  private readonly seeds = Array.from({ length: SEARCH_DRAWS }, randomStream('hunt', 'search'));

  readonly call: SolverCall;

  constructor(
    readonly solver: Solver,
    parameters: Partial<ParameterValues> = {},
    { timeLimit, monitor }: Supervision = {},
  ) {
    this.call = new SolverCall(
      solver,
      { timeLimit, parameters: { ...parameters, work: parameters.work ?? SOLVER_WORK } },
      monitor,
    );
  }

  async load(space: SearchSpace): Promise<void> {
    const customers = [{ bundle: space.bundles[0], value: 1, count: 1 }];
    await this.call.load(instanceOf({ items: space.items, customers }, space));
  }

  applies(instance: Instance): boolean {
    return !this.call.skip(instance);
  }

  /** In floats, which is good enough to steer by. */
  roughProfit(instance: Instance): Promise<number> {
    const { valueScale, countScale } = instance;
    const earn = ({ numerators, denominator }: Pricing): number => {
      if (unusualModel(instance)) return toNumber(audit(instance, { numerators, denominator }).profit);
      const prices = new Float64Array(numerators.length);
      for (let i = 0; i < prices.length; i++)
        prices[i] = (Number(numerators[i]) * valueScale * (1 - 1e-13)) / Number(denominator);
      return revenueOf(instance, prices) / valueScale / countScale;
    };
    return this.mean(instance, earn, () => this.seeds.map((seed) => quickRandom(() => seed)));
  }

  /** Audited, and against a proved optimum. Undefined if there is no proof, or nothing to earn. */
  async measure(
    instance: Instance,
    forRecord = false,
    witness?: readonly number[],
  ): Promise<Measure | undefined> {
    const optimum = unusualModel(instance)
      ? witness && witnessedOptimum(instance, witness)
      : optimumOf(instance);
    if (!optimum) return undefined;
    const fresh = randomStream('hunt', 'record');
    let draws: number | null = null;
    const streams = (): Random[] => {
      draws = forRecord ? RECORD_DRAWS : SEARCH_DRAWS;
      return forRecord
        ? Array.from({ length: draws }, () => fresh)
        : this.seeds.map((seed) => quickRandom(() => seed));
    };
    const profit = await this.mean(instance, (pricing) => toNumber(audit(instance, pricing).profit), streams);
    return { ratio: profit / optimum, profit, optimum, draws };
  }

  private async mean(
    instance: Instance,
    earn: (pricing: Pricing) => number,
    streams: () => Random[],
  ): Promise<number> {
    let mean = 0;
    for (const draw of this.draws(instance, streams)) {
      const answer = this.call.prepare(instance, draw.random)();
      const { pricing } = answer instanceof Promise ? await answer : answer;
      mean += draw.weight * earn(pricing);
    }
    return mean;
  }

  /** The runs that a mean is taken over. The weight of an outcome of coins is complete once the solver has run. */
  private draws(instance: Instance, streams: () => Random[]): { random: Random; weight: number }[] {
    const { solver } = this;
    if (!solver.randomized || solver.anytime)
      return [{ random: quickRandom(() => this.seeds[0]), weight: 1 }];
    const coins = instance.items.length;
    if (!solver.coin || coins > MAX_COINS)
      return streams().map((random, _, all) => ({ random, weight: 1 / all.length }));
    const heads = solver.coin(instance);
    return Array.from({ length: 2 ** coins }, (_, outcome) => {
      let coin = 0;
      const draw = {
        weight: 1,
        random(): number {
          const isHead = (outcome >> coin++) & 1;
          draw.weight *= isHead ? heads : 1 - heads;
          return isHead ? 0 : 1 - Number.EPSILON;
        },
      };
      return draw;
    });
  }
}

/** Prices that take every customer's whole value are optimal. */
function witnessedOptimum(instance: Instance, witness: readonly number[]): number | undefined {
  const { profit } = audit(instance, scaledPricing(instance, witness));
  return closesGap(profit, quickBound(instance)) ? toNumber(profit) : undefined;
}

export function optimumOf(instance: Instance): number | undefined {
  const { pricing, optimal } = PROVER.solve(instance, () => 0);
  return optimal ? toNumber(audit(instance, pricing).profit) : undefined;
}

/** Whether the ratio is below the guarantee. By Hoeffding's bound, an estimate is wrongly called so once in a million times. */
export function fallsShort({ ratio, draws }: Pick<Measure, 'ratio' | 'draws'>, guarantee = 0): boolean {
  return ratio + (draws ? Math.sqrt(Math.log(1e6) / (2 * draws)) : OPTIMALITY_TOLERANCE) < guarantee;
}
