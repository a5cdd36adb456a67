// The summary as a table: a line for each family and solver, and a second one for ratios against bounds.
import type { Row } from '../model/row.js';
import { groupsOf } from './statistics.js';
import { type Ratios, type Summary, summarize } from './summary.js';
import { type Cell, type Table, tableText } from './table.js';

const NONE: Cell = { text: '-' };

export function summaryText(rows: readonly Row[]): string {
  return tableText(summaryTable(summarize(rows)));
}

export function summaryTable(all: readonly Summary[]): Table {
  const applied = all.filter(({ skipped, instances }) => skipped < instances);
  const idle = all.filter((summary) => !applied.includes(summary));
  const notes = groupsOf(idle, ({ family }) => [family]).map(
    (group) => `Not applicable to ${group[0].family}: ${group.map(({ solver }) => solver).join(', ')}.`,
  );
  if (applied.some(({ guarantee }) => guarantee?.kind === 'expected'))
    notes.unshift(
      "E: holds in expectation. That solver's ratio on an instance is the mean of its repetitions.",
    );
  if (applied.some(({ againstBound }) => againstBound))
    notes.unshift(
      '≥: no optimum was proved. The ratio is against an upper bound, and the true one is higher.',
    );
  const titles = ['family', 'solver', 'instances', 'mean ratio', 'worst ratio', 'guarantee', 'median time'];
  return {
    id: 'summary',
    columns: [...titles, 'notes'].map((title, c) => ({ title, align: c < 2 || c > 6 ? 'left' : 'right' })),
    rows: applied.flatMap(linesOf),
    notes,
  };
}

function linesOf(summary: Summary): Cell[][] {
  const { family, solver, againstOptimum, againstBound, medianSeconds } = summary;
  const ratios = [
    ...(againstOptimum ? [ratioCells(againstOptimum, '')] : []),
    ...(againstBound ? [ratioCells(againstBound, '≥ ')] : []),
  ];
  const time = medianSeconds === null ? NONE : { text: formatSeconds(medianSeconds), value: medianSeconds };
  return (ratios.length > 0 ? ratios : [[{ text: '0', value: 0 }, NONE, NONE]]).map((cells, line) => [
    { text: family },
    { text: solver },
    ...cells,
    guaranteeCell(summary),
    line === 0 ? time : { text: '' },
    { text: line === 0 ? remarks(summary) : '' },
  ]);
}

function ratioCells({ instances, mean, worst }: Ratios, prefix: string): Cell[] {
  return [
    { text: String(instances), value: instances },
    ...[mean, worst].map((value) => ({ text: prefix + formatRatio(value), value })),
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
  return Object.entries(counts)
    .flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []))
    .join(', ');
}

/** Rounded down, so that only the optimum shows as 1.000. */
export function formatRatio(ratio: number): string {
  return (Math.floor(ratio * 1000 + 1e-9) / 1000).toFixed(3);
}

export function formatSeconds(seconds: number): string {
  const [factor, unit] = seconds < 0.9995e-3 ? [1e6, 'µs'] : seconds < 0.9995 ? [1e3, 'ms'] : [1, 's'];
  return `${Number((seconds * factor).toPrecision(3))} ${unit}`;
}
