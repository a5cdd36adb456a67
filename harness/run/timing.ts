// Times a solver with tinybench. The first call gives the answer. If it was quick, the solver is then
// warmed up and called again several times; if it was slow, that one call is its time.
import { Bench } from 'tinybench';

const SLOW_SECONDS = 0.25;
/** Sampling aims to take about this long, within the bounds on the number of samples. */
const SAMPLING_SECONDS = 0.05;
const [BRIEF_SAMPLES, FEWEST_SAMPLES, MOST_SAMPLES] = [3, 7, 15];

/**
 * Milliseconds of untimed calls. The compiler takes a while to settle on a solver that it has not seen, and a
 * little on a new instance. Calls between the samples keep those from all sharing one disturbance.
 */
const WARM_UP = { solver: 60, instance: 4, between: 1 };
const warmed = new Set<string>();

/** Prepares a call, untimed, and returns it. */
export type Prepare<T> = () => () => T;

export interface Sampling {
  /** The solver's id. */
  readonly name: string;
  /** So many samples, however slow it is. */
  readonly samples?: number;
  /** Someone is waiting for the answer, and no test will be run on the samples. */
  readonly brief?: boolean;
  /** It has just been timed on the same instance. */
  readonly repeated?: boolean;
}

export function timeOnce<T>(prepare: Prepare<T>): { result: T; seconds: number } {
  const { result, samples } = sample(prepare, 1);
  return { result, seconds: samples[0] };
}

/** Seconds of each sample, in rising order, for a call that took `firstSeconds` when cold. */
export function timeWarm<T>(
  prepare: Prepare<T>,
  firstSeconds: number,
  { name, samples, repeated, brief }: Sampling,
): number[] {
  if (samples ? samples === 1 : firstSeconds >= SLOW_SECONDS) return [firstSeconds];
  // By the clock: tinybench would count only the timed part, and preparing a call may take far longer.
  const busy = (milliseconds: number): number => {
    let calls = 0;
    for (const until = performance.now() + milliseconds; calls === 0 || performance.now() < until; calls++)
      prepare()();
    return calls;
  };
  const isQuick =
    busy(warmed.has(name) ? (repeated ? 0 : WARM_UP.instance) : WARM_UP.solver) > WARM_UP.instance &&
    !repeated;
  warmed.add(name);
  const spaced: Prepare<T> = () => {
    if (isQuick) busy(WARM_UP.between);
    return prepare();
  };
  return sample(
    spaced,
    samples ??
      Math.max(
        brief ? BRIEF_SAMPLES : FEWEST_SAMPLES,
        Math.min(MOST_SAMPLES, Math.floor(SAMPLING_SECONDS / firstSeconds)),
      ),
  ).samples;
}

function sample<T>(prepare: Prepare<T>, iterations: number): { result: T; samples: number[] } {
  const bench = new Bench({ iterations, warmup: false, time: 0, throws: true, retainSamples: true });
  let call: () => T;
  let result: T | undefined;
  const beforeEach = (): void => {
    call = prepare();
  };
  const timed = (): void => {
    result = call();
  };
  const [task] = bench.add('solve', timed, { async: false, beforeEach }).runSync();
  if (task.result.state !== 'completed') throw new Error(`timing ended as "${task.result.state}"`);
  // Nanoseconds are all that the clock resolves.
  const samples = (task.result.latency.samples ?? []).map(
    (milliseconds) => Math.round(milliseconds * 1e6) / 1e9,
  );
  return { result: result as T, samples };
}
