// The max-marginals of a triangle u < v < w. It has three tables in a block: those of uv, of vw and of uw.
import { greater, loadSplat, plus, splat } from '../shared/lanes';
import { curvatureOf, smoothMax } from '../shared/star';
import { IMPOSSIBLE, intervalBytes, scratchPart, tableBytes } from './layout';

const TRANSPOSE = 2;

/** Leaves in `into` the best that the other two tables can add to each entry of the table at this position. */
export function marginalOfTriangle<V>(into: i32, block: i32, position: i32, smoothing: f32): void {
  const vw = block + tableBytes;
  const uw = vw + tableBytes;
  if (position === 2) product<V>(into, block, intervalBytes, 4, vw, smoothing);
  else if (position === 1) product<V>(into, block, 4, intervalBytes, uw, smoothing);
  else {
    transpose<V>(scratchPart(TRANSPOSE), vw);
    product<V>(into, uw, intervalBytes, 4, scratchPart(TRANSPOSE), smoothing);
  }
}

export function transpose<V>(into: i32, table: i32): void {
  const bytes = intervalBytes;
  const size = bytes >> 2;
  const lanes = sizeof<V>() as i32;
  for (let i = 0; i < bytes; i += lanes) {
    for (let j = 0; j < bytes; j += lanes) {
      const from = table + i * size + j;
      const to = into + j * size + i;
      if (isVector<V>()) {
        const a = load<v128>(from);
        const b = load<v128>(from + bytes);
        const c = load<v128>(from + 2 * bytes);
        const d = load<v128>(from + 3 * bytes);
        const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
        const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
        const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
        const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
        store<v128>(to, v128.shuffle<f32>(abLow, cdLow, 0, 1, 4, 5));
        store<v128>(to + bytes, v128.shuffle<f32>(abLow, cdLow, 2, 3, 6, 7));
        store<v128>(to + 2 * bytes, v128.shuffle<f32>(abHigh, cdHigh, 0, 1, 4, 5));
        store<v128>(to + 3 * bytes, v128.shuffle<f32>(abHigh, cdHigh, 2, 3, 6, 7));
      } else store<f32>(to, load<f32>(from));
    }
  }
}

/**
 * The (max, +) product: into[i][j] is the greatest left[i][k] + right[k][j], where `left` has these strides for i and k.
 * The maximum is exact within each class of k modulo 4, and smoothed between the classes.
 */
function product<V>(into: i32, left: i32, rowStride: i32, stride: i32, right: i32, smoothing: f32): void {
  const lanes = sizeof<V>() as i32;
  const bytes = intervalBytes;
  const radius = splat<V>(smoothing);
  const curvature = splat<V>(curvatureOf(smoothing));
  const end = right + tableBytes;
  for (let out = into, row = left; out < into + tableBytes; out += bytes, row += rowStride) {
    for (let j = 0; j < bytes; j += 2 * lanes) {
      let a0 = splat<V>(IMPOSSIBLE);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      let x = row;
      let y = right + j;
      do {
        const a = loadSplat<V>(x);
        a0 = greater<V>(a0, plus<V>(a, load<V>(y)));
        a1 = greater<V>(a1, plus<V>(a, load<V>(y, sizeof<V>())));
        x += stride;
        y += bytes;
        const b = loadSplat<V>(x);
        b0 = greater<V>(b0, plus<V>(b, load<V>(y)));
        b1 = greater<V>(b1, plus<V>(b, load<V>(y, sizeof<V>())));
        x += stride;
        y += bytes;
        const c = loadSplat<V>(x);
        c0 = greater<V>(c0, plus<V>(c, load<V>(y)));
        c1 = greater<V>(c1, plus<V>(c, load<V>(y, sizeof<V>())));
        x += stride;
        y += bytes;
        const d = loadSplat<V>(x);
        d0 = greater<V>(d0, plus<V>(d, load<V>(y)));
        d1 = greater<V>(d1, plus<V>(d, load<V>(y, sizeof<V>())));
        x += stride;
        y += bytes;
      } while (y < end);
      store<V>(out + j, smoothOfFour<V>(a0, b0, c0, d0, radius, curvature));
      store<V>(out + j + lanes, smoothOfFour<V>(a1, b1, c1, d1, radius, curvature));
    }
  }
}

function smoothOfFour<V>(a: V, b: V, c: V, d: V, radius: V, curvature: V): V {
  return smoothMax<V>(
    smoothMax<V>(a, b, radius, curvature),
    smoothMax<V>(c, d, radius, curvature),
    radius,
    curvature,
  );
}
