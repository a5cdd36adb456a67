// The report of several experiments side by side: how each solver's ratio and time changed.
import { distinct } from '../../model/statistics.js';
import { type NamedExperiment, type TrendPoint, trendOf } from '../analysis/trend.js';
import { describeChanges, type TrendChanges } from '../analysis/trend-steps.js';
import { TIME_INTERVALS, type TimePoint, TREND_INTERVALS, trendFigures } from '../figures/trend.js';
import { type Cell, columnsOf, NONE, ratioCell, type Table } from '../tables/table.js';
import { counted, formatSeconds } from '../words.js';
import { provenanceOf, type Report } from './report.js';
import { intervalCell } from './test-words.js';

export function trendReport(
  experiments: readonly NamedExperiment[],
  changes: TrendChanges = { steps: [], drifts: [] },
  interleaved: readonly TimePoint[] = [],
): Report {
  const points = trendOf(experiments);
  return {
    title: `Ratio and time across ${counted(experiments.length, 'experiment')}`,
    alerts: trendAlerts(experiments, points),
    findings: [
      ...describeChanges(experiments, changes).map(({ heading, sentences }) =>
        [heading, ...sentences].join(' '),
      ),
      points.length === 0
        ? 'No solver priced an instance in all of its experiments, so there is nothing to chart.'
        : 'The charts show the experiments in the order given. Each solver is measured on the instances that it priced in all of its experiments.',
      'For the runs behind a change, use "pricebench compare".',
    ],
    tables: [],
    figures: trendFigures(points, experiments, changes, interleaved),
    appendix: [trendTable(points)],
    provenance: experiments.map(({ name, manifest }) => {
      const [code, machine, dates] = provenanceOf(manifest).map(([, text]) => text);
      return [name, `${code}; ${machine}; ${dates}`];
    }),
  };
}

function trendAlerts(experiments: readonly NamedExperiment[], points: readonly TrendPoint[]): string[] {
  const label = ({ family, solver }: { family: string; solver: string }): string => `${solver} on ${family}`;
  const omissions = experiments.flatMap(({ name, rows }) => {
    const shown = new Set(points.filter(({ run }) => run === name).map(label));
    const tried = distinct(rows.filter(({ status }) => status !== 'skipped').map(label));
    const omitted = tried.filter((solver) => !shown.has(solver));
    return omitted.length > 0
      ? `These solvers are left out of ${name}, because they priced no instance that the other experiments share: ${omitted.join(', ')}.`
      : [];
  });
  const machines = distinct(experiments.flatMap(({ manifest }) => manifest.machines));
  return [
    ...(machines.length > 1
      ? ['The experiments were timed on different machines, so their times cannot be compared.']
      : []),
    ...experiments
      .filter(({ manifest }) => !manifest.finishedAt)
      .map(({ name }) => `${name} did not finish.`),
    ...omissions,
  ];
}

function trendTable(points: readonly TrendPoint[]): Table {
  return {
    id: 'trend',
    title: 'Each experiment',
    columns: columnsOf(
      ['family', 'solver', 'experiment'],
      ['instances', 'mean ratio', '95% interval', 'time', '95% interval'],
      ['notes'],
    ),
    rows: points.map((point) => ({ family: point.family, solver: point.solver, cells: cellsOf(point) })),
    notes: [
      ...(points.some(({ basis }) => basis === 'bound')
        ? [
            '≥: no experiment proved the optimum of these instances. The ratio is against an upper bound, so the true one is at least as high.',
          ]
        : []),
      ...(points.length > 0 ? [TREND_INTERVALS, `The time is a geometric mean. ${TIME_INTERVALS}`] : []),
    ],
  };
}

function cellsOf(point: TrendPoint): Cell[] {
  const { family, series, run, basis, instances, ratio, ratioInterval, seconds, secondsInterval, note } =
    point;
  return [
    { text: family },
    { text: series },
    { text: run },
    { text: String(instances), value: instances },
    ratioCell(ratio, basis === 'bound' ? '≥ ' : ''),
    intervalCell(ratioInterval),
    { text: formatSeconds(seconds), value: seconds },
    secondsInterval
      ? { text: secondsInterval.map(formatSeconds).join(' to '), value: secondsInterval[0] }
      : NONE,
    { text: note },
  ];
}
