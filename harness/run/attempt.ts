// Carries out a solve, a bound or a choice among equal prices on this thread.
// Whatever goes wrong becomes the outcome, so none of these functions throws.

import { CertificateStream } from '../../formats/prices/certificate.js';
import { InputError, messageOf } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { randomStream } from '../../model/random.js';
import { compare, toNumber } from '../../model/rational.js';
import { bestBound } from '../../solvers/bounds/index.js';

import type { Solution, Solver } from '../../solvers/solver.js';
import { sensiblePrices } from '../../solvers/tie-breaking/sensible-prices.js';
import {
  type CallOptions,
  type Monitor,
  SolverCall,
  type Supervision,
  startBudget,
  UNMONITORED,
} from '../call.js';

import type { BoundJob, SolveSettings, TieJob } from './job.js';
import type { Bounded, Chosen, Priced, Timed, Unanswered } from './outcome.js';
import { timeOnce, timeWarm } from './timing.js';
import { TraceRecorder } from './trace.js';
import { overtimeOf } from './watchdog.js';

/** A solver that takes more than this share of its time limit would only do so again, so it is not repeated. */
const MAX_REPEATED_SHARE = 0.8;

export interface SolveMonitor extends Monitor {
  /** The outcome that stands if the solver has to be ended. */
  bestSoFar?(outcome: Priced): void;
}

/** Calls the solver, audits its prices and measures its time. */
export async function attemptSolve(
  solver: Solver,
  instance: Instance,
  settings: SolveSettings,
  monitor: SolveMonitor = UNMONITORED,
): Promise<Priced | Unanswered> {
  const { stream, sampling, timeLimit, byDefault } = settings;
  const call = new SolverCall(solver, settings, monitor);
  try {
    const unfit = call.skip(instance);
    if (unfit) return { status: 'skipped', reason: unfit };
    if (byDefault && solver.runsByDefault && !solver.runsByDefault(instance))
      return {
        status: 'skipped',
        cause: 'not-default',
        reason: 'too slow at this size, unless named in --solvers',
      };
    await call.load(instance);

    const prepare = (options?: CallOptions): (() => Solution | Promise<Solution>) => {
      const thread = options?.concurrent?.rank ? [options.concurrent.rank] : [];
      return call.prepare(instance, randomStream('solver', solver.id, ...stream, ...thread), options);
    };
    const recorder = new TraceRecorder();
    const certificate = settings.certificate && new CertificateStream(settings.certificate);
    const first = await timeOnce(() => {
      const solve = prepare({
        concurrent: settings.concurrent,
        proof: certificate?.write,
        ...recording(call, instance, recorder, monitor),
      });
      recorder.start();
      return solve;
    });
    const { result: solution, seconds } = first;
    if (solution.optimal) monitor.proved?.();

    const { upperBound, stopped, note, doubt } = solution;
    const audited = call.audited(instance, solution.pricing);
    const { profit } = audited;
    const optimal = solution.optimal || (upperBound !== undefined && compare(profit, upperBound) === 0);
    const cause = stopped && (monitor.interrupted() ? 'interrupted' : stopped);
    const isRepeated = sampling && !stopped && (sampling.samples || seconds < MAX_REPEATED_SHARE * timeLimit);
    // Another kind of instance takes other paths through the solver's code, which start cold.
    const timed =
      isRepeated && (await timeWarm(`${solver.id} ${instance.contiguous}`, prepare, first, sampling));
    const bound = upperBound ? toNumber(upperBound) : Infinity;
    return {
      status: optimal ? 'optimal' : 'feasible',
      ...audited,
      upperBound: upperBound ?? (optimal ? profit : undefined),
      guarantee: stopped ? undefined : call.guarantee(instance),
      cause,
      note,
      doubt,
      ...timeMarks(solver, seconds, timeLimit, stopped === 'time-limit'),
      ...(certificate && { certificate: { error: certificate.error } }),
      // An interrupted solver returns at once, which is not its time.
      ...(timed && !monitor.interrupted() ? timed : { samples: [seconds] }),
      trace: recorder.until(seconds, { profit: toNumber(profit), bound }),
    };
  } catch (error) {
    return { status: 'failed', reason: messageOf(error) };
  }
}

export function timeMarks(
  { startsProgram }: Solver,
  seconds: number,
  timeLimit: number,
  hasStopped = false,
): Timed {
  return {
    startUp: startsProgram ? 'included' : undefined,
    overtime: overtimeOf(seconds, timeLimit, hasStopped),
  };
}

/** Listens to what the solver says while it runs. */
function recording(
  call: SolverCall,
  instance: Instance,
  recorder: TraceRecorder,
  monitor: SolveMonitor,
): CallOptions {
  return {
    progress(progress) {
      recorder.add(progress);
      monitor.progress?.(progress);
    },
    offer(pricing) {
      const audited = call.audited(instance, pricing);
      const progress = { profit: toNumber(audited.profit), bound: Infinity };
      const { seconds } = recorder;
      recorder.add(progress);
      const trace = recorder.until(seconds, progress);
      monitor.bestSoFar?.({ status: 'feasible', ...audited, samples: [seconds], trace });
    },
  };
}

export async function attemptBound(
  { instance, settings }: BoundJob,
  monitor: Monitor,
): Promise<Bounded | Unanswered> {
  try {
    monitor.begin();
    const { result, seconds } = await timeOnce(
      () => () => bestBound(instance, startBudget(settings.timeLimit, monitor)),
    );
    return { status: 'bounded', upperBound: result, seconds };
  } catch (error) {
    return { status: 'failed', reason: messageOf(error) };
  }
}

/** It is not told of an interruption, so that a choice which ends within the watchdog's grace is still made. */
export async function attemptTies(
  { instance, pricing, current, settings }: TieJob,
  monitor: Monitor = UNMONITORED,
): Promise<Chosen> {
  monitor.begin();
  const budget = startBudget(settings.timeLimit, UNMONITORED);
  return {
    status: 'chosen',
    ...(await sensiblePrices(instance, pricing, current, budget, settings.findsRanges)),
  };
}

/** A fault in the input means that the job does not apply. Any other error is the solver's failure. */
export function unanswered(error: unknown): Unanswered {
  return { status: error instanceof InputError ? 'skipped' : 'failed', reason: messageOf(error) };
}

/**
 * For a solver that is called many times, where the limit is there to end a hang. It is told how much time it has,
 * but never of an interruption, which would leave a poor answer where its usual one is wanted.
 */
export function repeatedCalls(timeLimit: number, monitor: Monitor): Supervision {
  return {
    timeLimit: Number.isFinite(timeLimit) ? timeLimit : undefined,
    monitor: { begin: monitor.begin, end: monitor.end, interrupted: () => false },
  };
}
