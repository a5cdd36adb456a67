// Differences, intervals and p-values as text. An interval is rounded outwards, so that it never looks narrower.
import { hasWidth, type Interval } from '../analysis/inference.js';
import type { Test } from '../analysis/paired.js';
import { type Cell, NONE } from '../tables/table.js';

/** Returns the decimals that show two digits of the largest of these numbers, and at least `min`. */
function decimalsFor(numbers: readonly number[], min: number): number {
  const largest = Math.max(...numbers.map(Math.abs));
  return largest > 0 ? Math.min(12, Math.max(min, 1 - Math.floor(Math.log10(largest)))) : min;
}

function intervalText([low, high]: Interval, decimals: number): string {
  const unit = 10 ** decimals;
  return [Math.floor(low * unit + 1e-9), Math.ceil(high * unit - 1e-9)]
    .map((end) => (end / unit).toFixed(decimals))
    .join(' to ');
}

export function intervalCell(interval: Interval | null, decimals = 3): Cell {
  return hasWidth(interval) ? { text: intervalText(interval, decimals), value: interval[0] } : NONE;
}

/** Returns the cells of an estimate and of its interval, with the same decimals. */
export function estimateCells(value: number, interval: Interval | null, minDecimals: number): [Cell, Cell] {
  const decimals = decimalsFor([value, ...(interval ?? [])], minDecimals);
  return [{ text: value.toFixed(decimals), value }, intervalCell(interval, decimals)];
}

export function estimateText(
  value: number,
  interval: Interval | null,
  decimals: number,
  test?: Test,
): string {
  const [estimate, ends] = estimateCells(value, interval, decimals);
  const p = test && interval && pValueCell(test.pValue).text;
  const parts = [
    hasWidth(interval) && `95% interval ${ends.text}`,
    p && (p.startsWith('<') ? `p < ${p.slice(1)}` : `p = ${p}`),
  ].filter(Boolean);
  return parts.length > 0 ? `${estimate.text} (${parts.join(', ')})` : estimate.text;
}

/** Adds half the width of a symmetric interval to the cell of its mean. */
export function withMargin(cell: Cell, interval: Interval | null): Cell {
  if (!interval) return cell;
  const margin = (interval[1] - interval[0]) / 2;
  const decimals = cell.text.split('.')[1]?.length ?? 0;
  return {
    ...cell,
    text: `${cell.text} ±${(Math.ceil(margin * 10 ** decimals) / 10 ** decimals).toFixed(decimals)}`,
  };
}

export function pValueCell(pValue: number): Cell {
  return {
    text: pValue < 0.001 ? '<0.001' : (Math.floor(1000 * pValue + 1e-9) / 1000).toFixed(3),
    value: pValue,
  };
}

export function recordCell({ wins, ties, losses }: Test): Cell {
  return { text: `${wins}/${ties}/${losses}`, value: wins - losses };
}

export function betterCell({ better }: Test): Cell {
  return better ? { text: better.toUpperCase(), tone: 'good' } : NONE;
}
