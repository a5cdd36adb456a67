// Formatting of numbers, counts and lists for sentences and tables.

const COUNT_FORMAT = new Intl.NumberFormat('en-US', { maximumFractionDigits: 20 });

/** Rounds down to three decimals, so that only the optimum shows as 1.000. */
export function formatRatio(ratio: number): string {
  return (Math.floor(ratio * 1000 + 1e-9) / 1000).toFixed(3);
}

export function formatSeconds(seconds: number): string {
  const [factor, unit] = seconds < 0.9995e-3 ? [1e6, 'µs'] : seconds < 0.9995 ? [1e3, 'ms'] : [1, 's'];
  return `${Number((seconds * factor).toPrecision(3))} ${unit}`;
}

export function formatNumber(number: number, digits = 3): string {
  return Number(number.toPrecision(digits)).toLocaleString('en-US', { maximumFractionDigits: 20 });
}

/** Returns a count with its noun, such as `1 run` or `1,200 runs`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}

export function listed(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names);
}

/** Returns a phrase such as `2 skipped` for each count above 0. */
export function tally(counts: Readonly<Record<string, number>>): string[] {
  return Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []));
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

/** A number of customers or of units, which may be a fraction, with thousands separators. */
export function formatCount(count: number): string {
  return COUNT_FORMAT.format(count);
}

/** A relative change with its sign, such as `+2.5%`, and with its 95% interval if it has one. */
export function formatChange(share: number, interval?: readonly [number, number] | null): string {
  const text = `${share > 0 ? '+' : ''}${formatNumber(100 * share || 0, Math.abs(share) < 1 ? 2 : 3)}%`;
  return interval ? `${text} (95% interval: ${interval.map((end) => formatChange(end)).join(' to ')})` : text;
}
