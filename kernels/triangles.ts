// The inner loops of solvers/bounds/triangles/dual.ts. A row has one f32 for each level from 0 to `top`, and repeats
// the last up to a multiple of four. A triple has three rows of messages in a block: those of its two parts, and that
// of their sum. Lengths and levels are given in bytes.
import { greater, loadSplat, plus, splat } from './shared/lanes';
import { collect, copy, curvatureOf, distribute, smoothMax } from './shared/star';

/** The value of a combination of levels that cannot occur. It is finite, so that differences are numbers. */
const IMPOSSIBLE: f32 = -1e37;
/** A convolution computes this many bytes of its result at once. */
const BLOCK: i32 = 64;
/** The bytes of four levels, one from each of the classes that smoothing tells apart. */
const CLASSES: i32 = 16;
/** The position of the sum among a triple's rows. */
const SUM: i32 = 2;

let top: i32 = 0;
let width: i32 = 0;
let messages: i32 = 0;
/** Four scratch rows, each with a margin of two blocks on either side. */
let operand: i32 = 0;
let marginal: i32 = 0;
let belief: i32 = 0;
let floors: i32 = 0;

export function configure(
  topOffset: i32,
  rowBytes: i32,
  messagesAt: i32,
  operandAt: i32,
  marginalAt: i32,
  beliefAt: i32,
  floorsAt: i32,
): void {
  top = topOffset;
  width = rowBytes;
  messages = messagesAt;
  operand = operandAt;
  marginal = marginalAt;
  belief = beliefAt;
  floors = floorsAt;
}

/** Updates the messages of one pair. The list from `first` to `end` has the number of each of its rows. */
export function starUpdate(reward: i32, first: i32, end: i32, smoothing: f32, relaxation: f32): void {
  if (ASC_FEATURE_SIMD) updateRows<v128>(reward, first, end, smoothing, relaxation);
  else updateRows<f32>(reward, first, end, smoothing, relaxation);
}

/** Leaves the max-marginal of a triple's sum in the scratch row `marginal`. Each entry was rounded once. */
export function sumMarginal(triple: i32): void {
  if (ASC_FEATURE_SIMD) marginalOfSum<v128>(messages + 3 * triple * width, 0);
  else marginalOfSum<f32>(messages + 3 * triple * width, 0);
}

/** The new message is an equal share of the belief less the triple's max-marginal. The step to it is over-relaxed. */
function updateRows<V>(reward: i32, first: i32, end: i32, smoothing: f32, relaxation: f32): void {
  const bytes = width;
  copy<V>(belief, reward, bytes);
  for (let entry = first; entry < end; entry += 4) {
    const position = load<i32>(entry) % 3;
    const row = messages + load<i32>(entry) * bytes;
    const triple = row - position * bytes;
    if (position === SUM) marginalOfSum<V>(triple, smoothing);
    else marginalOfPart<V>(triple + (1 - position) * bytes, triple + SUM * bytes, smoothing);
    collect<V>(row, marginal, belief, bytes, relaxation);
  }
  const share = relaxation / (((end - first) >> 2) as f32);
  for (let entry = first; entry < end; entry += 4)
    distribute<V>(messages + load<i32>(entry) * bytes, belief, bytes, share);
}

/** marginal[z] is the greatest left[x] + right[y] with min(x + y, top) = z. */
function marginalOfSum<V>(left: i32, smoothing: f32): void {
  const lanes = sizeof<V>() as i32;
  const right = left + width;
  const last = top;
  for (let k = -2 * BLOCK; k < 0; k += lanes) store<V>(operand + k, splat<V>(IMPOSSIBLE));
  for (let k = 0; k < width; k += lanes) store<V>(operand + k, load<V>(right + k));
  for (let k = 0; k < CLASSES; k += lanes) store<V>(floors + k, splat<V>(IMPOSSIBLE));
  for (let to = width; to > 0; to -= BLOCK)
    convolveBlock<V>(marginal + to - BLOCK, left, to, operand + to - BLOCK, -4, smoothing);
  store<f32>(marginal + last, saturatedSum(left, right, smoothing));
  for (let z = last + 4; z < width; z += 4) store<f32>(marginal + z, load<f32>(marginal + last));
}

/** The greatest left[x] + right[y] with x + y >= top, smoothed between the classes of x. */
function saturatedSum(left: i32, right: i32, smoothing: f32): f32 {
  const suffixes = operand;
  const last = top;
  let suffix = IMPOSSIBLE;
  for (let x = 0; x < width; x += 4) {
    if (x <= last) suffix = greater<f32>(suffix, load<f32>(right + last - x));
    store<f32>(suffixes + x, suffix);
  }
  let a = IMPOSSIBLE;
  let b = a;
  let c = a;
  let d = a;
  for (let x = 0; x < width; x += CLASSES) {
    a = greater<f32>(a, load<f32>(left + x) + load<f32>(suffixes + x));
    b = greater<f32>(b, load<f32>(left + x, 4) + load<f32>(suffixes + x, 4));
    c = greater<f32>(c, load<f32>(left + x, 8) + load<f32>(suffixes + x, 8));
    d = greater<f32>(d, load<f32>(left + x, 12) + load<f32>(suffixes + x, 12));
  }
  const curvature = curvatureOf(smoothing);
  const first = smoothMax<f32>(a, b, smoothing, curvature);
  return smoothMax<f32>(first, smoothMax<f32>(c, d, smoothing, curvature), smoothing, curvature);
}

/** marginal[x] is the greatest other[y] + sum[min(x + y, top)]. */
function marginalOfPart<V>(other: i32, sum: i32, smoothing: f32): void {
  const lanes = sizeof<V>() as i32;
  const saturated = load<f32>(sum + top);
  for (let k = 0; k < top; k += lanes) store<V>(operand + k, load<V>(sum + k));
  for (let k = 0; k < 2 * BLOCK; k += lanes) store<V>(operand + top + k, splat<V>(saturated));
  // The levels of the other part from `end` on saturate the sum, for all levels of the block.
  for (let k = 0; k < CLASSES; k += lanes) store<V>(floors + k, splat<V>(IMPOSSIBLE));
  for (let from = 0, end = width; from < width; from += BLOCK) {
    for (; end > width - from; end -= lanes) {
      const at = floors + ((end - lanes) & (CLASSES - 1));
      store<V>(at, greater<V>(load<V>(at), plus<V>(load<V>(other + end - lanes), splat<V>(saturated))));
    }
    convolveBlock<V>(marginal + from, other, end, operand + from, 4, smoothing);
  }
}

/**
 * One block of a (max, +) convolution: result[i] is the greatest fixed[y] + moving[i ± y] for y up to `length`, where
 * `stride` has the sign. The terms fall into four classes by y modulo 4, and each class starts from its entry of
 * `floors`. The maximum is exact within a class and smoothed between classes, which does nearly as well as smoothing
 * every step, at a third of the cost.
 */
function convolveBlock<V>(
  result: i32,
  fixed: i32,
  length: i32,
  moving: i32,
  stride: i32,
  smoothing: f32,
): void {
  const lanes = sizeof<V>() as i32;
  const radius = splat<V>(smoothing);
  const curvature = splat<V>(curvatureOf(smoothing));
  for (let i = 0; i < BLOCK; i += 4 * lanes) {
    for (let residue = 0; residue < 4; residue += 2) {
      // Two classes at a time, with four vectors each, keep eight maxima in registers.
      let a0 = loadSplat<V>(floors + 4 * residue);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = loadSplat<V>(floors + 4 * residue + 4);
      let b1 = b0;
      let b2 = b0;
      let b3 = b0;
      let at = moving + i + residue * stride;
      let y = fixed + 4 * residue;
      do {
        const a = loadSplat<V>(y);
        a0 = greater<V>(a0, plus<V>(a, load<V>(at)));
        a1 = greater<V>(a1, plus<V>(a, load<V>(at, sizeof<V>())));
        a2 = greater<V>(a2, plus<V>(a, load<V>(at, 2 * sizeof<V>())));
        a3 = greater<V>(a3, plus<V>(a, load<V>(at, 3 * sizeof<V>())));
        const b = loadSplat<V>(y + 4);
        b0 = greater<V>(b0, plus<V>(b, load<V>(at + stride)));
        b1 = greater<V>(b1, plus<V>(b, load<V>(at + stride, sizeof<V>())));
        b2 = greater<V>(b2, plus<V>(b, load<V>(at + stride, 2 * sizeof<V>())));
        b3 = greater<V>(b3, plus<V>(b, load<V>(at + stride, 3 * sizeof<V>())));
        at += 4 * stride;
        y += CLASSES;
      } while (y < fixed + length);
      merge<V>(result + i, smoothMax<V>(a0, b0, radius, curvature), residue > 0, radius, curvature);
      merge<V>(result + i + lanes, smoothMax<V>(a1, b1, radius, curvature), residue > 0, radius, curvature);
      merge<V>(
        result + i + 2 * lanes,
        smoothMax<V>(a2, b2, radius, curvature),
        residue > 0,
        radius,
        curvature,
      );
      merge<V>(
        result + i + 3 * lanes,
        smoothMax<V>(a3, b3, radius, curvature),
        residue > 0,
        radius,
        curvature,
      );
    }
  }
}

function merge<V>(address: i32, value: V, isFilled: bool, radius: V, curvature: V): void {
  store<V>(address, isFilled ? smoothMax<V>(load<V>(address), value, radius, curvature) : value);
}
