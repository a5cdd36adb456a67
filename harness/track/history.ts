// The results of a range of commits. It builds and runs a commit only when the records lack what is asked for.
import { join } from 'node:path';
import { InputError } from '../../model/errors.js';
import { distinct } from '../../model/statistics.js';
import type { Commit } from '../../reports/analysis/trend.js';
import { shortHash, type TrendStep } from '../../reports/analysis/trend-steps.js';
import { DEFAULT_THRESHOLD, type Rules } from '../compare/comparison.js';
import { NOT_TIMED, type Speed } from '../compare/speed.js';
import { trendStep } from '../compare/trend.js';
import { hasFinished, openRunFolder, type RunFolder } from '../store/run-folder.js';
import { type Laboratory, type Observer, ownLaboratory, pluginLaboratory } from './laboratories.js';
import { runProgram } from './program.js';
import type { Project } from './project.js';
import type { Records } from './records.js';
import { judgeRounds, scheduleFor, solverKey, timeRound } from './rounds.js';
import type { Worktrees } from './worktrees.js';

/** This many builds are kept: the two that are being timed, and the one that a bisection compares all others with. */
const KEPT_BUILDS = 3;

export interface HistoryOptions extends Rules, Observer {
  /** Tries again the commits that were skipped. */
  readonly retry?: boolean;
  tell(message: string): void;
}

/** Commits are named by their positions in the range. */
export interface History {
  /** Runs the experiment at this commit. False if the commit has to be skipped. */
  run(position: number): Promise<boolean>;
  /** Compares two commits that have run. */
  compare(from: number, to: number, qualityOnly?: boolean): Promise<TrendStep>;
}

export class RecordedHistory implements History {
  readonly folders = new Map<number, RunFolder>();
  /** The reason for each. */
  readonly skipped = new Map<number, string>();
  readonly comparisons: TrendStep[] = [];
  builds = 0;
  /** From the one that was used longest ago. */
  private readonly built = new Map<number, { worktree: string; laboratory: Laboratory }>();

  constructor(
    private readonly commits: readonly Commit[],
    private readonly project: Project,
    private readonly records: Records,
    private readonly worktrees: Worktrees,
    private readonly options: HistoryOptions,
  ) {}

  async run(position: number): Promise<boolean> {
    if (this.folders.has(position) || this.skipped.has(position)) return this.folders.has(position);
    const { records, options } = this;
    const { hash, subject } = this.commits[position];
    const folder = records.runFolder(hash);
    let reason = options.retry ? undefined : records.skipOf(hash);
    if (reason === undefined && !hasFinished(folder)) {
      options.tell(`Running ${shortHash(hash)} ${subject}`);
      const laboratory = await this.build(position);
      reason = typeof laboratory === 'string' ? laboratory : await laboratory.run(folder);
      records.saveSkip(hash, reason);
    }
    if (reason === undefined) this.folders.set(position, await openRunFolder(folder, options.warn));
    else this.skipped.set(position, reason);
    return reason === undefined;
  }

  async compare(from: number, to: number, qualityOnly = this.options.qualityOnly): Promise<TrendStep> {
    const [base, next] = [from, to].map((position) => this.folders.get(position) as RunFolder);
    const speeds = qualityOnly ? undefined : await this.time(from, to, base);
    const rules: Rules = { ...this.options, speedOf: (row) => speeds?.get(solverKey(row)) ?? NOT_TIMED };
    const step = { from, to, ...trendStep(base, next, rules) };
    this.comparisons.push(step);
    return step;
  }

  private async time(from: number, to: number, { rows }: RunFolder): Promise<Map<string, Speed>> {
    const { threshold = DEFAULT_THRESHOLD, tell } = this.options;
    const [base, next] = [from, to].map((position) => this.commits[position].hash);
    const schedule = scheduleFor(
      distinct(rows.map(({ instance }) => instance)).length,
      this.project.isPricebench,
    );
    const rounds = this.records.roundsOf(base, next);
    for (const known = rounds.length; ; this.records.saveRounds(base, next, rounds)) {
      const { speeds, isOver } = judgeRounds(rounds, schedule, threshold);
      if (isOver) return speeds;
      if (rounds.length === known) tell(`Timing ${shortHash(base)} and ${shortHash(next)} in turns`);
      rounds.push(
        await timeRound([await this.rebuild(from), await this.rebuild(to)], schedule, rounds.length),
      );
    }
  }

  private async rebuild(position: number): Promise<Laboratory> {
    const laboratory = await this.build(position);
    if (typeof laboratory !== 'string') return laboratory;
    throw new InputError(
      `commit ${shortHash(this.commits[position].hash)} ran earlier, but now ${laboratory}\nMend that and run the command again, or give --quality-only`,
    );
  }

  /** Returns why it cannot be used, if so. */
  private async build(position: number): Promise<Laboratory | string> {
    const { built, worktrees } = this;
    const kept = built.get(position);
    built.delete(position);
    if (kept) {
      built.set(position, kept);
      return kept.laboratory;
    }
    for (const [oldest, { worktree }] of built) {
      if (built.size < KEPT_BUILDS) break;
      worktrees.remove(worktree);
      built.delete(oldest);
    }
    const { hash } = this.commits[position];
    const worktree = worktrees.add(hash);
    this.builds++;
    const laboratory = await this.laboratoryIn(worktree, hash);
    if (typeof laboratory !== 'string') {
      built.set(position, { worktree, laboratory });
      return laboratory;
    }
    worktrees.remove(worktree);
    return laboratory.replaceAll(worktree, '.');
  }

  private async laboratoryIn(worktree: string, hash: string): Promise<Laboratory | string> {
    const { project, options } = this;
    const { scratch } = this.worktrees;
    const failure =
      project.build &&
      (await runProgram(project.build, worktree, join(scratch, 'build.log'), options.signal));
    if (failure) return `its build ${failure}`;
    const given = project.givenAt(worktree);
    if (project.isPricebench) return ownLaboratory(given, worktree, scratch, options);
    try {
      return await pluginLaboratory(given, hash, options);
    } catch (error) {
      options.signal.throwIfAborted();
      if (error instanceof InputError) return `its experiment cannot start: ${error.message}`;
      throw error;
    }
  }
}
