// Solving one instance, and the result as `solve --json` and the library give it.
import { instanceDigest } from '../formats/write-instance.js';
import { audit } from '../model/audit.js';
import { choose, InputError } from '../model/errors.js';
import type { Instance } from '../model/instance.js';
import { type Pricing, pricesOf } from '../model/pricing.js';
import { formatRational, min, toNumber } from '../model/rational.js';
import { quickBound } from '../solvers/bounds/quick-bound.js';
import { SOLVERS } from '../solvers/index.js';
import { DEFAULT_PARAMETERS, type Guarantee } from '../solvers/solver.js';
import { attempt, isPriced, type Outcome, type Priced, type RunSettings } from './run/attempt.js';
import { DEFAULT_TIME_LIMIT, parseSettings, SOLVER_SETTINGS, seed, text } from './settings.js';

const DEFAULT_SOLVER = 'exact';

export const SOLVE_SETTINGS = {
  solver: text.describe(`${SOLVERS.map(({ id }) => id).join(', ')} (default ${DEFAULT_SOLVER})`),
  ...SOLVER_SETTINGS,
  seed: seed.describe('for randomised solvers (default 1)'),
};

export interface SolveOptions {
  /** A solver's id. */
  readonly solver?: string;
  /** In seconds. Default 10. */
  readonly timeLimit?: number;
  /** For randomised solvers. Default 1. */
  readonly seed?: number;
  /** For approximation schemes. Default 0.1. */
  readonly epsilon?: number;
  /** For `exact` and `search`: stop after this many million steps. */
  readonly work?: number;
}

/** What prices earn. An exact number is a string: `12`, `12.5` or `37/3`. */
export interface Evaluation {
  readonly profit: number;
  readonly exactProfit: string;
  /** How many people buy, with counts. */
  readonly buyers: number;
  /** How many people there are, with counts. */
  readonly people: number;
  /** For each row of the instance, in the order given, whether it buys. */
  readonly buys: boolean[];
}

export interface SolveResult extends Evaluation {
  readonly solver: string;
  /** `optimal` only when proved. */
  readonly status: 'optimal' | 'feasible';
  /** No prices earn more. */
  readonly upperBound: number;
  /** The share of `upperBound` by which the profit may fall short of the optimum. */
  readonly gap: number;
  readonly guarantee: Guarantee | null;
  /** Why the solver stopped early, or withheld `optimal`. */
  readonly note: string | null;
  /** The solver's own time. */
  readonly seconds: number;
  /** The nearest floats. These can lose a sale that the exact prices make. */
  readonly prices: Record<string, number>;
  readonly exactPrices: Record<string, string>;
}

/** A solver ended with no prices. */
export class RunFailure extends Error {}

/**
 * Prices an instance on the calling thread. A solver that can stop early keeps to the time limit; the
 * command line enforces it on the others too.
 */
export async function solve(instance: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  const { solver, settings } = planSolve(
    instance,
    parseSettings(SOLVE_SETTINGS, options, (key) => `option "${key}"`),
  );
  const outcome = await attempt(choose('solver', SOLVERS, solver), instance, settings);
  return describeSolution(instance, solver, requirePrices(instance, solver, outcome));
}

export function planSolve(
  instance: Instance,
  options: SolveOptions,
): { solver: string; settings: RunSettings } {
  const {
    solver = DEFAULT_SOLVER,
    timeLimit = DEFAULT_TIME_LIMIT,
    epsilon = DEFAULT_PARAMETERS.epsilon,
  } = options;
  const stream = [instanceDigest(instance), options.seed ?? 1];
  return {
    solver: choose('solver', SOLVERS, solver).id,
    settings: { timeLimit, epsilon, work: options.work, stream, resample: false },
  };
}

export function requirePrices(instance: Instance, solver: string, outcome: Outcome): Priced {
  if (isPriced(outcome)) return outcome;
  if (outcome.status !== 'skipped') {
    const remedy = outcome.status === 'timeout' ? '. Raise --time-limit or choose another --solver' : '';
    throw new RunFailure(`solver ${solver} gave no prices: ${outcome.reason}${remedy}`);
  }
  const fitting = SOLVERS.filter((other) => !other.skip?.(instance)).map(({ id }) => id);
  throw new InputError(
    `solver ${solver} does not apply: ${outcome.reason}. Choose --solver from: ${fitting.join(', ')}`,
  );
}

export function describePricing(instance: Instance, pricing: Pricing): Evaluation {
  const { profit, buyers, buys } = audit(instance, pricing);
  return {
    profit: toNumber(profit),
    exactProfit: formatRational(profit),
    buyers: toNumber(buyers),
    people: instance.counts.reduce((sum, count) => sum + count, 0) / instance.countScale,
    buys: Array.from(instance.rows.customers, (customer) => buys[customer] === 1),
  };
}

export function describeSolution(instance: Instance, solver: string, outcome: Priced): SolveResult {
  const { buys, ...evaluation } = describePricing(instance, outcome.pricing);
  const quick = quickBound(instance);
  const upperBound = toNumber(min(outcome.upperBound ?? quick, quick));
  const prices = pricesOf(outcome.pricing);
  return {
    solver,
    status: outcome.status,
    ...evaluation,
    upperBound,
    gap: upperBound > 0 ? 1 - evaluation.profit / upperBound : 0,
    guarantee: outcome.guarantee ?? null,
    note: outcome.reason ?? null,
    seconds: outcome.samples[0],
    prices: Object.fromEntries(instance.items.map((item, i) => [item, toNumber(prices[i])])),
    exactPrices: Object.fromEntries(instance.items.map((item, i) => [item, formatRational(prices[i])])),
    buys,
  };
}
