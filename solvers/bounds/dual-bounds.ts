// Runs the dual methods that suit an instance, and keeps the lowest upper bound.

import { hasPlainMargins } from '../../model/costs.js';
import { bundleSizes, type Instance, toMoney } from '../../model/instance.js';
import { reorderedHighway } from '../../model/structure/highway.js';
import { DeterministicClock, secondsFor } from '../clock.js';
import { marginsOf } from '../reductions/margins.js';
import type { Bound } from './bound.js';
import { BOUND_WORK } from './bound.js';
import { BY_BLOCK, BY_ITEM, BY_JUNCTION } from './decomposition.js';
import { lagrangian } from './lagrangian.js';
import { messagePassing, suitsMessagePassing } from './message-passing.js';
import { hasTriangleBound, suitsTriangleBound, triangleBound } from './triangles/triangle-bound.js';

/** The Lagrangian bound is skipped above this many copies, since each takes about 60 bytes. */
const MAX_COPIES = 1e7;
/** The set-up of a method cannot be interrupted, and takes about this many passes over the instance. */
const SET_UP_PASSES = 40;
/** A method that has no first bound yet is started only if it can run this long after its set-up. */
const MIN_RUN_SECONDS = 0.2;

/** The triangle bound starts after this much work. By then a small instance is usually solved. */
const TRIANGLE_DELAY = 2e7;
/** The general methods take about this much work for each customer of a highway, up to their first bound. */
const FIRST_BOUND_WORK = 500;
/** While the triangle bound is the lowest, it gets this many times the work of the other methods. */
const TRIANGLE_PRIORITY = 30;

/** A highway or a tree gets at most this much for each customer. The triangle bound would use it all, for little gain. */
const WORK_PER_TRIP = 2e6;

export const dual: Bound = {
  id: 'dual',
  quick: false,
  appliesTo: hasPlainMargins,
  compute(instance, budget) {
    const margins = marginsOf(instance);
    const ordered = reorderedHighway(margins)?.instance ?? margins;
    const isRoad = ordered.contiguous || ordered.network;
    const work = isRoad ? Math.min(BOUND_WORK, WORK_PER_TRIP * ordered.values.length) : BOUND_WORK;
    const clock = new DeterministicClock(budget, work);
    const { bound } = advanceBounds(dualBounds(ordered, clock), clock, work);
    return bound < Number.MAX_VALUE ? toMoney(ordered, bound) : undefined;
  },
};

/** Yields a non-increasing sequence of upper bounds, in the instance's units, and pauses often. */
export function dualBounds(instance: Instance, clock: DeterministicClock): Generator<number, number> {
  return hasTriangleBound(instance) ? interleavedBounds(instance, clock) : generalBounds(instance, clock);
}

/**
 * Interleaves the triangle bound with the general methods. It is nearly always far lower. The exception is a very long
 * highway with many short trips, where it must drop the junctions that they need.
 */
function* interleavedBounds(instance: Instance, clock: DeterministicClock): Generator<number, number> {
  const [general, triangles] = [generalBounds(instance, clock), triangleBound(instance, clock)].map(
    (steps) => ({ steps, bound: Infinity, done: false }),
  );
  const delay = TRIANGLE_DELAY - FIRST_BOUND_WORK * instance.values.length;
  const favoursTriangles = suitsTriangleBound(instance);
  // The general methods have their turn while this is positive. With many customers they start in debt, since their
  // set-up is long and cannot be interrupted.
  let credit = favoursTriangles ? delay : Math.max(0, delay);
  while (!general.done || !triangles.done) {
    const isFirst = !favoursTriangles && general.bound === Infinity;
    const isGeneral = triangles.done || (!general.done && (credit > 0 || isFirst));
    const method = isGeneral ? general : triangles;
    const before = clock.spent;
    const { value = Infinity, done = false } = method.steps.next();
    [method.bound, method.done] = [Math.min(method.bound, value), done];
    const work = clock.spent - before;
    // Where the general methods are needed, the work for their first bound is not held against them.
    if (isGeneral) credit = isFirst ? Math.max(0, credit - work) : credit - work;
    else
      credit +=
        triangles.bound < general.bound || triangles.bound === Infinity ? work / TRIANGLE_PRIORITY : work;
    yield Math.min(general.bound, triangles.bound);
  }
  return Math.min(general.bound, triangles.bound);
}

/** Each Lagrangian decomposition gives a first bound. They are then run to their ends, starting with the lowest. */
function* generalBounds(instance: Instance, clock: DeterministicClock): Generator<number, number> {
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
  const order = started.sort((a, b) => a.first - b.first).map(({ method }) => method);
  // Message passing comes last: it starts more slowly than the others, but ends lower.
  if (suitsMessagePassing(instance)) order.push(messagePassing(instance, clock));
  for (const method of order) {
    if (
      !started.some((entry) => entry.method === method) &&
      !clock.hasSeconds(secondsFor(instance, SET_UP_PASSES) + MIN_RUN_SECONDS)
    )
      break;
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
