// The two reductions for a tick. An optimiser solves the problem on the tick itself. Any other solver is measured as
// it was written, so it prices freely, and its prices are rounded.

import { auditAnyPrices, faultOf } from '../../model/audit.js';
import { buildInstance, selectCustomers } from '../../model/build.js';
import { downTo, priceEnds, project, stepOf, upTo, withDomain } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import { perInstance, range } from '../../model/instance.js';
import { rescaledFor } from '../../model/rescale.js';
import type { Solver } from '../solver.js';
import { commonUnit } from '../units.js';
import type { Reduction } from './reduction.js';

/** Sums of whole prices stay exact in the branch and bound if all items together cost at most this many units. */
export const MAX_TOTAL = 2 ** 48;

/** An upper bound on any prices also holds on the tick, but `optimal` survives only where rounding changes nothing. */
export const rounding: Reduction = {
  appliesTo: (instance, solver) => instance.domain.tick !== undefined && !solvesOnTick(solver, instance),
  reduce: (instance) => withoutTick(instance),
  lift(instance, solution) {
    if (!faultOf(instance, solution.pricing)) return solution;
    const { pricing, optimal, upperBound } = solution;
    return {
      ...solution,
      pricing: project(instance, pricing),
      optimal: false,
      upperBound: upperBound ?? (optimal ? auditAnyPrices(instance, pricing).profit : undefined),
    };
  },
  losesProfit: true,
};

/** It keeps every profit, and the prices need no lifting. */
export const wholeTicks: Reduction = {
  appliesTo: ({ domain }) => domain.tick !== undefined,
  reduce: (instance) => relaxedToWholeTicks(instance),
};

export function solvesOnTick({ role, supports }: Solver, instance: Instance): boolean {
  const keepsEndings = !instance.domain.endings || supports.includes('endings');
  return role === 'optimizer' && keepsEndings && inWholeTicks(instance) !== undefined;
}

export const withoutTick = perInstance(
  (instance): Instance =>
    instance.domain.tick ? withDomain(instance, { tick: undefined, endings: undefined }) : instance,
);

/** The same problem in whole ticks, or without its tick if that is too fine. Its optimum is no lower. */
export function relaxedToWholeTicks(instance: Instance): Instance {
  return inWholeTicks(instance) ?? withoutTick(instance);
}

/**
 * The same problem in a unit in which the tick is a whole number. The ends of each price are rounded inwards to the
 * tick, and the value of each bundle down, as nobody can pay the rest. The values of unit-demand customers stay, because
 * they also decide which item is preferred. Undefined if the amounts would have too many digits.
 */
const inWholeTicks = perInstance((instance): Instance | undefined => {
  const { tick, offsets } = instance.domain;
  if (!tick || offsets) return instance;
  const scaled = rescaledFor(instance, [tick])?.instance;
  if (!scaled) return undefined;
  const { items, values, itemValues, costs = new Float64Array(), domain } = scaled;
  const step = stepOf(scaled);
  if ((items.length * (values[0] + step)) / commonUnit(costs, step) > MAX_TOTAL) return undefined;

  const ends = priceEnds(scaled);
  const limits = {
    min: ends.min.map((end) => upTo(step, end)),
    max: ends.max.map((end) => downTo(step, end)),
  };
  const isLimited = domain.limits || limits.min.some((end, item) => end !== ends.min[item]);
  const limited = isLimited ? withDomain(scaled, { limits }) : scaled;
  if (itemValues || values.every((value) => value % step === 0)) return limited;
  return buildInstance({
    ...limited,
    ...selectCustomers(limited, range(values.length)),
    values: values.map((value) => downTo(step, value)),
  });
});
