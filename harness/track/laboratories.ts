// Runs and times the experiment with the code of one commit.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { instanceDigest } from '../../formats/instance/digest.js';
import { writeText } from '../../formats/io/files.js';
import { InputError } from '../../model/errors.js';
import type { Row } from '../../model/row.js';
import { type Given, resolveConfig } from '../experiment/config.js';
import { outcomeFields } from '../experiment/entries.js';
import { jobOf } from '../experiment/jobs.js';
import { planExperiment } from '../experiment/plan.js';
import { runExperiment } from '../experiment/runner.js';
import type { InstanceSource } from '../experiment/sources.js';
import type { PosedProblem } from '../options/problem.js';
import { startLocal } from '../run/executor.js';
import type { Sampling } from '../run/timing.js';
import { hasFinished, openRunFolder } from '../store/run-folder.js';
import { runProgram } from './program.js';

/** A turn is short: a few samples, with no warm-up and no calibration. */
const TURN: Sampling = { samples: 3, brief: true, repeated: true };

export type Timing = Pick<Row, 'digest' | 'solver' | 'parameters' | 'samples' | 'stopped'>;

/** Its processes are its own, and have run nothing before. */
export interface Timer {
  /** Starts the processes, and lets the just-in-time compiler settle. */
  warmUp?(instance: number): Promise<unknown>;
  /** Times each solver once on one of so many instances. */
  time(instance: number, instances: number): Promise<Timing[]>;
  close(): Promise<void>;
}

export interface Laboratory {
  /** Runs the experiment into the folder, or resumes it there. Returns why that is impossible with this commit, if it is. */
  run(folder: string): Promise<string | undefined>;
  startTimer(): Timer;
}

export interface Observer {
  readonly signal: AbortSignal;
  warn(message: string): void;
}

/** This pricebench with a commit's plugins and commands. Only those are timed, as all commits share the other solvers. */
export async function pluginLaboratory(
  given: Given,
  commit: string,
  observer: Observer,
): Promise<Laboratory> {
  const plan = { ...(await planExperiment(resolveConfig(given), observer.warn)), commit };
  const { config, catalogue, sources } = plan;
  const timed = plan.configurations.filter(
    ({ id, solver, listed }) => listed && [id, solver.id].some((own) => catalogue.external.has(own)),
  );
  let loaded: { source: InstanceSource; problem: PosedProblem } | undefined;
  return {
    async run(folder) {
      await runExperiment(plan, folder, { ...observer, advance: () => undefined });
      observer.signal.throwIfAborted();
      return undefined;
    },
    startTimer() {
      const executor = startLocal(catalogue, 1, config.memoryLimit);
      observer.signal.addEventListener('abort', executor.close);
      async function time(index: number, sampling: Sampling): Promise<Timing[]> {
        const source = sources[index % sources.length];
        if (loaded?.source !== source) loaded = { source, problem: await source.load() };
        const { problem } = loaded;
        const timings: Timing[] = [];
        for (const configuration of timed) {
          const job = jobOf(configuration, source, problem, config, 1);
          const { outcome } = await executor.run(
            job.kind === 'solve' ? { ...job, settings: { ...job.settings, sampling } } : job,
            '',
          );
          observer.signal.throwIfAborted();
          const { samples = [], stopped = false } = outcomeFields(outcome, problem.instance);
          const { id: solver, parameters } = configuration;
          timings.push({ digest: instanceDigest(problem.instance), solver, parameters, samples, stopped });
        }
        return timings;
      }
      return {
        warmUp: (index) => time(index, { brief: true, samples: 1 }),
        time: (index) => time(index, TURN),
        close() {
          observer.signal.removeEventListener('abort', executor.close);
          return executor.close();
        },
      };
    },
  };
}

/** A commit of pricebench itself. Its command line is the one interface that every release keeps. */
export function ownLaboratory(
  given: Given,
  worktree: string,
  scratch: string,
  observer: Observer,
): Laboratory {
  const config = join(worktree, 'track-config.json');
  // A single value is understood by the commits from before its key took a list.
  writeText(
    config,
    JSON.stringify(given, (key, value) =>
      Array.isArray(value) && value.length === 1 && typeof value[0] !== 'object' && key !== 'command'
        ? value[0]
        : value,
    ),
  );
  async function run(folder: string, ...flags: string[]): Promise<string | undefined> {
    const words = [
      process.execPath,
      'dist/harness/cli/main.js',
      'experiment',
      config,
      '--out',
      folder,
      ...flags,
    ];
    const failure = await runProgram(words, worktree, join(scratch, 'experiment.log'), observer.signal);
    // A failed run gives the exit status 1, and is a result like any other.
    return hasFinished(folder) ? undefined : `its experiment ${failure ?? 'wrote no run folder'}`;
  }
  async function time(instance: number, instances: number): Promise<Timing[]> {
    const folder = join(scratch, 'timing');
    rmSync(folder, { recursive: true, force: true });
    const failure = await run(
      folder,
      '--jobs',
      '1',
      '--repeats',
      '1',
      '--shard',
      `${instance + 1}/${instances}`,
    );
    if (failure) throw new InputError(`cannot time the commit in ${worktree}, as ${failure}`);
    return (await openRunFolder(folder, observer.warn)).rows.filter(({ repetition }) => repetition === 1);
  }
  return { run, startTimer: () => ({ time, close: async () => undefined }) };
}
