// Turns a floating-point solution of the polyhedron into an exact one, in whole steps where it can.
import { pricingOf } from '../../model/pricing.js';
import { compare, type Rational, rational, toNumber } from '../../model/rational.js';
import type { Budget } from '../solver.js';
import { solveEquations } from './equations.js';
import { type Column, maximise } from './linear-program.js';
import { type Constraint, lowerOf, type Polyhedron, rowsWith, upperOf } from './polyhedron.js';

/** Two floats count as equal if they differ by less than this many steps. */
const TOLERANCE = 1e-6;
/** An item may absorb the rounding errors of others if it is at least this many steps away from its bounds. */
const MIN_ROOM = 4;
const MAX_REPAIRS = 30;
/** The integer program moves each price by at most this many steps more than rounding does. */
const REACH = 3;
/** Without a tick, the integer program is only worth its time for up to this many undetermined items. */
const MAX_INTEGER_ITEMS = 100;

/** @param wholeSteps refuses a point that is not in whole steps */
export function roundPoint(
  polyhedron: Polyhedron,
  undetermined: readonly boolean[],
  point: readonly number[],
  wholeSteps: boolean,
  budget: Budget,
): Rational[] | undefined {
  const hasRoom = (item: number): boolean => {
    const bound = polyhedron.bounds[item];
    return (
      undetermined[item] && Math.min(point[item] - lowerOf(bound), upperOf(bound) - point[item]) >= MIN_ROOM
    );
  };
  const repaired = roundAndRepair(polyhedron, point, hasRoom, budget);
  if (repaired?.every(({ denominator }) => denominator === 1n)) return repaired;
  const searches = wholeSteps || undetermined.filter(Boolean).length <= MAX_INTEGER_ITEMS;
  const whole = searches ? wholePointNear(polyhedron, undetermined, point, budget) : undefined;
  if (whole) return roundAndRepair(polyhedron, whole, () => false, budget);
  return wholeSteps ? undefined : (repaired ?? roundAndRepair(polyhedron, point, () => false, budget));
}

/**
 * Rounds all prices, and solves the tight constraints exactly for the prices that were fractional or that may absorb
 * errors. A constraint that this violates is made tight too. The result is always in the polyhedron.
 */
function roundAndRepair(
  { bounds, bundles, rules, revenue }: Polyhedron,
  point: readonly number[],
  absorbs: (item: number) => boolean,
  budget: Budget,
): Rational[] | undefined {
  const rounded = point.map((price) => BigInt(Math.round(price)));
  const tight = new Map<Constraint, Rational>();
  for (const bundle of [...bundles, ...rules]) {
    const sum = bundle.items.reduce(
      (total, item, k) => total + Number(bundle.weights?.[k] ?? 1) * point[item],
      0,
    );
    for (const side of [bundle.lower, bundle.upper])
      if (side && Math.abs(toNumber(side) - sum) < TOLERANCE) tight.set(bundle, side);
  }
  tight.set(revenue, revenue.activity);
  // An item that is above its lower bound has to stay above it.
  const floors = bounds.map((bound, item) =>
    point[item] > lowerOf(bound) + 1 - TOLERANCE
      ? { ...bound, lower: rational(BigInt(lowerOf(bound)) + 1n) }
      : bound,
  );
  for (let repair = 0; repair < MAX_REPAIRS; repair++) {
    const prices = solveEquations(
      [...tight],
      rounded,
      (item) => !isWhole(point[item]) || absorbs(item),
      budget,
    );
    if (!prices) return undefined;
    const violated = violations([...floors, ...bundles, ...rules, revenue], prices);
    if (violated.length === 0) return prices;
    if (violated.some(([constraint]) => tight.has(constraint))) return undefined;
    for (const [constraint, side] of violated) tight.set(constraint, side);
  }
  return undefined;
}

/** Each violated constraint, with the bound that it exceeds. */
function violations(
  constraints: readonly Constraint[],
  prices: readonly Rational[],
): [Constraint, Rational][] {
  const { numerators, denominator } = pricingOf(prices);
  return constraints.flatMap((constraint): [Constraint, Rational][] => {
    const { items, weights, lower, upper } = constraint;
    const sum = rational(
      items.reduce((total, item, k) => total + (weights?.[k] ?? 1n) * numerators[item], 0n),
      denominator,
    );
    if (lower && compare(sum, lower) < 0) return [[constraint, lower]];
    return upper && compare(sum, upper) > 0 ? [[constraint, upper]] : [];
  });
}

/** Solves an integer program for a point close by, in which no further item has dropped to its lower bound. */
function wholePointNear(
  polyhedron: Polyhedron,
  undetermined: readonly boolean[],
  point: readonly number[],
  budget: Budget,
): number[] | undefined {
  const { bounds, revenue } = polyhedron;
  if (
    revenue.activity.denominator !== 1n ||
    point.some((price, item) => !undetermined[item] && !isWhole(price))
  )
    return undefined;
  const columns = point.map((price, item): Column => {
    const [below, above] = [Math.floor(price + TOLERANCE), Math.ceil(price - TOLERANCE)];
    const reach = undetermined[item] ? REACH : 0;
    return {
      objective: 0,
      lower: Math.max(below - reach, Math.min(below, lowerOf(bounds[item]) + 1)),
      upper: Math.min(above + reach, upperOf(bounds[item])),
      integer: true,
    };
  });
  const whole = maximise(columns, rowsWith(polyhedron, undetermined), budget);
  return whole && Array.from(whole, Math.round);
}

function isWhole(price: number): boolean {
  return Math.abs(price - Math.round(price)) < TOLERANCE;
}
