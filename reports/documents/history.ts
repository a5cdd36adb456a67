// What `track` has found in a range of commits: as sentences and a table, as a page, and as Markdown.
import { groupsOf, mean } from '../../model/statistics.js';
import { type Commit, type NamedExperiment, trendOf } from '../analysis/trend.js';
import {
  describeChanges,
  type Span,
  type StepText,
  shortHash,
  type TrendChanges,
  type TrendStep,
} from '../analysis/trend-steps.js';
import type { TimePoint } from '../figures/trend.js';
import { columnsOf, escapeMarkdown, NONE, ratioCell, type Table, tableMarkdown } from '../tables/table.js';
import { counted, formatChange, formatSeconds, listed } from '../words.js';
import type { Report } from './report.js';
import { trendReport } from './trend.js';

/** A subject is cut to this many characters on an axis. */
const AXIS_SUBJECT = 40;
/** The Markdown has at most this many entries in a list, each of at most so many characters, to fit into a comment. */
const MAX_ENTRIES = 15;
const MAX_ENTRY_LENGTH = 600;

/** Its spans count the experiments, which are the commits that ran. */
export interface HistoryResult extends TrendChanges {
  readonly experiments: readonly (NamedExperiment & { readonly commit: Commit })[];
  readonly skipped: readonly (Commit & { readonly reason: string })[];
  /** The number of commits in the range. */
  readonly commits: number;
  readonly overall: TrendStep;
  /** Every comparison that was made. */
  readonly comparisons: readonly TrendStep[];
  /** With the number of commits that may be to blame. */
  readonly regression?: Span & { readonly suspects: number; readonly isConfirmed: boolean };
}

export function commitLabel({ hash, date, subject }: Commit): string {
  return `${shortHash(hash)} ${date} ${cut(subject, AXIS_SUBJECT)}`;
}

function cut(text: string, length: number): string {
  const characters = [...text.replace(/[\s\p{Cc}]+/gu, ' ')];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('');
}

export function historyVerdict({
  experiments,
  skipped,
  commits,
  regression,
  comparisons,
}: HistoryResult): string {
  const name = (index: number): string => shortHash(experiments[index].commit.hash);
  if (regression?.isConfirmed)
    return `REGRESSION: the first bad commit is ${name(regression.to)}, "${cut(experiments[regression.to].commit.subject, MAX_ENTRY_LENGTH)}". It is worse than its parent.`;
  if (regression)
    return `REGRESSION: ${name(regression.to)} is worse than ${name(regression.from)}. It is not known which of the ${counted(regression.suspects, 'commit')} after that is to blame, as some were skipped or left out, or as the change was gradual.`;
  const speeds = comparisons.flatMap(({ solvers }) =>
    solvers.map(({ solver, speed }) => ({ solver, ...speed })),
  );
  const unsure = new Set(
    speeds.filter(({ verdict }) => verdict === 'inconclusive').map(({ solver }) => solver),
  );
  return [
    `No regression was found from ${name(0)} to ${name(experiments.length - 1)}, in ${experiments.length} of the ${counted(commits, 'commit')} of the range.`,
    skipped.length > 0 && `${counted(skipped.length, 'commit was', 'commits were')} skipped.`,
    speeds.every(({ verdict }) => verdict === 'not timed') && 'Speed was not judged.',
    unsure.size > 0 && `The timings of ${cut(listed([...unsure]), MAX_ENTRY_LENGTH)} are inconclusive.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function historyChanges(result: HistoryResult): StepText[] {
  const skips = result.skipped.map(({ hash, subject, reason }) => ({
    heading: `Skipped ${shortHash(hash)}, "${subject}":`,
    sentences: [reason[0].toUpperCase() + reason.slice(1)],
  }));
  return [...describeChanges(result.experiments, result, true), ...skips];
}

export function historyTable({ experiments, overall }: HistoryResult): Table {
  const ends = [overall.from, overall.to].map((index) => experiments[index]);
  const points = trendOf(ends);
  return {
    id: 'ends',
    title: `From ${ends.map(({ commit }) => shortHash(commit.hash)).join(' to ')}`,
    columns: columnsOf(
      ['solver'],
      ['first ratio', 'last ratio', 'first time', 'last time', 'change'],
      ['quality', 'speed'],
    ),
    rows: overall.solvers.map(({ solver, regressed, profit, meanChange, speed }) => {
      const ratios = ends.map(({ name }) => {
        const own = points.filter(({ run, series }) => run === name && series === solver);
        const ratio =
          mean(own.map((point) => point.ratio * point.instances)) /
          mean(own.map(({ instances }) => instances));
        return ratioCell(
          own.length > 0 ? ratio : null,
          own.some(({ basis }) => basis === 'bound') ? '≥ ' : '',
        );
      });
      const { baseSeconds, newSeconds, factor, verdict } = speed;
      const hasChanged = profit.rose + profit.fell > 0;
      const quality = !hasChanged
        ? profit.compared > 0
          ? 'same'
          : 'not compared'
        : meanChange
          ? 'no loss detected'
          : 'better';
      return {
        cells: [
          { text: solver },
          ...ratios,
          ...[baseSeconds, newSeconds].map((seconds) =>
            seconds === null ? NONE : { text: formatSeconds(seconds) },
          ),
          factor === null ? NONE : { text: formatChange(factor - 1), value: factor },
          regressed > 0 ? { text: 'WORSE', tone: 'bad' } : { text: quality },
          verdict === 'slower' ? { text: 'SLOWER', tone: 'bad' } : { text: verdict },
        ],
      };
    }),
    notes: [],
  };
}

export function historyMarkdown(result: HistoryResult): string {
  const [table, changes] = [historyTable(result), historyChanges(result)];
  const entries = changes.map(({ heading, sentences }) =>
    cut([heading, ...sentences].join(' '), MAX_ENTRY_LENGTH),
  );
  const more = (count: number, noun: string): string[] =>
    count > 0 ? [`The page has ${counted(count, `more ${noun}`)}.`] : [];
  const rows = table.rows.slice(0, 2 * MAX_ENTRIES);
  return [
    `**${escapeMarkdown(historyVerdict(result))}**\n`,
    tableMarkdown({ ...table, rows, notes: more(table.rows.length - rows.length, 'solver') }),
    ...[...entries.slice(0, MAX_ENTRIES), ...more(entries.length - MAX_ENTRIES, 'change')].map(
      (entry) => `- ${escapeMarkdown(entry)}`,
    ),
  ].join('\n');
}

export function historyReport(result: HistoryResult): Report {
  const { experiments } = result;
  const trend = trendReport(experiments, result, chainedTimes(result));
  return {
    ...trend,
    title: `Ratio and time across ${counted(experiments.length, 'commit')}`,
    findings: [
      historyVerdict(result),
      ...historyChanges(result).map(({ heading, sentences }) => [heading, ...sentences].join(' ')),
    ],
    tables: [historyTable(result)],
  };
}

/** Each commit's time is that of an earlier one times their measured factor. The nearest earlier one is preferred. */
function chainedTimes({ experiments, comparisons }: HistoryResult): TimePoint[] {
  const ids = new Map(trendOf(experiments).map(({ series, solver }) => [series, solver]));
  const timed = comparisons
    .toSorted((a, b) => a.to - b.to || b.from - a.from)
    .flatMap(({ from, to, solvers }) => solvers.map(({ solver, speed }) => ({ from, to, solver, ...speed })));
  return groupsOf(timed, ({ solver }) => [solver]).flatMap((own) => {
    const times = new Map<number, number>();
    for (const { from, to, baseSeconds, factor } of own) {
      if (baseSeconds === null || factor === null || times.has(to)) continue;
      const base = times.get(from) ?? baseSeconds;
      times.set(from, base).set(to, base * factor);
    }
    const [{ solver: series }] = own;
    const solver = ids.get(series);
    return solver
      ? Array.from(times, ([index, seconds]) => ({ run: experiments[index].name, solver, series, seconds }))
      : [];
  });
}
