// The summary as a table: a line for each family and solver, and a second one for ratios against bounds.
import { distinct, groupsOf } from './statistics.js';
import type { Ratios, Summary } from './summary.js';
import { type Cell, columnsOf, NONE, ratioCell, type Table } from './table.js';
import { formatRatio, formatSeconds, tally } from './words.js';

export function summaryTable(all: readonly Summary[]): Table {
  const applied = all.filter(({ skipped, instances }) => skipped < instances);
  const idle = all.filter((summary) => !applied.includes(summary));
  const notes = groupsOf(idle, ({ variant }) => [variant]).map(
    (group) => `Skipped on ${group[0].variant}: ${distinct(group.map(({ solver }) => solver)).join(', ')}.`,
  );
  if (applied.some(({ guarantee }) => guarantee?.kind === 'expected'))
    notes.unshift(
      "E: holds in expectation. That solver's ratio on an instance is the mean of its repetitions.",
    );
  if (applied.some(({ againstBound }) => againstBound))
    notes.unshift(
      '≥: no optimum was proved. The ratio is against an upper bound, and the true one is higher.',
    );
  return {
    id: 'summary',
    title: 'Solvers',
    columns: columnsOf(
      ['family', 'solver'],
      ['instances', 'mean ratio', 'worst ratio', 'guarantee', 'median time'],
      ['notes'],
    ),
    rows: applied.flatMap((summary) =>
      linesOf(summary).map((cells) => ({ family: summary.family, solver: summary.solver, cells })),
    ),
    notes,
  };
}

function linesOf(summary: Summary): Cell[][] {
  const { variant, series, failures, violations, againstOptimum, againstBound, medianSeconds } = summary;
  const ratios = [
    ...(againstOptimum ? [ratioCells(againstOptimum, '')] : []),
    ...(againstBound ? [ratioCells(againstBound, '≥ ')] : []),
  ];
  const time = medianSeconds === null ? NONE : { text: formatSeconds(medianSeconds), value: medianSeconds };
  return (ratios.length > 0 ? ratios : [[{ text: '0', value: 0 }, NONE, NONE]]).map((cells, line) => [
    { text: variant },
    { text: series },
    ...cells,
    guaranteeCell(summary),
    line === 0 ? time : { text: '' },
    { text: line === 0 ? remarks(summary) : '', tone: failures + violations > 0 ? 'bad' : undefined },
  ]);
}

function ratioCells({ instances, mean, worst }: Ratios, prefix: string): Cell[] {
  return [
    { text: String(instances), value: instances },
    ...[mean, worst].map((ratio) => ratioCell(ratio, prefix)),
  ];
}

function guaranteeCell({ guarantee }: Summary): Cell {
  if (!guarantee) return NONE;
  const range = [...new Set([guarantee.least, guarantee.most].map(formatRatio))].join('-');
  return { text: guarantee.kind === 'expected' ? `E ${range}` : range, value: guarantee.least };
}

function remarks({ violations, failures, timeouts, stopped, skipped }: Summary): string {
  const counts = {
    VIOLATED: violations,
    FAILED: failures,
    'timed out': timeouts,
    'stopped early': stopped,
    skipped,
  };
  return tally(counts).join(', ');
}
