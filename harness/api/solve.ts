// Solving one instance, for the command line and the library alike.

import { instanceDigest } from '../../formats/instance/digest.js';
import { CertificateFile } from '../../formats/prices/certificate.js';
import { withElasticity } from '../../model/elasticity.js';
import { choose, InputError, Interruption } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { randomStream } from '../../model/random.js';
import { formatRational, type Rational, toNumber } from '../../model/rational.js';
import { lastDigitWarning } from '../../reports/analysis/last-digit.js';
import { formatNumber } from '../../reports/words.js';
import { SOLVERS } from '../../solvers/index.js';
import type { Staged } from '../../solvers/policy.js';
import { breaksTies, solveInStages, standIn, whyEnded } from '../../solvers/policy.js';
import type { Solver } from '../../solvers/solver.js';
import { OUT_OF_TIME, type SensiblePrices } from '../../solvers/tie-breaking/sensible-prices.js';
import { SolverCall } from '../call.js';
import { CERTIFYING_SOLVER, TIME_FACTOR, whyUncertifiable } from '../certifiable.js';
import { optionLabel } from '../options/flag-name.js';
import { PAID_SETTINGS } from '../options/paid.js';
import { PARAM, singleValues } from '../options/parameters.js';
import type { PosedProblem } from '../options/problem.js';
import { filesOf, PROBLEM_SETTINGS, type ProblemOptions, poseProblem } from '../options/problem.js';
import {
  DEFAULT_TIME_LIMIT,
  numeric,
  parseSettings,
  REPAIR_PRICES,
  SOLVER_SETTINGS,
  seed,
  text,
  toggle,
  whole,
} from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { attemptSolve, attemptTies } from '../run/attempt.js';
import type { SolveJob, SolveSettings, TieJob } from '../run/job.js';
import { failureOf, isPriced, type Outcome, type Priced, type Unanswered } from '../run/outcome.js';
import { foldsOf, forecastOf, type Refit } from './forecast.js';
import { holdOut, holdoutOf, overfittingWarning } from './holdout.js';
import { checkInstanceArgument } from './instance-argument.js';
import { describeSolution, type SolveResult } from './solve-result.js';

export const DEFAULT_SOLVER = 'auto';
/** The choice among equally profitable prices has a time limit of its own: the solver's, but at least this. */
const MIN_TIE_SECONDS = 1;

export const SOLVER_CHOICE = {
  solver: text.describe(
    `the solver to use: ${SOLVERS.map(({ id }) => id).join(', ')} (default ${DEFAULT_SOLVER}, or ${CERTIFYING_SOLVER} with --certificate)`,
  ),
  ...SOLVER_SETTINGS,
  seed: seed.describe('the random seed of a randomised solver (default 1)'),
  param: PARAM,
  rawPrices: toggle.describe("keep the solver's own prices, and do not choose among equally profitable ones"),
  repairPrices: REPAIR_PRICES,
};

export const CHECK_SETTINGS = {
  folds: whole(2, 100).describe(
    'forecast the profit from new customers: solve again without each of this many random parts of the customers, such as 5',
  ),
  holdout: numeric('a share between 0 and 1, such as 0.2', (share) => share > 0 && share < 1).describe(
    'solve once more without this share of the customers, and report what those prices earn from them',
  ),
  certificate: text.describe(
    `write the prices and a proof of the upper bound to this file, which "pricebench verify" checks. The default time limit is then ${TIME_FACTOR * DEFAULT_TIME_LIMIT}s`,
  ),
};

const SOLVE_SETTINGS = { ...SOLVER_CHOICE, ...CHECK_SETTINGS, ...PROBLEM_SETTINGS, ...PAID_SETTINGS };

export interface SolveOptions extends ProblemOptions {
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
  /** Regains buyers whom a last digit has lost. The built-in solvers' prices are exact, and stay as they are. */
  readonly repairPrices?: boolean;
  /** The number of folds for a forecast of the profit from new customers. Each takes a further solve. */
  readonly folds?: number;
  /** The share of the customers to hold out from a second solve, between 0 and 1. */
  readonly holdout?: number;
  /** The file for the prices and a proof of the upper bound. See the result's `certificate.error` for a full disk. */
  readonly certificate?: string;
}

type Run = (job: SolveJob | TieJob) => Promise<Outcome>;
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
  const run: Run = (job) =>
    job.kind === 'ties' ? attemptTies(job) : attemptSolve(solver, job.instance, job.settings);
  return (await solveWith(await poseProblem(instance, given), solver, given, run)).result;
}

export async function solveWith(
  problem: PosedProblem,
  solver: Solver,
  options: WarningOptions,
  run: Run,
): Promise<Answer> {
  const { instance, current, paid } = problem;
  const { holdout, folds, seed = 1, warn } = options;
  const sample = paid?.sales ?? instance;
  // The customers are split first, so that a wrong share costs no solve.
  const split = holdout && holdOut(sample, holdout, randomStream('holdout', instanceDigest(sample), seed));
  const splits = folds && foldsOf(sample, folds, randomStream('folds', instanceDigest(sample), seed));
  const solved = await (options.certificate === undefined
    ? answer(problem, solver, options, run)
    : certifiedAnswer(problem, solver, options, run, options.certificate));
  const overfitting = solver.role !== 'estimator' && overfittingWarning(sample, Boolean(split || splits));
  if (overfitting) warn?.(overfitting);

  let isInterrupted = solved.outcome.cause === 'interrupted';
  const refit: Refit = async (customers) => {
    const demand = paid?.elasticity ? withElasticity(customers, paid.elasticity).instance : customers;
    const part = { instance: demand, current, paid };
    const fit = isInterrupted ? undefined : (await priceWith(part, solver, options, run)).answer;
    if (!fit || fit.cause === 'interrupted') throw new Interruption('the solver was interrupted');
    return { demand, pricing: (await breakTies(part, solver, fit.pricing, options, run, false)).pricing };
  };
  const unlessEnded = <Test>(flag: string, test: Promise<Test>): Promise<Test | undefined> =>
    test.catch((error) => {
      isInterrupted = whyEnded(error) === 'interrupted';
      warn?.(
        `${flag} has no result, because the solver ${isInterrupted ? 'was interrupted' : 'had no prices in time. Raise --time-limit'}.`,
      );
      return undefined;
    });
  const held = split && (await unlessEnded('--holdout', holdoutOf(problem, split, refit)));
  const forecast = splits && (await unlessEnded('--folds', forecastOf(problem, splits, refit)));
  return {
    ...solved,
    result: { ...solved.result, ...(held && { holdout: held }), ...(forecast && { forecast }) },
  };
}

export interface Answer {
  /** With the prices that were chosen among the equally profitable ones. */
  readonly outcome: Priced;
  readonly result: SolveResult;
}

async function answer(
  problem: PosedProblem,
  solver: Solver,
  options: WarningOptions,
  run: Run,
): Promise<Answer> {
  const { instance, current } = problem;
  const started = performance.now();
  const staged = await priceWith(problem, solver, options, run).catch((error): Staged<Priced> => {
    const samples = [(performance.now() - started) / 1000];
    const answer = { ...standIn(instance, solver, error, current), samples };
    options.warn?.(
      `${solver.id} was ended before it had prices, so all items have one price or margin${current ? ", unless today's prices earn more" : ''}.`,
    );
    return { answer, anyPrices: answer };
  });
  const own = staged.answer;
  const { pricing, undetermined, ranges, keptBecause } = await breakTies(
    problem,
    solver,
    own.pricing,
    options,
    run,
    true,
  );
  if (keptBecause)
    options.warn?.(
      `these are the solver's own prices, and not chosen among the equally profitable ones, because ${keptBecause}.`,
    );
  if (own.repairedProfit)
    options.warn?.(
      `${lastDigitWarning(solver.id)} They would then earn ${formatNumber(toNumber(own.repairedProfit), 9)}.`,
    );
  const outcome = { ...own, pricing };
  const result: SolveResult = {
    ...describeSolution(problem, solver.id, { ...staged, answer: outcome }),
    ...(undetermined && { undetermined: undetermined.map((item) => instance.items[item]) }),
    ...(ranges && {
      priceRanges: Object.fromEntries(ranges.map(([item, ...ends]) => [instance.items[item], ends])),
    }),
  };
  return { outcome, result };
}

async function certifiedAnswer(
  problem: PosedProblem,
  solver: Solver,
  options: WarningOptions,
  run: Run,
  path: string,
): Promise<Answer> {
  const refusal = problem.paid?.elasticity
    ? 'a certificate is about the customers of a file, and not about the demand that --elasticity assumes. Leave one out'
    : whyUncertifiable(problem.instance, solver.id);
  if (refusal) throw new InputError(`--certificate cannot be used here: ${refusal}`);
  const file = new CertificateFile(path, problem.instance);
  try {
    const { timeLimit = TIME_FACTOR * DEFAULT_TIME_LIMIT } = options;
    const { outcome, result } = await answer(problem, solver, { ...options, timeLimit }, (job) =>
      run(job.kind === 'solve' ? { ...job, settings: { ...job.settings, certificate: file.target } } : job),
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

function priceWith(
  { instance, current }: PosedProblem,
  solver: Solver,
  options: SolveOptions,
  run: Run,
): Promise<Staged<Priced>> {
  const { timeLimit = DEFAULT_TIME_LIMIT } = options;
  const stream = [instanceDigest(instance), options.seed ?? 1];
  const given = singleValues(solver, options);
  // Free prices are yet to be rounded down to the tick, which a repair could make them miss.
  const { tick } = instance.domain;
  const repairPrices = options.repairPrices && !tick;
  const allowance = { seconds: timeLimit, work: 1, start: current };
  return solveInStages(instance, solver, allowance, async (posed, { seconds, work, start }) => {
    const parameters = given.work ? { ...given, work: work * given.work } : given;
    const settings = { parameters, stream, start, repairPrices, timeLimit: seconds };
    const outcome = await run({ kind: 'solve', instance: posed, solver: solver.id, settings });
    const priced = requirePrices(posed, solver, settings, outcome);
    return tick ? { ...priced, repairedProfit: undefined } : priced;
  });
}

/** However the choice ends, there are prices. */
async function breakTies(
  { instance, current, paid }: PosedProblem,
  solver: Solver,
  pricing: Pricing,
  { rawPrices, timeLimit = DEFAULT_TIME_LIMIT }: SolveOptions,
  run: Run,
  findsRanges: boolean,
): Promise<SensiblePrices> {
  if (rawPrices || !breaksTies(instance, solver)) return { pricing };
  const settings = { timeLimit: Math.max(timeLimit, MIN_TIE_SECONDS), findsRanges };
  const outcome = await run({
    kind: 'ties',
    instance,
    pricing,
    current: current ?? paid?.unitPrices,
    settings,
  });
  if (outcome.status === 'chosen') return outcome;
  const { cause, reason } = outcome as Unanswered;
  if (cause === 'interrupted') return { pricing, keptBecause: 'the choice was interrupted' };
  return { pricing, keptBecause: cause === 'time-limit' ? OUT_OF_TIME : `the choice failed (${reason})` };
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
