// Rules between two prices are difference constraints. On any grid, the lesser and the greater of two prices that keep
// them, taken item by item, keep them too. So above any prices there are least ones that do, and below there are
// greatest ones, if there are any at all. The algorithm of Bellman and Ford finds them.

import { ceilingOn, floorOn, type Grid } from './grid.js';
import type { PriceRule } from './problem.js';
import { gcd } from './rational.js';

/** Rules with their grid. All prices are numerators over one denominator. */
export interface RuleSystem {
  readonly rules: readonly PriceRule[];
  readonly grid: Grid;
  /** The numerator of one unit of the values. */
  readonly unit: bigint;
}

/** An item without an end is free on that side. */
type Ends = readonly (bigint | undefined)[];

/** The least prices from these upwards that keep the rules. Undefined if none do within the ceilings. */
export function raised(system: RuleSystem, from: Ends, ceilings: Ends = []): Ends | undefined {
  const { rules, grid, unit } = system;
  const prices = [...from];
  // If the rules can be kept, no chain of them adds more than this. Endings can break a cycle that a tick allows.
  const reach = rules.reduce((sum, { step }) => sum + BigInt(Math.max(0, step)) * unit + grid.period, 0n);
  const top = from.reduce<bigint>((most, price = 0n) => (price > most ? price : most), 0n) + reach;
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const { lesser, greater, step } of rules) {
      const [low, high] = [prices[lesser], prices[greater]];
      if (low === undefined || (high !== undefined && low + BigInt(step) * unit <= high)) continue;
      const needed = ceilingOn(grid, low + BigInt(step) * unit);
      if (needed > top || needed > (ceilings[greater] ?? top)) return undefined;
      prices[greater] = needed;
      hasChanged = true;
    }
  }
  return prices;
}

/** The greatest prices from these downwards that keep the rules. The caller knows that some do. */
export function lowered({ rules, grid, unit }: RuleSystem, from: readonly bigint[]): bigint[] {
  const prices = [...from];
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const { lesser, greater, step } of rules) {
      const allowed = prices[greater] - BigInt(step) * unit;
      if (prices[lesser] <= allowed) continue;
      prices[lesser] = floorOn(grid, allowed);
      hasChanged = true;
    }
  }
  return prices;
}

/** Whether some prices on the grid keep the rules and lie between the ends. */
export function isConsistent(system: RuleSystem, floors: Ends, ceilings: Ends): boolean {
  return (
    !hasRisingCycle(system) &&
    raised(
      system,
      floors.map(() => system.grid.residues[0]),
    ) !== undefined &&
    raised(system, floors, ceilings) !== undefined
  );
}

/** A cycle that rises by one tick a round would take `raised` very long to run into its limit. */
function hasRisingCycle({ rules, grid, unit }: RuleSystem): boolean {
  const ticks = { period: grid.residues.reduce(gcd, grid.period), residues: [0n] };
  const steps = rules.map(({ step }) => ceilingOn(ticks, BigInt(step) * unit));
  const heights = new Map<number, bigint>();
  for (let pass = 0; pass <= rules.length; pass++) {
    let hasChanged = false;
    for (const [r, { lesser, greater }] of rules.entries()) {
      const height = (heights.get(lesser) ?? 0n) + steps[r];
      if (height <= (heights.get(greater) ?? 0n)) continue;
      heights.set(greater, height);
      hasChanged = true;
    }
    if (!hasChanged) return false;
  }
  return true;
}

/**
 * Of entries that conflict, some that still do, and of which none can be left out (Junker's QuickXplain).
 * @param kept entries that are taken as given
 */
export function smallestConflict<T>(
  entries: readonly T[],
  conflicts: (own: readonly T[]) => boolean,
  kept: readonly T[] = [],
): T[] {
  if (conflicts(kept)) return [];
  if (entries.length === 1) return [...entries];
  const [front, back] = [entries.slice(0, entries.length >> 1), entries.slice(entries.length >> 1)];
  const ofBack = smallestConflict(back, conflicts, [...kept, ...front]);
  return [...smallestConflict(front, conflicts, [...kept, ...ofBack]), ...ofBack];
}
