// Solving one instance, for the command line and the library alike.

import { instanceDigest } from '../../formats/instance/digest.js';
import { CertificateFile } from '../../formats/prices/certificate.js';
import { choose, InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { randomStream } from '../../model/random.js';
import { compare, formatRational, type Rational } from '../../model/rational.js';
import { uniform } from '../../solvers/approximation/uniform.js';
import { SOLVERS } from '../../solvers/index.js';
import type { Solver } from '../../solvers/solver.js';
import { type SensiblePrices, sensiblePrices } from '../../solvers/tie-breaking/sensible-prices.js';
import { SolverCall } from '../call.js';
import { CERTIFYING_SOLVER, TIME_FACTOR, whyUncertifiable } from '../certifiable.js';
import { optionLabel } from '../options/flag-name.js';
import { canCoverCosts, LIMIT_SETTINGS } from '../options/limits.js';
import { PARAM, singleValues } from '../options/parameters.js';
import { applyCostOptions, type CostOptions, filesOf, tickOf } from '../options/problem.js';
import {
  COST_SETTINGS,
  DEFAULT_TIME_LIMIT,
  MODEL,
  numeric,
  parseSettings,
  SOLVER_SETTINGS,
  seed,
  text,
  toggle,
} from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { attemptSolve } from '../run/attempt.js';
import type { SolveJob, SolveSettings } from '../run/job.js';
import { failureOf, isPriced, type Outcome, type Priced } from '../run/outcome.js';
import { describeHoldout, holdOut, overfittingWarning } from './holdout.js';
import { checkInstanceArgument } from './instance-argument.js';
import { describeSolution, type SolveResult } from './solve-result.js';

export const DEFAULT_SOLVER = 'auto';
/** With --below-cost, this share of the time goes to a solve without loss leaders, which gives the baseline. */
const BASELINE_SHARE = 0.3;

export const SOLVE_SETTINGS = {
  solver: text.describe(
    `the solver to use: ${SOLVERS.map(({ id }) => id).join(', ')} (default ${DEFAULT_SOLVER}, or ${CERTIFYING_SOLVER} with --certificate)`,
  ),
  ...SOLVER_SETTINGS,
  seed: seed.describe('the random seed of a randomised solver (default 1)'),
  param: PARAM,
  rawPrices: toggle.describe("keep the solver's own prices, and do not choose among equally profitable ones"),
  holdout: numeric('a share between 0 and 1, such as 0.2', (share) => share > 0 && share < 1).describe(
    'solve once more without this share of the customers, and report what those prices earn from them',
  ),
  // A flag in this place means that the name was forgotten.
  certificate: text
    .regex(/^(?!--)/, 'the name of a file')
    .describe(
      `write the prices and a proof of the upper bound to this file, which "pricebench verify" checks. The default time limit is then ${TIME_FACTOR * DEFAULT_TIME_LIMIT}s`,
    ),
  model: MODEL,
  ...COST_SETTINGS,
  ...LIMIT_SETTINGS,
};

export interface SolveOptions extends CostOptions {
  /** A solver's id. Default `auto`, or `exact` with a certificate. */
  readonly solver?: string;
  /** In seconds. Default 10, or 30 with a certificate. */
  readonly timeLimit?: number;
  /** For randomised solvers. Default 1. */
  readonly seed?: number;
  /** For approximation schemes. Default 0.1. */
  readonly epsilon?: number;
  /** A repeatable work limit for `exact`, `search` and `auto`, in millions of steps. */
  readonly work?: number;
  /** The solver's own parameters, each as `SOLVER.NAME=VALUE`. */
  readonly param?: readonly string[];
  /** Keeps the solver's own prices. By default, sensible ones are chosen among the equally profitable. */
  readonly rawPrices?: boolean;
  /** The share of the customers to hold out from a second solve, between 0 and 1. */
  readonly holdout?: number;
  /** The file for the prices and a proof of the upper bound. See the result's `certificate.error` for a full disk. */
  readonly certificate?: string;
}

type Run = (job: SolveJob) => Promise<Outcome>;
type WarningOptions = SolveOptions & { readonly warn?: (message: string) => void };

export function solverIdOf({ solver, certificate }: SolveOptions): string {
  return solver ?? (certificate === undefined ? DEFAULT_SOLVER : CERTIFYING_SOLVER);
}

/**
 * Prices an instance on the calling thread. A solver that can stop early keeps to the time limit; the
 * command line enforces it on the others too.
 */
export async function solve(instance: Instance, options: SolveOptions = {}): Promise<SolveResult> {
  checkInstanceArgument(instance, 'solve');
  const given = parseSettings(SOLVE_SETTINGS, options, optionLabel);
  checkOutputs({ certificate: given.certificate }, filesOf(given), optionLabel);
  const solver = choose('solver', SOLVERS, solverIdOf(given));
  const run = (job: SolveJob): Promise<Outcome> => attemptSolve(solver, job.instance, job.settings);
  return (await solveWith(await applyCostOptions(instance, given), solver, given, run)).result;
}

/** @param instance with its costs, if any */
export async function solveWith(
  instance: Instance,
  solver: Solver,
  options: WarningOptions,
  run: Run,
): Promise<{ result: SolveResult; pricing: Pricing }> {
  const seed = options.seed ?? 1;
  const groups =
    options.holdout === undefined
      ? undefined
      : holdOut(instance, options.holdout, randomStream('holdout', instanceDigest(instance), seed));
  const { outcome, result } = await (options.certificate === undefined
    ? answer(instance, solver, options, run)
    : certifiedAnswer(instance, solver, options, run, options.certificate));
  const { pricing } = outcome;
  const overfitting = overfittingWarning(instance, groups !== undefined);
  if (overfitting) options.warn?.(overfitting);
  if (!groups) return { result, pricing };

  const fit =
    outcome.cause === 'interrupted'
      ? outcome
      : (await priceWith(groups.fitted, solver, options, run)).outcome;
  if (fit.cause === 'interrupted') {
    options.warn?.('--holdout has no result, because the solver was interrupted.');
    return { result, pricing };
  }
  const fitted = await breakTies(groups.fitted, solver, fit.pricing, options);
  const unrestricted = { ...groups.fitted, belowCost: undefined, limits: undefined };
  const single = await priceWith(unrestricted, uniform, { tick: options.tick }, (job) =>
    attemptSolve(uniform, job.instance, job.settings),
  );
  return {
    result: { ...result, holdout: describeHoldout(groups, fitted.pricing, single.outcome.pricing) },
    pricing,
  };
}

interface Answer {
  /** With the prices that were chosen among the equally profitable ones. */
  readonly outcome: Priced;
  readonly result: SolveResult;
}

async function answer(
  instance: Instance,
  solver: Solver,
  options: WarningOptions,
  run: Run,
): Promise<Answer> {
  const { outcome: own, baseline } = await priceWith(instance, solver, options, run);
  const { pricing, undetermined, keptBecause } = await breakTies(instance, solver, own.pricing, options);
  if (keptBecause)
    options.warn?.(
      `these are the solver's own prices, and not chosen among the equally profitable ones, because ${keptBecause}.`,
    );
  const outcome = { ...own, pricing };
  const result: SolveResult = {
    ...describeSolution(instance, solver.id, outcome, baseline),
    ...(undetermined && { undetermined: undetermined.map((item) => instance.items[item]) }),
  };
  return { outcome, result };
}

async function certifiedAnswer(
  instance: Instance,
  solver: Solver,
  options: WarningOptions,
  run: Run,
  path: string,
): Promise<Answer> {
  const refusal = whyUncertifiable(instance, { solver: solver.id, tick: options.tick });
  if (refusal) throw new InputError(`--certificate cannot be used here: ${refusal}`);
  const file = new CertificateFile(path, instance);
  try {
    const { timeLimit = TIME_FACTOR * DEFAULT_TIME_LIMIT } = options;
    const { outcome, result } = await answer(instance, solver, { ...options, timeLimit }, (job) =>
      run({ ...job, settings: { ...job.settings, certificate: file.target } }),
    );
    const upperBound = outcome.upperBound as Rational;
    const error = outcome.certificate?.error ?? file.finish({ ...outcome, upperBound }) ?? null;
    if (result.status !== 'optimal')
      options.warn?.(
        'the bound is the one that the certificate proves. Without --certificate, further methods may give a lower one.',
      );
    const certificate = { file: path, exactUpperBound: formatRational(upperBound), error };
    return { outcome, result: { ...result, certificate } };
  } finally {
    file.close();
  }
}

/** The paper's algorithms and users' solvers are studied for the prices that they return, so those are kept.
 * So are all prices in the other customer models. */
async function breakTies(
  instance: Instance,
  solver: Solver,
  pricing: Pricing,
  { rawPrices, tick }: SolveOptions,
): Promise<SensiblePrices> {
  const optimises = SOLVERS.some(({ id, guarantee }) => id === solver.id && !guarantee);
  return optimises && !rawPrices && !instance.model
    ? sensiblePrices(instance, pricing, tickOf(tick))
    : { pricing };
}

/** Below cost there is a second solve without loss leaders, and the outcome is the better of the two. */
async function priceWith(
  instance: Instance,
  solver: Solver,
  options: SolveOptions,
  run: Run,
): Promise<{ outcome: Priced; baseline?: Priced }> {
  const { timeLimit = DEFAULT_TIME_LIMIT } = options;
  const stream = [instanceDigest(instance), options.seed ?? 1];
  const shared = { parameters: singleValues(solver, options), tick: tickOf(options.tick), stream };
  const price = async (posed: Instance, seconds: number): Promise<Priced> => {
    const settings = { ...shared, timeLimit: seconds };
    return requirePrices(
      posed,
      solver,
      settings,
      await run({ kind: 'solve', instance: posed, solver: solver.id, settings }),
    );
  };

  const hasBaseline = instance.belowCost && canCoverCosts(instance, shared.tick) ? true : undefined;
  let outcome = await price(instance, hasBaseline ? timeLimit * (1 - BASELINE_SHARE) : timeLimit);
  const baseline =
    hasBaseline && (await price({ ...instance, belowCost: undefined }, timeLimit * BASELINE_SHARE));
  if (baseline && compare(baseline.profit, outcome.profit) > 0) {
    const refuted = !outcome.upperBound || compare(baseline.profit, outcome.upperBound) > 0;
    const { pricing, profit } = baseline;
    outcome = {
      ...outcome,
      status: 'feasible',
      pricing,
      profit,
      upperBound: refuted ? undefined : outcome.upperBound,
    };
  }
  return { outcome, baseline };
}

function requirePrices(
  instance: Instance,
  { id }: Solver,
  settings: SolveSettings,
  outcome: Outcome,
): Priced {
  if (isPriced(outcome)) return outcome;
  if (outcome.status !== 'skipped') throw failureOf(id, outcome);
  const fitting = SOLVERS.filter((other) => !new SolverCall(other, settings).skip(instance)).map(
    (other) => other.id,
  );
  throw new InputError(
    `solver ${id} does not apply: ${outcome.reason}. Choose --solver from: ${fitting.join(', ')}`,
  );
}
