// What each mechanism did on streams of each length: means over seeds and repetitions.
import type { LabelledRow } from './labels.js';
import { isSolverRow } from './labels.js';
import { distinct, groupsOf, mean, median } from './statistics.js';
import { type Cell, columnsOf, NONE, type Table } from './table.js';
import { formatNumber, formatRatio, formatSeconds } from './words.js';

export interface StreamSummary {
  readonly family: string;
  /** The family with the parameters that vary, or a file's name. */
  readonly variant: string;
  readonly mechanism: string;
  readonly series: string;
  readonly items: number;
  readonly customers: number;
  readonly runs: number;
  /** Null where no run ended with a profit. */
  readonly means: {
    /** Of what the best fixed prices earn. With the basis `bound`, the true share is higher. */
    readonly shareOfBest: number;
    readonly basis: 'optimum' | 'bound';
    readonly offlineSolver: string;
    readonly shareOfOffline: number;
    readonly regretPerCustomer: number;
    readonly seconds: number;
  } | null;
  /** Why runs were skipped, timed out or failed. */
  readonly remarks: readonly string[];
}

export function streamName({ family, instance, variant }: LabelledRow): string {
  return family === 'file' ? instance : variant;
}

export function summarizeStreams(rows: readonly LabelledRow[]): StreamSummary[] {
  const groups = groupsOf(
    rows.filter((row) => !isSolverRow(row)),
    (row) => [streamName(row), row.series],
  );
  return groups
    .flatMap((group) => groupsOf(group, (row) => [row.items, row.customers]))
    .map((runs) => {
      const played = runs.filter((row) => row.arrivals !== undefined);
      const [{ family, solver, series, items, customers }] = runs;
      const average = (cell: (row: LabelledRow) => number | undefined): number =>
        mean(played.map((row) => cell(row) ?? 0));
      const offline = average((row) => row.offlineProfit);
      return {
        family,
        variant: streamName(runs[0]),
        mechanism: solver,
        series,
        items,
        customers: played[0]?.arrivals ?? customers,
        runs: played.length,
        means:
          played.length === 0
            ? null
            : {
                shareOfBest: average((row) => row.ratio),
                basis: played.every((row) => row.ratioBasis === 'optimum') ? 'optimum' : 'bound',
                offlineSolver: played[0].offlineSolver ?? '',
                shareOfOffline: offline > 0 ? average((row) => row.profit) / offline : 1,
                regretPerCustomer: average((row) => row.regret) / average((row) => row.arrivals),
                seconds: median(played.map((row) => row.seconds ?? 0)),
              },
        remarks: groupsOf(
          runs.filter((row) => row.arrivals === undefined),
          (row) => [row.status],
        ).map(
          (group) =>
            `${group.length} ${{ skipped: 'skipped', timeout: 'timed out' }[group[0].status as string] ?? 'FAILED'}`,
        ),
      };
    });
}

export function streamTable(rows: readonly LabelledRow[]): Table {
  const skipped = rows.filter((row) => !isSolverRow(row) && row.status === 'skipped');
  const reasons = groupsOf(skipped, (row) => [row.family, row.solver]).map(
    ([row]) => `${row.solver} skipped ${row.instance}: ${row.reason}.`,
  );
  const summaries = summarizeStreams(rows);
  const offline = distinct(
    summaries.flatMap(({ mechanism, means }) => (means ? `${means.offlineSolver} for ${mechanism}` : [])),
  );
  return {
    id: 'mechanisms',
    title: 'Mechanisms',
    columns: columnsOf(
      ['stream', 'mechanism'],
      ['items', 'customers', 'runs', 'of best fixed', 'of offline', 'regret per customer', 'median time'],
      ['notes'],
    ),
    rows: summaries.map((summary) => ({
      family: summary.family,
      solver: summary.mechanism,
      cells: [
        { text: summary.variant },
        { text: summary.series },
        ...[summary.items, summary.customers, summary.runs].map((value) => ({
          text: formatNumber(value, 15),
          value,
        })),
        ...meanCells(summary),
        { text: summary.remarks.join(', ') },
      ],
    })),
    notes: [
      ...(summaries.some(({ means }) => means?.basis === 'bound')
        ? ['≥: the best fixed prices are not proved, so the share is of an upper bound.']
        : []),
      ...(offline.length > 0 ? [`Regret is against the offline algorithm: ${offline.join(', ')}.`] : []),
      ...reasons,
    ],
  };
}

function meanCells({ means }: StreamSummary): Cell[] {
  if (!means) return [NONE, NONE, NONE, NONE];
  const { shareOfBest, basis, shareOfOffline, regretPerCustomer, seconds } = means;
  return [
    { text: (basis === 'bound' ? '≥ ' : '') + formatRatio(shareOfBest), value: shareOfBest },
    { text: formatRatio(shareOfOffline), value: shareOfOffline },
    { text: formatNumber(regretPerCustomer), value: regretPerCustomer },
    { text: formatSeconds(seconds), value: seconds },
  ];
}
