// Limited-memory BFGS with bounds: variables that press against a bound are held there, and each step is projected.
import type { Budget } from '../solver.js';
import { addTo, dot } from '../vectors.js';

/** The number of earlier steps from which the curvature is estimated. */
const MEMORY = 8;
/** A step is shortened by this factor, at most this many times, until it gains this share of what the gradient promises. */
const [BACKTRACK, MAX_BACKTRACKS, ARMIJO] = [0.4, 12, 1e-4];
/** No variable moves further in one step. All are logarithms. */
const MAX_STEP = 0.5;

export interface Minimization {
  /** Returns the objective, and overwrites the gradient. */
  evaluate(x: Float64Array, gradient: Float64Array): number;
  /** An estimate of the objective's curvature in each variable, above 0. */
  readonly curvatures: Float64Array;
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  /** It ends when two steps in a row gain less than this, or after this many steps. */
  readonly tolerance: number;
  readonly maxSteps: number;
}

export function minimize(problem: Minimization, start: Float64Array, budget: Budget): Float64Array {
  const { evaluate, curvatures, lower, upper, tolerance, maxSteps } = problem;
  const clamp = (x: number, i: number): number =>
    Math.min(Math.max(x, lower?.[i] ?? x), upper?.[i] ?? Infinity);
  let x: Float64Array = start.map(clamp);
  let gradient = new Float64Array(x.length);
  let value = evaluate(x, gradient);
  const pairs: { step: Float64Array; change: Float64Array; product: number }[] = [];

  for (let steps = 0, stalls = 0; steps < maxSteps && stalls < 2 && budget.remaining() > 0; steps++) {
    const isHeld = (i: number): boolean => x[i] === (gradient[i] > 0 ? lower : upper)?.[i];
    const direction = gradient.map((slope, i) => (isHeld(i) ? 0 : -slope));
    const weights = pairs.map(() => 0);
    for (let k = pairs.length - 1; k >= 0; k--) {
      weights[k] = dot(pairs[k].step, direction) / pairs[k].product;
      addTo(direction, -weights[k], pairs[k].change);
    }
    const last = pairs.at(-1);
    const scale = last
      ? last.product / last.change.reduce((sum, y, i) => sum + (y * y) / curvatures[i], 0)
      : 1;
    for (let i = 0; i < x.length; i++) direction[i] *= scale / curvatures[i];
    for (const [k, { step, change, product }] of pairs.entries())
      addTo(direction, weights[k] - dot(change, direction) / product, step);
    for (let i = 0; i < x.length; i++) if (isHeld(i)) direction[i] = 0;

    const longest = direction.reduce((most, move) => Math.max(most, Math.abs(move)), 0);
    const next = new Float64Array(x.length);
    let [length, gain] = [Math.min(1, MAX_STEP / longest), 0];
    for (let tries = 0; tries < MAX_BACKTRACKS && longest > 0 && gain === 0; tries++, length *= BACKTRACK) {
      const tried = x.map((own, i) => clamp(own + length * direction[i], i));
      const step = tried.map((own, i) => own - x[i]);
      const reached = evaluate(tried, next);
      if (!(reached < value + Math.min(0, ARMIJO * dot(step, gradient)))) continue;
      const change = next.map((slope, i) => (step[i] === 0 ? 0 : slope - gradient[i]));
      const product = dot(step, change);
      if (product > 0 && pairs.push({ step, change, product }) > MEMORY) pairs.shift();
      gain = value - reached;
      [x, gradient, value] = [tried, next, reached];
    }
    if (gain === 0) pairs.length = 0;
    stalls = gain < tolerance ? stalls + 1 : 0;
  }
  return x;
}
