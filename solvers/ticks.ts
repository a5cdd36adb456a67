// Adds the tick to any solver, as a wrapper around one that ignores it.

import { audit, faultOf } from '../model/audit.js';
import { buildInstance, selectCustomers } from '../model/build.js';
import { project, withDomain } from '../model/domain.js';
import { type Instance, perInstance, range } from '../model/instance.js';
import type { Pricing } from '../model/pricing.js';
import { quickRandom } from '../model/random.js';
import { formatRational, type Rational, toNumber } from '../model/rational.js';
import { clockFor, shareOf } from './clock.js';
import { whyUnsupported } from './reductions/index.js';
import { annealBriefly } from './search/annealer.js';
import { fromSteps, gridOf, type IntegerGrid, toSteps } from './search/grid.js';
import type { Context, Solution, Solver } from './solver.js';

/** With a tick, the solver gets this share of the budget, and annealing on the tick gets the rest. */
const ONLY_SOLVE_SHARE = 0.85;
/** If the instance is solved again with its values rounded down to the tick, the first solve gets this share. */
const FIRST_SOLVE_SHARE = 0.4;
/** The second solve then gets this share of what remains. */
const SECOND_SOLVE_SHARE = 0.75;

/**
 * Prices that are whole multiples of the tick. The bound stays the one for any prices, so the gap includes
 * what the rounding lost, and `optimal` survives only where it lost nothing.
 */
export function onTicks(solver: Solver): Solver {
  const unticked = perInstance((instance) =>
    instance.domain.tick ? withDomain(instance, { tick: undefined }) : instance,
  );
  const { solveAsync } = solver;
  const finish = (instance: Instance, tick: Rational, free: Solution, pricing: Pricing): Solution => ({
    pricing,
    upperBound:
      free.upperBound ?? (free.optimal ? audit(unticked(instance), free.pricing).profit : undefined),
    stopped: free.stopped,
    doubt: free.doubt,
    note: noteOf(instance, free, tick),
  });
  const rounded = (instance: Instance, free: Solution): Solution =>
    instance.domain.tick && faultOf(instance, free.pricing)
      ? finish(instance, instance.domain.tick, free, project(instance, free.pricing))
      : free;
  return {
    ...solver,
    skip: (instance, parameters) =>
      whyUnsupported(solver, instance) ?? solver.skip?.(unticked(instance), parameters),
    stage: (instance) => solver.stage?.(unticked(instance)),
    guarantee: (instance, parameters) =>
      instance.domain.tick ? undefined : solver.guarantee?.(instance, parameters),
    solveAsync:
      solveAsync &&
      ((instance, { offer, ...context }) => {
        const own = offer && ((pricing: Pricing): void => offer(project(instance, pricing)));
        const answer = solveAsync(unticked(instance), { ...context, offer: own });
        return answer instanceof Promise
          ? answer.then((free) => rounded(instance, free))
          : rounded(instance, answer);
      }),
    solve(instance, context) {
      const { tick } = instance.domain;
      // The paper's algorithms are measured as written, so their prices are only rounded.
      if (!tick || solver.role !== 'optimizer')
        return rounded(instance, solver.solve(unticked(instance), context));
      const grid = gridOf(instance, tick);
      const coarse = roundedDown(unticked(instance), grid);
      const free = solver.solve(
        unticked(instance),
        shareOf(context, coarse ? FIRST_SOLVE_SHARE : ONLY_SOLVE_SHARE),
      );
      if (!faultOf(instance, free.pricing) && !(coarse && !free.optimal)) return free;

      const second = { ...shareOf(context, SECOND_SOLVE_SHARE), concurrent: undefined, progress: undefined };
      const starts = [free.pricing, coarse && solver.solve(coarse, second).pricing, context.start];
      const steps = starts.flatMap((pricing) => (pricing ? [toSteps(grid, pricing)] : []));
      return finish(instance, tick, free, fromSteps(grid, polish(instance, grid, steps, context)));
    },
  };
}

function polish(
  instance: Instance,
  grid: IntegerGrid,
  starts: readonly Float64Array[],
  context: Context,
): Float64Array {
  return annealBriefly(instance, grid, starts, quickRandom(context.random), clockFor(instance, context));
}

/** Rounds the values down to multiples of the tick, as nobody can pay more. Undefined if that changes nothing. */
function roundedDown(instance: Instance, { step, limits }: IntegerGrid): Instance | undefined {
  const perStep = toNumber({ ...step, numerator: step.numerator * BigInt(instance.valueScale) });
  const values = limits.map((limit) => limit * perStep);
  if (
    !Number.isInteger(perStep) ||
    instance.costs ||
    values.every((value, e) => value === instance.values[e])
  )
    return undefined;
  return buildInstance({
    ...selectCustomers(instance, range(values.length)),
    values,
    domain: instance.domain,
  });
}

function noteOf({ domain: { limits, belowCost } }: Instance, { note }: Solution, tick: Rational): string {
  const within = limits
    ? ` within the limits${belowCost ? '' : ', which are rounded inwards to such multiples'}`
    : '';
  const rounding = `prices are multiples of ${formatRational(tick)}; the bound is on any prices${within}`;
  return note ? `${note}; ${rounding}` : rounding;
}
