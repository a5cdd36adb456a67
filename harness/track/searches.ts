// The two ways through a range of commits: each with the one before, or by bisection.
import type { Drift, Span, TrendStep } from '../../reports/analysis/trend-steps.js';
import { driftsOf } from '../compare/trend.js';
import type { History } from './history.js';

export interface Findings {
  /** The first commit that ran against the last. */
  readonly overall: TrendStep;
  readonly steps: readonly TrendStep[];
  readonly drifts: readonly Drift[];
  /** The first regression came after `from`, and no later than `to`. */
  readonly regression?: Span;
  /** Whether `to` was compared with its parent, and is worse than that. */
  readonly isConfirmed: boolean;
}

/** So many positions, evenly spaced from the first to the last. */
export function evenlySpaced(commits: number, wanted = commits): number[] {
  const count = Math.min(commits, wanted);
  return Array.from({ length: count }, (_, k) => Math.round((k * (commits - 1)) / (count - 1)));
}

/** Undefined if fewer than two of the commits can be run. */
export async function sweep(history: History, positions: readonly number[]): Promise<Findings | undefined> {
  const steps: TrendStep[] = [];
  let previous: number | undefined;
  for (const position of positions) {
    if (!(await history.run(position))) continue;
    if (previous !== undefined) steps.push(await history.compare(previous, position));
    previous = position;
  }
  if (previous === undefined || steps.length === 0) return undefined;
  const overall = await history.compare(steps[0].from, previous);
  const drifts = await driftsOf(steps, (from, to) => history.compare(from, to));
  const [failed] = [...steps.filter((step) => step.failed), ...drifts.filter(({ isWorse }) => isWorse)].sort(
    (a, b) => a.to - b.to,
  );
  // A run that the clock has ended in between hides a loss from every step.
  const regression = failed ?? (overall.failed ? overall : undefined);
  return {
    overall,
    steps: failed || !regression ? steps : [...steps, overall],
    drifts,
    regression,
    isConfirmed: regression !== undefined && regression.to === regression.from + 1,
  };
}

/** Compares each commit that it tries with the first. Undefined if fewer than two of the commits can be run. */
export async function bisect(history: History, commits: number): Promise<Findings | undefined> {
  const all = evenlySpaced(commits);
  const first = await firstThatRuns(history, all);
  const last = first === undefined ? undefined : await firstThatRuns(history, all.slice(first + 1).reverse());
  if (first === undefined || last === undefined) return undefined;
  const overall = await history.compare(first, last);
  if (!overall.failed) return { overall, steps: [overall], drifts: [], isConfirmed: false };

  // Only the solvers that are slower in the end are suspected, which leaves fewer chances of a false alarm.
  const slower = overall.solvers
    .filter(({ speed }) => speed.verdict === 'slower')
    .map(({ solver }) => solver);
  const isWorse = async (from: number, to: number): Promise<TrendStep | undefined> => {
    const step = await history.compare(from, to, slower.length === 0);
    const hasRegressed =
      step.changedOptima > 0 ||
      step.solvers.some(
        ({ solver, regressed, speed }) =>
          regressed > 0 || (speed.verdict === 'slower' && slower.includes(solver)),
      );
    return hasRegressed ? step : undefined;
  };
  let [good, bad, againstFirst] = [first, last, overall];
  for (;;) {
    const distance = (position: number): number => Math.abs(2 * position - good - bad);
    const middle = await firstThatRuns(
      history,
      all.slice(good + 1, bad).sort((a, b) => distance(a) - distance(b)),
    );
    if (middle === undefined) break;
    const step = await isWorse(first, middle);
    if (step) [bad, againstFirst] = [middle, step];
    else good = middle;
  }
  const direct = await isWorse(good, bad);
  const regression = direct ?? againstFirst;
  return {
    overall,
    steps: [regression],
    drifts: [],
    regression,
    isConfirmed: direct !== undefined && bad === good + 1,
  };
}

async function firstThatRuns(history: History, positions: readonly number[]): Promise<number | undefined> {
  for (const position of positions) if (await history.run(position)) return position;
  return undefined;
}
