// The verdict on speed from timings that were taken in turns. In a round, both sides start fresh processes and time the
// same instances alternately, so the machine's own speed cancels. What is left is mostly the luck of a process: what the
// compiler made of the code, and where it lies in memory. That is the same throughout a round, so each round counts as
// one observation in Student's test.
import { geometricMean, mean } from '../../model/statistics.js';
import { pairedTest, studentInterval } from '../../reports/analysis/inference.js';
import { NOT_TIMED, type Speed } from './speed.js';

/** The geometric means of one solver's times in one round. */
export type RoundTimes = readonly [base: number, next: number];

/** The significance level, over all solvers. It is low because the test is repeated after every round. */
const SIGNIFICANCE = 0.02;
/** No change counts as detected, or as ruled out, after fewer rounds. */
const MIN_ROUNDS = 4;
/** The rounds go on while a change of this multiple of the threshold cannot be ruled out at the 95% level. */
const RULED_OUT = 2;
const RULED_OUT_ERROR = 0.05;

/** `isSettled` unless more rounds are needed. */
export function interleavedSpeed(
  rounds: readonly RoundTimes[],
  solvers: number,
  threshold: number,
): { speed: Speed; isSettled: boolean } {
  if (rounds.length === 0) return { speed: NOT_TIMED, isSettled: true };
  const [baseSeconds, newSeconds] = [0, 1].map((side) => geometricMean(rounds.map((times) => times[side])));
  const changes = rounds.map(([base, next]) => Math.log(next / base));
  const [change, minChange] = [mean(changes), Math.log1p(threshold)];
  const pValue = rounds.length < MIN_ROUNDS ? null : Math.min(1, solvers * pairedTest(changes));
  const isDetected = Math.abs(change) > minChange && pValue !== null && pValue < SIGNIFICANCE;
  const isRuledOut =
    Math.abs(change) <= minChange &&
    pValue !== null &&
    studentInterval(changes, RULED_OUT_ERROR).every((end) => Math.abs(end) < RULED_OUT * minChange);
  const verdict = isDetected ? (change > 0 ? 'slower' : 'faster') : isRuledOut ? 'same' : 'inconclusive';
  return {
    speed: { baseSeconds, newSeconds, factor: Math.exp(change), machineFactor: null, pValue, verdict },
    isSettled: verdict !== 'inconclusive',
  };
}
