// Runs the dual methods that suit an instance, and keeps the lowest upper bound.

import { hasPlainMargins } from '../../model/costs.js';
import { bundleSizes, type Instance, toMoney } from '../../model/instance.js';
import { reorderedHighway } from '../../model/structure/highway.js';
import { DeterministicClock, secondsFor } from '../clock.js';
import { marginsOf } from '../reductions/margins.js';
import type { ConcurrentSolve } from '../solver.js';
import type { Bound } from './bound.js';
import { BOUND_WORK } from './bound.js';
import { cycleBound } from './cycles/cycle-bound.js';
import { BY_BLOCK, BY_ITEM, BY_JUNCTION } from './decomposition.js';
import { lagrangian } from './lagrangian.js';
import { NO_BOUND } from './rounds.js';
import { triangleBound } from './triangles/triangle-bound.js';

/** The Lagrangian bound is skipped above this many copies, since each takes about 60 bytes. */
const MAX_COPIES = 1e7;
/** The set-up of a method cannot be interrupted, and takes about this many passes over the instance. */
const SET_UP_PASSES = 40;

/** The tight bound starts after this much work. By then a small instance is usually solved. */
const TIGHT_DELAY = 2e7;
/** The Lagrangian bounds take about this much work for each customer of a highway, up to their first bound. */
const FIRST_BOUND_WORK = 500;
/** The tight bound gets this many times the work of the others. */
const TIGHT_PRIORITY = 30;

/** An experiment gives a tight bound at most this much work for each customer. It would use more, for little gain. */
const WORK_PER_CUSTOMER = 2e6;

export const dual: Bound = {
  id: 'dual',
  quick: false,
  appliesTo: hasPlainMargins,
  compute(instance, budget) {
    const margins = marginsOf(instance);
    const ordered = reorderedHighway(margins)?.instance ?? margins;
    const most = tightBoundFor(ordered) ? WORK_PER_CUSTOMER * ordered.values.length : Infinity;
    const work = Math.min(BOUND_WORK, most);
    const clock = new DeterministicClock(budget, work);
    const { bound } = advanceBounds(dualBounds(ordered, clock), clock, work);
    return bound < Number.MAX_VALUE ? toMoney(ordered, bound) : undefined;
  },
};

/** The triangle bound or the cycle bound, if one applies. A tree whose trips have at most two links is a graph. */
export function tightBoundFor(instance: Instance): typeof triangleBound | undefined {
  if (instance.contiguous) return triangleBound;
  return bundleSizes(instance).largest <= 2 ? cycleBound : instance.network && triangleBound;
}

/**
 * Yields a non-increasing sequence of upper bounds, in the instance's units, and pauses often. The Lagrangian bounds
 * come sooner, and the tight one is nearly always far lower, so the two take turns.
 */
export function* dualBounds(
  instance: Instance,
  clock: DeterministicClock,
  concurrent?: ConcurrentSolve,
): Generator<number, number> {
  const rounds = tightBoundFor(instance)?.(instance, clock, concurrent);
  if (!rounds) return yield* lagrangianBounds(instance, clock);
  const [general, tight] = [lagrangianBounds(instance, clock), rounds].map((steps) => ({
    steps,
    bound: Infinity,
    done: false,
  }));
  // The Lagrangian bounds have their turn while this is positive. With many customers they start in debt, since their
  // set-up is long and cannot be interrupted.
  let credit = TIGHT_DELAY - FIRST_BOUND_WORK * instance.values.length;
  while (!general.done || !tight.done) {
    const isNeeded = tight.bound === NO_BOUND && general.bound === Infinity;
    const isGeneral = tight.done || (!general.done && (credit > 0 || isNeeded));
    const method = isGeneral ? general : tight;
    const before = clock.spent;
    const { value = Infinity, done = false } = method.steps.next();
    [method.bound, method.done] = [Math.min(method.bound, value), done];
    credit += (clock.spent - before) * (isGeneral ? -1 : 1 / TIGHT_PRIORITY);
    yield Math.min(general.bound, tight.bound);
  }
  return Math.min(general.bound, tight.bound);
}

/** Each Lagrangian decomposition gives a first bound. They are then run to their ends, starting with the lowest. */
function* lagrangianBounds(instance: Instance, clock: DeterministicClock): Generator<number, number> {
  const { contiguous, values } = instance;
  const copies = contiguous ? 2 * values.length : bundleSizes(instance).entries;
  const decompositions = copies > MAX_COPIES ? [] : contiguous ? [BY_JUNCTION, BY_BLOCK] : [BY_ITEM];
  // Only this decomposition knows the limits. The other bounds hold for any prices, and so for these too.
  if (instance.domain.limits && contiguous && bundleSizes(instance).entries <= MAX_COPIES)
    decompositions.push(BY_ITEM);
  const methods = decompositions.map((decomposition) => lagrangian(instance, decomposition, clock));
  const started: { method: Generator<number>; first: number }[] = [];
  let best = Infinity;
  for (const method of methods) {
    if (!clock.hasSeconds(secondsFor(instance, SET_UP_PASSES))) break;
    let first = Infinity;
    for (; first === Infinity; yield Math.min(best, first)) first = method.next().value ?? Number.MAX_VALUE;
    best = Math.min(best, first);
    started.push({ method, first });
  }
  for (const { method } of started.sort((a, b) => a.first - b.first)) {
    for (const bound of method) {
      best = Math.min(best, bound);
      yield best;
    }
  }
  return best;
}

/** Advances the sequence of bounds until the clock reads `until`. */
export function advanceBounds(
  bounds: Generator<number, number>,
  clock: DeterministicClock,
  until: number,
): { bound: number; done: boolean } {
  let bound = Infinity;
  while (clock.allows(until)) {
    const { value, done } = bounds.next();
    bound = value;
    if (done) return { bound, done };
  }
  return { bound, done: false };
}
