// Solves a model with a general MILP engine. Such an engine works in floating point with tolerances, and on badly
// scaled numbers it reports wrong optima. So the model is scaled, only the engine's binary variables are kept, and the
// best prices for those are found in exact arithmetic.
//
// The engine's bound is trusted up to a tolerance in proportion to the gross revenue. Where a better solution
// could hide within that tolerance, the binary variables are excluded by a no-good cut and the model is solved
// again, until the best remaining solution is clearly worse than the best one found.

import { alternativesOf, greatestOf } from '../../model/alternatives.js';
import { audit, faultOf } from '../../model/audit.js';
import { bundleCosts } from '../../model/costs.js';
import { allowsNegativePrices, unusualModel } from '../../model/customers/index.js';
import { project } from '../../model/domain.js';
import { type Instance, toMoney } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import { compare, divide, max, type Rational, toNumber } from '../../model/rational.js';
import type { Constraint, MixedIntegerProgram } from '../../model/textbook-model.js';
import { withOvertime } from '../clock.js';
import { plusCosts } from '../reductions/margins.js';
import type { Budget } from '../solver.js';
import { commonUnit, unitWithLimits } from '../units.js';
import { hasIntegerPrices, integerPricesAt, withIntegerPrices } from './integer-prices.js';
import type { Completion } from './model.js';
import { distrustOf, unitsFor } from './model.js';
import { milpModelOf } from './models.js';

/** The engine's bound agrees with an objective if it exceeds it by at most the tolerance divided by this. */
const AGREEMENT_DIVISOR = 100;

export interface EngineAnswer {
  /** The best solution found, if any. */
  readonly point?: ArrayLike<number>;
  /** Its bound on the objective: the optimum if it finished, Infinity if it has none. */
  readonly bound: number;
  readonly ending: 'finished' | 'stopped' | 'gave up';
}

export interface Engine {
  load(): Promise<void>;
  solve(program: MixedIntegerProgram, seconds: number, prefersBranching?: boolean): EngineAnswer;
}

export interface ModelResult {
  readonly pricing: Pricing;
  /** What the prices earn by the audit. */
  readonly profit: Rational;
  /** An upper bound on the model's objective, if the engine gave one that can be trusted. */
  readonly bound?: Rational;
  readonly stopped: boolean;
  /** Why the optimum of the model was not proved, unless the time limit is the reason. */
  readonly doubt?: string;
}

/** The engines prune within about 1e-7 of the amounts in the objective. Their bounds are widened by this share. */
const ENGINE_TOLERANCE = 1e-6;
/** The most solutions that are excluded one by one. */
const MAX_CUTS = 30;

export function solveModel(engine: Engine, instance: Instance, gap: number, budget: Budget): ModelResult {
  const model = milpModelOf(instance).build(instance, gap);
  const isInteger = !model.keepsGrid && hasIntegerPrices(instance);
  const { variables, constraints } = isInteger ? withIntegerPrices(instance, model.program) : model.program;
  const { valueUnit, countUnit } = unitsFor(instance);
  const distrust = model.distrust ?? distrustOf(instance);
  const complete = (point: ArrayLike<number>): Completion => {
    const completion = model.complete(point, withOvertime(budget));
    const { pricing, cut } = completion;
    // If the best prices for these buyers are off the tick, the best ones on it are not known.
    const isKnown = cut && !(pricing && faultOf(instance, pricing));
    return isInteger && !isKnown ? { pricing: integerPricesAt(instance, point) } : completion;
  };
  const inUnits = (money: Rational): number => toNumber(divide(money, toMoney(instance, 1)));
  const audited = (pricing: Pricing): ModelResult => ({
    pricing,
    profit: audit(instance, pricing).profit,
    stopped: false,
  });

  let best = audited(project(instance, plusCosts(instance, freePricing(instance))));
  // The best objective among the solutions that have been completed exactly, and a bound on all the others.
  let [solved, bound]: [Rational, Rational | undefined] = [best.profit, undefined];
  const unproved = (doubt?: string): ModelResult => ({
    ...best,
    bound: bound && max(bound, solved),
    stopped: doubt === undefined,
    doubt,
  });

  for (const cuts: Constraint[] = []; cuts.length <= MAX_CUTS; ) {
    const answer = engine.solve(
      { variables, constraints: [...constraints, ...cuts] },
      budget.remaining(),
      model.prefersBranching,
    );
    const { pricing, objective, cut } = answer.point ? complete(answer.point) : {};
    const candidate = pricing ? audited(project(instance, pricing)) : best;
    if (compare(candidate.profit, best.profit) > 0) best = candidate;

    if (distrust) return unproved(distrust);
    if (answer.ending === 'gave up') return unproved(cuts.length > 0 ? TOO_CLOSE : 'the engine gave up');
    if (answer.bound === Infinity) return unproved();

    const claimed = answer.bound * valueUnit * countUnit;
    const tolerance = ENGINE_TOLERANCE * (grossAmount(instance) ?? claimed);
    // Before the first cut, the engine's bound is on all prices.
    const checked = objective ?? (unusualModel(instance) && cuts.length === 0 ? best.profit : undefined);
    if (checked && inUnits(checked) > claimed + tolerance) {
      bound = undefined;
      return unproved("the audited profit exceeds the engine's bound");
    }
    solved = max(max(solved, best.profit), objective ?? solved);
    bound = toMoney(instance, Math.max(0, claimed + tolerance));
    if (answer.ending === 'stopped') return unproved();
    if (isSettled(lastDigit(instance, gap), inUnits(solved), claimed, tolerance))
      return { ...best, bound: solved };
    if (!cut) return unproved(budget.remaining() > 0 ? TOO_CLOSE : undefined);
    // Under upper limits everyone may buy for less than their value, and then no other set of buyers is left.
    if (cut.variables.length === 0) return { ...best, bound: solved };
    cuts.push({ name: `cut${cuts.length + 1}`, ...cut });
  }
  return unproved(TOO_CLOSE);
}

/** Where sales can make losses, the objective is a difference of large amounts, and the engine's error grows with them. */
function grossAmount(instance: Instance): number | undefined {
  const { values, counts, costs } = instance;
  if (!costs && !allowsNegativePrices(instance.model)) return undefined;
  const all = alternativesOf(instance);
  const mostCosts = greatestOf(all, bundleCosts(all.bundles));
  return mostCosts.reduce((sum, cost, e) => sum + counts[e] * Math.max(values[e], cost), 0);
}

/** The last digit that a profit can have, in the instance's units. */
function lastDigit(instance: Instance, gap: number): number {
  const { values, itemValues = values, counts, costs = values } = instance;
  const hasSteps = instance.domain.tick || milpModelOf(instance).needsGap(instance);
  const steps = Float64Array.from(instance.domain.rules ?? [], ({ step }) => step);
  const amounts = Float64Array.of(commonUnit(itemValues), commonUnit(costs), hasSteps ? gap : 0);
  return unitWithLimits(instance, Float64Array.from([...amounts, ...steps])) * commonUnit(counts);
}

const TOO_CLOSE = "better prices could lie within the engine's tolerance";

/**
 * Nothing that is left can beat the best objective: the engine's bound is clearly below it, or agrees with it
 * while the tolerance is less than the last digit that a profit can have.
 */
function isSettled(lastDigit: number, best: number, claimed: number, tolerance: number): boolean {
  return (
    claimed + tolerance <= best || (claimed <= best + tolerance / AGREEMENT_DIVISOR && tolerance < lastDigit)
  );
}
