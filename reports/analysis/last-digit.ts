// What a last digit of floating-point prices costs a solver, with or without --repair-prices.
import type { Row } from '../../model/row.js';
import { distinct, groupsOf, mean } from '../../model/statistics.js';
import { counted, formatRatio } from '../words.js';
import type { LabelledRow } from './labels.js';
import { scoresOf } from './scores.js';

export function lastDigitWarning(solver: string): string {
  return `“${solver}” loses buyers because its prices are too high by a last digit, as floating-point numbers often are. --repair-prices lowers them by at most one part in a billion.`;
}

export function lastDigitWarnings(rows: readonly Row[]): string[] {
  const solvers = rows.flatMap(({ solver, repairedProfit }) => (repairedProfit === undefined ? [] : solver));
  return distinct(solvers).map(lastDigitWarning);
}

/** One sentence for each line of the table of solvers that a repair changes. */
export function lastDigitSentences(rows: readonly LabelledRow[]): string[] {
  const otherProfit = (row: Row): number | undefined => row.repairedProfit ?? row.unrepairedProfit;
  if (rows.every((row) => otherProfit(row) === undefined)) return [];
  const priced = rows.filter(({ ratio }) => ratio !== undefined);
  return groupsOf(priced, (row) => [row.variant, row.series, row.ratioBasis]).flatMap((runs) => {
    const changed = runs.filter((row) => otherProfit(row) !== undefined);
    if (changed.length === 0) return [];
    const [{ series, variant, ratioBasis, repairedProfit }] = changed;
    const others = runs.map((row) => {
      const profit = otherProfit(row);
      return profit !== undefined && row.upperBound ? { ...row, ratio: profit / row.upperBound } : row;
    });
    const [own, other] = [runs, others].map((all) =>
      formatRatio(mean(scoresOf(all).map(({ ratio }) => ratio))),
    );
    const where = `${changed.length} of ${counted(runs.length, 'run')} on ${variant}`;
    const ratio = `Its mean ratio${ratioBasis === 'bound' ? ' against the bounds' : ''} is ${own}`;
    return repairedProfit === undefined
      ? `--repair-prices lowered the prices of “${series}” by a last digit in ${where}. ${ratio}, and would be ${other} with its own prices.`
      : `“${series}” lost buyers by a last digit in ${where}. ${ratio}, and would be ${other} with --repair-prices.`;
  });
}
