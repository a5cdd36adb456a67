// The search for an instance on which a solver breaks a claim. Most of its budget goes to random probes, some of
// which then shift their weight to the customers whom the solver serves worst. The rest goes to local search from the
// probes that came closest. The budget counts the sizes of the instances that are solved, so
// the search is repeatable.

import type { Instance } from '../../model/instance.js';
import { bundleSizes } from '../../model/instance.js';
import { quickRandom, randomStream } from '../../model/random.js';
import { mean } from '../../model/statistics.js';
import { EPSILON } from '../../solvers/parameters.js';
import { factsOf } from '../claims/checks.js';
import type { Case, InstanceClass } from '../claims/claim.js';
import type { Candidate } from './candidate.js';
import { candidateOf, instanceOf, MAX_AMOUNT, mutated, totalValue, witnessOf } from './candidate.js';
import { type Evaluator, fallsShort, optimumOf, roughPayments, witnessed } from './evaluator.js';
import type { Probe } from './probes.js';
import { Prober } from './probes.js';
import { shrink } from './shrink.js';
import type { WorstInstance } from './worst-instance.js';
import { worstInstance } from './worst-instance.js';

/** The share of the budget that goes to probes. */
const PROBING_SHARE = 0.75;
/**
 * Some probes are reweighted, round after round, towards the quarter of the customers who pay least: the others are
 * dropped, or these counts are raised by a factor. Many small rounds on a plain probe are the method of
 * multiplicative weights, which finds counts that suit no answer of a deterministic solver.
 */
const REWEIGHTINGS = [
  { probability: 0.12, rounds: 4, factor: Infinity },
  { probability: 0.12, rounds: 4, factor: 30 },
  { probability: 0.01, rounds: 48, factor: 1.4, isPlain: true },
];
/** Local search starts from this many probes. */
const STARTS = 8;
/** A step of it may raise the ratio by about this share. */
const TEMPERATURE = 0.002;
/** A run of the solver counts as much as this many entries of bundles, beside its own. */
const CALL_WORK = 40;
/** A run of `exact` for the optimum counts as many runs of the solver. */
const EXACT_CALLS = 12;
/**
 * The numbers of runs after which the mean of a randomised solver is looked at. It goes on to a stage with `errors` only
 * if it lies so many standard errors below the bound, and to the others if it lies below the ratio to beat.
 */
const STAGES: readonly { readonly runs: number; readonly errors?: number }[] = [
  { runs: 3 },
  { runs: 12 },
  { runs: 48 },
  { runs: 200, errors: 0.7 },
  { runs: 1000, errors: 1.5 },
  { runs: 3000, errors: 2.5 },
  { runs: 8000, errors: 3.5 },
];
/** A randomised solver needs many runs for each instance, so it gets this multiple of the budget. */
const RANDOMIZED_BUDGET = 2.5;
/** While a counterexample shrinks, its ratio may rise by this share of the way to the bound. */
const SHRINKING_ROOM = { exact: 0.5, estimated: 0.25 };
/** A slow solver ends the search after this many seconds, whatever budget is left. */
const MAX_SECONDS = 60;

export interface CounterexampleSettings {
  /** The id of a claim, and the position of one of its cases. */
  readonly claim: string;
  readonly case: number;
  readonly seed: number;
  /** In entries of bundles. */
  readonly budget: number;
  /** An instance that is known to break the claim, and only has to be shrunk. */
  readonly from?: Instance;
}

export interface CounterexampleResult {
  /** The number of instances that were tried. */
  readonly tried: number;
  readonly found?: WorstInstance;
}

interface Scored extends Probe {
  /** The ratio divided by the bound. */
  readonly score: number;
  readonly breaks?: boolean;
  /** For each customer of the candidate, what they paid in all runs, as a multiple of their value. */
  readonly paid?: readonly number[];
}

export async function findCounterexample(
  evaluator: Evaluator,
  own: Case,
  { seed, budget, from, claim, case: position }: CounterexampleSettings,
): Promise<CounterexampleResult> {
  const { search: kind, check, only, epsilon = EPSILON.default } = own;
  const { boundOf } = check;
  if (!kind || !boundOf) throw new Error(`the claim ${claim} has no search for counterexamples`);
  const random = quickRandom(randomStream('counterexample', claim, position, seed));
  const isRandomized = evaluator.solver.randomized && !evaluator.solver.anytime;
  const deadline = performance.now() + 1000 * MAX_SECONDS;
  let [spent, tried] = [0, 0];
  const allows = (share: number): boolean =>
    spent < share * budget * (isRandomized ? RANDOMIZED_BUDGET : 1) && performance.now() < deadline;

  /** The instance with its bound, if the claim is about it. */
  function posed({ candidate, space }: Probe): { instance: Instance; bound: number } | undefined {
    const instance = instanceOf(candidate, space);
    const facts = factsOf(instance, epsilon);
    const isCovered = facts.maxValue > 0 && (only?.(facts) ?? true) && evaluator.applies(instance);
    return isCovered && boundOf ? { instance, bound: boundOf(facts) } : undefined;
  }

  /** @param first the stage of a randomised solver's runs to begin with */
  async function scored(probe: Probe, toBeat: number, first = 0): Promise<Scored> {
    spent += CALL_WORK;
    const { instance, bound = 0 } = posed(probe) ?? {};
    if (!instance) return { ...probe, score: Infinity };
    const { candidate } = probe;
    const work = (kind?.passes ?? 1) * (bundleSizes(instance).entries + instance.items.length + CALL_WORK);
    const optimum = candidate.witness
      ? totalValue(candidate) / (candidate.inSixteenths ? 16 : 1)
      : optimumOf(instance);
    spent += candidate.witness ? 0 : EXACT_CALLS * CALL_WORK;
    if (!optimum) return { ...probe, score: Infinity };
    tried++;
    const ratios: number[] = [];
    const payments = new Float64Array(instance.values.length);
    for (const { runs, errors } of isRandomized ? STAGES.slice(first) : [{ runs: 1, errors: 0 }]) {
      const needed = errors ? bound - errors * standardError(ratios) : bound * Math.max(1, toBeat);
      if (ratios.length > 0 && mean(ratios) >= needed) break;
      for (; ratios.length < runs; spent += work) {
        const earned = roughPayments(instance, await evaluator.prices(instance, random));
        let profit = 0;
        for (let e = 0; e < earned.length; e++) {
          payments[e] += earned[e];
          profit += earned[e] * instance.counts[e];
        }
        ratios.push(profit / optimum);
      }
      if (fallsShort({ ratio: mean(ratios), draws: isRandomized ? runs : null }, bound))
        return { ...probe, score: mean(ratios) / bound, breaks: true };
    }
    const paid = Array.from(instance.rows.customers, (e) =>
      instance.values[e] > 0 ? payments[e] / instance.values[e] : Infinity,
    );
    return { ...probe, score: mean(ratios) / bound, paid };
  }

  async function search(): Promise<Scored | undefined> {
    const prober = new Prober(kind as InstanceClass, random);
    const best: Scored[] = [];
    while (allows(PROBING_SHARE)) {
      const {
        rounds = 0,
        factor = 1,
        isPlain,
      } = REWEIGHTINGS.find((own) => random() < own.probability && !(own.isPlain && isRandomized)) ?? {};
      let probe = prober.draw(isPlain);
      for (let round = 0; probe && round <= rounds; round++) {
        const next: Scored = await scored(probe, best[STARTS - 1]?.score ?? Infinity, Number(round < rounds));
        if (next.breaks) return next;
        best.push(next);
        best.sort((a, b) => a.score - b.score).splice(STARTS);
        probe = reweighted(next, factor);
      }
    }
    for (const [s, start] of best.entries()) {
      for (let current = start; allows(PROBING_SHARE + ((1 - PROBING_SHARE) * (s + 1)) / best.length); ) {
        const toBeat = current.score * (1 - TEMPERATURE * Math.log(1 - random()));
        const next = await scored(
          { ...current, candidate: mutated(current.candidate, current.space, random) },
          toBeat,
        );
        if (next.breaks) return next;
        if (next.score <= toBeat) current = next;
      }
    }
    return undefined;
  }

  const given = from && {
    candidate: candidateOf(from),
    space: { ...from, items: from.items.length, customers: 0, bundles: [] },
  };
  const worst = given ?? (await search());
  if (!worst) return { tried };

  const scoreOf = async (candidate: Candidate): Promise<number> => {
    const { instance, bound = 0 } = posed({ ...worst, candidate }) ?? {};
    return instance ? (await evaluator.ratioAtMost(instance, witnessOf(candidate))) / bound : Infinity;
  };
  const start = witnessed(worst.candidate, instanceOf(worst.candidate, worst.space));
  const first = await scoreOf(start);
  const allowed = first + (1 - first) * SHRINKING_ROOM[isRandomized ? 'estimated' : 'exact'];
  const isLate = (): boolean => performance.now() > deadline;
  const small = await shrink(start, worst.space, async (next) => (await scoreOf(next)) <= allowed, isLate);
  // The runs that steered the shrinking may have been unlucky, so fresh ones decide.
  const { instance, bound } = posed({ ...worst, candidate: small }) ?? {};
  const found = instance && (await worstInstance(evaluator, instance, witnessOf(small)));
  if (found && fallsShort(found.measure, bound)) return { tried, found };
  return { tried, found: await worstInstance(evaluator, instanceOf(start, worst.space), witnessOf(start)) };
}

/** Keeps only the customers who paid least, or raises their counts. Undefined if there is nothing to choose. */
function reweighted({ candidate, space, paid }: Scored, factor: number): Probe | undefined {
  const { customers } = candidate;
  if (!paid || customers.length < 2) return undefined;
  const quartile = paid.toSorted((a, b) => a - b || 0)[(paid.length - 1) >> 2];
  if (paid.every((share) => share <= quartile)) return undefined;
  const raised = (count: number): number =>
    Math.max(count, Math.min(space.maxAmount ?? MAX_AMOUNT, Math.ceil(factor * count)));
  const next =
    factor === Infinity
      ? customers.filter((_, e) => paid[e] <= quartile)
      : customers.map((customer, e) =>
          paid[e] <= quartile ? { ...customer, count: raised(customer.count) } : customer,
        );
  return { candidate: { ...candidate, customers: next }, space };
}

function standardError(draws: readonly number[]): number {
  const centre = mean(draws);
  return Math.sqrt(mean(draws.map((draw) => (draw - centre) ** 2)) / draws.length);
}
