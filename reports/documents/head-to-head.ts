// The sentences and tables that answer whether A is better than B.
import { START_UP_REMEDY } from '../analysis/caveats.js';
import type { GroupComparison, HeadToHead, SolverComparison } from '../analysis/head-to-head.js';
import { hasWidth } from '../analysis/inference.js';
import { MIN_UNTIED, type Test } from '../analysis/paired.js';
import { type Cell, columnsOf, type Table } from '../tables/table.js';
import { counted, formatNumber, listed, percentUp } from '../words.js';
import { reversalSentence } from './pair-sentences.js';
import { VERDICT_RULE } from './pairs-table.js';
import { betterCell, estimateCells, estimateText, pValueCell, recordCell } from './test-words.js';

/** With fewer instances that differ, the interval of skewed differences misses the mean too often to go unsaid. */
export const RELIABLE_UNTIED = 20;

/** Returns the verdict on profit, with all that qualifies it. */
export function profitVerdict(result: HeadToHead): string {
  const { a, b, instances, wins, ties, losses, better, againstBound } = result;
  const scope = `on the ${counted(instances, 'instance')} that both priced${leftOut(result)}`;
  const [ahead, behind] = better === 'b' ? [b, a] : [a, b];
  const sentences = [
    better
      ? `“${ahead}” earns more than “${behind}” in mean ratio ${scope}.`
      : ties === instances
        ? `“${a}” and “${b}” earn the same ${scope}.`
        : `Neither “${a}” nor “${b}” is shown to earn more ${scope}.`,
    ties < instances &&
      `“${a}” wins on ${wins}, ties on ${ties} and loses on ${losses}. Its ratio minus that of “${b}” is on average ${estimateText(result.meanDifference, result.interval, 3, result)}. In money, the mean difference is ${estimateText(result.meanProfitDifference, result.profitInterval, 2)}.`,
    ...result.reversals.map((reversal) => reversalSentence(a, b, reversal)),
    caveatOf(result),
    result.related > 0 &&
      `The statistics treat the instances as independent, but ${result.related} share their family, size and seed with another, and so their random numbers.`,
    againstBound > 0 &&
      ties < instances &&
      `On ${counted(againstBound, 'instance')} no optimum is proved, so the difference there is against an upper bound and may be smaller than the true one.`,
  ];
  return sentences.filter((sentence) => sentence !== false).join(' ');
}

function leftOut({ a, b, onlyA, onlyB }: HeadToHead): string {
  const parts = [
    onlyA > 0 && `${onlyA} that only “${a}” priced`,
    onlyB > 0 && `${onlyB} that only “${b}” priced`,
  ];
  return onlyA + onlyB > 0 ? `, which leaves out ${listed(parts.filter((part) => part !== false))}` : '';
}

function caveatOf({ instances, ties, interval }: SolverComparison): string | false {
  const untied = instances - ties;
  if (instances === 1) return 'One instance says nothing about others. Add seeds or files.';
  // This is the exact one-sided 95% bound on a share of which no case was seen.
  if (untied === 0)
    return `They may still differ on up to ${percentUp(1 - 0.05 ** (1 / instances))} of such instances, at 95% confidence.`;
  if (untied < MIN_UNTIED)
    return `They differ on only ${counted(untied, 'instance')}, which is too few to trust a test or an interval: a verdict needs ${MIN_UNTIED}. Add seeds or files.`;
  if (!hasWidth(interval))
    return 'All differences are equal, so there is no interval, and the p-value is that of a sign test.';
  return (
    untied < RELIABLE_UNTIED &&
    `They differ on only ${untied} instances, so the interval is too narrow if large differences are rare.`
  );
}

export function timeVerdict({ a, b, time, threshold, instances }: HeadToHead): string {
  if (time.startUp === 'a' || time.startUp === 'b')
    return `There is no verdict on speed, because only the times of “${{ a, b }[time.startUp]}” include its start-up. ${START_UP_REMEDY}`;
  const [ahead, behind] = time.better === 'b' ? [b, a] : [a, b];
  const margin = `${formatNumber(100 * threshold, 6)}%`;
  const sentences = [
    time.better
      ? `“${ahead}” took less time than “${behind}”${time.stopped > 0 ? ' under the limits that were set' : ''}.`
      : 'Neither is shown to be faster.',
    `“${a}” is faster on ${time.wins}, within ${margin} on ${time.ties} and slower on ${time.losses}.`,
    `Its time divided by that of “${b}” has a geometric mean of ${estimateText(time.factor, time.interval, 2, time)}.`,
    !time.better &&
      time.wins + time.losses < MIN_UNTIED &&
      `A verdict needs ${MIN_UNTIED} instances on which the times differ by more than ${margin}.`,
    time.startUp === 'both' && `The times of both include their start-up. ${START_UP_REMEDY}`,
    time.stopped > 0 &&
      `On ${time.stopped} of ${counted(instances, 'instance')} a time or work limit stopped a run, so its time is that of the limit and not of the solver.`,
  ];
  return sentences.filter((sentence) => sentence !== false).join(' ');
}

/** Each table has a row for all instances, and a row for each group of each division. */
export function headToHeadTables(result: HeadToHead): Table[] {
  const parts = result.divisions.flatMap(({ groups }) => groups);
  const groups: GroupComparison[] = [{ ...result, group: 'all' }, ...parts];
  const table = (
    id: string,
    title: string,
    estimate: string,
    verdict: string,
    cellsOf: (group: SolverComparison) => Cell[],
    notes: string[],
  ): Table => ({
    id,
    title,
    columns: columnsOf(['instances'], ['won/tied/lost', estimate, '95% interval', 'p'], [verdict]),
    rows: groups.map((group) => ({ cells: [{ text: group.group }, ...cellsOf(group)] })),
    notes,
  });
  const cellsOf = (test: Test, estimate: Cell[]): Cell[] => [
    recordCell(test),
    ...estimate,
    pValueCell(test.pValue),
    betterCell(test),
  ];
  const notes = [
    `A is “${result.a}” and B is “${result.b}”. Each p-value is that of a paired t-test.${parts.length > 0 ? " Those of the groups of one kind, such as the families, have Holm's correction for their number. The intervals are not corrected." : ''}`,
    VERDICT_RULE,
  ];
  const profit = table(
    'paired-profit',
    'Profit',
    'ratio A-B',
    'better',
    (own) => cellsOf(own, estimateCells(own.meanDifference, own.interval, 3)),
    [],
  );
  if (result.time.startUp === 'a' || result.time.startUp === 'b') return [{ ...profit, notes }];
  return [
    profit,
    table(
      'paired-time',
      'Time',
      'time A/B',
      'faster',
      ({ time }) => cellsOf(time, estimateCells(time.factor, time.interval, 2)),
      notes,
    ),
  ];
}
