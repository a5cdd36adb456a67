// The textbook model in a general MILP engine. Such an engine works in floats with tolerances, and on
// badly scaled numbers it reports wrong optima. So nothing it says is taken as it comes: the model is
// scaled, only its choice of buyers is kept, their exact prices are found and audited, and its proof or
// bound counts only where the numbers are within what its tolerances can tell apart.
import { audit } from '../../model/audit.js';
import { hasLossMakers, plusCosts } from '../../model/costs.js';
import { bundleSizes, type Instance, toMoney } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import { compare, divide, min, toNumber } from '../../model/rational.js';
import { type MixedIntegerProgram, MOST_MODEL_ENTRIES, textbookModel } from '../../model/textbook-model.js';
import { quickBound } from '../bounds/quick-bound.js';
import { fitPrices } from '../fit-prices.js';
import { withOvertime } from '../meter.js';
import type { Budget, Solution, Solver } from '../solver.js';
import { commonUnit } from '../units.js';
import { pricesForBuyers } from './buyer-prices.js';

export interface EngineAnswer {
  /** The best solution found, if any. */
  readonly point?: ArrayLike<number>;
  /** Its bound on the objective: the optimum if it finished, Infinity if it has none. */
  readonly bound: number;
  readonly ending: 'finished' | 'stopped' | 'gave up';
}

export interface Engine {
  load(): Promise<void>;
  solve(program: MixedIntegerProgram, seconds: number): EngineAnswer;
}

/** The engines prune within about 1e-7 of the objective. Their bounds are widened by this share. */
const ENGINE_ERROR = 1e-6;
/** The largest ratio between two values, or two counts, at which an engine is believed. */
const TRUSTED_SPREAD = 1e4;

export function milpSolver(
  description: Pick<Solver, 'id' | 'summary' | 'version' | 'routine'>,
  engine: Engine,
): Solver {
  return {
    ...description,
    lossLeaders: true,
    skip: (instance) =>
      bundleSizes(instance).entries > MOST_MODEL_ENTRIES
        ? 'the model would be too large for a MILP engine'
        : undefined,
    load: () => engine.load(),
    solve: (instance, { budget }) => solveWith(engine, instance, budget),
  };
}

function solveWith(engine: Engine, instance: Instance, budget: Budget): Solution {
  const { values, counts } = instance;
  const safeBound = quickBound(instance);
  const atCost = plusCosts(instance, freePricing(instance));
  if (safeBound.numerator === 0n) return { pricing: atCost, optimal: true };
  // Powers of two scale without rounding. The largest value lands near 100, the largest count near 1.
  const valueUnit = 2 ** Math.round(Math.log2(values[0] / 100));
  const countUnit = 2 ** Math.round(Math.log2(counts.reduce((a, b) => Math.max(a, b))));
  const answer = engine.solve(textbookModel(instance, valueUnit, countUnit), budget.remaining());

  const pricing = answer.point ? recoverPrices(instance, answer.point, valueUnit, budget) : atCost;
  const earned = toNumber(divide(audit(instance, pricing).profit, toMoney(instance, 1)));
  const claimed = answer.bound * valueUnit * countUnit;
  const stopped = answer.ending === 'stopped';

  const doubt = doubtAbout(instance, answer, earned, claimed);
  if (doubt) return { pricing, upperBound: safeBound, stopped, note: `not proved: ${doubt}` };
  if (claimed === Infinity) return { pricing, upperBound: safeBound, stopped };
  const upperBound = min(safeBound, toMoney(instance, claimed * (1 + ENGINE_ERROR)));
  if (stopped) return { pricing, upperBound, stopped, note: keepOutNote(instance) };
  if (claimed * ENGINE_ERROR >= lastDigit(instance)) {
    return {
      pricing,
      upperBound,
      note: "not proved: the last digit of the profit is within the engine's tolerance",
    };
  }
  return { pricing, optimal: true, note: keepOutNote(instance) };
}

function lastDigit(instance: Instance): number {
  const { values, counts, costs = values, belowCost } = instance;
  const ticks = belowCost && hasLossMakers(instance) ? [belowCost.tick] : [];
  return commonUnit(Float64Array.of(commonUnit(values), commonUnit(costs), ...ticks)) * commonUnit(counts);
}

function keepOutNote(instance: Instance): string | undefined {
  if (!instance.belowCost || !hasLossMakers(instance)) return undefined;
  return `keeping out a customer who would buy at a loss takes a tick of ${instance.belowCost.tick / instance.valueScale}`;
}

function doubtAbout(
  { values, counts }: Instance,
  answer: EngineAnswer,
  earned: number,
  claimed: number,
): string | undefined {
  if (Math.max(spread(values), spread(counts)) > TRUSTED_SPREAD) {
    return 'the values or counts span too many orders of magnitude for a floating-point MILP engine';
  }
  if (answer.ending === 'gave up') return 'the engine gave up';
  if (
    earned > claimed * (1 + ENGINE_ERROR) ||
    (answer.ending === 'finished' && Math.abs(earned - claimed) > claimed * 1e-8)
  ) {
    return "the audited profit differs from the engine's";
  }
  return undefined;
}

function recoverPrices(
  instance: Instance,
  point: ArrayLike<number>,
  valueUnit: number,
  budget: Budget,
): Pricing {
  const items = instance.items.length;
  const buyers = [...instance.values.keys()].filter((e) => point[items + e] > 0.5);
  const floats = instance.items.map((_, item) => point[item] * valueUnit);
  if (!instance.belowCost)
    return pricesForBuyers(instance, buyers, withOvertime(budget)) ?? fitPrices(instance, floats, buyers);
  // Here the others' prices matter too. The engine's vertex is nearly always a fraction with a small denominator.
  return [1, 2, 12, 5040, 720720]
    .map((parts) => fitPrices(instance, floats, buyers, parts))
    .reduce((a, b) => (compare(audit(instance, b).profit, audit(instance, a).profit) > 0 ? b : a));
}

/** The largest number over the smallest positive one. */
function spread(numbers: Float64Array): number {
  const positive = numbers.filter((number) => number > 0);
  return positive.reduce((a, b) => Math.max(a, b)) / positive.reduce((a, b) => Math.min(a, b));
}
