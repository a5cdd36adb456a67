// The prices that keep to a tick and to endings, as numerators over one denominator.
import type { PriceDomain } from './problem.js';

export interface Grid {
  /** The grid repeats after this much. */
  readonly period: bigint;
  /** Its prices from 0 up to below the period, in rising order. */
  readonly residues: readonly bigint[];
}

/** @param denominator a multiple of the tick's */
export function gridOver({ tick, endings }: PriceDomain, denominator: bigint): Grid {
  if (!endings)
    return { period: tick ? (tick.numerator * denominator) / tick.denominator : 1n, residues: [0n] };
  return {
    period: endings.period * denominator,
    residues: endings.prices.map((price) => (price.numerator * denominator) / price.denominator),
  };
}

export function floorOn({ period, residues }: Grid, price: bigint): bigint {
  const rest = ((price % period) + period) % period;
  return (
    price - rest + (residues.findLast((residue) => residue <= rest) ?? residues[residues.length - 1] - period)
  );
}

export function ceilingOn({ period, residues }: Grid, price: bigint): bigint {
  const rest = ((price % period) + period) % period;
  return price - rest + (residues.find((residue) => residue >= rest) ?? residues[0] + period);
}
