// Times two commits in turns, round after round, until the verdict on every solver is settled.

import type { Round } from '../../formats/run/track.js';
import { distinct, geometricMean, groupsOf, median } from '../../model/statistics.js';
import { MIN_SECONDS } from '../../reports/analysis/scores.js';
import { interleavedSpeed } from '../compare/interleaved.js';
import type { Speed } from '../compare/speed.js';
import type { Laboratory, Timer, Timing } from './laboratories.js';

/** What is not settled after this many rounds stays inconclusive, though all instances are timed at least once. */
const MAX_ROUNDS = 24;
/** Where a timer keeps its processes, this many rounds share out the instances, and each takes at least a few. */
const COVERING_ROUNDS = 4;
const MIN_ROUND_INSTANCES = 3;
/** Each side has up to so many turns on an instance, within about this time. */
const MAX_TURNS = 7;
const INSTANCE_MILLISECONDS = 300;

export interface Schedule {
  readonly instances: number;
  readonly perRound: number;
}

/** @param isFreshEachTime whether each instance is timed in a new process anyway, and so is a round by itself */
export function scheduleFor(instances: number, isFreshEachTime: boolean): Schedule {
  const share = Math.max(MIN_ROUND_INSTANCES, Math.ceil(instances / COVERING_ROUNDS));
  return { instances, perRound: isFreshEachTime ? 1 : share };
}

export function solverKey({ solver, parameters }: Pick<Timing, 'solver' | 'parameters'>): string {
  return [solver, parameters].filter(Boolean).join(' ');
}

/** The verdicts by each solver's key, and whether the timing is over. */
export function judgeRounds(
  rounds: readonly Round[],
  { instances, perRound }: Schedule,
  threshold: number,
): { speeds: Map<string, Speed>; isOver: boolean } {
  const all = rounds.flat();
  const solvers = distinct(all.map(({ solver }) => solver));
  const verdicts = groupsOf(all, ({ solver }) => [solver]).map((own) =>
    interleavedSpeed(
      own.map(({ base, new: next }) => [base, next]),
      solvers.length,
      threshold,
    ),
  );
  return {
    speeds: new Map(solvers.map((solver, s) => [solver, verdicts[s].speed])),
    isOver:
      rounds.length * perRound >= instances &&
      (rounds.length >= MAX_ROUNDS || verdicts.every(({ isSettled }) => isSettled)),
  };
}

/** @param index the number of earlier rounds */
export async function timeRound(
  sides: readonly Laboratory[],
  { instances, perRound }: Schedule,
  index: number,
): Promise<Round> {
  const timers = sides.map((side) => side.startTimer());
  const stride = Math.ceil(instances / perRound);
  const ofInstances: Round = [];
  try {
    await Promise.all(timers.map((timer) => timer.warmUp?.(index % instances)));
    // The instances of a round are spread over all families and sizes.
    for (let k = 0; k < perRound; k++)
      ofInstances.push(
        ...(await timeInstance(timers, (index + k * stride) % instances, instances, index + k)),
      );
  } finally {
    await Promise.all(timers.map((timer) => timer.close()));
  }
  return averaged(ofInstances, geometricMean);
}

/** The sides take short turns, as a machine's speed can change many times a second. They also take turns at going first. */
async function timeInstance(
  timers: readonly Timer[],
  instance: number,
  instances: number,
  parity: number,
): Promise<Round> {
  const ofTurns: Round = [];
  const until = performance.now() + INSTANCE_MILLISECONDS;
  for (let turn = 0; turn === 0 || (turn < MAX_TURNS && performance.now() < until); turn++) {
    const timings: Timing[][] = [];
    for (const side of (parity + turn) % 2 ? [1, 0] : [0, 1])
      timings[side] = await timers[side].time(instance, instances);
    ofTurns.push(...pairsOf(timings[0], timings[1]));
  }
  return averaged(ofTurns, median);
}

/** Averages each solver's times at the base, and its factors. */
function averaged(times: Round, average: (numbers: readonly number[]) => number): Round {
  return groupsOf(times, ({ solver }) => [solver]).map((own) => {
    const base = average(own.map((pair) => pair.base));
    return { solver: own[0].solver, base, new: base * average(own.map((pair) => pair.new / pair.base)) };
  });
}

/** A run that a limit ended has no time of its own. */
function pairsOf(base: readonly Timing[], next: readonly Timing[]): Round {
  const [before, after] = [base, next].map((own) =>
    own.filter(({ stopped, samples }) => !stopped && samples.length > 0),
  );
  const secondsOf = ({ samples }: Timing): number => Math.max(MIN_SECONDS, median(samples));
  return before.flatMap((timing) => {
    const other = after.find((own) => own.digest === timing.digest && solverKey(own) === solverKey(timing));
    return other ? { solver: solverKey(timing), base: secondsOf(timing), new: secondsOf(other) } : [];
  });
}
