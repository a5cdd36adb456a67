import type { Instance } from '../../model/instance.js';
import { type Pricing, scaledPricing } from '../../model/pricing.js';
import { hierarchyOf, isRooted } from '../../model/structure/hierarchy.js';
import { laminarOptimum } from '../approximation/laminar-program.js';
import { rootedOptimum } from '../approximation/rooted.js';

/** Algorithm A fills this many cells of its table in about a tenth of a second. */
const MAX_ROOTED_CELLS = 3e7;
/** The laminar dynamic program combines this many pairs of pieces in about a tenth of a second. */
const MAX_LAMINAR_PAIRS = 2e5;

/** The optimum by one of the paper's exact algorithms, where one applies, is cheap, and needs no rounding. They know no limits. Their prices are differences of values, and so keep to a tick. */
export function polynomialOptimum(instance: Instance): Pricing | undefined {
  const { values, counts } = instance;
  const { limits } = instance.domain;
  if (limits) return undefined;
  const hierarchy = hierarchyOf(instance);
  const people = counts.reduce((sum, count) => sum + count, 0);
  if (!hierarchy || people * values[0] > Number.MAX_SAFE_INTEGER) return undefined;
  const levels = values.reduce((distinct, value, e) => distinct + Number(value !== values[e - 1]), 0);
  const prices =
    isRooted(hierarchy) && hierarchy.sets.length * levels <= MAX_ROOTED_CELLS
      ? rootedOptimum(instance, hierarchy)
      : laminarOptimum(hierarchy, values, counts, MAX_LAMINAR_PAIRS);
  return prices && scaledPricing(instance, prices);
}
