// The table of mechanisms, with one row for each mechanism and length of stream.
import { distinct, groupsOf } from '../../model/statistics.js';
import { isSolverRow, type LabelledRow } from '../analysis/labels.js';
import { type StreamSummary, summarizeStreams } from '../analysis/streams.js';
import { type Cell, columnsOf, NONE, ratioCell, type Table } from '../tables/table.js';
import { formatCount, formatNumber, formatSeconds } from '../words.js';
import { withMargin } from './test-words.js';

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
    caption:
      "Each mechanism's profit as a share of what the best fixed prices earn, and of what its offline algorithm earns. The time is that of a whole stream.",
    columns: columnsOf(
      ['stream', 'mechanism', 'items × customers'],
      ['runs', 'of best fixed', 'of offline', 'regret per customer', 'median time'],
      ['notes'],
    ),
    rows: summaries.map((summary) => ({
      family: summary.family,
      solver: summary.mechanism,
      cells: [
        { text: summary.variant },
        { text: summary.series },
        { text: `${formatCount(summary.items)} × ${formatCount(summary.customers)}` },
        { text: formatCount(summary.runs), value: summary.runs },
        ...meanCells(summary),
        { text: summary.remarks.join(', ') },
      ],
    })),
    notes: [
      ...(summaries.some(({ means }) => means?.basis === 'bound')
        ? ['≥: the best fixed prices are not proved, so the share is of an upper bound.']
        : []),
      ...(summaries.some(({ means }) => Object.values(means?.intervals ?? {}).some(Boolean))
        ? ['±: the 95% interval of the mean, over instances.']
        : []),
      ...(offline.length > 0 ? [`Regret is against the offline algorithm: ${offline.join(', ')}.`] : []),
      ...reasons,
    ],
  };
}

function meanCells({ means }: StreamSummary): Cell[] {
  if (!means) return [NONE, NONE, NONE, NONE];
  const { shareOfBest, basis, shareOfOffline, regretPerCustomer, seconds, intervals } = means;
  return [
    withMargin(ratioCell(shareOfBest, basis === 'bound' ? '≥ ' : ''), intervals.shareOfBest),
    withMargin(ratioCell(shareOfOffline), intervals.shareOfOffline),
    withMargin(
      { text: formatNumber(regretPerCustomer), value: regretPerCustomer },
      intervals.regretPerCustomer,
    ),
    { text: formatSeconds(seconds), value: seconds },
  ];
}
