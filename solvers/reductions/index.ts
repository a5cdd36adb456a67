// Puts the reductions in front of a solver, so that it gets the simplest form of each problem.

import { audit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Problem } from '../../model/problem.js';
import { compare } from '../../model/rational.js';
import type { Context, Solution, Solver } from '../solver.js';
import { margins } from './margins.js';
import type { Reduction } from './reduction.js';
import { rounding, wholeTicks } from './ticks.js';

/** In the order in which they are applied. */
const REDUCTIONS: readonly Reduction[] = [rounding, wholeTicks, margins];

interface Reduced {
  readonly instance: Instance;
  readonly losesProfit: boolean;
  lower(pricing: Pricing): Pricing;
  lift(solution: Solution): Solution;
}

/** The instance as this solver gets it, and the ways there and back. */
function reduceFor(solver: Solver, instance: Instance): Reduced {
  return REDUCTIONS.reduce<Reduced>(
    (before, { appliesTo, reduce, lower, lift, losesProfit = false }) =>
      // An estimator needs the values as they are, which the reductions cut and round.
      solver.role !== 'estimator' && appliesTo(before.instance, solver)
        ? {
            instance: reduce(before.instance),
            losesProfit: before.losesProfit || losesProfit,
            lower: (pricing) =>
              lower ? lower(before.instance, before.lower(pricing)) : before.lower(pricing),
            lift: (solution) => before.lift(lift?.(before.instance, solution) ?? solution),
          }
        : before,
    { instance, losesProfit: false, lower: (pricing) => pricing, lift: (solution) => solution },
  );
}

/** The solver for any instance: it is skipped with the reason where it lacks something that the problem needs. */
export function withReductions(solver: Solver): Solver {
  const { solveAsync } = solver;
  const seen = (instance: Instance): Instance => reduceFor(solver, instance).instance;
  /** Returns the solver's own arguments, and what is to be done with its answer. */
  function prepare(instance: Instance, context: Context): [Instance, Context, Reduced['lift']] {
    const { instance: reduced, lower, lift } = reduceFor(solver, instance);
    const { offer } = context;
    const getsStart = solver.role === 'optimizer' || solver.role === 'estimator';
    const start = getsStart ? context.start && project(instance, context.start) : undefined;
    const own: Context = {
      ...context,
      start: start && project(reduced, lower(start)),
      offer: offer && ((pricing) => offer(lift({ pricing }).pricing)),
    };
    return [
      reduced,
      own,
      (solution) =>
        start && solver.role === 'optimizer' ? noWorseThan(start, instance, lift(solution)) : lift(solution),
    ];
  }
  return {
    ...solver,
    skip: (instance, parameters) =>
      whyUnsupported(solver, instance) ?? solver.skip?.(seen(instance), parameters),
    stage: (instance) => solver.stage?.(seen(instance)),
    guarantee: (instance, parameters) =>
      reduceFor(solver, instance).losesProfit ? undefined : solver.guarantee?.(seen(instance), parameters),
    solve(instance, context) {
      const [reduced, own, lift] = prepare(instance, context);
      return lift(solver.solve(reduced, own));
    },
    solveAsync:
      solveAsync &&
      ((instance, context) => {
        const [reduced, own, lift] = prepare(instance, context);
        const answer = solveAsync(reduced, own);
        return answer instanceof Promise ? answer.then(lift) : lift(answer);
      }),
  };
}

/** Names the first thing that the problem needs and that the solver does not support. */
export function whyUnsupported(
  { role, supports, guarantee }: Solver,
  { model, costs, domain, hasQuantities }: Problem,
): string | undefined {
  if (!supports.includes(model)) return `it does not support the ${model} model`;
  if (hasQuantities && !supports.includes('quantities'))
    return `its ${guarantee ? 'proof' : 'method'} needs single units, and some bundles hold several units of an item`;
  if (domain.rules && !supports.includes('rules')) return 'it cannot keep to --rules';
  if (costs && !supports.includes('costs')) return 'it does not support --costs';
  if (costs && model !== 'single-minded' && role !== 'optimizer')
    return `it prices margins, and in the ${model} model the costs cannot be taken off the values`;
  if (domain.tick && !supports.includes('tick')) return 'it does not support --tick';
  if (domain.limits && !supports.includes('limits'))
    return 'it cannot keep prices within --limits or --max-change';
  if (domain.belowCost && !supports.includes('below-cost'))
    return `its ${guarantee ? 'guarantee' : 'method'} needs margins of 0 or more, so it cannot price below cost`;
  return undefined;
}

/** Answers with the start if it earns more. A bound that it exceeds is dropped. */
function noWorseThan(start: Pricing, instance: Instance, solution: Solution): Solution {
  const { profit } = audit(instance, start);
  if (compare(profit, audit(instance, solution.pricing).profit) <= 0) return solution;
  const stands = solution.upperBound !== undefined && compare(profit, solution.upperBound) <= 0;
  return stands
    ? { ...solution, pricing: start }
    : { ...solution, pricing: start, optimal: false, upperBound: undefined };
}
