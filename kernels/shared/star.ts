// What the dual decompositions share: the smoothed maximum, and the two halves of a star update. In a star update, a
// variable collects the max-marginals of its factors, and gives each of them an equal share of the sum.
import { greater, magnitude, minus, plus, splat, times } from './lanes';

export function curvatureOf(radius: f32): f32 {
  return radius > 0 ? 0.25 / radius : 0;
}

/** The maximum, with its kink replaced by a parabola where the two are less than `radius` apart. */
export function smoothMax<V>(a: V, b: V, radius: V, curvature: V): V {
  const overlap = greater<V>(minus<V>(radius, magnitude<V>(minus<V>(a, b))), splat<V>(0));
  return plus<V>(greater<V>(a, b), times<V>(overlap, times<V>(overlap, curvature)));
}

/** Adds a factor's max-marginal to the total, and takes it out of the factor's message. The step is over-relaxed. */
export function collect<V>(message: i32, marginal: i32, total: i32, bytes: i32, relaxation: f32): void {
  const kept = splat<V>(1 - relaxation);
  const taken = splat<V>(relaxation);
  for (let k = 0; k < bytes; k += sizeof<V>() as i32) {
    const amount = load<V>(marginal + k);
    store<V>(total + k, plus<V>(load<V>(total + k), amount));
    store<V>(message + k, minus<V>(times<V>(kept, load<V>(message + k)), times<V>(taken, amount)));
  }
}

/** Adds a share of the total to a message. */
export function distribute<V>(message: i32, total: i32, bytes: i32, share: f32): void {
  const factor = splat<V>(share);
  for (let k = 0; k < bytes; k += sizeof<V>() as i32)
    store<V>(message + k, plus<V>(load<V>(message + k), times<V>(factor, load<V>(total + k))));
}

export function fill<V>(row: i32, bytes: i32, value: f32): void {
  for (let k = 0; k < bytes; k += sizeof<V>() as i32) store<V>(row + k, splat<V>(value));
}

export function copy<V>(to: i32, from: i32, bytes: i32): void {
  for (let k = 0; k < bytes; k += sizeof<V>() as i32) store<V>(to + k, load<V>(from + k));
}
