// A solver's ratio on one small instance: the mean ratio, for a randomised solver.

import { offersOf } from '../../formats/prices/purchases.js';
import { audit } from '../../model/audit.js';
import { totalsOf } from '../../model/customers/bundles.js';
import { unusualModel } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { profitFrom } from '../../model/purchase.js';
import { quickRandom, type Random, randomStream } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { chernoffBound } from '../../model/statistics.js';
import { valueBound } from '../../solvers/bounds/value-bound.js';
import { exact } from '../../solvers/portfolio/exact.js';
import { revenueOf } from '../../solvers/revenue.js';
import { closesGap, OPTIMALITY_TOLERANCE, type Solver } from '../../solvers/solver.js';
import { type CallSettings, SolverCall, type Supervision } from '../call.js';
import type { Candidate } from './candidate.js';
import { instanceOf, type SearchSpace } from './candidate.js';

/** With up to so many coins, the mean is a sum over all their outcomes. */
export const MAX_COINS = 10;
/** Otherwise it is estimated. The search uses the same few random streams on every instance, so that they compare fairly. */
const SEARCH_DRAWS = 32;
/** The ratio that is reported comes from this many fresh draws. */
const RECORD_DRAWS = 4000;
/** The work limit of a solver that can stop early, in millions of steps. */
export const SOLVER_WORK = 0.2;
/** An instance whose optimum takes more work than this to prove is passed over. */
const PROVER = new SolverCall(exact, { parameters: { work: 30 } });

/** While an instance shrinks, `exact` is asked only up to this many customers. */
const MAX_SOLVED_CUSTOMERS = 12;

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
    { parameters = {}, repairPrices }: CallSettings = {},
    { timeLimit, monitor }: Supervision = {},
  ) {
    this.call = new SolverCall(
      solver,
      { timeLimit, repairPrices, parameters: { ...parameters, work: parameters.work ?? SOLVER_WORK } },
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
    return this.mean(instance, roughAudit(instance), () => this.seeds.map((seed) => quickRandom(() => seed)));
  }

  /**
   * The ratio against what the witness earns, which is no lower than the true one and needs no solve. A small instance
   * gets its true optimum. Infinity if neither is positive.
   */
  async ratioAtMost(instance: Instance, witness?: Pricing): Promise<number> {
    const isSmall = instance.values.length <= MAX_SOLVED_CUSTOMERS || unusualModel(instance);
    const known =
      witness && !isSmall ? toNumber(audit(instance, witness).profit) : optimumOf(instance, witness);
    return known ? (await this.auditedMean(instance, false)).profit / known : Infinity;
  }

  async prices(instance: Instance, random: Random): Promise<Pricing> {
    return this.call.counted(instance, (await this.call.prepare(instance, random)()).pricing);
  }

  /** Audited, and against a proved optimum. Undefined if there is no proof, or nothing to earn. */
  async measure(instance: Instance, forRecord = false, witness?: Pricing): Promise<Measure | undefined> {
    const optimum = optimumOf(instance, witness);
    if (!optimum) return undefined;
    const { profit, draws } = await this.auditedMean(instance, forRecord);
    return { ratio: profit / optimum, profit, optimum, draws };
  }

  private async auditedMean(
    instance: Instance,
    forRecord: boolean,
  ): Promise<Pick<Measure, 'profit' | 'draws'>> {
    const fresh = randomStream('hunt', 'record');
    let draws: number | null = null;
    const streams = (): Random[] => {
      draws = forRecord ? RECORD_DRAWS : SEARCH_DRAWS;
      return forRecord
        ? Array.from({ length: draws }, () => fresh)
        : this.seeds.map((seed) => quickRandom(() => seed));
    };
    const profit = await this.mean(instance, (pricing) => toNumber(audit(instance, pricing).profit), streams);
    return { profit, draws };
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
      mean += draw.weight * earn(this.call.counted(instance, pricing));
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

/** What each customer pays, in money. Floats decide who buys, with a little room for their rounding. */
export function roughPayments(instance: Instance, pricing: Pricing): Float64Array {
  const { values, valueScale } = instance;
  if (unusualModel(instance)) {
    const offerTo = offersOf(instance, pricing);
    return Float64Array.from(audit(instance, pricing).buys, (buys, e) =>
      buys ? toNumber(offerTo(e).price) : 0,
    );
  }
  const unit = (valueScale * (1 - 1e-13)) / Number(pricing.denominator);
  const totals = totalsOf(instance, pricing);
  const payments = new Float64Array(values.length);
  for (let e = 0; e < values.length; e++)
    payments[e] = profitFrom(Number(totals[e]) * unit, values[e]) / valueScale;
  return payments;
}

function roughAudit(instance: Instance): (pricing: Pricing) => number {
  const { valueScale, countScale } = instance;
  return ({ numerators, denominator }) => {
    if (unusualModel(instance)) return toNumber(audit(instance, { numerators, denominator }).profit);
    const prices = new Float64Array(numerators.length);
    for (let i = 0; i < prices.length; i++)
      prices[i] = (Number(numerators[i]) * valueScale * (1 - 1e-13)) / Number(denominator);
    return revenueOf(instance, prices) / valueScale / countScale;
  };
}

/** A witness is optimal if it takes every customer's whole value. Otherwise `exact` is asked, in its own model. */
export function optimalPrices(instance: Instance, witness?: Pricing): Pricing | undefined {
  if (witness && closesGap(audit(instance, witness).profit, valueBound(instance))) return witness;
  const solution = unusualModel(instance) ? undefined : PROVER.solve(instance, () => 0);
  return solution?.optimal ? solution.pricing : undefined;
}

export function optimumOf(instance: Instance, witness?: Pricing): number | undefined {
  const pricing = optimalPrices(instance, witness);
  return pricing && toNumber(audit(instance, pricing).profit);
}

/** The candidate with a witness, which is its optimum rounded down if it has none. */
export function witnessed(candidate: Candidate, instance: Instance): Candidate {
  const optimal = candidate.witness ? undefined : optimalPrices(instance);
  const parts = candidate.inSixteenths ? 16n : 1n;
  return optimal
    ? {
        ...candidate,
        witness: optimal.numerators.map((price) => Number((price * parts) / optimal.denominator)),
      }
    : candidate;
}

/** An estimated ratio is wrongly called too low with this probability, by Chernoff's bound. */
const ERROR = 1e-6;

/** Whether the ratio is below the guarantee. */
export function fallsShort({ ratio, draws }: Pick<Measure, 'ratio' | 'draws'>, guarantee = 0): boolean {
  return (
    ratio + OPTIMALITY_TOLERANCE < guarantee && (!draws || chernoffBound(ratio, guarantee, draws) < ERROR)
  );
}
