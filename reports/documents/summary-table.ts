// The table of solvers. It has a row for each family and solver, and a second row for any ratios against bounds.
import { distinct, groupsOf } from '../../model/statistics.js';
import type { GuaranteeRange, Ratios, Summary } from '../analysis/summary.js';
import { type Cell, columnsOf, NONE, ratioCell, type Table } from '../tables/table.js';
import { formatRatio, formatSeconds, tally } from '../words.js';
import { intervalCell } from './test-words.js';

export function summaryTable(all: readonly Summary[]): Table {
  const applied = all.filter(({ skipped, instances }) => skipped < instances);
  const alwaysSkipped = all.filter((summary) => !applied.includes(summary));
  const notes = groupsOf(alwaysSkipped, ({ variant }) => [variant]).map(
    (group) => `Skipped on ${group[0].variant}: ${distinct(group.map(({ solver }) => solver)).join(', ')}.`,
  );
  if (applied.some(({ guarantee }) => guarantee?.kind === 'expected'))
    notes.unshift(
      "E: the guarantee holds in expectation. That solver's ratio on an instance is the mean of its repetitions.",
    );
  if (applied.some(({ againstBound }) => againstBound))
    notes.unshift(
      '≥: no optimum was proved. The ratio and its interval are against an upper bound, so the true ratio is at least as high.',
    );
  return {
    id: 'summary',
    title: 'Solvers',
    caption:
      "Quality and time of each solver. A ratio is the solver's profit divided by the optimum, and the interval is the 95% confidence interval of its mean over the instances. The guarantee is the ratio that is proved for the solver, and the time is that of one run.",
    columns: columnsOf(
      ['family', 'solver'],
      ['instances', 'mean ratio', '95% interval', 'worst ratio', 'guarantee', 'median time'],
      ['notes'],
    ),
    rows: applied.flatMap((summary) =>
      tableRowsOf(summary).map((cells) => ({ family: summary.family, solver: summary.solver, cells })),
    ),
    notes,
  };
}

/** Each number in a row covers only that row's instances. Runs without prices are counted in the first row. */
function tableRowsOf(summary: Summary): Cell[][] {
  const { variant, series, failures, violations, timeouts, skipped, againstOptimum, againstBound } = summary;
  const lines = [againstOptimum, againstBound].filter((ratios) => ratios !== null);
  return (lines.length > 0 ? lines : [null]).map((ratios, line) => {
    const unpriced = { VIOLATED: violations, FAILED: failures, 'timed out': timeouts, skipped };
    const remarks = tally({ 'stopped early': ratios?.stopped ?? 0, ...(line === 0 && unpriced) });
    return [
      { text: variant },
      { text: series },
      ...(ratios
        ? ratioCells(ratios, ratios === againstBound ? '≥ ' : '')
        : [{ text: '0', value: 0 }, NONE, NONE, NONE, NONE, NONE]),
      { text: remarks.join(', '), tone: line === 0 && failures + violations > 0 ? 'bad' : undefined },
    ];
  });
}

function ratioCells(
  { instances, mean, interval, worst, guarantee, medianSeconds }: Ratios,
  prefix: string,
): Cell[] {
  return [
    { text: String(instances), value: instances },
    ratioCell(mean, prefix),
    intervalCell(interval),
    ratioCell(worst, prefix),
    guarantee ? guaranteeCell(guarantee) : NONE,
    { text: formatSeconds(medianSeconds), value: medianSeconds },
  ];
}

function guaranteeCell({ least, most, kind }: GuaranteeRange): Cell {
  const range = distinct([least, most].map(formatRatio)).join('-');
  return { text: kind === 'expected' ? `E ${range}` : range, value: least };
}
