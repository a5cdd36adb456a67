// What changed from one experiment of a trend to the next, in sentences. The judgements are those of `compare`.
import type { Manifest } from '../../formats/run/manifest.js';
import { counted, formatChange, formatNumber, formatSeconds, listed } from '../words.js';
import type { Interval } from './inference.js';
import type { NamedExperiment } from './trend.js';

/** A commit is named by this many digits of its hash. */
const COMMIT_DIGITS = 7;

/** The positions of two experiments in a trend. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The comparison of two experiments. `report --json` prints these keys. */
export interface TrendStep extends Span {
  /** Whether it is a regression. */
  readonly failed: boolean;
  readonly sameMachine: boolean;
  /** The share by which a time must change to count. */
  readonly threshold: number;
  /** The number of instances on which one experiment contradicts an optimum that the other proved. */
  readonly changedOptima: number;
  /** The number of runs that only the later experiment has. */
  readonly addedRows: number;
  readonly solvers: readonly SolverStep[];
}

export interface SolverStep {
  /** With those of its parameters that vary. */
  readonly solver: string;
  /** The number of its regressions in quality. */
  readonly regressed: number;
  /** Only if the statistical gate has judged it. */
  readonly meanChange?: MeanChange;
  /** Over the pairs of runs that both have prices, and that the clock did not end. `base` and `new` are totals. */
  readonly profit: Readonly<Record<'compared' | 'rose' | 'fell' | 'base' | 'new', number>>;
  /** Counts of the other pairs that differ, and of those whose profits cannot be compared. */
  readonly runs: Readonly<Record<keyof typeof RUN_CHANGES | 'unrepeatable', number>>;
  readonly speed: {
    readonly verdict: 'slower' | 'faster' | 'same' | 'inconclusive' | 'not timed';
    readonly baseSeconds: number | null;
    readonly newSeconds: number | null;
    readonly factor: number | null;
  };
}

/** The relative change in a randomised solver's mean profit. */
export interface MeanChange {
  readonly share: number;
  /** At a confidence of 95%. */
  readonly interval: Interval;
  /** One-sided, for a fall, and adjusted for the number of solvers. */
  readonly pValue: number;
  readonly fell: boolean;
}

/** A change that was detected over several steps, and in none of them alone. */
export interface Drift extends Span {
  readonly solver: string;
  readonly of: 'time' | 'profit';
  readonly share: number;
  readonly isWorse: boolean;
}

export interface TrendChanges {
  readonly steps: readonly TrendStep[];
  readonly drifts: readonly Drift[];
}

const RUN_CHANGES = {
  newFailures: 'newly fails in',
  newAnswers: 'newly returns prices in',
  lostProofs: 'no longer proves the optimum in',
  newProofs: 'newly proves the optimum in',
  missingRows: 'is missing from',
} as const;

export interface StepText {
  /** Names the two experiments and their commits. */
  readonly heading: string;
  readonly sentences: readonly string[];
}

/** @param isBrief leaves out what stayed the same, and with that the steps in which nothing else happened */
export function describeChanges(
  experiments: readonly NamedExperiment[],
  { steps, drifts }: TrendChanges,
  isBrief = false,
): StepText[] {
  const headingOf = ({ from, to }: Span): string => {
    const [base, next] = [experiments[from], experiments[to]];
    return base.commit && next.commit
      ? `From ${shortHash(base.commit.hash)} to ${shortHash(next.commit.hash)}, "${next.commit.subject}":`
      : `From ${nameAndCommit(base)} to ${nameAndCommit(next)}:`;
  };
  const ofSteps = steps.map((step) => ({
    heading: headingOf(step),
    sentences: [
      step.changedOptima > 0 &&
        `The experiments disagree on the optimum of ${counted(step.changedOptima, 'instance')}, so a proof is wrong.`,
      ...step.solvers.flatMap((solver) => [
        profitChange(solver),
        step.sameMachine && speedChange(solver),
        runChanges(solver),
      ]),
      ...(isBrief
        ? []
        : [
            ...versionChanges(experiments[step.from].manifest, experiments[step.to].manifest),
            ...unchanged(step),
            ...unjudged(step),
          ]),
      isBrief && step.failed && 'This is a regression.',
    ].filter((sentence) => sentence !== false),
  }));
  const ofDrifts = drifts.map((drift) => ({
    heading: headingOf(drift),
    sentences: [
      `The ${drift.of === 'time' ? 'time' : 'mean profit'} of ${drift.solver} drifted ${drift.share > 0 ? 'up' : 'down'} by ${percent(drift.share)}, although no single step showed a change.`,
    ],
  }));
  return [...ofSteps, ...ofDrifts].filter(({ sentences }) => sentences.length > 0);
}

export function shortHash(hash: string): string {
  return hash.slice(0, COMMIT_DIGITS);
}

/** Keeps the suffix `-dirty`, which says that the code differed from the commit. */
export function shortCommit({ commit }: Manifest): string | undefined {
  return commit?.replace(/^[\da-f]+/, shortHash);
}

function nameAndCommit({ name, manifest }: NamedExperiment): string {
  return `"${name}" (commit ${shortCommit(manifest) ?? 'not recorded'})`;
}

function percent(share: number): string {
  return `${formatNumber(100 * Math.abs(share), 2)}%`;
}

function profitChange({ solver, profit, meanChange }: SolverStep): string | false {
  const { compared, rose, fell, base } = profit;
  if (rose + fell === 0) return false;
  if (meanChange)
    return `The mean profit of ${solver} changed by ${formatChange(meanChange.share, meanChange.interval)}.`;
  const counts = listed(
    [rose > 0 && `rose in ${rose}`, fell > 0 && `fell in ${fell}`].filter((count) => count !== false),
  );
  const gain = profit.new - base;
  const amount = base > 0 ? percent(gain / base) : formatNumber(Math.abs(gain));
  const total = gain === 0 ? '' : ` Their total ${gain > 0 ? 'rose' : 'fell'} by ${amount}.`;
  return `The profit of ${solver} ${counts} of ${counted(compared, 'run')}.${total}`;
}

export function hasTimeChanged({ speed: { verdict } }: SolverStep): boolean {
  return verdict === 'slower' || verdict === 'faster';
}

function speedChange(step: SolverStep): string | false {
  const { verdict, baseSeconds, newSeconds } = step.speed;
  if (!hasTimeChanged(step) || baseSeconds === null || newSeconds === null) return false;
  return `The time of ${step.solver} ${verdict === 'slower' ? 'rose' : 'fell'} by ${percent(newSeconds / baseSeconds - 1)}, from ${formatSeconds(baseSeconds)} to ${formatSeconds(newSeconds)}.`;
}

function runChanges({ solver, runs }: SolverStep): string | false {
  const phrases = (Object.keys(RUN_CHANGES) as (keyof typeof RUN_CHANGES)[])
    .filter((kind) => runs[kind] > 0)
    .map((kind) => `${RUN_CHANGES[kind]} ${counted(runs[kind], 'run')}`);
  return phrases.length > 0 && `The solver ${solver} ${listed(phrases)}.`;
}

function versionChanges({ solverVersions: before }: Manifest, { solverVersions: after }: Manifest): string[] {
  return Object.keys(before)
    .filter((id) => Object.hasOwn(after, id) && after[id] !== before[id])
    .map((id) => `The version of ${id} changed from ${before[id]} to ${after[id]}.`);
}

/** Claims that nothing changed only of what was compared. */
function unchanged({ solvers, sameMachine, threshold }: TrendStep): (string | false)[] {
  const steady = solvers.filter(({ profit }) => profit.rose + profit.fell === 0);
  const runs = steady.reduce((sum, { profit }) => sum + profit.compared, 0);
  const isQuiet = steady.length === solvers.length;
  const same = sameMachine ? solvers.filter(({ speed }) => speed.verdict === 'same') : [];
  return [
    runs > 0 &&
      `No profit changed in the ${counted(runs, 'compared run')}${isQuiet ? '' : ' of the other solvers'}.`,
    runs === 0 && isQuiet && 'No profits could be compared.',
    same.length > 0 &&
      (same.length === solvers.length
        ? `No solver's time changed by more than ${percent(threshold)}.`
        : `The time changed by at most ${percent(threshold)} for ${namesOf(same)}.`),
  ];
}

function unjudged({ solvers, sameMachine, addedRows }: TrendStep): (string | false)[] {
  const unsure = solvers.filter(({ speed }) => speed.verdict === 'inconclusive');
  const unrepeatable = solvers.filter(({ runs }) => runs.unrepeatable > 0);
  return [
    !sameMachine && 'Times are not compared, because the machines differ.',
    sameMachine &&
      unsure.length > 0 &&
      `The timings cannot tell a change from noise, or from the machine's own speed, for ${namesOf(unsure)}.`,
    unrepeatable.length > 0 &&
      `Runs of ${namesOf(unrepeatable)} that were stopped early are not repeatable, so their profits are not compared.`,
    addedRows > 0 && `${counted(addedRows, 'run is', 'runs are')} only in the later experiment.`,
  ];
}

function namesOf(solvers: readonly SolverStep[]): string {
  return listed(solvers.map(({ solver }) => solver));
}
