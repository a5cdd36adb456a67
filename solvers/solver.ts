import type { Instance } from '../model/instance.js';
import type { Pricing } from '../model/pricing.js';
import type { CustomerModel } from '../model/problem.js';
import type { Random } from '../model/random.js';
import { compare, fromFloat, max, multiply, type Rational } from '../model/rational.js';
import type { ParameterDeclarations, ParameterValues } from './parameters.js';

/**
 * `optimal` means that no prices earn more than `1 + OPTIMALITY_TOLERANCE` times as much.
 * docs/exact.md says where no tolerance is needed.
 */
export const OPTIMALITY_TOLERANCE = 1e-9;

/**
 * A customer model, or an option that changes the problem. A solver lists those that it supports, and is skipped on
 * an instance that needs any other. `costs` and `tick` ask nothing of a solver unless it is an optimiser: the
 * reductions hand it the margins of single-minded customers, and round its prices. An optimiser gets the tick, and the
 * costs wherever margins do not serve. With `limits` it keeps every price within the instance's limits. Its `optimal`
 * and its bound are among the prices of the domain. Without `endings`, its prices are rounded to them.
 */
export type Capability =
  CustomerModel | 'costs' | 'tick' | 'below-cost' | 'limits' | 'quantities' | 'rules' | 'endings';

/** What any solver for the paper's problem supports. */
export const SINGLE_MINDED: readonly Capability[] = ['single-minded', 'costs', 'tick'];

export const UNIT_DEMAND: readonly Capability[] = ['min-buying', 'envy-free'];
/** The models besides the paper's own. */
export const OTHER_MODELS: readonly Capability[] = [...UNIT_DEMAND, 'discount', 'coupon', 'multi-minded'];
/** What a solver for every problem supports. */
export const EVERYTHING: readonly Capability[] = [
  ...SINGLE_MINDED,
  ...OTHER_MODELS,
  'below-cost',
  'limits',
  'quantities',
  'rules',
  'endings',
];

/** The limit that ended a solver before it had finished. Only the work limit ends it at the same point every time. */
export type StopCause = 'time-limit' | 'work-limit';

/** Tells a solver when to stop. */
export interface Budget {
  /** Seconds left: 0 once the time is up or the user has interrupted, Infinity without a limit. */
  remaining(): number;
}

/** What a solver gets besides the instance. */
export interface Context {
  /** A value for every parameter that the solver declares. */
  readonly parameters: ParameterValues;
  /** The only source of randomness that a solver may use. */
  readonly random: Random;
  readonly budget: Budget;
  /** Prices to start from, such as today's. Only an optimiser or an estimator gets them, and they lie in its price domain. */
  readonly start?: Pricing;
  /** A solver that improves over time may say how far it has come. */
  readonly progress?: (progress: Progress) => void;
  /** Hands in the best prices so far. They are the answer if the solver has to be ended at its time limit. */
  readonly offer?: (pricing: Pricing) => void;
  readonly concurrent?: ConcurrentSolve;
  /** Takes the proof for a certificate, block by block. The solver then claims no more than it proves there. */
  readonly proof?: (bytes: Uint8Array) => void;
}

/** The threads that run a solver on one instance together. Each one's answer must hold on its own. */
export interface ConcurrentSolve {
  /** From 0, which is the first to start. */
  readonly rank: number;
  readonly size: number;
  /** `SHARED_MEMORY_BYTES` bytes, all zero at first. */
  readonly memory: SharedArrayBuffer;
}

/** The shared memory begins with the node pool of the branch and bound. The bounds of a highway's blocks follow. */
export const NODE_POOL_BYTES = 1 << 21;
export const SHARED_MEMORY_BYTES = NODE_POOL_BYTES + (1 << 16);

/** In money. For display only: neither number has been audited. */
export interface Progress {
  readonly profit: number;
  readonly bound: number;
}

/** A solver's answer. It holds no profit: the audit computes that. */
export interface Solution {
  readonly pricing: Pricing;
  /** The solver has proved these prices optimal. */
  readonly optimal?: boolean;
  /** No prices earn more than this. */
  readonly upperBound?: Rational;
  /** A limit ended it first, so no guarantee is claimed. */
  readonly stopped?: StopCause;
  /** Why the solver withheld `optimal`. It is not shown if the prices turn out to meet a bound after all. */
  readonly doubt?: string;
  /** Its time, if the call also did work that is not the solver's. */
  readonly seconds?: number;
  /** Something else that the user should know. */
  readonly note?: string;
}

/** The fraction of the optimum that a solver is proved to earn: on every run, or as the mean of its runs. */
export interface Guarantee {
  readonly fraction: number;
  readonly kind: 'always' | 'expected';
}

/** A pricing algorithm. */
export interface Solver {
  readonly id: string;
  /** One line, for `list` and `--help`. */
  readonly summary: string;
  /** Recorded in each run's manifest. It changes whenever the solver's answers do. */
  readonly version: string;
  /**
   * An approximation algorithm and a heuristic are studied for the prices that they return, so those are kept. An
   * optimiser is asked for the best prices: it gets a start, and ties among its optima are broken afterwards. An
   * estimator is asked for prices for new customers: it gets the problem as posed and a start, and its prices are kept.
   */
  readonly role: 'approximation' | 'heuristic' | 'optimizer' | 'estimator';
  readonly supports: readonly Capability[];
  /** It draws from `context.random`, so experiments repeat it. */
  readonly randomized?: boolean;
  /** Its only draws are one for each item, tested against this probability. So its mean can be computed exactly. */
  coin?(instance: Instance): number;
  /** It improves until a limit stops it, so one run an instance is all that an experiment makes. */
  readonly anytime?: boolean;

  /** Its prices may come from floating-point arithmetic, and so be too high by a last digit. */
  readonly inexact?: boolean;
  /** Each call starts a program, so its time includes that program's start-up. */
  readonly startsProgram?: boolean;
  /** It can use `context.concurrent`, and always returns a bound. */
  readonly supportsThreads?: boolean;
  readonly parameters?: ParameterDeclarations;
  /** Whether an experiment that names no solvers runs it, at all or on this instance. By default it does. */
  readonly runsByDefault?: false | ((instance: Instance) => boolean);
  /** Why it does not apply to the instance, or undefined if it does. */
  skip?(instance: Instance, parameters: ParameterValues): string | undefined;
  guarantee?(instance: Instance, parameters: ParameterValues): Guarantee | undefined;
  /** Whether it loads a WebAssembly engine for this instance, or without an instance, for one that has no costs. */
  usesWasm?(instance?: Instance): boolean;
  /** Loads what it needs. Awaited before `solve`, and not timed. */
  load?(instance: Instance): Promise<void>;
  /** Gets ready for one call of `solve`, and is not timed. */
  stage?(instance: Instance): void;
  solve(instance: Instance, context: Context): Solution;
  /** A plugin's solver may have to wait. It is called in this way wherever the caller can wait too. */
  solveAsync?(instance: Instance, context: Context): Solution | Promise<Solution>;
}

export function always(fraction: number): Guarantee {
  return { fraction, kind: 'always' };
}

/** The structure that `skip` has already found. */
export function required<T>(structure: T | undefined): T {
  if (structure === undefined) throw new Error('the solver does not apply to this instance');
  return structure;
}

/** Whether a profit is close enough to an upper bound to be called optimal. Half of the tolerance is left for rounding. */
export function closesGap(profit: Rational, bound: Rational): boolean {
  return compare(bound, max(profit, multiply(profit, fromFloat(1 + OPTIMALITY_TOLERANCE / 2)))) <= 0;
}
