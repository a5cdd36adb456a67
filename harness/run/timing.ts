// Times a solver with tinybench. The first call gives the answer. If it was quick, the solver is then
// warmed up and called again several times; if it was slow, that one call is its time.
import { Bench, type BenchOptions } from 'tinybench';

const SLOW_SECONDS = 0.25;
/** Sampling aims to take about this long, within the bounds on the number of samples. */
const SAMPLING_SECONDS = 0.05;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [3, 15];
const WARM_UP_MILLISECONDS = 1;

/** Prepares a call, untimed, and returns it. */
export type Prepare<T> = () => () => T;

export function timeOnce<T>(prepare: Prepare<T>): { result: T; seconds: number } {
  const { result, samples } = sample(prepare, { warmup: false, iterations: 1 });
  return { result, seconds: samples[0] };
}

/** Seconds of each sample, in rising order, for a call that took `firstSeconds` when cold. */
export function timeWarm<T>(prepare: Prepare<T>, firstSeconds: number): number[] {
  if (firstSeconds >= SLOW_SECONDS) return [firstSeconds];
  const iterations = Math.max(
    FEWEST_SAMPLES,
    Math.min(MOST_SAMPLES, Math.floor(SAMPLING_SECONDS / firstSeconds)),
  );
  return sample(prepare, { warmupIterations: 1, warmupTime: WARM_UP_MILLISECONDS, iterations }).samples;
}

function sample<T>(prepare: Prepare<T>, options: BenchOptions): { result: T; samples: number[] } {
  const bench = new Bench({ ...options, time: 0, throws: true, retainSamples: true });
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
