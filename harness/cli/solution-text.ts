// A solution, or an evaluation, for a person at a terminal.
import type { Instance } from '../../model/instance.js';
import { textTable } from '../../reports/text-table.js';
import type { Evaluation, SolveResult } from '../solve.js';

/** Longer tables are cut; `--out` and `--json` have everything. */
const ROWS_SHOWN = 40;

export function solutionText(instance: Instance, result: SolveResult): string {
  const prices = instance.items
    .slice(0, ROWS_SHOWN)
    .map((item) => [item, amount(result.exactPrices[item], result.prices[item])]);
  const hidden = instance.items.length - prices.length;
  return [
    textTable(['item', 'price'], prices, ['left', 'right']).trimEnd(),
    ...(hidden > 0 ? [`... and ${hidden} more items (--out PRICES.csv writes them all)`] : []),
    '',
    evaluationText(result),
    `Solver:  ${result.solver}, ${result.seconds.toPrecision(3)} s${result.note ? ` (${result.note})` : ''}`,
    `Status:  ${result.status}: ${quality(result)}`,
  ].join('\n');
}

export function evaluationText({ profit, exactProfit, buyers, people }: Evaluation): string {
  return `Profit:  ${amount(exactProfit, profit)}\nBuyers:  ${buyers} of ${people} customers`;
}

function quality({ status, gap, upperBound }: SolveResult): string {
  if (status === 'optimal') return 'proved to be the best possible';
  return `within ${percentUp(gap)} of the best possible, which is at most ${roundUp(upperBound, 10)}`;
}

/** Rounded up, as a gap must never be understated. */
export function percentUp(share: number): string {
  return `${roundUp(100 * share, share < 0.1 ? 2 : 3)}%`;
}

function roundUp(number: number, digits: number): number {
  const nearest = Number(number.toPrecision(digits));
  if (nearest >= number) return nearest;
  return Number((nearest + 10 ** (Math.floor(Math.log10(number)) + 1 - digits)).toPrecision(digits));
}

/** A fraction is shown with its decimal; one too long to read, only as that. */
function amount(exact: string, nearest: number): string {
  if (!exact.includes('/')) return exact;
  const decimal = `${Number(nearest.toPrecision(10))}...`;
  return exact.length > 20 ? decimal : `${decimal} = ${exact}`;
}
