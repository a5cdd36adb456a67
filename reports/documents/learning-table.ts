// What an experiment with test customers reports of them.
import { groupsOf, mean } from '../../model/statistics.js';
import type { LearningPoint } from '../analysis/learning.js';
import { columnsOf, NONE, type Table } from '../tables/table.js';
import { formatCount, listed } from '../words.js';

export function learningTable(points: readonly LearningPoint[]): Table {
  const count = (value: number) => ({ text: formatCount(value), value });
  const amount = (value: number) => ({ text: value.toFixed(3), value });
  const rows = points.map(
    ({ family, variant, items, customers, solver, series, fitted, tested, interval }) => ({
      family,
      solver,
      cells: [
        { text: variant },
        { text: series },
        ...[items, customers].map(count),
        ...[fitted, tested].map(amount),
        interval ? { text: interval.map((end) => end.toFixed(3)).join(' to ') } : NONE,
      ],
    }),
  );
  return {
    id: 'new-customers',
    title: 'Profit per customer, fitted and new',
    columns: columnsOf(['family', 'solver'], ['items', 'customers', 'fitted', 'new', '95% interval']),
    rows,
    notes:
      rows.length > 0
        ? [
            'These are profits per customer, from those whom the solver saw and from new ones, as shares of the mean value of a new one.',
          ]
        : [],
  };
}

export function learningFindings(points: readonly LearningPoint[]): string[] {
  const findings = groupsOf(points, ({ variant }) => [variant]).map((own) => {
    const shares = groupsOf(own, ({ series }) => [series])
      .map((curve) => ({ series: curve[0].series, share: mean(curve.map(({ tested }) => tested)) }))
      .sort((a, b) => b.share - a.share)
      .map(({ series, share }) => `${share.toFixed(3)} for “${series}”`);
    return `On ${own[0].variant}, the share of the new customers' values that is earned, as a mean over the sizes, is ${listed(shares)}.`;
  });
  return findings.length > 0
    ? [...findings, 'All ratios, and the findings that follow, are about the customers whom the solvers saw.']
    : [];
}
