// The one place where the harness calls a solver. Solves, mechanisms and the hunt for worst cases all come through
// here, so each call has its reductions, its parameters and its time limit, and can be watched from outside.

import { audit } from '../model/audit.js';
import type { Instance } from '../model/instance.js';
import type { Pricing } from '../model/pricing.js';
import type { Random } from '../model/random.js';
import type { Rational } from '../model/rational.js';
import { type AuditedPrices, repaired } from '../model/repair.js';
import { type ParameterValues, withDefaults } from '../solvers/parameters.js';
import { withReductions } from '../solvers/reductions/index.js';
import type { Budget, Context, Guarantee, Progress, Solution, Solver } from '../solvers/solver.js';

/** How a job is watched from another thread. */
export interface Monitor {
  /** These enclose work to which the time limit applies. */
  begin(): void;
  end(): void;
  /** The user has asked for the best answer so far. */
  interrupted(): boolean;
  progress?(progress: Progress): void;
  /** A hunt has found an instance with this ratio. */
  lowestRatio?(ratio: number): void;
  /** The answer is proved, and the calls that follow only measure its time. */
  proved?(): void;
}

export const UNMONITORED: Monitor = {
  begin: () => undefined,
  end: () => undefined,
  interrupted: () => false,
};

export interface CallSettings {
  /** Those that the user has set. The others take their defaults. */
  readonly parameters?: Partial<ParameterValues>;
  /** What the solver is told, in seconds. Without it, the solver's answer does not depend on the clock. */
  readonly timeLimit?: number;
  /** Prices for an optimiser to start from. It earns no less than they do, once they are moved into the price domain. */
  readonly start?: Pricing;
  /** Prices that lose buyers by a last digit are lowered. */
  readonly repairPrices?: boolean;
}

/** How a solver that is called many times within one job is watched. */
export interface Supervision {
  readonly timeLimit?: number;
  readonly monitor?: Monitor;
}

export type CallOptions = Pick<Context, 'concurrent' | 'progress' | 'offer' | 'proof'>;

/** Only for prices that lose buyers by a last digit: the profit that does not count, by whether they were repaired. */
export interface LastDigit {
  readonly repairedProfit?: Rational;
  readonly unrepairedProfit?: Rational;
}

/** A solver with its settings. */
export class SolverCall {
  readonly solver: Solver;
  readonly parameters: ParameterValues;

  constructor(
    plain: Solver,
    private readonly settings: CallSettings,
    private readonly monitor: Monitor = UNMONITORED,
  ) {
    this.solver = withReductions(plain);
    this.parameters = withDefaults(plain.parameters, settings.parameters);
  }

  /** Why the solver does not apply to the instance, or undefined if it does. */
  skip(instance: Instance): string | undefined {
    return this.solver.skip?.(instance, this.parameters);
  }

  guarantee(instance: Instance): Guarantee | undefined {
    return this.solver.guarantee?.(instance, this.parameters);
  }

  async load(instance: Instance): Promise<void> {
    await this.solver.load?.(instance);
  }

  /** For a caller that cannot wait. A plugin's solver that is async then throws. */
  solve(instance: Instance, random: Random): Solution {
    const solution = this.solver.solve(instance, this.begin(instance, random, {}));
    this.monitor.end();
    return solution;
  }

  /** Does all that is not part of the solver's time, and returns the call itself, to be made at once. */
  prepare(instance: Instance, random: Random, options: CallOptions = {}): () => Solution | Promise<Solution> {
    const { solver, monitor } = this;
    const context = this.begin(instance, random, options);
    const end = (solution: Solution): Solution => {
      monitor.end();
      return solution;
    };
    const { solve, solveAsync = solve } = solver;
    return () => {
      const answer = solveAsync(instance, context);
      return answer instanceof Promise ? answer.then(end) : end(answer);
    };
  }

  /** The prices that count for the solver's answer. */
  counted(instance: Instance, pricing: Pricing): Pricing {
    return (this.settings.repairPrices && this.repair(instance, pricing)?.pricing) || pricing;
  }

  /** The same with their audit, and with what a repair changes. */
  audited(instance: Instance, pricing: Pricing): AuditedPrices & LastDigit {
    const { profit } = audit(instance, pricing);
    const better = this.repair(instance, pricing);
    if (!better) return { pricing, profit };
    return this.settings.repairPrices
      ? { ...better, unrepairedProfit: profit }
      : { pricing, profit, repairedProfit: better.profit };
  }

  private repair(instance: Instance, pricing: Pricing): AuditedPrices | undefined {
    return this.solver.inexact ? repaired(instance, pricing) : undefined;
  }

  private begin(instance: Instance, random: Random, options: CallOptions): Context {
    const { solver, parameters, monitor } = this;
    solver.stage?.(instance);
    const budget = startBudget(this.settings.timeLimit, monitor);
    monitor.begin();
    return { parameters, random, budget, start: this.settings.start, ...options };
  }
}

export function startBudget(seconds: number | undefined, monitor: Monitor): Budget {
  if (seconds === undefined) return { remaining: () => Infinity };
  const deadline = performance.now() + seconds * 1000;
  return { remaining: () => (monitor.interrupted() ? 0 : Math.max(0, deadline - performance.now()) / 1000) };
}
