// Times a solver with tinybench, by one rule for every solve. The first call gives the answer and begins the
// warm-up, which lets the just-in-time compiler settle. The samples are the calls that follow the warm-up.
// A first call that is too slow to repeat has warmed itself up as it ran, and is the only sample.

import { Bench } from 'tinybench';
import { median } from '../../model/statistics.js';
import { calibrate } from './calibration.js';

/** A call is repeated only if it took less than this. For a single solve, it also bounds all repetitions together. */
const REPEAT_SECONDS = 0.9;
/**
 * The warm-up lasts a multiple of the first call, which takes longer the more code there is to compile. A solver
 * that is new to the thread needs more of it than one that only meets a new instance.
 */
const WARM_UP = {
  newSolver: { multiple: 6, minSeconds: 0.15 },
  newInstance: { multiple: 2, minSeconds: 0.008 },
};
const MAX_WARM_UP_SECONDS = 0.55;
/** Sampling aims to take about this long, within the limits on the number of samples. */
const SAMPLING_SECONDS = 0.05;
const SAMPLES = { brief: 3, min: 7, max: 15 };
/** An experiment takes enough samples for a rank test of every call that is quicker than this. */
const RANK_TEST_SECONDS = 0.25;
/** Very quick calls are sampled this far apart, so that one disturbance does not hit them all. */
const SPACING_SECONDS = { brief: 0.01, usual: 0.001 };

/** The calibration task is timed this many times before the samples, and as often after them. */
const CALIBRATIONS = 2;

const warmedUp = new Set<string>();

/** Prepares a call, untimed, and returns it. */
export type Prepare<T> = () => () => T | Promise<T>;

export interface Sampling {
  /** So many samples, however slow it is. */
  readonly samples?: number;
  /** Someone is waiting for the answer, and no test will be run on the samples. */
  readonly brief?: boolean;
  /** It has just been timed on the same instance. */
  readonly repeated?: boolean;
}

export interface FirstCall {
  readonly seconds: number;
  /** Whether it returned a promise. Its time then includes the wait for that. */
  readonly isAsync: boolean;
}

export interface Timings {
  /** The seconds of each sample, in rising order. */
  readonly samples: number[];
  /** The median time of the calibration task, just before and after the samples. A single solve has none. */
  readonly calibration?: number;
}

export async function timeOnce<T>(prepare: Prepare<T>): Promise<FirstCall & { result: T }> {
  const call = prepare();
  const started = performance.now();
  const answer = call();
  const isAsync = answer instanceof Promise;
  const result = isAsync ? await answer : answer;
  const milliseconds = performance.now() - started;
  return { result, isAsync, seconds: inSeconds(ownMilliseconds(result) ?? milliseconds) };
}

/** An answer may state its own time, as a `Solution` may. */
function ownMilliseconds(answer: unknown): number | undefined {
  const { seconds } = (answer ?? {}) as { seconds?: number };
  return seconds === undefined ? undefined : 1000 * seconds;
}

/** @param name identifies the code that is timed, which has to be warmed up only once in a thread */
export async function timeWarm<T>(
  name: string,
  prepare: Prepare<T>,
  first: FirstCall,
  sampling: Sampling,
): Promise<Timings> {
  const { samples, repeated, brief } = sampling;
  const calibrated = async (seconds: number, take: () => Promise<number[]>): Promise<Timings> => {
    if (brief) return { samples: await take() };
    const timeTask = (): number[] => Array.from({ length: CALIBRATIONS }, () => calibrate(seconds));
    const [before, taken, after] = [timeTask(), await take(), timeTask()];
    return { samples: taken, calibration: Number(median([...before, ...after]).toPrecision(4)) };
  };
  if (first.seconds >= REPEAT_SECONDS)
    return calibrated(first.seconds, async () =>
      [first.seconds, ...(await sample(prepare, (samples ?? 1) - 1, first.isAsync))].sort((a, b) => a - b),
    );

  const started = now();
  const lastSeconds = await warmUp(name, prepare, first.seconds, sampling);
  const affordable = Math.floor((REPEAT_SECONDS - (now() - started)) / lastSeconds);
  const usual = Math.min(SAMPLES.max, Math.floor(SAMPLING_SECONDS / lastSeconds));
  const count =
    brief || lastSeconds >= RANK_TEST_SECONDS
      ? Math.min(affordable, Math.max(SAMPLES.brief, usual))
      : Math.max(SAMPLES.min, usual);
  const spacing = SPACING_SECONDS[brief ? 'brief' : 'usual'];
  const spaced: Prepare<T> = () => {
    for (const until = now() + spacing; now() < until; ) prepare()();
    return prepare();
  };
  const isSpaced = lastSeconds < SPACING_SECONDS.usual && !repeated && !first.isAsync;
  return calibrated(lastSeconds, async () => {
    const taken = await sample(isSpaced ? spaced : prepare, samples ?? count, first.isAsync);
    return taken.length > 0 ? taken : [lastSeconds];
  });
}

/** Calls the solver until the warm-up is over, and returns the seconds of its last call. */
async function warmUp<T>(
  name: string,
  prepare: Prepare<T>,
  firstSeconds: number,
  { repeated }: Sampling,
): Promise<number> {
  const isKnown = warmedUp.has(name);
  warmedUp.add(name);
  if (isKnown && repeated) return firstSeconds;
  const { multiple, minSeconds } = isKnown ? WARM_UP.newInstance : WARM_UP.newSolver;
  // By the clock, because preparing a call may take far longer than the call itself.
  const until =
    now() - firstSeconds + Math.min(MAX_WARM_UP_SECONDS, Math.max(minSeconds, multiple * firstSeconds));
  let lastSeconds = firstSeconds;
  while (now() + lastSeconds / 2 < until)
    lastSeconds = Math.max((await timeOnce(prepare)).seconds, Number.EPSILON);
  return lastSeconds;
}

function now(): number {
  return performance.now() / 1000;
}

/** Nanoseconds are all that the clock resolves. */
function inSeconds(milliseconds: number): number {
  return Math.round(milliseconds * 1e6) / 1e9;
}

async function sample<T>(prepare: Prepare<T>, iterations: number, isAsync: boolean): Promise<number[]> {
  if (iterations < 1) return [];
  const bench = new Bench({ iterations, warmup: false, time: 0, throws: true, retainSamples: true });
  let call: ReturnType<Prepare<T>>;
  const beforeEach = (): void => {
    call = prepare();
  };
  const stated = (answer: unknown): { overriddenDuration: number } | undefined => {
    const overriddenDuration = ownMilliseconds(answer);
    return overriddenDuration === undefined ? undefined : { overriddenDuration };
  };
  const timed = isAsync ? async () => stated(await call()) : () => stated(call());
  bench.add('solve', timed, { async: isAsync, beforeEach });
  const [task] = isAsync ? await bench.run() : bench.runSync();
  if (task.result.state !== 'completed') throw new Error(`timing ended as "${task.result.state}"`);
  return (task.result.latency.samples ?? []).map(inSeconds);
}
